// Package kernel makes rudd safe to use, and adds the operations that it lacks.
//
// A Kernel's table never frees a node and never grows. When it fills, the
// operation under way is given up, and the caller copies out what it still
// needs, resets the table and loads that again. So nothing depends on rudd's
// finalizers or reference counts, and no operation can take more memory than it
// was given.
package kernel

import (
	"math/big"
	"runtime"

	"github.com/amr-bdd/amr-bdd/bdd/internal/dag"
	"github.com/dalzilio/rudd"
)

const (
	// MaxSlots is the size of the largest table.
	MaxSlots = 1 << 30
	// SlotBytes is about the memory that a slot takes, with its share of the memo.
	SlotBytes = 96

	// endOfList ends the free list. Unlike rudd's own end, at which it would
	// collect and grow, this makes it panic with its nodes intact.
	endOfList = -1
)

// A Kernel is a rudd table whose slots are taken in ascending order.
type Kernel struct {
	b *rudd.BDD
	internals
	table  []slot // what nodes points to
	levels int32
	lowest int32  // level that a node has
	slots  int    // that operations may fill; a path's worth more is kept back for Closure
	limit  int    // the first slot past the free list
	args   [2]int // what the handles passed to rudd point to

	poll func()
	memo

	extractor dag.Extractor
}

// New returns a kernel that must be Reset before use. Long operations call poll
// now and then, which may end them by a panic.
func New(poll func()) *Kernel { return &Kernel{poll: poll} }

// Reset empties the table, and gives it that many levels and slots. The memo may
// grow to take spare bytes more than its share.
func (k *Kernel) Reset(levels, slots int, spare int64) {
	if int32(levels) != k.levels {
		b, err := rudd.New(levels, rudd.Cachesize(1))
		if err != nil {
			panic("bdd: " + err.Error())
		}
		k.b, k.internals, k.levels = b, internalsOf(b), int32(levels)
	}
	if size := prime(slots + levels); size != len(k.table) {
		k.release(size)
		k.table = allocate[slot](size)
	}
	for i := range k.table {
		k.table[i] = freeSlot(i + 1)
	}
	for i := range 2 {
		k.table[i].level, k.table[i].low, k.table[i].high = k.levels, i, i
	}
	k.unique.clear()
	k.lowest = 0
	*k.nodes, *k.free, k.slots, k.limit = k.table, 2, slots, slots
	k.table[slots-1].setNext(endOfList)
	k.resetCache()
	k.reset(slots, spare)
}

// release lets the next table, if it is large, have the memory of this one.
func (k *Kernel) release(next int) {
	k.table, *k.nodes, k.extractor, k.results = nil, nil, dag.Extractor{}, nil
	if next > 1<<20 {
		runtime.GC()
	}
}

// prime returns the least prime from n on. rudd's hash of nodes needs such a modulus.
func prime(n int) int {
	for n |= 1; !big.NewInt(int64(n)).ProbablyPrime(0); {
		n += 2
	}
	return n
}

// Slots returns the size of the table.
func (k *Kernel) Slots() int { return k.slots }

// Used returns the number of slots taken.
func (k *Kernel) Used() int {
	if *k.free == endOfList {
		return k.limit
	}
	return *k.free
}

// setLimit ends the free list before a slot, or at once if that is taken.
func (k *Kernel) setLimit(limit int) {
	if limit == k.limit {
		return
	}
	used := k.Used()
	if used < k.limit {
		k.table[k.limit-1].setNext(k.limit)
	}
	if limit <= used {
		*k.free, k.limit = endOfList, used
		return
	}
	*k.free, k.limit = used, limit
	k.table[limit-1].setNext(endOfList)
}

// Attempt runs op and reports whether it got by with that many new nodes, and
// with the room in the table. Every method that makes nodes must be called
// inside Attempt.
func (k *Kernel) Attempt(nodes int, op func()) bool {
	k.setLimit(min(k.slots, k.Used()+nodes))
	k.begin()
	return k.fits(op)
}

// fits runs op and reports whether it stayed within the free list.
func (k *Kernel) fits(op func()) (ok bool) {
	defer func() {
		if ok || *k.free != endOfList {
			return
		}
		r := recover()
		if err, is := r.(runtime.Error); !is || err.Error() != "runtime error: index out of range [-1]" {
			panic(r)
		}
		k.unique.dropLast()
	}()
	op()
	return true
}

// Node returns the top node of f.
func (k *Kernel) Node(f dag.Ref) dag.Node {
	s := &k.table[f]
	return dag.Node{Level: s.level, Low: dag.Ref(s.low), High: dag.Ref(s.high)}
}

func (k *Kernel) level(f dag.Ref) int32 { return k.table[f].level }

// Extract returns a copy of the nodes under roots.
func (k *Kernel) Extract(roots ...dag.Ref) dag.Graph {
	return k.extractor.Extract(len(k.table), k.Node, roots...)
}

// Under lists the nodes of f, without the constants. The next call overwrites the list.
func (k *Kernel) Under(f dag.Ref) []dag.Ref { return k.extractor.Under(len(k.table), k.Node, f) }
