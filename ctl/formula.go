package ctl

import (
	"unique"

	"github.com/amr-bdd/amr-bdd/internal/temporal"
)

// Op is the operator at the top of a formula.
type Op uint8

// The operators. AW and EW are weak until, and ABF to EBU are NuSMV's bounded
// operators of CTL. Those from X on are of LTL: BF is F [l,u], and so on.
const (
	OpFalse Op = iota
	OpTrue
	OpAtom
	OpNot
	OpAnd
	OpOr
	OpImplies
	OpIff
	OpXor
	AX
	EX
	AF
	EF
	AG
	EG
	AU
	EU
	AW
	EW
	ABF
	EBF
	ABG
	EBG
	ABU
	EBU

	X // next
	F // finally
	G // globally
	U // until
	V // releases
	BF
	BG
	BU
	Y // in the step before, and false at the start
	Z // in the step before, and true at the start
	O // once
	H // historically
	S // since
	T // triggered
	BO
	BH
	BS
)

// written returns the form in which a temporal operator is written.
func (op Op) written() temporal.Operator { return temporal.Operators[op-AX] }

// Arity is the number of operands that op takes.
func (op Op) Arity() int {
	switch {
	case op <= OpAtom:
		return 0
	case op == OpNot, op.Temporal() && !op.written().Binary:
		return 1
	default:
		return 2
	}
}

// Temporal reports whether op speaks of paths.
func (op Op) Temporal() bool { return op >= AX }

// Linear reports whether op is an operator of LTL.
func (op Op) Linear() bool { return op >= X }

// Past reports whether op speaks of the steps so far.
func (op Op) Past() bool { return op >= Y }

// Universal reports whether op is an operator of CTL that speaks of all paths.
func (op Op) Universal() bool { return op.Temporal() && !op.Linear() && (op-AX)%2 == 0 }

// Bounded reports whether op takes a range of steps.
func (op Op) Bounded() bool { return op.Temporal() && op.written().Bounded }

// A Formula is an immutable formula of CTL or of LTL. Formulas with the same
// structure are ==, so they serve as map keys. The zero Formula is no formula.
type Formula struct{ h unique.Handle[node] }

type node struct {
	op          Op
	atom        string
	left, right Formula
	from, to    int
	// temporal and linear say what operators there are, at the top or below.
	temporal, linear bool
}

func intern(n node) Formula {
	n.temporal, n.linear = n.op.Temporal(), n.op.Linear()
	for _, operand := range []Formula{n.left, n.right}[:n.op.Arity()] {
		n.temporal, n.linear = n.temporal || !operand.Propositional(), n.linear || operand.Linear()
	}
	return Formula{unique.Make(n)}
}

// True returns the formula TRUE.
func True() Formula { return intern(node{op: OpTrue}) }

// False returns the formula FALSE.
func False() Formula { return intern(node{op: OpFalse}) }

// Atom returns the atomic proposition that is spelled name.
func Atom(name string) Formula { return intern(node{op: OpAtom, atom: name}) }

// Not returns !f.
func Not(f Formula) Formula { return Unary(OpNot, f) }

// And returns f & g.
func And(f, g Formula) Formula { return Binary(OpAnd, f, g) }

// Or returns f | g.
func Or(f, g Formula) Formula { return Binary(OpOr, f, g) }

// Unary applies an operator of one operand.
func Unary(op Op, f Formula) Formula { return intern(node{op: op, left: f}) }

// Binary applies an operator of two operands.
func Binary(op Op, f, g Formula) Formula { return intern(node{op: op, left: f, right: g}) }

// Within gives f, whose operator is bounded, the steps from..to.
func (f Formula) Within(from, to int) Formula {
	n := f.h.Value()
	n.from, n.to = from, to
	return intern(n)
}

// IsZero reports whether f is the zero Formula.
func (f Formula) IsZero() bool { return f == Formula{} }

// Op returns the operator at the top of f.
func (f Formula) Op() Op { return f.h.Value().op }

// Name returns the spelling of an atom.
func (f Formula) Name() string { return f.h.Value().atom }

// Left returns the first or only operand.
func (f Formula) Left() Formula { return f.h.Value().left }

// Right returns the second operand.
func (f Formula) Right() Formula { return f.h.Value().right }

// Bounds returns the steps of a bounded operator.
func (f Formula) Bounds() (from, to int) { return f.h.Value().from, f.h.Value().to }

// Propositional reports whether f has no temporal operator.
func (f Formula) Propositional() bool { return !f.h.Value().temporal }

// Linear reports whether f has an operator of LTL.
func (f Formula) Linear() bool { return f.h.Value().linear }

// Subformulas lists each distinct subformula of f once, operands first.
func (f Formula) Subformulas() []Formula {
	var list []Formula
	seen := map[Formula]bool{}
	var visit func(Formula)
	visit = func(g Formula) {
		if g.IsZero() || seen[g] {
			return
		}
		seen[g] = true
		visit(g.Left())
		visit(g.Right())
		list = append(list, g)
	}
	visit(f)
	return list
}

// Atoms lists the names of f's atoms once each, from left to right.
func (f Formula) Atoms() []string {
	var names []string
	for _, g := range f.Subformulas() {
		if g.Op() == OpAtom {
			names = append(names, g.Name())
		}
	}
	return names
}
