// Package kernel makes one rudd table safe to use.
//
// A Kernel never frees a node that it has returned and never grows. When its
// table fills, the operation under way is given up, and the caller moves what
// it still needs to a fresh Kernel. So nothing depends on rudd's finalizers or
// reference counts, and no operation can take more memory than it was given.
package kernel

import (
	"math"
	"math/big"
	"runtime"
	"strconv"
	"strings"

	"github.com/amr-bdd/amr-bdd/bdd/internal/dag"
	"github.com/dalzilio/rudd"
)

const (
	// MaxSlots is the size of the largest table.
	MaxSlots = 1 << 30
	// SlotBytes is about the memory that a table slot takes at the worst
	// moment, with its share of the caches and rudd's copy of a full table.
	SlotBytes = 180

	shallowLevels   = 128
	entriesPerLevel = 512
	recentBits      = 10
)

// A Kernel is a rudd table of fixed size.
type Kernel struct {
	b      *rudd.BDD
	levels int32
	slots  int
	full   bool
	args   [3]int // what the handles passed to rudd point to

	shadow []dag.Node // the nodes read back so far; zero where unknown
	misses int        // nodes read one by one since the last bulk read
	index  []dag.Ref  // scratch for Extract
	recent [1 << recentBits]made
}

// made remembers a result of Make.
type made struct {
	node dag.Node
	ref  dag.Ref
}

// New returns a kernel with that many levels, and at least that many slots
// beside those of the literals.
func New(levels, slots int) *Kernel {
	// One of rudd's kernels rounds up to a prime; this keeps the two in step.
	slots += 2*levels + 2
	for !big.NewInt(int64(slots)).ProbablyPrime(0) {
		slots++
	}
	// rudd ignores Maxnodesize and has no way to stop an operation. But when
	// told to grow whenever it is full, and to grow its caches by an absurd
	// ratio, it panics in make with its nodes intact. Attempt recovers.
	b, err := rudd.New(levels, rudd.Nodesize(slots), rudd.Cachesize(cacheEntries(levels, slots)),
		rudd.Minfreenodes(100), rudd.Maxnodeincrease(512), rudd.Cacheratio(math.MaxInt64/(slots+512)))
	if err != nil {
		panic("bdd: " + err.Error())
	}
	return &Kernel{b: b, levels: int32(levels), slots: slots}
}

// cacheEntries returns the size of each of rudd's caches.
//
// rudd hashes operands a and b by a quadratic in a+b modulo the size, so with a
// fixed, the b on either side of a+b = size/2 evict each other in pairs. On a
// deep diagram that can take exponential time, and make no node by which to stop
// it. Four entries a slot put that point out of reach. A large table gets fewer,
// since the chance of meeting the point falls as the size grows.
func cacheEntries(levels, slots int) int {
	want := slots
	if levels > shallowLevels {
		want = 4*slots + 8
	}
	ample := min(max(entriesPerLevel*levels, 1<<17), 1<<20)
	return max(min(want, ample), slots/2)
}

// Attempt runs op and reports whether the table had room for it. Every method
// that makes nodes must be called inside Attempt. A full kernel can only be read.
func (k *Kernel) Attempt(op func()) (ok bool) {
	if k.full {
		return false
	}
	defer func() {
		if ok {
			return
		}
		r := recover()
		if err, is := r.(runtime.Error); !is || !strings.Contains(err.Error(), "makeslice") {
			panic(r)
		}
		k.full = true
	}()
	op()
	return true
}

// Slots returns the size of the table.
func (k *Kernel) Slots() int { return k.slots }

// Used returns the number of slots taken. It costs as much as a few small operations.
func (k *Kernel) Used() int {
	n, err := strconv.Atoi(k.stat("Produced:"))
	if err != nil {
		panic("bdd: " + err.Error())
	}
	return n + 2
}

// Name returns the name of the rudd kernel that was compiled in.
func (k *Kernel) Name() string { return strings.ToLower(k.stat("Impl.:")) }

func (k *Kernel) stat(label string) string {
	_, rest, _ := strings.Cut(k.b.Stats(), label)
	value, _, _ := strings.Cut(rest, "\n")
	return strings.TrimSpace(value)
}

// arg makes a handle for operand number i. rudd reads only the number in it.
func (k *Kernel) arg(i int, f dag.Ref) rudd.Node {
	k.args[i] = int(f)
	return &k.args[i]
}

// pin keeps the node of h for the kernel's life.
func (k *Kernel) pin(h rudd.Node) dag.Ref {
	if h == nil {
		panic("bdd: " + k.b.Error())
	}
	if *h > int(dag.True) {
		runtime.SetFinalizer((*int)(h), nil)
	}
	return dag.Ref(*h)
}
