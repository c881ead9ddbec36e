package kernel

import (
	"testing"
	"time"

	"github.com/amr-bdd/amr-bdd/bdd/internal/dag"
)

const rungs = 80

// ladder fills k so that rudd's Apply of the two results takes 2^rungs steps.
// Each rung needs the rung under it twice, and a long cube in between. The cube
// and the rungs lie on either side of the point about which the hash is
// symmetric, so they evict each other.
func ladder(k *Kernel) (bottom, top dag.Ref) {
	level := k.levels - 1
	bottom = k.node(level, dag.False, dag.True)
	const cubeNodes = 2*rungs + 2
	mirror := len(*k.apply)/2 - int(bottom)
	for low, high := dag.False, dag.True; k.Used() < mirror-cubeNodes; {
		low, high = high, k.node(0, low, high) // only to take a slot
	}
	cube := dag.True
	for range cubeNodes {
		level--
		cube = k.node(level, dag.False, cube)
	}
	top = dag.True
	for range rungs {
		level -= 2
		top = k.node(level, top, k.node(level+1, cube, top))
	}
	return bottom, top
}

func newLadderKernel(poll func()) *Kernel {
	k := New(poll, poll)
	k.Reset(4*rungs+8, 1<<14, 0)
	return k
}

func TestHashCannotStallAnOperation(t *testing.T) {
	k := newLadderKernel(func() {})
	modulus := len(*k.apply)
	fitted := k.Attempt(k.Slots(), func() {
		bottom, top := ladder(k)
		if both := k.Apply(And, bottom, top); k.Restrict(both, bottom) != top || k.Exceeds(both, bottom) {
			t.Error("the conjunction is wrong")
		}
	})
	if !fitted || len(*k.apply) == modulus {
		t.Error("the operation did not stall: has rudd's hash been mended?")
	}
}

func TestInterruptEndsAnOperation(t *testing.T) {
	k := newLadderKernel(func() { panic("polled") })
	defer func() {
		if r := recover(); r != "polled" {
			t.Errorf("the operation ended by %v", r)
		}
	}()
	k.armed.Store(true) // so no timer looks
	k.Attempt(k.Slots(), func() {
		bottom, top := ladder(k)
		time.AfterFunc(time.Millisecond, k.Interrupt)
		k.Apply(And, bottom, top)
	})
}
