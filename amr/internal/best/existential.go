package best

import "github.com/amr-bdd/amr-bdd/ctl"

// ex proposes moves toward EX f: add a transition, or repair successors that
// many of the states share.
func (m *mover) ex(f ctl.Formula, at states) {
	to := m.toward(f)
	m.connect(at, to)
	m.repairSuccessors(f, at, to.possible)
	if !f.Propositional() {
		m.add(at.And(to.possible).Loops())
	}
}

// repairSuccessors proposes to repair f in a successor, within among, of each
// state of at.
func (m *mover) repairSuccessors(f ctl.Formula, at, among states) {
	k := m.k
	among = among.And(k.Post(at)).And(k.Live()).And(m.game.Possible(f))
	switch {
	case among.IsEmpty():
	case m.single:
		m.repairEach(f, among)
	case few(among):
		m.repair(f, cover(at, among, func(s states) states { return k.PreIn(at, s) }))
	default:
		m.repair(f, m.least(k.Between(at, among), m.nextBits).Targets())
	}
}

// eu proposes moves toward whole, which is E[f U g], or EF g where f is true:
// one edit for each bottom SCC of the failing region, not one for each state.
func (m *mover) eu(whole, f, g ctl.Formula, at states) {
	k := m.k
	good := k.Sat(whole)
	region, exits := m.failingRegion(f, good, at)
	if !region.IsEmpty() {
		m.connectEach(exits, goal{good, m.game.Possible(g)})
		m.repairEach(g, exits)
		// A state just outside may lack only f, or only g.
		border := k.Post(region).And(k.Live()).Minus(region)
		m.repairSuccessors(f, region, border.And(k.Pre(good)))
		m.repairSuccessors(g, exits, border)
		if m.single {
			m.repairEach(g, region.Or(border))
			m.repairEach(f, border)
		}
	}
	m.repair(g, at)
	m.repair(f, at)
}

// eg proposes moves toward whole, which is EG f or follows from it.
func (m *mover) eg(whole, f ctl.Formula, at states) {
	k := m.k
	good := k.Sat(whole)
	region, exits := m.failingRegion(f, good, at)
	m.repair(f, at)
	if region.IsEmpty() {
		return
	}
	if m.single {
		for _, s := range sample(region, samples) {
			m.add(s.Loops())
		}
	}
	m.add(exits.Loops())
	m.connectEach(exits, m.toward(whole))
	border := k.Post(region).And(k.Live()).Minus(region)
	m.repairSuccessors(f, region, border.And(k.Pre(good.Or(region))))
	m.repairSuccessors(f, exits, border)
	if m.single {
		m.repairEach(f, border)
	} else {
		m.repair(f, k.Forward(m.focus(at), k.Live()))
	}
}

// failingRegion returns what at reaches through f without coming to good, and a
// small part of it, the exits, of which every state of at reaches one.
func (m *mover) failingRegion(f ctl.Formula, good, at states) (region, exits states) {
	k := m.k
	within := k.Sat(f).Minus(good)
	at = at.And(within)
	region = k.Forward(at, within)
	exits = bottoms(k, region)
	switch {
	case at == region || m.single:
	case few(exits):
		exits = cover(at, exits, func(s states) states { return k.EU(region, s) })
	case at.Count().Cmp(exits.Count()) < 0:
		exits = at
	}
	return region, exits
}

// connectEach is connect for all of from together, or for each of a few single states.
func (m *mover) connectEach(from states, to goal) {
	if !m.single {
		m.connect(from, to)
		return
	}
	for _, s := range sample(from, samples/2) {
		m.connect(s, to)
	}
}
