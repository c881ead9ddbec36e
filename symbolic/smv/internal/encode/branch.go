package encode

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// A Root is the whole term of an assignment, constraint or spec, and the
// condition under which it applies.
type Root struct {
	Term *flat.Term
	When bdd.Node
}

// RootOf returns the value of an assignment. That of a next() waits for its process.
func (e *Encoder) RootOf(a *flat.Assignment) Root {
	if a.Kind == syntax.AssignNext {
		return Root{a.Value, e.Running(a.Instance)}
	}
	return Root{a.Value, e.c.True()}
}

// A Branch is one branch of a case or ?: in one instance. Its BDDs are over the
// state, the inputs and the next state, and have only codes that stand for values.
type Branch struct {
	Case  *flat.Term // has the Source and the Instance
	Index int        // among the branches of Case, from 0
	// Met is where Case is evaluated and the condition is true. Fires is the part
	// of that which no earlier branch takes.
	Met, Fires bdd.Node
}

// Condition returns the branch's condition, which is TRUE for the second of a ?:.
func (b Branch) Condition() *flat.Term { return b.Case.Args[2*b.Index] }

// Span returns the text from the branch's condition to the end of its value. The
// second branch of a ?: has only its value.
func (b Branch) Span() syntax.Span {
	args := b.Case.Source.Args[2*b.Index:]
	return syntax.Span{Start: args[0].Start, End: args[min(1, len(args)-1)].End}
}

// Branches lists the branches in some roots and in the DEFINEs and parameters
// that they use, each once. Those of a case stand together and in order, before
// those of the cases inside it.
func (e *Encoder) Branches(roots ...Root) []Branch { return e.branches(roots, e.possible) }

// LooseBranches is like Branches, but the BDDs may also have codes that stand for
// no value. That keeps them far smaller.
func (e *Encoder) LooseBranches(roots ...Root) []Branch {
	return e.branches(roots, func(f bdd.Node) bdd.Node { return f })
}

func (e *Encoder) branches(roots []Root, narrow func(bdd.Node) bdd.Node) []Branch {
	evaluated := map[use]bdd.Node{} // where each term on the way to a case is
	order := towardCases(roots)
	for _, u := range order {
		evaluated[u] = e.c.False()
	}
	reach := func(u use, when bdd.Node) {
		if before, ok := evaluated[u]; ok {
			evaluated[u] = before.Or(when)
		}
	}
	for _, root := range roots {
		reach(use{Term: root.Term}, root.When)
	}
	var branches []Branch
	first := map[*flat.Term]int{} // a case may be read both now and in the next state
	for _, u := range order {
		when := evaluated[u]
		delete(evaluated, u)
		if u.Op != syntax.Case {
			for i := range u.Args {
				reach(u.arg(i), when)
			}
			continue
		}
		if _, listed := first[u.Term]; !listed {
			first[u.Term] = len(branches)
			for i := range len(u.Args) / 2 {
				branches = append(branches, Branch{u.Term, i, e.c.False(), e.c.False()})
			}
		}
		for i, rest := 0, when; i < len(u.Args); i += 2 {
			condition := when
			if !when.IsFalse() {
				condition = e.eval(u.arg(i)).truth
			}
			b, fires := &branches[first[u.Term]+i/2], rest.And(condition)
			b.Met, b.Fires = b.Met.Or(narrow(when.And(condition))), b.Fires.Or(narrow(fires))
			reach(u.arg(i), rest)
			reach(u.arg(i+1), fires)
			rest = rest.Diff(condition)
		}
	}
	return branches
}

// towardCases lists the terms that are or have a case, each before its operands.
func towardCases(roots []Root) []use {
	var order []use
	hasCase := map[use]bool{}
	var visit func(use) bool
	visit = func(u use) bool {
		has, seen := hasCase[u]
		if seen || len(u.Args) == 0 {
			return has
		}
		has = u.Op == syntax.Case
		for i := range slices.Backward(u.Args) {
			has = visit(u.arg(i)) || has
		}
		if hasCase[u] = has; has {
			order = append(order, u)
		}
		return has
	}
	for _, root := range slices.Backward(roots) {
		visit(use{Term: root.Term})
	}
	slices.Reverse(order)
	return order
}
