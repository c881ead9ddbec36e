package best

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// maxAmendments bounds the variables that are tried as the one at fault.
const maxAmendments = 3

// amend proposes steps of options that are the file's own but for a variable or
// two. Most bugs are one wrong assignment, and the others should run as written.
func (m *mover) amend(options relation, to goal, bits []bdd.Var) {
	if m.k.Explicit() {
		return
	}
	possible := to.possible.And(m.declared)
	if !m.p.Allow.States {
		possible = possible.And(m.k.States())
	}
	written := m.p.M.Written(options.Sources())
	for _, targets := range distinct(to.holds, possible.Or(to.holds)) {
		for _, r := range m.amendments(options.Into(targets), written) {
			m.add(m.nearest(r, bits))
		}
	}
}

// amendments narrows r, without leaving out a state or a choice of the
// environment, to steps that differ from written ones in one variable, for each
// variable that will do. If none will, they differ in a minimal set.
func (m *mover) amendments(r, written relation) []relation {
	r = r.From(written.Sources())
	if r.IsEmpty() {
		return nil
	}
	need := m.p.Choices(r)
	overriding := func(faulty []*symbolic.Variable) (relation, bool) {
		amended := r.And(m.forgetting(written, faulty))
		return amended, m.p.Choices(amended) == need
	}
	var found []relation
	byHalves(m.variables, func(group []*symbolic.Variable) bool {
		if len(found) == maxAmendments {
			return true
		}
		amended, ok := overriding(group)
		if ok && len(group) == 1 && !group[0].Fresh {
			found = append(found, amended)
		}
		return !ok
	})
	if len(found) > 0 {
		return found
	}
	faulty := m.variables
	byHalves(m.variables, func(group []*symbolic.Variable) bool {
		fewer := without(faulty, group...)
		amended, ok := overriding(fewer)
		if ok {
			faulty, found = fewer, []relation{amended}
		}
		return ok
	})
	return found
}

// overridden counts the variables to which some new transition gives a value
// that the file would not: the assignments that a patch must rewrite.
func (s *search) overridden(add relation) int {
	written, n := s.p.M.Written(add.Sources()), 0
	byHalves(s.variables, func(group []*symbolic.Variable) bool {
		asWritten := add.And(s.forgetting(written, without(s.variables, group...))).Transitions() == add.Transitions()
		n += count(!asWritten && len(group) == 1)
		return asWritten
	})
	return n
}

// forgetting lets some variables take any next value in the steps of r.
func (n *nearness) forgetting(r relation, variables []*symbolic.Variable) relation {
	return n.sp.Relation(r.Node().Exists(n.sp.Manager().VarSet(nextBits(variables)...)))
}

func nextBits(variables []*symbolic.Variable) (bits []bdd.Var) {
	for _, v := range variables {
		bits = append(bits, v.Next...)
	}
	return bits
}

func without(variables []*symbolic.Variable, group ...*symbolic.Variable) []*symbolic.Variable {
	return slices.DeleteFunc(slices.Clone(variables), func(v *symbolic.Variable) bool { return slices.Contains(group, v) })
}
