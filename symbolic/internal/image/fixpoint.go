package image

import (
	"math/bits"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/internal/progress"
)

// deep is how many rounds make a fixpoint worth taking by its changes alone.
const deep = 16

func (r *Relation) tick() { progress.From(r.m.Context()).Tick() }

// Endless returns the states with an infinite path inside within: EG within.
func (r *Relation) Endless(within bdd.Node) bdd.Node {
	if l := r.searchLists(); l != nil {
		return l.endless(within)
	}
	z, lost, byChanges := within, r.m.False(), false
	for round := 1; ; round++ {
		r.tick()
		if round >= deep && bits.OnesCount(uint(round)) == 1 {
			byChanges = 8*lost.Size() < z.Size()
		}
		if byChanges {
			// Only a predecessor of a lost state can have lost its last successor.
			suspects := r.Pre(lost, z)
			lost = suspects.Diff(r.Pre(r.Post(suspects).And(z), suspects))
		} else {
			lost = z.Diff(r.Pre(z, z))
		}
		if lost.IsFalse() {
			return z
		}
		z = z.Diff(lost)
	}
}
