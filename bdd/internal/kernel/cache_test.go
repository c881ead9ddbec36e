package kernel

import (
	"testing"

	"github.com/amr-bdd/amr-bdd/bdd/internal/dag"
	"github.com/dalzilio/rudd"
)

const (
	rungs     = 10
	cubeNodes = 2*rungs + 2
	levels    = cubeNodes + 2*rungs + 2
)

// ladder makes a variable and a function that implies it, whose nodes come after
// some padding. Each rung needs the rung under it twice, and a long cube in
// between. If the cube evicts the rungs, their conjunction takes 2^rungs steps.
func ladder(k *Kernel, padding int) (bottom, top dag.Ref) {
	level := k.levels - 1
	bottom = k.node(level, dag.False, dag.True)
	for low, high := dag.False, dag.True; k.Used() < padding; {
		low, high = high, k.node(0, low, high)
	}
	cube := bottom
	for range cubeNodes {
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

// evictions counts the results that a conjunction loses from the cache, for a
// ladder in every part of a table.
func evictions(and func(k *Kernel, f, g dag.Ref)) (most int) {
	k := New(func() {})
	for padding := 0; padding < 3900; padding += 7 {
		k.Reset(levels, 4000, 0)
		k.Attempt(k.Slots(), func() {
			bottom, top := ladder(k, padding)
			and(k, bottom, top)
		})
		lost := cubeNodes + 2*rungs
		for _, e := range *k.cache {
			if e != (entry{}) {
				lost--
			}
		}
		most = max(most, lost)
	}
	return most
}

func TestCacheHashCannotStallAnOperation(t *testing.T) {
	bare := evictions(func(k *Kernel, f, g dag.Ref) {
		*k.cache = (*k.cache)[:prime(k.Slots())]
		k.result(k.b.Apply(k.arg(0, f), k.arg(1, g), rudd.OPand))
	})
	if bare < rungs {
		t.Errorf("at a prime size rudd loses only %d results: has its hash been mended?", bare)
	}
	if lost := evictions(func(k *Kernel, f, g dag.Ref) { k.Apply(And, f, g) }); lost > 0 {
		t.Errorf("a conjunction lost %d results", lost)
	}
}
