package flat

import (
	"math/big"

	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

func (r *reader) word(at syntax.Node, w syntax.WordValue) *Term {
	t := r.make(at, syntax.Word, r.wordType(at, w.Width, w.Signed))
	t.Word = w.Bits
	return t
}

// wordOperation checks the casts, and the operators that only words have.
func (r *reader) wordOperation(e *syntax.Expr, args []*Term) *Term {
	switch e.Op {
	case syntax.ToInt, syntax.Bool:
		return r.cast(e, args[0])
	case syntax.Word1:
		r.require(e, args, Boolean)
		return r.make(e, e.Op, r.wordType(e, 1, false), args...)
	case syntax.SWConst, syntax.UWConst:
		return r.wordConstant(e, r.intOf(e.Args[0], args[0]), r.widthOf(e.Args[1], args[1]))
	}
	w, typ := args[0], args[0].Type
	if typ.Kind != Word {
		panic(r.mistyped(e.Args[0], w, "a word"))
	}
	switch e.Op {
	case syntax.Sizeof:
		return r.integer(e, typ.Width)
	case syntax.Signed, syntax.Unsigned:
		if typ.Signed == (e.Op == syntax.Signed) {
			panic(r.errorf(e, "%s is %s already", brief(e.Args[0]), e.Op))
		}
		return r.make(e, e.Op, r.wordType(e, typ.Width, !typ.Signed), w)
	case syntax.Extend:
		extra := r.intOf(e.Args[1], args[1])
		if extra < 0 {
			panic(r.errorf(e.Args[1], "extend cannot add %d bits", extra).WithFix("use resize to shorten a word"))
		}
		return r.make(e, syntax.Resize, r.wordType(e, typ.Width+extra, typ.Signed), w)
	case syntax.Resize:
		return r.make(e, e.Op, r.wordType(e, r.intOf(e.Args[1], args[1]), typ.Signed), w)
	case syntax.Concat:
		if args[1].Type.Kind != Word {
			panic(r.mistyped(e.Args[1], args[1], "a word"))
		}
		return r.make(e, e.Op, r.wordType(e, typ.Width+args[1].Type.Width, false), args...)
	case syntax.Bits:
		return r.bitSelection(e, w, r.intOf(e.Args[1], args[1]), r.intOf(e.Args[2], args[2]))
	default:
		return r.shift(e, w, args[1])
	}
}

func (r *reader) cast(e *syntax.Expr, t *Term) *Term {
	target := Type{Kind: Integer}
	if e.Op == syntax.Bool {
		target = Type{}
	}
	switch typ := t.Type; {
	case typ == target:
		return t
	case typ.is(Boolean), typ.is(Integer):
	case e.Op == syntax.Bool && typ != Type{Kind: Word, Width: 1}:
		panic(r.mistyped(e.Args[0], t, "an integer or an unsigned word[1]"))
	case typ.Kind != Word:
		panic(r.mistyped(e.Args[0], t, "a boolean or a word"))
	case typ.Width > 32 || typ.Width == 32 && !typ.Signed:
		panic(r.errorf(e, "an integer has 32 bits, too few for %s", typ))
	}
	return r.make(e, e.Op, target, t)
}

// widthOf is intOf, but takes a word constant too, as NuSMV's swconst and uwconst do.
func (r *reader) widthOf(e *syntax.Expr, t *Term) int {
	if n, ok := smallConstant(t); ok && t.Type.Kind == Word {
		return n
	}
	return r.intOf(e, t)
}

func (r *reader) wordConstant(e *syntax.Expr, value, width int) *Term {
	typ := r.wordType(e.Args[1], width, e.Op == syntax.SWConst)
	n := big.NewInt(int64(value))
	needed := n.BitLen()
	if value < 0 {
		needed = new(big.Int).Not(n).BitLen()
	}
	if value < 0 || typ.Signed {
		needed++
	}
	// For a signed word of one bit, NuSMV takes the lowest bit of any positive number.
	if needed > width && (!typ.Signed || width > 1 || value < 0) {
		panic(r.errorf(e.Args[0], "%d does not fit in %s", value, typ))
	}
	n.Mod(n, new(big.Int).Lsh(big.NewInt(1), uint(width)))
	return r.word(e, syntax.WordValue{Bits: n, Width: width, Signed: typ.Signed})
}

func (r *reader) bitSelection(e *syntax.Expr, w *Term, high, low int) *Term {
	if low < 0 || low > high || high >= w.Type.Width {
		panic(r.errorf(e.Args[1], "%s has no bits [%d:%d]", w.Type, high, low).
			WithFix("its bits are [%d:0], the highest first", w.Type.Width-1))
	}
	t := r.make(e, syntax.Bits, r.wordType(e, high-low+1, false), w)
	t.Low = low
	return t
}

func (r *reader) shift(e *syntax.Expr, w, by *Term) *Term {
	if !by.Type.is(Integer) && (by.Type.Kind != Word || by.Type.Signed) {
		panic(r.mistyped(e.Args[1], by, "an integer or an unsigned word"))
	}
	if n, ok := smallConstant(by); ok && len(e.Args[1].Bare().Args) == 0 && (n < 0 || n > w.Type.Width) {
		panic(r.errorf(e.Args[1], "a shift of %s is by 0 to %d bits, not %d", w.Type, w.Type.Width, n))
	}
	return r.make(e, e.Op, w.Type, w, by)
}

// smallConstant returns the value of an integer constant, or the bits of a
// word constant that fits an integer.
func smallConstant(t *Term) (int, bool) {
	if t.Type.Kind != Word {
		return int(t.Value.Int), t.Known
	}
	if t = t.Body(); t.Op == syntax.Word && t.Word.BitLen() < 32 {
		return int(t.Word.Int64()), true
	}
	return 0, false
}
