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
	for _, v := range m.variables {
		if v.Fresh || len(found) == maxAmendments {
			continue
		}
		if amended, ok := overriding([]*symbolic.Variable{v}); ok {
			found = append(found, amended)
		}
	}
	if len(found) > 0 {
		return found
	}
	faulty := m.variables
	for _, v := range m.variables {
		fewer := without(faulty, v)
		if amended, ok := overriding(fewer); ok {
			faulty, found = fewer, []relation{amended}
		}
	}
	return found
}

// overridden counts the variables to which some new transition gives a value
// that the file would not: the assignments that a patch must rewrite.
func (s *search) overridden(add relation) int {
	written, n := s.p.M.Written(add.Sources()), 0
	for _, v := range s.variables {
		if add.And(s.forgetting(written, without(s.variables, v))).Transitions() != add.Transitions() {
			n++
		}
	}
	return n
}

// forgetting lets some variables take any next value in the steps of r.
func (n *nearness) forgetting(r relation, variables []*symbolic.Variable) relation {
	var bits []bdd.Var
	for _, v := range variables {
		bits = append(bits, v.Next...)
	}
	return n.sp.Relation(r.Node().Exists(n.sp.Manager().VarSet(bits...)))
}

func without(variables []*symbolic.Variable, v *symbolic.Variable) []*symbolic.Variable {
	return slices.DeleteFunc(slices.Clone(variables), func(w *symbolic.Variable) bool { return w == v })
}
