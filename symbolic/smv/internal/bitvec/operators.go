package bitvec

import (
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// reduce combines a chain of operands as a balanced tree, since a growing
// result would be copied at each step.
func reduce[T any](args []T, op func(a, b T) T) T {
	if len(args) == 1 {
		return args[0]
	}
	return op(reduce(args[:len(args)/2], op), reduce(args[len(args)/2:], op))
}

func connective[B Bit[B]](op syntax.Op) func(a, b B) B {
	switch op {
	case syntax.And:
		return B.And
	case syntax.Or:
		return B.Or
	case syntax.Xor:
		return B.Xor
	case syntax.Implies:
		return func(a, b B) B { return a.Iff(a.And(b)) }
	default:
		return B.Iff
	}
}

// Connect applies a Boolean connective of two operands or more.
func Connect[B Bit[B]](op syntax.Op, args []B) B { return reduce(args, connective[B](op)) }

// IntOperator applies an operator to integers. It fails where it has no value.
func (c Arithmetic[B]) IntOperator(op syntax.Op, n []Number[B]) (result Number[B], fails B) {
	switch fails = c.False(); op {
	case syntax.Negative:
		return c.Difference(c.Int(0), n[0]), fails
	case syntax.Subtract:
		return c.Difference(n[0], n[1]), fails
	case syntax.Multiply:
		return c.Product(n[0], n[1]), fails
	case syntax.Min:
		return c.Min(n[0], n[1]), fails
	case syntax.Max:
		return c.Max(n[0], n[1]), fails
	case syntax.Divide, syntax.Mod:
		result, remainder := c.DivMod(n[0], n[1])
		if op == syntax.Mod {
			result = remainder
		}
		return result, c.IntEqual(n[1], c.Int(0))
	default: // +, count, toint
		return c.Sum(n...), fails
	}
}

// WordOperator applies the operator of t, whose value is a word. An operand that
// is a word has no bounds. It fails where it has no value.
func (c Arithmetic[B]) WordOperator(t *flat.Term, args []Number[B]) (word Bits[B], fails B) {
	switch t.Op {
	case syntax.Word:
		return c.Constant(t.Word, t.Type.Width), c.False()
	case syntax.Divide, syntax.Mod:
		word, remainder := c.Divide(args[0].Bits, args[1].Bits, t.Type.Signed)
		if t.Op == syntax.Mod {
			word = remainder
		}
		return word, c.Or(args[1].Bits...).Not()
	case syntax.ShiftLeft, syntax.ShiftRight:
		return c.shift(t, args[0].Bits, args[1])
	}
	words := make([]Bits[B], len(args))
	for i, arg := range args {
		words[i] = arg.Bits
	}
	return c.totalWordOperator(t, words), c.False()
}

func (c Arithmetic[B]) totalWordOperator(t *flat.Term, args []Bits[B]) Bits[B] {
	a, width := args[0], t.Type.Width
	switch t.Op {
	case syntax.Word1, syntax.Signed, syntax.Unsigned:
		return a
	case syntax.Not:
		return c.Not(a)
	case syntax.Negative:
		return c.Negate(a)
	case syntax.Bits:
		return a[t.Low : t.Low+width]
	case syntax.Concat:
		return slices.Concat(args[1], a)
	case syntax.Resize:
		if t.Type.Signed && width < len(a) { // the sign bit survives
			return slices.Concat(a[:width-1], a[len(a)-1:])
		}
		return c.Extend(a, width, t.Type.Signed)
	case syntax.Add:
		return reduce(args, c.Add)
	case syntax.Subtract:
		return c.Subtract(a, args[1])
	case syntax.Multiply:
		return c.Multiply(a, args[1])
	case syntax.Min:
		return Bitwise(c.Less(a, args[1], t.Type.Signed).Ite, a, args[1])
	case syntax.Max:
		return Bitwise(c.Less(args[1], a, t.Type.Signed).Ite, a, args[1])
	default:
		return reduce(args, func(a, b Bits[B]) Bits[B] { return Bitwise(connective[B](t.Op), a, b) })
	}
}

// shift fails unless the distance is from 0 to the word's width.
func (c Arithmetic[B]) shift(t *flat.Term, w Bits[B], by Number[B]) (word Bits[B], fails B) {
	switch width := big.NewInt(int64(len(w))); {
	case t.Args[1].Type.Kind != flat.Word:
		fails = c.Within(by, 0, width.Int64()).Not()
	case width.BitLen() <= len(by.Bits):
		fails = c.Less(c.Constant(width, len(by.Bits)), by.Bits, false)
	default:
		fails = c.False()
	}
	if t.Op == syntax.ShiftLeft {
		return c.ShiftLeft(w, by.Bits), fails
	}
	return c.ShiftRight(w, by.Bits, t.Type.Signed), fails
}
