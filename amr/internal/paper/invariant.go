package paper

import "github.com/amr-bdd/amr-bdd/symbolic"

// repairInvariant repairs a spec that speaks of every reachable state, live or
// not. One over labels is AG. Otherwise each block that breaks it has its
// transitions mended, or is cut off.
func repairInvariant(m *model, spec symbolic.Spec, c constraints) *model {
	d := m.Demand(spec)
	if !d.Always.IsZero() {
		return everywhere(m, m.Initial(), (*model).Blocks, d.Always.PNF(), c)
	}
	mend := func(m *model, s block) *model { return keepSteps(m, s, d.Steps) }
	if d.Successor {
		mend = func(m *model, s block) *model { return unblock(m, s, c) }
	}
	for _, s := range m.Violations(spec).Possibly.List() {
		if next := mend(m, s); next.satisfies(c) {
			m = next
		}
	}
	m = m.cutOff(m.Initial(), m.Blocks(), m.Violations(spec).Possibly)
	if !m.satisfies(c.and(specHolds(spec))) {
		return nil
	}
	return m
}

// unblock gives a block of deadlocks a must-transition, by choice to a live block.
func unblock(m *model, s block, c constraints) *model {
	for _, t := range preferring(m.Live(), m.Blocks().List()) {
		if next := m.AddMust(s, t); next.satisfies(c) {
			return next
		}
	}
	return nil
}

// keepSteps removes the transitions of s that have a step outside allowed.
func keepSteps(m *model, s block, allowed symbolic.Relation) *model {
	offends := func(m *model, t block) bool {
		return !m.Concrete().Steps(m.States(s), m.States(t)).Minus(allowed).IsEmpty()
	}
	bad := m.Set()
	for _, t := range m.Post(may, m.Set(s)).List() {
		if offends(m, t) {
			bad = bad.Or(m.Set(t))
		}
	}
	cut := m.sever(s, bad)
	for _, t := range preferring(m.Live(), m.Blocks().List()) {
		if next := cut.rescue(s, t); next != nil && !offends(next, t) {
			return next
		}
	}
	return nil
}
