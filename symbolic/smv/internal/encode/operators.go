package encode

import (
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/bitvec"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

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
		truths := make([]bdd.Node, len(args))
		for i, arg := range args {
			truths[i] = arg.truth
		}
		return bitvec.Connect(u.Op, truths)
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
	result, fails := e.c.IntOperator(op, n)
	v := e.computed(result)
	v.fails = fails
	return v
}

func (e *Encoder) wordOperator(u use, args []value) (v value) {
	operands := make([]bitvec.Int, len(args))
	for i, arg := range args {
		if operands[i].Bits = arg.word; arg.word == nil {
			operands[i] = e.integer(arg)
		}
	}
	v.word, v.fails = e.c.WordOperator(u.Term, operands)
	return v
}
