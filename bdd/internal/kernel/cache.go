package kernel

import (
	"math/bits"

	"github.com/amr-bdd/amr-bdd/bdd/internal/dag"
	"github.com/dalzilio/rudd"
)

// rudd's cache keeps one entry for each hash, which for operands a and b starts
// from (a+b)(a+b+1)/2 + a modulo the size. With rudd's prime sizes, whole runs of
// nodes evict each other. An operation that so loses the entries that it needs
// can take exponential time, and makes no node by which it could be stopped.
//
// Modulo a power of two, the triangular numbers under it are all different. So
// the cache is kept at a power of two above any sum of operands, and then no two
// entries that share an operand collide.

const (
	leastCache = 1 << 10
	// nodesPerPoll is how many nodes rudd may make before it is stopped and called
	// again. It finds what it had done in its cache.
	nodesPerPoll = 1 << 19
)

// cacheSize returns the entries that operands under n need.
func cacheSize(n int) int { return max(leastCache, 1<<bits.Len(uint(2*n-1))) }

// resetCache empties the cache. Only as much of it is touched as the nodes need.
func (k *Kernel) resetCache() {
	if size := cacheSize(k.slots + int(k.levels)); cap(*k.cache) != size {
		*k.cache = allocate[entry](size)
	} else {
		clear(*k.cache)
	}
	*k.cache = (*k.cache)[:leastCache]
}

// call runs an operation of rudd to its end.
func (k *Kernel) call(op func() rudd.Node) dag.Ref {
	for {
		used, limit := k.Used(), k.limit
		if 2*used > len(*k.cache) {
			*k.cache = (*k.cache)[:cacheSize(used)]
		}
		if limit-used <= nodesPerPoll {
			return k.result(op())
		}
		var h rudd.Node
		k.setLimit(used + nodesPerPoll)
		done := k.fits(func() { h = op() })
		if k.setLimit(limit); done {
			return k.result(h)
		}
		k.poll()
	}
}

func (k *Kernel) result(h rudd.Node) dag.Ref {
	if h == nil {
		panic("bdd: " + k.b.Error())
	}
	disarm(h)
	return dag.Ref(*h)
}
