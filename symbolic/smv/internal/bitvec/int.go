package bitvec

import (
	"math"
	"math/big"
	"math/bits"
)

// A Number is an integer from Low to High, in just enough bits, with a sign bit
// only if it may be negative. Like NuSMV's, its arithmetic wraps at 32 bits.
type Number[B Bit[B]] struct {
	Bits      Bits[B]
	Low, High int64
}

func (a Number[B]) signed() bool { return a.Low < 0 }

func width(low, high int64) int {
	if low >= 0 {
		return bits.Len64(uint64(high))
	}
	return 1 + bits.Len64(uint64(max(^low, high)))
}

// fit builds a Number with the given bounds from its lowest bits.
func fit[B Bit[B]](low, high int64, lowest func(width int) Bits[B]) Number[B] {
	if low < math.MinInt32 || high > math.MaxInt32 {
		low, high = math.MinInt32, math.MaxInt32
	}
	return Number[B]{lowest(width(low, high)), low, high}
}

func (c Arithmetic[B]) lowest(a Number[B], width int) Bits[B] {
	return c.Extend(a.Bits, width, a.signed())
}

// modular applies an operation whose lowest bits depend only on the operands' lowest.
func (c Arithmetic[B]) modular(op func(a, b Bits[B]) Bits[B], a, b Number[B], low, high int64) Number[B] {
	return fit(low, high, func(w int) Bits[B] { return op(c.lowest(a, w), c.lowest(b, w)) })
}

// align spells two integers alike.
func (c Arithmetic[B]) align(a, b Number[B]) (x, y Bits[B], signed bool) {
	w := width(min(a.Low, b.Low), max(a.High, b.High))
	return c.lowest(a, w), c.lowest(b, w), a.signed() || b.signed()
}

// Int returns the constant n.
func (c Arithmetic[B]) Int(n int64) Number[B] {
	return Number[B]{c.Constant(big.NewInt(n), width(n, n)), n, n}
}

// FromWord returns the value of a word that fits 32 bits.
func FromWord[B Bit[B]](v Bits[B], signed bool) Number[B] {
	if signed {
		return Number[B]{v, -1 << (len(v) - 1), 1<<(len(v)-1) - 1}
	}
	return Number[B]{v, 0, 1<<len(v) - 1}
}

// FromCode returns low + code, for a code that is at most high - low.
func (c Arithmetic[B]) FromCode(code Bits[B], low, high int64) Number[B] {
	return c.modular(c.Add, Number[B]{code, 0, high - low}, c.Int(low), low, high)
}

// IntEqual returns a = b.
func (c Arithmetic[B]) IntEqual(a, b Number[B]) B {
	if a.High < b.Low || b.High < a.Low {
		return c.False()
	}
	x, y, _ := c.align(a, b)
	return c.Equal(x, y)
}

// IntLess returns a < b.
func (c Arithmetic[B]) IntLess(a, b Number[B]) B {
	switch {
	case a.High < b.Low:
		return c.True()
	case a.Low >= b.High:
		return c.False()
	default:
		return c.Less(c.align(a, b))
	}
}

// Within returns low <= a <= high.
func (c Arithmetic[B]) Within(a Number[B], low, high int64) B {
	return c.IntLess(a, c.Int(low)).Or(c.IntLess(c.Int(high), a)).Not()
}

// Sum adds up terms as a balanced tree, which keeps the partial sums narrow.
func (c Arithmetic[B]) Sum(terms ...Number[B]) Number[B] { return c.sum(terms, math.MaxInt64) }

// SumUpTo returns the sum of terms, or any number from limit up to that sum if
// the sum is larger. Telling "at most one" needs no count of all the others.
func (c Arithmetic[B]) SumUpTo(terms []Number[B], limit int64) Number[B] {
	var most int64
	for _, term := range terms {
		if most += term.High; term.signed() || most > math.MaxInt32 {
			return c.Sum(terms...)
		}
	}
	return c.sum(terms, max(limit, 0))
}

