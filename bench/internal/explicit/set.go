package explicit

import (
	"iter"
	"math/bits"
	"slices"
)

// A state is numbered in the order in which the search found it.
type state = uint32

// A set of states is a bit set. All sets of one structure have one length.
type set []uint64

func (x set) has(s state) bool { return x[s/64]>>(s%64)&1 != 0 }
func (x set) add(s state)      { x[s/64] |= 1 << (s % 64) }

func (x set) and(y set) set   { return x.combine(y, func(a, b uint64) uint64 { return a & b }) }
func (x set) or(y set) set    { return x.combine(y, func(a, b uint64) uint64 { return a | b }) }
func (x set) xor(y set) set   { return x.combine(y, func(a, b uint64) uint64 { return a ^ b }) }
func (x set) minus(y set) set { return x.combine(y, func(a, b uint64) uint64 { return a &^ b }) }

func (x set) combine(y set, op func(a, b uint64) uint64) set {
	z := make(set, len(x))
	for i := range z {
		z[i] = op(x[i], y[i])
	}
	return z
}

func (x set) isEmpty() bool { return !slices.ContainsFunc(x, func(w uint64) bool { return w != 0 }) }

func (x set) subsetOf(y set) bool { return x.minus(y).isEmpty() }

func (x set) count() int {
	n := 0
	for _, w := range x {
		n += bits.OnesCount64(w)
	}
	return n
}

// all yields the states in ascending order.
func (x set) all() iter.Seq[state] {
	return func(yield func(state) bool) {
		for i, w := range x {
			for ; w != 0; w &= w - 1 {
				if !yield(state(64*i + bits.TrailingZeros64(w))) {
					return
				}
			}
		}
	}
}

// where returns the states of x that pass a test.
func (x set) where(test func(state) bool) set {
	y := make(set, len(x))
	for s := range x.all() {
		if test(s) {
			y.add(s)
		}
	}
	return y
}
