package paper

import (
	"fmt"
	"math/big"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// AddMust adds a must-transition (Def. 5.1). Its K_min (Def. 5.3) joins each
// state of from that has no successor in to, to one state of it.
func (m *model) AddMust(from, to block) *model {
	if m == nil || m.Modality(from, to) == must {
		return m
	}
	if !m.Allow.Add {
		return nil
	}
	k, lacking := m.Concrete(), m.States(from)
	if m.Modality(from, to) == may {
		lacking = lacking.Minus(k.PreIn(lacking, m.States(to)))
	}
	steps := m.newSteps(lacking, m.States(to))
	if steps.Sources() != lacking {
		return nil
	}
	return m.setEdge("AddMust", k.AddSteps(steps), from, to, must)
}

// AddMay adds a may-transition (Def. 5.5). Its K_min (Def. 5.7) adds one
// transition, here from one of sources, which are states of from.
func (m *model) AddMay(from, to block, sources symbolic.States) *model {
	if m == nil || !m.Allow.Add || m.Modality(from, to) != symbolic.NoEdge {
		return nil
	}
	steps := m.newSteps(sources, m.States(to))
	if steps.IsEmpty() {
		return nil
	}
	modality := may
	if single(m.States(from)) {
		modality = must
	}
	return m.setEdge("AddMay", m.Concrete().AddSteps(steps.And(steps.Pick())), from, to, modality)
}

// RemoveMust removes a must-transition (Def. 5.9). Its K_min (Def. 5.11) takes
// from one state of from all its transitions into to.
func (m *model) RemoveMust(from, to block) *model {
	if m == nil || m.Modality(from, to) != must {
		return nil
	}
	modality := may
	if single(m.States(from)) {
		modality = symbolic.NoEdge
	}
	return m.removeSteps("RemoveMust", m.States(from).Pick(), from, to, modality)
}

// RemoveMay removes a may-transition (Def. 5.13). Its K_min (Def. 5.15) removes
// all the transitions between the two blocks.
func (m *model) RemoveMay(from, to block) *model {
	if m == nil || m.Modality(from, to) == symbolic.NoEdge {
		return nil
	}
	return m.removeSteps("RemoveMay", m.States(from), from, to, symbolic.NoEdge)
}

// ChangeLabel makes a literal true in a block (Def. 5.17). Its K_min
// (Def. 5.19) relabels the states of the block where it is false.
func (m *model) ChangeLabel(s block, literal ctl.Formula) *model {
	if m == nil || !m.mayRelabel(s) {
		return nil
	}
	k := m.Concrete().Relabel(m.States(s), literal.Atoms()[0], literal.Op() == ctl.OpAtom)
	return m.after(fmt.Sprintf("ChangeLabel(%v, %v)", s, literal), m.WithLabel(k, s))
}

// AddState adds an isolated block (Def. 5.21). Its K_min (Def. 5.23) adds one
// state, given here, or one for each value of the frozen variables.
func (m *model) AddState(states symbolic.States) (*model, block) {
	if m == nil || !m.Allow.States || states.IsEmpty() || len(m.newBlocks().List()) >= maxNewBlocks {
		return nil, 0
	}
	kmts, s := m.WithBlock(m.Concrete().AddStates(states))
	return m.after(fmt.Sprintf("AddState(%v)", s), kmts), s
}

// RemoveState removes an isolated block (Def. 5.25) that is not initial. Its
// K_min (Def. 5.27) removes the block's states.
func (m *model) RemoveState(s block) *model {
	if m == nil || !m.Allow.States || m.Initial().Has(s) ||
		!m.Post(may, m.Set(s)).Or(m.Pre(may, m.Set(s))).IsEmpty() {
		return nil
	}
	return m.after(fmt.Sprintf("RemoveState(%v)", s), m.WithoutBlock(m.Concrete().RemoveStates(m.States(s)), s))
}

func (m *model) setEdge(name string, k *symbolic.Kripke, from, to block, modality symbolic.Modality) *model {
	return m.after(fmt.Sprintf("%s(%v, %v)", name, from, to), m.WithEdge(k, from, to, modality))
}

// removeSteps removes the steps from some states of one block into another.
func (m *model) removeSteps(name string, sources symbolic.States, from, to block, left symbolic.Modality) *model {
	if !m.mayRemove(sources, m.States(to)) {
		return nil
	}
	k := m.Concrete()
	return m.setEdge(name, k.RemoveSteps(problem.Loosely(k, sources).Times(problem.Loosely(k, m.States(to)))), from, to, left)
}

// mayRemove reports whether the problem lets go of the steps between two sets.
func (m *model) mayRemove(from, to symbolic.States) bool {
	if !m.Allow.Remove {
		return m.M.PreIn(from.And(m.M.States()), to).IsEmpty()
	}
	return m.Protected.IsEmpty() || !m.M.Steps(from, to).Meets(m.Protected)
}

// mayRelabel reports whether the problem lets a block's labels change. A new
// state of an explicit structure may have any.
func (m *model) mayRelabel(s block) bool {
	return m.Allow.Relabel || m.M.Explicit() && !m.States(s).Meets(m.M.States())
}

func single(states symbolic.States) bool { return states.Count().Cmp(big.NewInt(1)) == 0 }
