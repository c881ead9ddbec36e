package encode

import (
	"maps"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// This file encodes one piece of a model at a time, for those who try many
// edits. An error is only a set of valuations here, since wording one is slow.

// A Meaning is where a piece of a model holds, and where it is an error.
type Meaning struct{ Holds, Fails bdd.Node }

// OfTerm returns the meaning of a Boolean term.
func (e *Encoder) OfTerm(t *flat.Term) Meaning {
	v := e.eval(use{Term: t})
	return Meaning{v.truth, e.possible(v.fails)}
}

// OfAssignment returns the meaning of an assignment.
func (e *Encoder) OfAssignment(a *flat.Assignment) Meaning {
	guard, v := e.RootOf(a).When, e.eval(use{Term: a.Value})
	if e.model.Abstract() {
		c, wrong := e.assumingNoError(a, v, guard)
		return Meaning{c.truth, e.possible(wrong)}
	}
	if _, outside := e.outOfRange(a, v, guard.Diff(v.fails)); !outside.IsFalse() {
		return Meaning{e.c.False(), outside}
	}
	c := e.assigning(a, v, guard)
	return Meaning{c.truth, e.possible(c.fails)}
}

// Frame returns what the steps ask of a variable besides its next() assignments,
// which apply in the steps of writers: it keeps its value if it is frozen or if
// none applies, and if nothing assigns it, it stays in range.
func (e *Encoder) Frame(v *flat.Variable, writers []bdd.Node) bdd.Node {
	if writers == nil && v.Kind != syntax.Frozen {
		return e.inRange(use{v.Term, v.Kind != syntax.Input})
	}
	written := e.c.Or(writers...)
	if written.IsTrue() {
		return written
	}
	s := e.slots[v.Index]
	return written.Or(e.c.Equal(e.c.Variables(s.Bits), e.c.Variables(s.Next)))
}

// Surroundings returns the system that has nothing but the types of the model's
// variables, and holds the layout's other variables at their values in initial.
func (e *Encoder) Surroundings(initial bdd.Node) *System {
	s := &System{encoder: e, Valuations: e.types(), Initial: e.c.True()}
	s.Pin(initial)
	return s
}

// Drop forgets the values of terms that will not be asked for again.
func (e *Encoder) Drop(terms []*flat.Term) {
	for _, t := range terms {
		delete(e.values, use{t, false})
		delete(e.values, use{t, true})
	}
	maps.DeleteFunc(e.sums, func(sum partialSum, _ value) bool { return slices.Contains(terms, sum.Term) })
}
