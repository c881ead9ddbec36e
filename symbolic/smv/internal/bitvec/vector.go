// Package bitvec does arithmetic on vectors of BDDs: on words, modulo their
// width, and on integers, in as few bits as their bounds allow.
package bitvec

import (
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
)

// A Vector is a number in binary, the least significant bit first. Operations
// on two vectors take them of one width, and never change their operands.
type Vector []bdd.Node

// A Circuit builds vectors in a manager.
type Circuit struct{ *bdd.Manager }

// Constant returns the lowest bits of n, in two's complement.
func (c Circuit) Constant(n *big.Int, width int) Vector {
	v := c.repeat(c.False(), width)
	for i := range v {
		if n.Bit(i) == 1 {
			v[i] = c.True()
		}
	}
	return v
}

// Variables returns the vector of vars, which has the most significant first.
func (c Circuit) Variables(vars []bdd.Var) Vector {
	v := make(Vector, len(vars))
	for i, bit := range vars {
		v[len(v)-1-i] = c.Var(bit)
	}
	return v
}

func (c Circuit) repeat(bit bdd.Node, n int) Vector { return slices.Repeat(Vector{bit}, n) }

// sign is the bit that pads v on the left.
func (c Circuit) sign(v Vector, signed bool) bdd.Node {
	if signed {
		return v[len(v)-1]
	}
	return c.False()
}

// Extend cuts or pads v to a width.
func (c Circuit) Extend(v Vector, width int, signed bool) Vector {
	if width <= len(v) {
		return v[:width]
	}
	return slices.Concat(v, c.repeat(c.sign(v, signed), width-len(v)))
}

// Bitwise applies op to each pair of bits.
func Bitwise(op func(a, b bdd.Node) bdd.Node, a, b Vector) Vector {
	v := make(Vector, len(a))
	for i := range v {
		v[i] = op(a[i], b[i])
	}
	return v
}

// Not inverts each bit.
func (c Circuit) Not(v Vector) Vector { return Bitwise(bdd.Node.Xor, v, c.repeat(c.True(), len(v))) }

// Equal returns a = b.
func (c Circuit) Equal(a, b Vector) bdd.Node { return c.And(Bitwise(bdd.Node.Iff, a, b)...) }

// Less returns a < b.
func (c Circuit) Less(a, b Vector, signed bool) bdd.Node {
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
func (c Circuit) Add(a, b Vector) Vector { return add(a, b, c.False()) }

// Subtract returns a - b.
func (c Circuit) Subtract(a, b Vector) Vector { return add(a, c.Not(b), c.True()) }

// Negate returns -v.
func (c Circuit) Negate(v Vector) Vector { return c.Subtract(c.repeat(c.False(), len(v)), v) }

func add(a, b Vector, carry bdd.Node) Vector {
	sum := make(Vector, len(a))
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
func (c Circuit) Multiply(a, b Vector) Vector {
	if !slices.ContainsFunc(a, func(bit bdd.Node) bool { return !bit.IsTrue() && !bit.IsFalse() }) {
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
func (c Circuit) Divide(a, b Vector, signed bool) (quotient, remainder Vector) {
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
	quotient, remainder = make(Vector, len(a)), c.repeat(c.False(), len(b))
	for i, bit := range slices.Backward(a) {
		shifted := slices.Concat(Vector{bit}, remainder)
		quotient[i] = c.Less(shifted, divisor, false).Not()
		remainder = Bitwise(quotient[i].Ite, c.Subtract(shifted[:len(b)], b), shifted)
	}
	return quotient, c.Extend(remainder, len(a), false)
}

func (c Circuit) negateIf(condition bdd.Node, v Vector) Vector {
	if condition.IsFalse() {
		return v
	}
	return Bitwise(condition.Ite, c.Negate(v), v)
}

// ShiftLeft returns v << by, where by is unsigned and of any width.
func (c Circuit) ShiftLeft(v, by Vector) Vector {
	reversed := slices.Clone(v)
	slices.Reverse(reversed)
	reversed = c.ShiftRight(reversed, by, false)
	slices.Reverse(reversed)
	return reversed
}

// ShiftRight returns v >> by, where by is unsigned and of any width.
func (c Circuit) ShiftRight(v, by Vector, signed bool) Vector {
	fill, step := c.sign(v, signed), 1
	for _, bit := range by {
		v = Bitwise(bit.Ite, slices.Concat(v[step:], c.repeat(fill, step)), v)
		step = min(2*step, len(v))
	}
	return v
}

// Choose returns the vector whose condition holds. The conditions are disjoint.
func (c Circuit) Choose(conditions []bdd.Node, vectors []Vector, width int) Vector {
	chosen := make(Vector, width)
	for i := range chosen {
		var ones []bdd.Node
		for k, v := range vectors {
			if !v[i].IsFalse() {
				ones = append(ones, conditions[k].And(v[i]))
			}
		}
		chosen[i] = c.Or(ones...)
	}
	return chosen
}
