package best

import (
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// cut is cutToward with no hope beyond good.
func (m *mover) cut(r relation, good states) { m.cutToward(r, good, good) }

// cutToward proposes to remove the steps of r that are not protected. A state
// left without a successor, or without an answer to a choice of the
// environment, gets a new one: in good, or else where there is hope of making
// it good.
func (m *mover) cutToward(r relation, good, hope states) {
	if r = r.Minus(m.game.Fixed()); !m.p.Allow.Remove || r.IsEmpty() {
		return
	}
	from, k := r.Sources(), m.k.RemoveSteps(r)
	lost := m.choices(m.k, from).Minus(m.choices(k, from))
	if !lost.IsEmpty() {
		m.bypass(k, r, lost, good)
		m.on(k).answer(lost.Minus(r), good, hope)
		return
	}
	m.emit(k)
	if len(k.Justice()) > 0 && !m.fine {
		m.bypass(k, r, m.openings(from.And(m.p.Stuck(k))), good)
	}
}

// bypass proposes, for k, which lacks the steps of cut, that the states in need
// skip ahead to the first good states that those steps led to.
func (m *mover) bypass(k *symbolic.Kripke, cut, need relation, good states) {
	if !m.p.Allow.Add || need.IsEmpty() {
		return
	}
	skipped, sources := m.k.States().Minus(good), []states{need.Sources()}
	if few(sources[0]) {
		sources = sample(sources[0], coverable)
	}
	ahead := k.Space().NoSteps()
	for _, from := range sources {
		first := m.k.Between(from, skipped).And(cut).Targets()
		ahead = ahead.Or(from.Times(m.k.Post(m.k.Forward(first, skipped)).And(good)))
	}
	m.on(k).add(m.nearest(m.p.Legal(need.And(ahead)).Minus(cut), m.systemBits))
}

// choices returns what the environment can pick in the states of from. With no
// environment, that is anything at all in the states that have a successor.
func (m *mover) choices(k *symbolic.Kripke, from states) relation {
	from = from.And(k.States())
	if len(m.p.Env) > 0 {
		return m.p.Choices(k.Steps(from, k.States()))
	}
	return k.Space().Relation(k.PreIn(from, k.States()).Node())
}

// answer proposes a new transition for every state and choice of the environment
// in need.
func (m *mover) answer(need relation, good, hope states) {
	m.link(need, good, hope, func(r relation) relation { return m.nearest(r, m.systemBits) })
}

// connect proposes one new transition from each state of from.
func (m *mover) connect(from, good, hope states) {
	m.link(m.openings(from), good, hope, func(r relation) relation { return m.nearest(r, m.nextBits) })
}

// connectOnce proposes the one new transition from the states of from that
// changes the fewest variables.
func (m *mover) connectOnce(from, good, hope states) {
	m.link(m.openings(from), good, hope, m.closest)
}

// openings returns the steps from some states that do not set what is the
// environment's to pick.
func (m *mover) openings(from states) relation {
	open := m.k.Space().Relation(from.Node())
	if len(m.p.Env) == 0 {
		return open
	}
	written := m.p.M.Written(from)
	return m.p.Choices(written).Or(open.From(from.Minus(written.Sources())))
}

// link proposes, for each kind of destination, the steps that choose picks from
// those of options that lead there.
func (m *mover) link(options relation, good, hope states, choose func(relation) relation) {
	if options = m.p.Legal(options).And(m.invariant); !m.p.Allow.Add || options.IsEmpty() {
		return
	}
	m.budget.aside(func() { m.amend(options, good, hope, choose) })
	served := false
	try := func(destinations ...states) {
		for _, to := range distinct(destinations...) {
			if r := options.Into(to); !r.IsEmpty() {
				served = served || r.Sources() == options.Sources()
				m.add(choose(r))
			}
		}
	}
	k := m.k
	inUse := k.Reachable()
	try(good.And(inUse), good.Minus(inUse).And(m.p.M.Reachable()))
	if !served || m.fine || m.p.CountEdits {
		try(good.Minus(inUse))
	}
	if m.fine {
		try(m.kinds(good)...)
	}
	if served && !m.fine {
		return
	}
	hope = hope.Minus(good)
	try(hope.And(inUse))
	if m.fine {
		try(m.kinds(hope.And(k.States()))...)
	}
	if m.p.Allow.States {
		// An unused valuation reads better than one under a fresh variable.
		spare := hope.And(k.Spare())
		served = false
		if try(spare.And(m.declared)); !served {
			try(spare)
		}
	}
}

// kinds returns a few states of s that differ in which subformulas they satisfy.
func (m *mover) kinds(s states) []states {
	if atMost(s.Count(), samples) {
		return sample(s, samples)
	}
	var picks []states
	for !s.IsEmpty() && len(picks) < samples {
		pick := s.Pick()
		alike := s
		for _, f := range m.subformulas {
			if sat := m.k.Sat(f); pick.Meets(sat) {
				alike = alike.And(sat)
			} else {
				alike = alike.Minus(sat)
			}
		}
		picks, s = append(picks, pick), s.Minus(alike)
	}
	return picks
}

// add proposes the steps of r, and makes states of any spare valuations that
// they lead to. Those need successors in turn: the ones that the file gives
// them, or themselves, or a state nearby.
func (m *mover) add(r relation) {
	r = m.p.Legal(r).And(m.invariant).And(m.openings(r.Sources()))
	if !m.p.Allow.Add || r.IsEmpty() {
		return
	}
	born := r.Targets().Minus(m.k.States())
	k := m.k.AddStates(born).AddSteps(r)
	if born.IsEmpty() {
		m.emit(k)
		return
	}
	written := k.Written(born)
	need := m.p.Legal(m.openings(born)).And(m.invariant)
	for _, onward := range distinct(written.Into(k.States()), need.Into(born), need.Into(m.k.Reachable().And(m.k.Live()))) {
		if onward.Sources() == born {
			m.emit(k.AddSteps(m.nearest(onward.Transitions().And(need), m.systemBits)))
		}
	}
	m.addAsWritten(r, born)
}

// addAsWritten proposes r with all that the file says follows from the new
// states, which is the repair that needs the shortest patch.
func (m *mover) addAsWritten(r relation, born states) {
	k := m.k
	steps := k.Space().NoSteps()
	for frontier, depth := born, 0; !frontier.IsEmpty(); depth++ {
		written := k.Written(frontier)
		if depth == samples || written.Sources() != frontier {
			return
		}
		steps = steps.Or(written)
		frontier = written.Targets().Minus(k.States()).Minus(born)
		born = born.Or(frontier)
	}
	m.emit(k.AddStates(born).AddSteps(r.Or(steps)))
}

// revive proposes a fair path for dead states where f could hold. CTL does not
// see them until they have one.
func (m *mover) revive(f ctl.Formula) {
	k := m.k
	dead := k.Reachable().Minus(k.Live())
	if dead.IsEmpty() {
		return
	}
	for _, s := range sample(dead.And(m.game.Possible(f)), samples/2) {
		m.connect(s, k.Live(), k.Live())
		m.add(s.Loops())
	}
}
