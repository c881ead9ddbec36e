package symbolic

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/ctl"
)

// Needless claims do no harm to a verdict, but the claims of a bounded operator would be
// made in every combination. So a state makes only those that the formula, or a
// claim of the state before, calls for.

// neededAtFirst returns the initial states that make no needless claim.
func (t *tableau) neededAtFirst() bdd.Node {
	return t.sp.m.And(t.onlyNeeded(map[ctl.Formula]bdd.Node{t.f: t.sp.m.True()}, t.bit)...)
}

// neededNext returns the conjuncts of the steps to a state that makes no needless claim.
func (t *tableau) neededNext() []bdd.Node {
	promised := map[ctl.Formula]bdd.Node{}
	for _, claim := range t.claims {
		if claim.Op() == ctl.X {
			promised[claim.Left()] = t.bit(claim)
		}
	}
	return t.onlyNeeded(promised, func(claim ctl.Formula) bdd.Node { return t.sp.m.Var(t.bits[claim].Next[0]) })
}

// onlyNeeded hands the need for some subformulas down to their claims about the
// future, and says of each that its bit is set only where it is needed.
func (t *tableau) onlyNeeded(needed map[ctl.Formula]bdd.Node, bit func(claim ctl.Formula) bdd.Node) (conditions []bdd.Node) {
	add := func(f ctl.Formula, where bdd.Node) {
		if !needed[f].IsZero() {
			where = where.Or(needed[f])
		}
		needed[f] = where
	}
	all, written := t.f.Subformulas(), map[ctl.Formula]bool{}
	for _, f := range slices.Backward(all) {
		written[f] = true
		switch where, op, claim := needed[f], f.Op(), claimOf(f); {
		case op.Past():
			// What is looked back at has to be known before it is asked for.
			add(f.Left(), t.sp.m.True())
			add(f.Right(), t.sp.m.True())
		case where.IsZero(), claim == f, !claim.IsZero() && t.bits[claim] == nil:
		case (op == ctl.F || op == ctl.U) && !written[claim]:
			// An until is either put off or met.
			if add(claim, where); op == ctl.U {
				add(f.Left(), where)
			}
			add(goalOf(f), where.Diff(bit(claim)))
		default:
			add(claim, where)
			add(f.Left(), where)
			add(f.Right(), where)
		}
	}
	for _, claim := range t.claims {
		if add(claim, t.sp.m.False()); !claim.Op().Past() {
			conditions = append(conditions, bit(claim).Implies(needed[claim]))
		}
	}
	return conditions
}
