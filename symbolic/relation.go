package symbolic

import (
	"math/big"

	"github.com/amr-bdd/amr-bdd/bdd"
)

// A Relation is a set of steps: a state, the inputs, and the next state. A
// transition is a pair of states, whatever the inputs, so a relation that does
// not mention the inputs is a set of transitions. Equal relations are ==.
type Relation struct {
	sp *Space
	f  bdd.Node
}

// Node returns the relation's BDD, over the state, input and next-state bits.
func (r Relation) Node() bdd.Node { return r.f }

// IsZero reports whether r is the zero value, which is no relation at all.
func (r Relation) IsZero() bool { return r.sp == nil }

// IsEmpty reports whether r has no step.
func (r Relation) IsEmpty() bool { return r.f.IsFalse() }

// And returns the intersection.
func (r Relation) And(q Relation) Relation { return Relation{r.sp, r.f.And(q.f)} }

// Or returns the union.
func (r Relation) Or(q Relation) Relation { return Relation{r.sp, r.f.Or(q.f)} }

// Minus returns the difference.
func (r Relation) Minus(q Relation) Relation { return Relation{r.sp, r.f.Diff(q.f)} }

// Meets reports whether r and q share a step.
func (r Relation) Meets(q Relation) bool { return r.f.Intersects(q.f) }

// From returns the steps of r that start in s.
func (r Relation) From(s States) Relation { return Relation{r.sp, r.f.And(s.f)} }

// Into returns the steps of r that end in s.
func (r Relation) Into(s States) Relation { return Relation{r.sp, r.f.And(s.asNext())} }

// Sources returns the states where a step of r starts.
func (r Relation) Sources() States { return States{r.sp, r.f.Exists(r.sp.step)} }

// Targets returns the states where a step of r ends.
func (r Relation) Targets() States {
	return States{r.sp, r.f.Exists(r.sp.source).Rename(r.sp.toState)}
}

// Transitions returns the pairs of states that r relates under some inputs.
func (r Relation) Transitions() Relation {
	if !r.readsInputs() && !r.sp.inputs.IsFalse() {
		return r
	}
	return Relation{r.sp, r.f.AndExists(r.sp.inputs, r.sp.input)}
}

func (r Relation) readsInputs() bool { return r.f.DependsOn(r.sp.input) }

// Count returns the number of transitions.
func (r Relation) Count() *big.Int { return r.Transitions().f.Count(r.sp.pair) }

// Pick returns the least transition of r, or r if that is empty.
func (r Relation) Pick() Relation {
	from := r.Sources().Pick()
	return from.Times(r.From(from).Targets().Pick())
}

// Inputs returns the least inputs of any step of r, which must have one.
func (r Relation) Inputs() []Assignment {
	return r.sp.assignments(r.f.And(r.sp.inputs).Pick(r.sp.inputBits), true)
}
