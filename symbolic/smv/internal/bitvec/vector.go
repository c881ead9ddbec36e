// Package bitvec does arithmetic on vectors of BDDs or of gates: on words,
// modulo their width, and on integers, in as few bits as their bounds allow.
package bitvec

import (
	"math/big"
	"slices"
)

// A Bit is a Boolean function: a BDD, or a gate of a circuit.
type Bit[B any] interface {
	Not() B
	And(B) B
	Or(B) B
	Xor(B) B
	Iff(B) B
	Ite(then, otherwise B) B
	IsTrue() bool
	IsFalse() bool
}

// Gates makes the bits that have no operand, or many.
type Gates[B any] interface {
	False() B
	True() B
	And(...B) B
	Or(...B) B
}

// Bits are a number in binary, the least significant first. Operations on two
// vectors take them of one width, and never change their operands.
type Bits[B Bit[B]] []B

// Arithmetic builds vectors from gates.
type Arithmetic[B Bit[B]] struct{ Gates[B] }

// Constant returns the lowest bits of n, in two's complement.
func (c Arithmetic[B]) Constant(n *big.Int, width int) Bits[B] {
	v := c.repeat(c.False(), width)
	for i := range v {
		if n.Bit(i) == 1 {
			v[i] = c.True()
		}
	}
	return v
}

func (c Arithmetic[B]) repeat(bit B, n int) Bits[B] { return slices.Repeat(Bits[B]{bit}, n) }

// sign is the bit that pads v on the left.
func (c Arithmetic[B]) sign(v Bits[B], signed bool) B {
	if signed {
		return v[len(v)-1]
	}
	return c.False()
}

// Extend cuts or pads v to a width.
func (c Arithmetic[B]) Extend(v Bits[B], width int, signed bool) Bits[B] {
	if width <= len(v) {
		return v[:width]
	}
	return slices.Concat(v, c.repeat(c.sign(v, signed), width-len(v)))
}

// Bitwise applies op to each pair of bits.
func Bitwise[B Bit[B]](op func(a, b B) B, a, b Bits[B]) Bits[B] {
	v := make(Bits[B], len(a))
	for i := range v {
		v[i] = op(a[i], b[i])
	}
	return v
}

// Not inverts each bit.
func (c Arithmetic[B]) Not(v Bits[B]) Bits[B] { return Bitwise(B.Xor, v, c.repeat(c.True(), len(v))) }

// Equal returns a = b.
func (c Arithmetic[B]) Equal(a, b Bits[B]) B { return c.And(Bitwise(B.Iff, a, b)...) }

// Less returns a < b.
func (c Arithmetic[B]) Less(a, b Bits[B], signed bool) B {
	less := c.False()
	for i := range a {
		larger := b[i]
		if signed && i == len(a)-1 {
			larger = a[i]
		}
		less = a[i].Xor(b[i]).Ite(larger, less)
	}
	return less
}

// Add returns a + b.
func (c Arithmetic[B]) Add(a, b Bits[B]) Bits[B] { return add(a, b, c.False()) }

// Subtract returns a - b.
func (c Arithmetic[B]) Subtract(a, b Bits[B]) Bits[B] { return add(a, c.Not(b), c.True()) }

// Negate returns -v.
func (c Arithmetic[B]) Negate(v Bits[B]) Bits[B] { return c.Subtract(c.repeat(c.False(), len(v)), v) }

func add[B Bit[B]](a, b Bits[B], carry B) Bits[B] {
	sum := make(Bits[B], len(a))
	for i := range sum {
		differ := a[i].Xor(b[i])
		sum[i] = differ.Xor(carry)
		if i < len(sum)-1 {
			carry = differ.Ite(carry, a[i])
		}
	}
	return sum
}

// Multiply returns a * b, by shifting and adding.
func (c Arithmetic[B]) Multiply(a, b Bits[B]) Bits[B] {
	if !slices.ContainsFunc(a, func(bit B) bool { return !bit.IsTrue() && !bit.IsFalse() }) {
		a, b = b, a // a constant's zeros need no addition
	}
	product := c.repeat(c.False(), len(a))
	for i, bit := range b {
		if high := product[i:]; !bit.IsFalse() {
			copy(high, Bitwise(bit.Ite, c.Add(high, a), high))
		}
	}
	return product
}

// Divide returns a / b and a mod b, truncating toward zero. They are arbitrary
// where b is zero.
func (c Arithmetic[B]) Divide(a, b Bits[B], signed bool) (quotient, remainder Bits[B]) {
	if signed {
		signA, signB := c.sign(a, true), c.sign(b, true)
		quotient, remainder = c.Divide(c.negateIf(signA, a), c.negateIf(signB, b), false)
		return c.negateIf(signA.Xor(signB), quotient), c.negateIf(signA, remainder)
	}
	// The running remainder needs one bit more than the divisor really has.
	for len(b) > 0 && b[len(b)-1].IsFalse() {
		b = b[:len(b)-1]
	}
	divisor := c.Extend(b, len(b)+1, false)
	quotient, remainder = make(Bits[B], len(a)), c.repeat(c.False(), len(b))
	for i, bit := range slices.Backward(a) {
		shifted := slices.Concat(Bits[B]{bit}, remainder)
		quotient[i] = c.Less(shifted, divisor, false).Not()
		remainder = Bitwise(quotient[i].Ite, c.Subtract(shifted[:len(b)], b), shifted)
	}
	return quotient, c.Extend(remainder, len(a), false)
}

func (c Arithmetic[B]) negateIf(condition B, v Bits[B]) Bits[B] {
	if condition.IsFalse() {
		return v
	}
	return Bitwise(condition.Ite, c.Negate(v), v)
}

// ShiftLeft returns v << by, where by is unsigned and of any width.
func (c Arithmetic[B]) ShiftLeft(v, by Bits[B]) Bits[B] {
	reversed := slices.Clone(v)
	slices.Reverse(reversed)
	reversed = c.ShiftRight(reversed, by, false)
	slices.Reverse(reversed)
	return reversed
}

// ShiftRight returns v >> by, where by is unsigned and of any width.
func (c Arithmetic[B]) ShiftRight(v, by Bits[B], signed bool) Bits[B] {
	fill, step := c.sign(v, signed), 1
	for _, bit := range by {
		v = Bitwise(bit.Ite, slices.Concat(v[step:], c.repeat(fill, step)), v)
		step = min(2*step, len(v))
	}
	return v
}

// Choose returns the vector whose condition holds. The conditions are disjoint.
func (c Arithmetic[B]) Choose(conditions []B, vectors []Bits[B], width int) Bits[B] {
	chosen := make(Bits[B], width)
	for i := range chosen {
		var ones []B
		for k, v := range vectors {
			if !v[i].IsFalse() {
				ones = append(ones, conditions[k].And(v[i]))
			}
		}
		chosen[i] = c.Or(ones...)
	}
	return chosen
}