func (c Arithmetic[B]) sum(terms []Number[B], limit int64) Number[B] {
	if len(terms) == 1 {
		return terms[0]
	}
	a, b := c.sum(terms[:len(terms)/2], limit), c.sum(terms[len(terms)/2:], limit)
	total := c.modular(c.Add, a, b, a.Low+b.Low, a.High+b.High)
	if total.High > limit {
		return c.Min(total, c.Int(limit))
	}
	return total
}

// Difference returns a - b.
func (c Arithmetic[B]) Difference(a, b Number[B]) Number[B] {
	return c.modular(c.Subtract, a, b, a.Low-b.High, a.High-b.Low)
}

// Product returns a * b.
func (c Arithmetic[B]) Product(a, b Number[B]) Number[B] {
	p, q, r, s := a.Low*b.Low, a.Low*b.High, a.High*b.Low, a.High*b.High
	return c.modular(c.Multiply, a, b, min(p, q, r, s), max(p, q, r, s))
}

// DivMod returns a / b and a mod b, truncating toward zero. They are arbitrary
// where b is zero.
func (c Arithmetic[B]) DivMod(a, b Number[B]) (quotient, remainder Number[B]) {
	q, r := c.Divide(c.magnitude(a, b))
	low, high := min(a.Low, 0), max(a.High, 0)
	largest := max(-b.Low, b.High, 1) - 1
	signed := a.signed() || b.signed()
	remainder = fit(max(low, -largest), min(high, largest), func(w int) Bits[B] { return c.Extend(r, w, signed) })
	if b.signed() {
		low, high = min(low, -high), max(high, -low)
	} else if b.Low > 0 {
		low, high = low/b.Low, high/b.Low
	}
	return fit(low, high, func(w int) Bits[B] { return c.Extend(q, w, signed) }), remainder
}

// magnitude is align with room for the negative of a signed number.
func (c Arithmetic[B]) magnitude(a, b Number[B]) (x, y Bits[B], signed bool) {
	if x, y, signed = c.align(a, b); signed {
		return c.lowest(a, len(x)+1), c.lowest(b, len(y)+1), true
	}
	return x, y, false
}

// Min returns the smaller of a and b.
func (c Arithmetic[B]) Min(a, b Number[B]) Number[B] {
	return c.modular(choice(c.IntLess(a, b)), a, b, min(a.Low, b.Low), min(a.High, b.High))
}

// Max returns the larger of a and b.
func (c Arithmetic[B]) Max(a, b Number[B]) Number[B] {
	return c.modular(choice(c.IntLess(b, a)), a, b, max(a.Low, b.Low), max(a.High, b.High))
}

func choice[B Bit[B]](first B) func(a, b Bits[B]) Bits[B] {
	return func(a, b Bits[B]) Bits[B] { return Bitwise(first.Ite, a, b) }
}

// ChooseInt returns the integer whose condition holds. The conditions are disjoint.
func (c Arithmetic[B]) ChooseInt(conditions []B, ints []Number[B]) Number[B] {
	if len(ints) == 0 {
		return c.Int(0)
	}
	low, high := ints[0].Low, ints[0].High
	for _, a := range ints {
		low, high = min(low, a.Low), max(high, a.High)
	}
	return fit(low, high, func(w int) Bits[B] {
		vectors := make([]Bits[B], len(ints))
		for i, a := range ints {
			vectors[i] = c.lowest(a, w)
		}
		return c.Choose(conditions, vectors, w)
	})
}

// Value returns the value of a where holds tells that of each bit.
func (a Number[B]) Value(holds func(B) bool) int64 {
	var n int64
	for i, bit := range a.Bits {
		if holds(bit) {
			n |= 1 << i
		}
	}
	if a.signed() && n>>(len(a.Bits)-1) == 1 {
		n -= 1 << len(a.Bits)
	}
	return n
}
