package refusal

import (
	"fmt"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/english"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// clauses returns the model's clauses of some kinds, for the atoms of f. An
// explicit model has none.
func (pr prover) clauses(f ctl.Formula, kinds ...symbolic.ClauseKind) []symbolic.Clause {
	text, ok := pr.model.(interface {
		Clauses(atoms []string) []symbolic.Clause
	})
	if !ok {
		return nil
	}
	return slices.DeleteFunc(text.Clauses(f.Atoms()), func(c symbolic.Clause) bool { return !slices.Contains(kinds, c.Kind) })
}

const mostCited = 4

// cite lists the first few of some clauses with their lines.
func cite(clauses []symbolic.Clause) string {
	var list []string
	for _, c := range clauses[:min(len(clauses), mostCited)] {
		list = append(list, fmt.Sprintf("%s (line %d)", c.Text, c.Line))
	}
	if len(clauses) > mostCited {
		list = append(list, fmt.Sprintf("%d more", len(clauses)-mostCited))
	}
	return english.List(list, "and")
}

// lines names the lines of the first few of some clauses.
func lines(clauses []symbolic.Clause) string {
	var numbers []int
	for _, c := range clauses[:min(len(clauses), mostCited)] {
		numbers = append(numbers, c.Line)
	}
	return english.Lines(slices.Compact(slices.Sorted(slices.Values(numbers))))
}

// needed drops in turn, the last first, each item without which the rest suffice.
func needed[T any](items []T, suffice func([]T) bool) []T {
	for i := range slices.Backward(items) {
		if rest := slices.Delete(slices.Clone(items), i, i+1); suffice(rest) {
			items = rest
		}
	}
	return items
}

// excluding returns the clauses that leave no valuation where the propositional f
// holds: the invariants that do, with the DEFINEs that f reads, or else its types.
func (pr prover) excluding(f ctl.Formula) []symbolic.Clause {
	m := pr.p.M
	wanted := m.Where(f)
	invariants, typed := pr.clauses(f, symbolic.InvariantClause), m.Space().Typed()
	finished := m.Space().Manager().Try(pr.work, func() {
		invariants = needed(invariants, func(some []symbolic.Clause) bool {
			left := wanted
			for _, c := range some {
				left = left.And(c.Where)
			}
			return !left.Meets(typed)
		})
	})
	if !finished {
		return nil
	}
	if len(invariants) == 0 {
		return pr.clauses(f, symbolic.DefinitionClause, symbolic.DeclarationClause)
	}
	return slices.Concat(invariants, pr.clauses(f, symbolic.DefinitionClause))
}

// starting says what gives the variables that f reads their first values.
func (pr prover) starting(f ctl.Formula) string {
	conditions := pr.clauses(f, symbolic.InitialClause, symbolic.InvariantClause)
	var set, free []symbolic.Clause
	for _, declared := range pr.clauses(f, symbolic.DeclarationClause) {
		before := len(set)
		for _, c := range conditions {
			if reads(c.Where, declared.Variable) {
				set = append(set, c)
			}
		}
		if len(set) == before {
			free = append(free, declared)
		}
	}
	if len(free) > 0 {
		return "; nothing sets the first value of " + cite(free)
	}
	if conditions = slices.DeleteFunc(conditions, func(c symbolic.Clause) bool { return !slices.Contains(set, c) }); len(conditions) > 0 {
		return "; see " + cite(conditions)
	}
	return ""
}

func reads(s symbolic.States, v *symbolic.Variable) bool {
	return slices.ContainsFunc(s.Node().Support(), func(bit bdd.Var) bool { return slices.Contains(v.Bits, bit) })
}

// restingOn returns the fairness constraints and the frozen variables without which
// there would be no proof against some specs.
func (pr prover) restingOn(specs []symbolic.Spec) []symbolic.Clause {
	all := pr.clauses(pr.p.Conjunction(specs), symbolic.FairnessClause, symbolic.DeclarationClause)
	all = slices.DeleteFunc(all, func(c symbolic.Clause) bool {
		return c.Variable != nil && c.Variable.Kind != symbolic.FrozenVariable
	})
	refutedWith := func(some []symbolic.Clause) bool {
		q := *pr.p
		var justice []symbolic.Relation
		for i, c := range all {
			switch kept := slices.Contains(some, c); {
			case c.Kind == symbolic.FairnessClause && kept:
				justice = append(justice, pr.p.M.Justice()[i]) // they come first
			case c.Kind == symbolic.DeclarationClause && !kept:
				q.Unfrozen = append(slices.Clip(q.Unfrozen), c.Variable)
			}
		}
		q.M = q.M.WithJustice(justice)
		return pr.of(&q).refutes(specs...)
	}
	var found []symbolic.Clause
	pr.p.M.Space().Manager().Try(pr.work, func() {
		if len(all) > 0 && !refutedWith(nil) {
			found = needed(all, refutedWith)
		}
	})
	return found
}
