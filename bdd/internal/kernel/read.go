package kernel

import (
	"io"

	"github.com/amr-bdd/amr-bdd/bdd/internal/dag"
)

// slotsPerMiss is how many slots rudd scans in the time it takes to hand out
// the two children of one node.
const slotsPerMiss = 128

// Node returns the top node of f.
func (k *Kernel) Node(f dag.Ref) dag.Node {
	if f <= dag.True {
		return dag.Node{Level: k.levels, Low: f, High: f}
	}
	if int(f) >= len(k.shadow) || k.shadow[f].Low == k.shadow[f].High {
		k.read(f)
	}
	return k.shadow[f]
}

// read fills the shadow of f. It asks for single nodes until they have cost as
// much as a scan of the table would, and then scans.
func (k *Kernel) read(f dag.Ref) {
	if k.shadow == nil {
		k.shadow = make([]dag.Node, k.slots)
	}
	if k.misses++; k.misses*slotsPerMiss < int(f) {
		h := k.arg(0, f)
		k.shadow[f] = dag.Node{Level: int32(k.b.Label(h)), Low: k.pin(k.b.Low(h)), High: k.pin(k.b.High(h))}
		return
	}
	k.misses = 0
	// Slots are taken in order, so those up to f hold all that is under f.
	_ = k.b.Allnodes(func(id, level, low, high int) error {
		k.shadow[id] = dag.Node{Level: int32(level), Low: dag.Ref(low), High: dag.Ref(high)}
		if id == int(f) {
			return io.EOF
		}
		return nil
	})
}

// Extract returns a copy of the nodes under roots.
func (k *Kernel) Extract(roots ...dag.Ref) dag.Graph {
	if k.index == nil {
		k.index = make([]dag.Ref, k.slots)
	}
	return dag.Extract(roots, k.Node, k.index)
}
