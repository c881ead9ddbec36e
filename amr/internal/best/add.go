package best

import (
	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/ctl"
)

// A goal says where a new transition is to lead: to a state in which some formula
// holds or, failing that, to a valuation in which further moves could make it hold.
type goal struct{ holds, possible states }

// toward returns the goal of reaching a state where f holds.
func (m *mover) toward(f ctl.Formula) goal { return goal{m.k.Sat(f), m.game.Possible(f)} }

// into returns the goal of reaching one of some states, and no other.
func into(s states) goal { return goal{s, s} }

// connect proposes one new transition from each state of from.
func (m *mover) connect(from states, to goal) { m.addToward(m.optionsFrom(from), to, m.nextBits) }

// optionsFrom returns the steps from some states that do not set what is the
// environment's to pick.
func (m *mover) optionsFrom(from states) relation {
	all := m.sp.Relation(from.Node())
	if len(m.p.Env) == 0 {
		return all
	}
	written := m.p.M.Written(from)
	return m.p.Choices(written).Or(all.From(from.Minus(written.Sources())))
}

// addToward proposes steps among some options, to each kind of target that a goal
// has, the cheapest kind first. Of each kind it takes the nearest, by choosing the
// given bits of the next state.
func (m *mover) addToward(options relation, to goal, bits []bdd.Var) {
	if options = m.p.Legal(options).And(m.invariant); !m.p.Allow.Add || options.IsEmpty() {
		return
	}
	m.budget.optional(func() { m.amend(options, to, bits) })
	// try reports whether one of the sets of targets serves every source.
	try := func(targets ...states) (served bool) {
		for _, t := range distinct(targets...) {
			if r := options.Into(t); !r.IsEmpty() {
				served = served || r.Sources() == options.Sources()
				m.add(m.nearest(r, bits))
			}
		}
		return served
	}
	reachable, possible := m.k.Reachable(), to.possible.Minus(to.holds)
	unreachable := to.holds.Minus(reachable)
	served := try(to.holds.And(reachable), unreachable.And(m.p.M.Reachable())) || try(unreachable)
	if m.single {
		try(m.kinds(to.holds)...)
		try(m.kinds(possible.And(m.k.States()))...)
	} else if served {
		return
	}
	try(possible.And(reachable))
	// An unused valuation reads better than one under a fresh variable.
	if spare := possible.And(m.k.Spare()); m.p.Allow.States && !try(spare.And(m.declared)) {
		try(spare)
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

// add proposes the steps of r, and makes states of any spare valuations that they
// lead to. Those need successors in turn: the ones that the file gives them, or
// themselves, or a state nearby.
func (m *mover) add(r relation) {
	if !m.p.Allow.Add || r.IsEmpty() {
		return
	}
	if r = m.p.Legal(r).And(m.invariant).And(m.optionsFrom(r.Sources())); r.IsEmpty() {
		return
	}
	newStates := r.Targets().Minus(m.k.States())
	k := m.k.AddStates(newStates).AddSteps(r)
	if newStates.IsEmpty() {
		m.emit(k)
		return
	}
	options := m.p.Legal(m.optionsFrom(newStates)).And(m.invariant)
	for _, onward := range distinct(k.Written(newStates).Into(k.States()), options.Into(newStates), options.Into(m.k.Reachable().And(m.k.Live()))) {
		if m.p.Choices(onward) == m.p.Choices(options) {
			m.emit(k.AddSteps(m.nearest(onward.Transitions().And(options), m.systemBits)))
		}
	}
	m.addAsWritten(r, newStates)
}

// addAsWritten proposes r with all that the file says follows from the new states,
// if that soon ends. A wrong branch often hides a part of the system that is right.
func (m *mover) addAsWritten(r relation, newStates states) {
	k := m.k
	for frontier, depth := newStates, 0; !frontier.IsEmpty(); depth++ {
		written := k.Written(frontier)
		if depth == samples || written.Sources() != frontier {
			return
		}
		frontier = written.Targets().Minus(k.States()).Minus(newStates)
		r, newStates = r.Or(written), newStates.Or(frontier)
	}
	m.emit(k.AddStates(newStates).AddSteps(r))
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
		m.connect(s, into(k.Live()))
		m.add(s.Loops())
	}
}
