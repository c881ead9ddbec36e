package symbolic

import (
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/ctl"
)

// A tableau runs beside a structure, and has a fair path along just those paths
// on which an LTL formula holds (after Clarke, Grumberg and Hamaguchi).
//
// It has a bit for each claim that one state cannot bear out: X f, Y f, Z f, or a
// literal that speaks of the next step. A bit that is set binds the path, and one
// that is clear says nothing. So where no bit of the future is set, the formula
// is true whatever follows.
type tableau struct {
	// k is the structure, and sp its space with the bits.
	k  *Kripke
	sp *Space
	// f is the formula, in positive normal form.
	f      ctl.Formula
	claims []ctl.Formula
	bits   map[ctl.Formula]*Variable
	// recurring has the conjuncts G F p of f, which are justice and need no bits.
	recurring []ctl.Formula
	// holds has, for each subformula, the states that vouch for it.
	holds map[ctl.Formula]bdd.Node
}

func newTableau(k *Kripke, f ctl.Formula) *tableau {
	t := &tableau{k: k, f: f.PNF(), bits: map[ctl.Formula]*Variable{}, holds: map[ctl.Formula]bdd.Node{}}
	t.findRecurring(t.f, map[ctl.Formula]bool{})
	t.findClaims(t.f, map[ctl.Formula]bool{})
	variables := slices.Clone(k.sp.variables)
	for i, pair := range k.claimBits(t.claims) {
		v := &Variable{Bits: pair[:1], Next: pair[1:], Size: big.NewInt(2)}
		t.bits[t.claims[i]], variables = v, append(variables, v)
	}
	t.sp = NewSpace(k.sp.m, variables)
	return t
}

func (t *tableau) findRecurring(f ctl.Formula, seen map[ctl.Formula]bool) {
	switch {
	case seen[f]:
	case f.Op() == ctl.OpAnd:
		t.findRecurring(f.Left(), seen)
		t.findRecurring(f.Right(), seen)
	case f.Op() == ctl.G && f.Left().Op() == ctl.F && t.ofState(f.Left().Left()):
		t.recurring, t.holds[f] = append(t.recurring, f), t.k.sp.m.True()
	}
	seen[f] = true
}

// ofState reports whether the labels of one state decide f.
func (t *tableau) ofState(f ctl.Formula) bool { return f.Propositional() && !t.k.readsSteps(f) }

func (t *tableau) findClaims(f ctl.Formula, seen map[ctl.Formula]bool) {
	if f.IsZero() || seen[f] || t.ofState(f) || !t.holds[f].IsZero() {
		return
	}
	seen[f] = true
	if f.Op() != ctl.OpNot {
		t.findClaims(f.Left(), seen)
		t.findClaims(f.Right(), seen)
	}
	if claim := claimOf(f); !claim.IsZero() {
		if _, listed := t.bits[claim]; !listed {
			t.claims, t.bits[claim] = append(t.claims, claim), nil
		}
	}
}

// claimOf returns what the expansion law of f leaves to another state or to a step.
func claimOf(f ctl.Formula) ctl.Formula {
	switch f.Op() {
	case ctl.OpAnd, ctl.OpOr:
		return ctl.Formula{}
	case ctl.F, ctl.G, ctl.U, ctl.V:
		return ctl.Unary(ctl.X, f)
	case ctl.O, ctl.S:
		return ctl.Unary(ctl.Y, f)
	case ctl.H, ctl.T:
		return ctl.Unary(ctl.Z, f)
	default:
		return f
	}
}

func (t *tableau) bit(claim ctl.Formula) bdd.Node { return t.sp.m.Var(t.bits[claim].Bits[0]) }

// vouches returns the states that vouch for a subformula, by its expansion law.
func (t *tableau) vouches(f ctl.Formula) bdd.Node {
	if t.holds[f].IsZero() {
		t.holds[f] = t.expand(f)
	}
	return t.holds[f]
}

func (t *tableau) expand(f ctl.Formula) bdd.Node {
	if t.ofState(f) {
		return t.k.Where(f).f
	}
	switch l, r := f.Left(), f.Right(); f.Op() {
	case ctl.OpAnd:
		return t.vouches(l).And(t.vouches(r))
	case ctl.OpOr:
		return t.vouches(l).Or(t.vouches(r))
	case ctl.F, ctl.O:
		return t.vouches(l).Or(t.bit(claimOf(f)))
	case ctl.G, ctl.H:
		return t.vouches(l).And(t.bit(claimOf(f)))
	case ctl.U, ctl.S:
		return t.vouches(r).Or(t.vouches(l).And(t.bit(claimOf(f))))
	case ctl.V, ctl.T:
		return t.vouches(r).And(t.vouches(l).Or(t.bit(claimOf(f))))
	default:
		return t.bit(f)
	}
}

// initial returns the states that vouch for the formula, and for no step before.
func (t *tableau) initial() States {
	return States{t.sp, t.vouches(t.f).And(t.neededAtFirst()).And(t.without(func(op ctl.Op) bool { return op == ctl.Y }))}
}

// settled returns the states that ask nothing of the rest of the path.
func (t *tableau) settled() States {
	if len(t.recurring) > 0 {
		return t.sp.NoStates()
	}
	return States{t.sp, t.without(func(op ctl.Op) bool { return !op.Past() })}
}

// without returns the states that make no claim with one of some operators.
func (t *tableau) without(some func(ctl.Op) bool) bdd.Node {
	var bits []bdd.Var
	for _, claim := range t.claims {
		if some(claim.Op()) {
			bits = append(bits, t.bits[claim].Bits[0])
		}
	}
	return t.sp.m.Cube(bits, make([]bool, len(bits)))
}

// parts returns, the conjuncts of the steps that bear out each claim.
func (t *tableau) parts() []bdd.Node {
	parts := make([]bdd.Node, len(t.claims))
	for i, claim := range t.claims {
		switch bit := t.bit(claim); claim.Op() {
		case ctl.OpAtom:
			parts[i] = bit.Implies(t.k.stepLabels[claim.Name()].f)
		case ctl.OpNot:
			parts[i] = bit.And(t.k.stepLabels[claim.Left().Name()].f).Not()
		case ctl.X:
			parts[i] = bit.Implies(t.vouches(claim.Left()).Rename(t.sp.toNext))
		default:
			parts[i] = bit.Rename(t.sp.toNext).Implies(t.vouches(claim.Left()))
		}
	}
	return append(parts, t.neededNext()...)
}

// justice returns the conditions under which no goal is put off for ever.
func (t *tableau) justice() []Relation {
	var conditions []Relation
	for _, f := range t.recurring {
		conditions = append(conditions, Relation{t.sp, t.vouches(f.Left().Left())})
	}
	for _, claim := range t.claims {
		if f := claim.Left(); claim.Op() == ctl.X && (f.Op() == ctl.F || f.Op() == ctl.U) {
			conditions = append(conditions, Relation{t.sp, t.bit(claim).Implies(t.vouches(goalOf(f)))})
		}
	}
	return conditions
}

// goalOf returns the last operand of f: for an until, what it waits for.
func goalOf(f ctl.Formula) ctl.Formula {
	if f.Op().Arity() == 2 {
		return f.Right()
	}
	return f.Left()
}
