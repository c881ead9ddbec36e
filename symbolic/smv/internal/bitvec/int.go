package bitvec

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/amr-bdd/amr-bdd/bdd"
)

// An Int is an integer from Low to High, in just enough bits, with a sign bit
// only if it may be negative. Like NuSMV's, its arithmetic wraps at 32 bits.
type Int struct {
	Bits      Vector
	Low, High int64
}

func (a Int) signed() bool { return a.Low < 0 }

func width(low, high int64) int {
	if low >= 0 {
		return bits.Len64(uint64(high))
	}
	return 1 + bits.Len64(uint64(max(^low, high)))
}

// fit builds an Int with the given bounds from its lowest bits.
func fit(low, high int64, lowest func(width int) Vector) Int {
	if low < math.MinInt32 || high > math.MaxInt32 {
		low, high = math.MinInt32, math.MaxInt32
	}
	return Int{lowest(width(low, high)), low, high}
}

func (c Circuit) lowest(a Int, width int) Vector { return c.Extend(a.Bits, width, a.signed()) }

// modular applies an operation whose lowest bits depend only on the operands' lowest.
func (c Circuit) modular(op func(a, b Vector) Vector, a, b Int, low, high int64) Int {
	return fit(low, high, func(w int) Vector { return op(c.lowest(a, w), c.lowest(b, w)) })
}

// align spells two integers alike.
func (c Circuit) align(a, b Int) (x, y Vector, signed bool) {
	w := width(min(a.Low, b.Low), max(a.High, b.High))
	return c.lowest(a, w), c.lowest(b, w), a.signed() || b.signed()
}

// Int returns the constant n.
func (c Circuit) Int(n int64) Int { return Int{c.Constant(big.NewInt(n), width(n, n)), n, n} }

// FromWord returns the value of a word that fits 32 bits.
func FromWord(v Vector, signed bool) Int {
	if signed {
		return Int{v, -1 << (len(v) - 1), 1<<(len(v)-1) - 1}
	}
	return Int{v, 0, 1<<len(v) - 1}
}

// FromCode returns low + code, for a code that is at most high - low.
func (c Circuit) FromCode(code Vector, low, high int64) Int {
	return c.modular(c.Add, Int{code, 0, high - low}, c.Int(low), low, high)
}

// IntEqual returns a = b.
func (c Circuit) IntEqual(a, b Int) bdd.Node {
	if a.High < b.Low || b.High < a.Low {
		return c.False()
	}
	x, y, _ := c.align(a, b)
	return c.Equal(x, y)
}

// IntLess returns a < b.
func (c Circuit) IntLess(a, b Int) bdd.Node {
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
func (c Circuit) Within(a Int, low, high int64) bdd.Node {
	return c.IntLess(a, c.Int(low)).Or(c.IntLess(c.Int(high), a)).Not()
}

// Sum adds up terms as a balanced tree, which keeps the partial sums narrow.
func (c Circuit) Sum(terms ...Int) Int { return c.sum(terms, math.MaxInt64) }

// SumUpTo returns the sum of terms, or any number from limit up to that sum if
// the sum is larger. Telling "at most one" needs no count of all the others.
func (c Circuit) SumUpTo(terms []Int, limit int64) Int {
	var most int64
	for _, term := range terms {
		if most += term.High; term.signed() || most > math.MaxInt32 {
			return c.Sum(terms...)
		}
	}
	return c.sum(terms, max(limit, 0))
}

func (c Circuit) sum(terms []Int, limit int64) Int {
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
func (c Circuit) Difference(a, b Int) Int {
	return c.modular(c.Subtract, a, b, a.Low-b.High, a.High-b.Low)
}

// Product returns a * b.
func (c Circuit) Product(a, b Int) Int {
	p, q, r, s := a.Low*b.Low, a.Low*b.High, a.High*b.Low, a.High*b.High
	return c.modular(c.Multiply, a, b, min(p, q, r, s), max(p, q, r, s))
}

// DivMod returns a / b and a mod b, truncating toward zero. They are arbitrary
// where b is zero.
func (c Circuit) DivMod(a, b Int) (quotient, remainder Int) {
	q, r := c.Divide(c.magnitude(a, b))
	low, high := min(a.Low, 0), max(a.High, 0)
	largest := max(-b.Low, b.High, 1) - 1
	signed := a.signed() || b.signed()
	remainder = fit(max(low, -largest), min(high, largest), func(w int) Vector { return c.Extend(r, w, signed) })
	if b.signed() {
		low, high = min(low, -high), max(high, -low)
	} else if b.Low > 0 {
		low, high = low/b.Low, high/b.Low
	}
	return fit(low, high, func(w int) Vector { return c.Extend(q, w, signed) }), remainder
}

// magnitude is align with room for the negative of a signed number.
func (c Circuit) magnitude(a, b Int) (x, y Vector, signed bool) {
	if x, y, signed = c.align(a, b); signed {
		return c.lowest(a, len(x)+1), c.lowest(b, len(y)+1), true
	}
	return x, y, false
}

// Min returns the smaller of a and b.
func (c Circuit) Min(a, b Int) Int {
	return c.modular(choice(c.IntLess(a, b)), a, b, min(a.Low, b.Low), min(a.High, b.High))
}

// Max returns the larger of a and b.
func (c Circuit) Max(a, b Int) Int {
	return c.modular(choice(c.IntLess(b, a)), a, b, max(a.Low, b.Low), max(a.High, b.High))
}

func choice(first bdd.Node) func(a, b Vector) Vector {
	return func(a, b Vector) Vector { return Bitwise(first.Ite, a, b) }
}

// ChooseInt returns the integer whose condition holds. The conditions are disjoint.
func (c Circuit) ChooseInt(conditions []bdd.Node, ints []Int) Int {
	if len(ints) == 0 {
		return c.Int(0)
	}
	low, high := ints[0].Low, ints[0].High
	for _, a := range ints {
		low, high = min(low, a.Low), max(high, a.High)
	}
	return fit(low, high, func(w int) Vector {
		vectors := make([]Vector, len(ints))
		for i, a := range ints {
			vectors[i] = c.lowest(a, w)
		}
		return c.Choose(conditions, vectors, w)
	})
}

// At returns the value of a at a point, a cube that decides each of its bits.
func (a Int) At(point bdd.Node) int64 {
	var n int64
	for i, bit := range a.Bits {
		if bit.Intersects(point) {
			n |= 1 << i
		}
	}
	if a.signed() && n>>(len(a.Bits)-1) == 1 {
		n -= 1 << len(a.Bits)
	}
	return n
}
