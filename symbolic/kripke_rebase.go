package symbolic

import (
	"cmp"

	"github.com/amr-bdd/amr-bdd/symbolic/internal/image"
)

// unedited returns the relation that g's edits, if it has any, were made to.
func (g *graph) unedited() *image.Relation { return cmp.Or(g.origin, g.written) }

// Rebased returns a structure equal to k that costs less to explore and to compare
// with original, where the two were defined by nearly the same parts, as a file
// and its patch are. Its steps are those of original, edited by the parts that
// differ.
//
// The edit is worked out for the states of expected only. That is a hint and is
// not trusted: if k reaches any other state, the result is k itself.
func (k *Kripke) Rebased(original *Kripke, expected States) *Kripke {
	if k.explicit || k.game != nil || original.game != nil || k.origin != nil || original.origin != nil {
		return k
	}
	known := original.States()
	remove, add, ok := k.written.Since(original.written, known.f, expected.f)
	if !ok {
		return k
	}
	g := original.withGraph(known, known, Relation{k.sp, remove}, Relation{k.sp, add}).graph
	g.reachable = States{k.sp, g.steps.Forward(k.initial.f, k.sp.m.True())}
	if !g.reachable.SubsetOf(expected) {
		return k
	}
	none := k.sp.m.False()
	g.states, g.steps, g.written = g.reachable, g.steps.Edit(g.reachable.f, none, none), k.written
	rebased := *k
	rebased.graph = g
	return &rebased
}
