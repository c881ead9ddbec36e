package ctl

// PNF returns f in positive normal form: negation stands only before atoms,
// the only connectives are & and |, and bounded operators are unrolled into
// those of one step. The negation of an until of CTL is a weak until.
func (f Formula) PNF() Formula { return normalizer{}.signed(f, true) }

type signedFormula struct {
	f        Formula
	positive bool
}

// A normalizer remembers its results, or nested <-> would take exponential time.
type normalizer map[signedFormula]Formula

var dual = map[Op]Op{
	OpFalse: OpTrue, OpTrue: OpFalse, OpAnd: OpOr, OpOr: OpAnd,
	AX: EX, EX: AX, AF: EG, EG: AF, AG: EF, EF: AG,
	AU: EW, EW: AU, EU: AW, AW: EU,
	X: X, F: G, G: F, U: V, V: U, Y: Z, Z: Y, O: H, H: O, S: T, T: S,
}

// signed returns the normal form of f, or of !f.
func (n normalizer) signed(f Formula, positive bool) Formula {
	key := signedFormula{f, positive}
	g, ok := n[key]
	if !ok {
		g = n.rewrite(f, positive)
		n[key] = g
	}
	return g
}

func (n normalizer) rewrite(f Formula, positive bool) Formula {
	op, l, r := f.Op(), f.Left(), f.Right()
	if !positive {
		op = dual[op]
	}
	switch f.Op() {
	case OpFalse, OpTrue:
		return intern(node{op: op})
	case OpAtom:
		if positive {
			return f
		}
		return Not(f)
	case OpNot:
		return n.signed(l, !positive)
	case OpImplies:
		return n.signed(Or(Not(l), r), positive)
	case OpIff, OpXor:
		same := positive == (f.Op() == OpIff)
		return Or(And(n.signed(l, true), n.signed(r, same)), And(n.signed(l, false), n.signed(r, !same)))
	case OpAnd, OpOr, U, V, S, T:
		return Binary(op, n.signed(l, positive), n.signed(r, positive))
	case AX, EX, AF, EF, AG, EG, X, F, G, Y, Z, O, H:
		return Unary(op, n.signed(l, positive))
	case AU, EU, AW, EW:
		l, r = n.signed(l, positive), n.signed(r, positive)
		if positive {
			return Binary(op, l, r)
		}
		return Binary(op, r, And(l, r))
	default:
		return n.signed(unroll(f), positive)
	}
}

// oneStep has the operator that takes each step of a bounded one.
var oneStep = map[Op]Op{
	ABF: AX, ABG: AX, ABU: AX, EBF: EX, EBG: EX, EBU: EX,
	BF: X, BG: X, BU: X, BO: Y, BH: Z, BS: Y,
}

// unroll spells a bounded operator with operators of one step.
func unroll(f Formula) Formula {
	next, goal, join, empty := oneStep[f.Op()], f.Left(), Or, False()
	step := func(g Formula) Formula { return Unary(next, g) }
	switch f.Op() {
	case ABG, EBG, BG, BH:
		join, empty = And, True()
	case ABU, EBU, BU, BS:
		goal = f.Right()
		step = func(g Formula) Formula { return And(f.Left(), Unary(next, g)) }
	}
	from, to := f.Bounds()
	if from > to {
		return empty
	}
	g := goal
	for range to - from {
		g = join(goal, step(g))
	}
	for range from {
		g = step(g)
	}
	return g
}
