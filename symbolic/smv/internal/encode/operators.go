package encode

import (
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/bitvec"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

var logic = map[syntax.Op]func(a, b bdd.Node) bdd.Node{
	syntax.And: bdd.Node.And, syntax.Or: bdd.Node.Or, syntax.Xor: bdd.Node.Xor,
	syntax.Xnor: bdd.Node.Iff, syntax.Iff: bdd.Node.Iff, syntax.Implies: bdd.Node.Implies,
}

// apply computes an operator that takes all its operands. The result's fails,
// if set, is where the operator itself has no value.
func (e *Encoder) apply(u use, args []value) value {
	switch {
	case u.Type.Set:
		return e.set(u, args)
	case u.Type.Kind == flat.Boolean:
		return value{truth: e.predicate(u, args)}
	case u.Type.Kind == flat.Word:
		return e.wordOperator(u, args)
	case u.Op == syntax.ToInt && args[0].word != nil:
		return e.computed(bitvec.FromWord(args[0].word, u.Args[0].Type.Signed))
	default:
		return e.arithmetic(u.Op, e.integers(args))
	}
}

func (e *Encoder) set(u use, args []value) value {
	if u.Op == syntax.Range {
		return value{options: e.domain(flat.Domain{Low: u.Args[0].Value.Int, High: u.Args[1].Value.Int})}
	}
	return value{options: e.merge(slices.Repeat([]bdd.Node{e.c.True()}, len(args)), args)}
}

// reduce combines a chain of operands as a balanced tree, since a growing
// result would be copied at each step.
func reduce[T any](args []value, leaf func(value) T, op func(a, b T) T) T {
	if len(args) == 1 {
		return leaf(args[0])
	}
	return op(reduce(args[:len(args)/2], leaf, op), reduce(args[len(args)/2:], leaf, op))
}

func truthOf(v value) bdd.Node     { return v.truth }
func wordOf(v value) bitvec.Vector { return v.word }

func (e *Encoder) predicate(u use, args []value) bdd.Node {
	switch u.Op {
	case syntax.Not:
		return args[0].truth.Not()
	case syntax.Bool:
		return e.is(args[0], 0).Not()
	case syntax.Equal:
		return e.in(args[0], args[1])
	case syntax.NotEqual:
		return e.in(args[0], args[1]).Not()
	case syntax.In:
		return e.escapes(e.optionsOf(args[0]), e.optionsOf(args[1])).Not()
	case syntax.Less:
		return e.less(u, args[0], args[1])
	case syntax.Greater:
		return e.less(u, args[1], args[0])
	case syntax.LessEqual:
		return e.less(u, args[1], args[0]).Not()
	case syntax.GreaterEqual:
		return e.less(u, args[0], args[1]).Not()
	default:
		return reduce(args, truthOf, logic[u.Op])
	}
}

// less compares two of the operands of u.
func (e *Encoder) less(u use, a, b value) bdd.Node {
	if a.word != nil {
		return e.c.Less(a.word, b.word, u.Args[0].Type.Signed)
	}
	return e.c.IntLess(e.integer(a), e.integer(b))
}

// is returns where an integer, or a word read without a sign, is n.
func (e *Encoder) is(v value, n int64) bdd.Node {
	switch k := big.NewInt(n); {
	case v.word == nil:
		return e.member(e.constant(flat.Constant{Int: n}), v.options)
	case n < 0 || k.BitLen() > len(v.word):
		return e.c.False()
	default:
		return e.c.Equal(v.word, e.c.Constant(k, len(v.word)))
	}
}

func (e *Encoder) integers(args []value) []bitvec.Int {
	ints := make([]bitvec.Int, len(args))
	for i, arg := range args {
		ints[i] = e.integer(arg)
	}
	return ints
}

func (e *Encoder) arithmetic(op syntax.Op, n []bitvec.Int) value {
	switch op {
	case syntax.Negative:
		return e.computed(e.c.Difference(e.c.Int(0), n[0]))
	case syntax.Subtract:
		return e.computed(e.c.Difference(n[0], n[1]))
	case syntax.Multiply:
		return e.computed(e.c.Product(n[0], n[1]))
	case syntax.Min:
		return e.computed(e.c.Min(n[0], n[1]))
	case syntax.Max:
		return e.computed(e.c.Max(n[0], n[1]))
	case syntax.Divide, syntax.Mod:
		result, remainder := e.c.DivMod(n[0], n[1])
		if op == syntax.Mod {
			result = remainder
		}
		v := e.computed(result)
		v.fails = e.c.IntEqual(n[1], e.c.Int(0))
		return v
	default: // +, count, toint
		return e.computed(e.c.Sum(n...))
	}
}

func (e *Encoder) wordOperator(u use, args []value) value {
	switch u.Op {
	case syntax.Word:
		return value{word: e.c.Constant(u.Word, u.Type.Width)}
	case syntax.Divide, syntax.Mod:
		result, remainder := e.c.Divide(args[0].word, args[1].word, u.Type.Signed)
		if u.Op == syntax.Mod {
			result = remainder
		}
		return value{word: result, fails: e.is(args[1], 0)}
	case syntax.ShiftLeft, syntax.ShiftRight:
		return e.shift(u, args[0].word, args[1])
	default:
		return value{word: e.totalWordOperator(u, args)}
	}
}

func (e *Encoder) totalWordOperator(u use, args []value) bitvec.Vector {
	a, width := args[0].word, u.Type.Width
	switch u.Op {
	case syntax.Word1:
		return bitvec.Vector{args[0].truth}
	case syntax.Signed, syntax.Unsigned:
		return a
	case syntax.Not:
		return e.c.Not(a)
	case syntax.Negative:
		return e.c.Negate(a)
	case syntax.Bits:
		return a[u.Low : u.Low+width]
	case syntax.Concat:
		return slices.Concat(args[1].word, a)
	case syntax.Resize:
		if u.Type.Signed && width < len(a) { // the sign bit survives
			return slices.Concat(a[:width-1], a[len(a)-1:])
		}
		return e.c.Extend(a, width, u.Type.Signed)
	case syntax.Add:
		return reduce(args, wordOf, e.c.Add)
	case syntax.Subtract:
		return e.c.Subtract(a, args[1].word)
	case syntax.Multiply:
		return e.c.Multiply(a, args[1].word)
	case syntax.Min:
		return bitvec.Bitwise(e.less(u, args[0], args[1]).Ite, a, args[1].word)
	case syntax.Max:
		return bitvec.Bitwise(e.less(u, args[1], args[0]).Ite, a, args[1].word)
	default:
		return reduce(args, wordOf, func(a, b bitvec.Vector) bitvec.Vector { return bitvec.Bitwise(logic[u.Op], a, b) })
	}
}

// shift fails unless the distance is from 0 to the word's width.
func (e *Encoder) shift(u use, w bitvec.Vector, by value) value {
	var v value
	distance, width := by.word, big.NewInt(int64(len(w)))
	if distance == nil {
		n := e.integer(by)
		distance, v.fails = n.Bits, e.c.Within(n, 0, width.Int64()).Not()
	} else if width.BitLen() <= len(distance) {
		v.fails = e.c.Less(e.c.Constant(width, len(distance)), distance, false)
	}
	if u.Op == syntax.ShiftLeft {
		v.word = e.c.ShiftLeft(w, distance)
	} else {
		v.word = e.c.ShiftRight(w, distance, u.Type.Signed)
	}
	return v
}
