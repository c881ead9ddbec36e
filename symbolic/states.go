package symbolic

import (
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
)

// States is a set of states. Equal sets are ==.
type States struct {
	sp *Space
	f  bdd.Node
}

// Node returns the set's BDD, over the state bits.
func (s States) Node() bdd.Node { return s.f }

// IsZero reports whether s is the zero value, which is no set at all.
func (s States) IsZero() bool { return s.sp == nil }

// IsEmpty reports whether s has no state.
func (s States) IsEmpty() bool { return s.f.IsFalse() }

// And returns the intersection.
func (s States) And(t States) States { return States{s.sp, s.f.And(t.f)} }

// Or returns the union.
func (s States) Or(t States) States { return States{s.sp, s.f.Or(t.f)} }

// Minus returns the difference.
func (s States) Minus(t States) States { return States{s.sp, s.f.Diff(t.f)} }

// Xor returns the symmetric difference.
func (s States) Xor(t States) States { return States{s.sp, s.f.Xor(t.f)} }

// Meets reports whether s and t share a state.
func (s States) Meets(t States) bool { return s.f.Intersects(t.f) }

// SubsetOf reports whether t has every state of s.
func (s States) SubsetOf(t States) bool { return s.f.SubsetOf(t.f) }

// Count returns the number of states.
func (s States) Count() *big.Int { return s.f.Count(s.sp.state) }

// Pick returns the set of the least state of s, or s if that is empty.
func (s States) Pick() States {
	if s.IsEmpty() {
		return s
	}
	return States{s.sp, s.sp.m.Cube(s.sp.stateBits, s.f.Pick(s.sp.stateBits))}
}

// Valuation returns the values in the least state of s, which must have one.
func (s States) Valuation() []Assignment {
	return s.sp.assignments(s.f.Pick(s.sp.stateBits), false)
}

// Times returns the relation from every state of s to every state of t.
func (s States) Times(t States) Relation { return Relation{s.sp, s.f.And(t.asNext())} }

// Loops returns the relation from each state of s to itself.
func (s States) Loops() Relation {
	loops := s.sp.m.True()
	for _, v := range slices.Backward(s.sp.variables) {
		if v.Kind != InputVariable {
			loops = loops.And(s.sp.Unchanged(v).f)
		}
	}
	return Relation{s.sp, loops.And(s.f)}
}

func (s States) asNext() bdd.Node { return s.f.Rename(s.sp.toNext) }
