package smv

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/internal/english"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// Clauses lists what no repair changes: the invariants, the initial conditions, the
// fairness constraints, and the DEFINEs and variables that some atoms of Specs read.
func (m *Model) Clauses(atoms []string) []symbolic.Clause {
	var list []symbolic.Clause
	add := func(kind symbolic.ClauseKind, offset int, text string, where ...bdd.Node) *symbolic.Clause {
		const longest = 60
		line, _ := m.file.Position(offset)
		space := m.kripke.Space()
		list = append(list, symbolic.Clause{
			Kind: kind, Line: line, Text: english.Abridge(text, longest), Where: space.States(space.Manager().And(where...)),
		})
		return &list[len(list)-1]
	}
	for i, a := range m.flat.Assignments {
		if kind, ok := assignmentClauses[a.Kind]; ok {
			add(kind, a.Source.Start, a.Kind.Of(a.Variable.Name)+" := "+m.flat.Spell(a.Source.Value, a.Instance), m.system.Assignments[i])
		}
	}
	for i, c := range m.flat.Constraints {
		if kind, ok := constraintClauses[c.Kind]; ok {
			keyword := syntax.Tokens(m.file.Text[c.Source.Start:c.Source.End])[0].Text
			add(kind, c.Source.Start, keyword+" "+m.flat.Spell(c.Source.Expr, c.Instance), m.system.Constraints[i]...)
		}
	}
	variables := m.kripke.Space().Variables()
	for _, t := range m.termsUnder(atoms) {
		switch v, d := t.Variable, t.Define; {
		case t.Op == flat.Named && d.Source != nil:
			add(symbolic.DefinitionClause, d.Source.Start, d.Name+" := "+m.flat.Spell(d.Body, d.Instance))
		case t.Op == flat.Var && v.Source != nil:
			declared := add(symbolic.DeclarationClause, v.Source.Start, string(v.Kind)+" "+v.Name+" : "+v.Domain.String())
			declared.Variable = variables[slices.IndexFunc(variables, func(w *symbolic.Variable) bool { return w.Name == v.Name })]
		}
	}
	return list
}

var (
	assignmentClauses = map[syntax.AssignKind]symbolic.ClauseKind{
		syntax.AssignAlways: symbolic.InvariantClause, syntax.AssignInit: symbolic.InitialClause,
	}
	constraintClauses = map[syntax.ConstraintKind]symbolic.ClauseKind{
		syntax.Invar: symbolic.InvariantClause, syntax.Init: symbolic.InitialClause, syntax.Justice: symbolic.FairnessClause,
	}
)

// termsUnder lists the terms of some atoms with all their operands, the outermost first.
func (m *Model) termsUnder(atoms []string) (terms []*flat.Term) {
	seen := map[*flat.Term]bool{}
	visit := func(t *flat.Term) {
		if !seen[t] {
			seen[t], terms = true, append(terms, t)
		}
	}
	for _, spec := range m.flatSpecs {
		for _, atom := range spec.Atoms {
			if slices.Contains(atoms, atom.Name) {
				visit(atom.Term)
			}
		}
	}
	for i := 0; i < len(terms); i++ {
		for _, operand := range terms[i].Args {
			visit(operand)
		}
	}
	return terms
}
