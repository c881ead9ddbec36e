package kernel

import (
	"testing"

	"github.com/amr-bdd/amr-bdd/bdd/internal/dag"
)

// ladder makes a variable and a function that implies it, whose nodes come after
// some padding. Each rung needs the rung under it twice, and a long cube in
// between. If the cube evicts the rungs, their conjunction takes 2^rungs steps.
func ladder(k *Kernel, rungs, padding int) (bottom, top dag.Ref) {
	level := k.levels - 1
	bottom = k.node(level, dag.False, dag.True)
	for low, high := dag.False, dag.True; k.Used() < padding; {
		low, high = high, k.node(0, low, high)
	}
	cube := bottom
	for range 2*rungs + 2 {
		level--
		cube = k.node(level, dag.False, cube)
	}
	top = bottom
	for range rungs {
		level -= 2
		top = k.node(level, top, k.node(level+1, cube, top))
	}
	return bottom, top
}

// onLadders calls f on a ladder in every part of a table.
func onLadders(rungs int, f func(k *Kernel, bottom, top dag.Ref)) {
	k := New(func() {})
	for padding := 0; padding < 3600; padding += 7 {
		k.Reset(4*rungs+4, 4000, 0)
		k.Attempt(k.Slots(), func() {
			bottom, top := ladder(k, rungs, padding)
			f(k, bottom, top)
		})
	}
}

func TestCacheHashCannotStallAnOperation(t *testing.T) {
	const few, many = 10, 80
	mostLost := 0
	onLadders(few, func(k *Kernel, bottom, top dag.Ref) {
		k.shallow(And, bottom, top)
		lost := len(k.Under(top)) - 1
		for _, e := range *k.cache {
			if e != (entry{}) {
				lost--
			}
		}
		mostLost = max(mostLost, lost)
	})
	if mostLost < few {
		t.Errorf("bare rudd loses only %d results: has its hash been mended?", mostLost)
	}
	onLadders(many, func(k *Kernel, bottom, top dag.Ref) {
		before := k.steps
		if k.Apply(And, bottom, top) != top || k.steps-before > many*many {
			t.Fatalf("a conjunction is wrong, or took %d steps", k.steps-before)
		}
	})
}
