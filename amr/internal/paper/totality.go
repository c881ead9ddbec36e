package paper

import "github.com/amr-bdd/amr-bdd/symbolic"

// This file removes transitions without blocking the model. That is a concrete
// matter: a block may keep a may-successor while some of its states have none.

// sever removes the transitions from s into some blocks. The result may block.
func (m *model) sever(s block, into blocks) *model {
	for _, t := range m.Post(may, m.Set(s)).And(into).List() {
		if m != nil && single(m.States(s)) {
			m = m.RemoveMust(s, t)
		} else {
			m = m.RemoveMay(s, t)
		}
	}
	return m
}

// stuck returns the states of s that have lost their last successor, or the
// fair paths that their block is known for.
func (m *model) stuck(s block) symbolic.States {
	k, states := m.Concrete(), m.States(s)
	if !m.Live().Has(s) {
		return states.And(k.Blocked()).Minus(m.M.Blocked())
	}
	if m.successors(must, s).IsEmpty() {
		if stuck := states.Minus(k.PreIn(states, m.union(m.successors(may, s)))); !stuck.IsEmpty() {
			return stuck
		}
	}
	if len(k.Justice()) > 0 {
		return states.Minus(k.Live())
	}
	return k.Space().NoStates()
}

// viable returns m if the edits at s strand no state, and leave the environment
// its choices. A state that loses its fair paths by them has one to a stuck
// state of s, so the other blocks need no check.
func (m *model) viable(s block) *model {
	if m == nil || !m.stuck(s).IsEmpty() || len(m.Env) > 0 && !m.KeepsChoices(m.Concrete(), m.States(s)) {
		return nil
	}
	return m
}

// rescue gives the stuck states of s, if any, a step into t, and returns the
// result if it is viable.
func (m *model) rescue(s, t block) *model {
	if m == nil {
		return nil
	}
	switch stuck := m.stuck(s); {
	case stuck.IsEmpty():
	case single(stuck) && m.Modality(s, t) == symbolic.NoEdge:
		m = m.AddMay(s, t, stuck)
	default:
		m = m.AddMust(s, t)
	}
	return m.viable(s)
}

// cutOff removes the transitions into bad from the may-paths that start in from
// and stay in scope. A block that cannot do without them is cut off as well.
func (m *model) cutOff(from, scope, bad blocks) *model {
	if bad.Meets(from) {
		return nil
	}
	cut, border := m, m.Pre(may, bad)
	for _, s := range m.Reach(may, from, scope.Minus(bad)) {
		if !border.Has(s) {
			continue
		}
		if cut = cut.sever(s, bad).rescue(s, s); cut == nil {
			return m.cutOff(from, scope, bad.Or(m.Set(s)))
		}
	}
	return cut
}

// withoutUnusedBlocks removes the new blocks that later edits left no way into.
func (m *model) withoutUnusedBlocks() *model {
	if m == nil {
		return nil
	}
	for _, n := range m.newBlocks().List() {
		if !m.Pre(may, m.Set(n)).SubsetOf(m.Set(n)) {
			continue
		}
		if next := m.sever(n, m.Blocks()).RemoveState(n); next != nil {
			return next.withoutUnusedBlocks()
		}
	}
	return m
}
