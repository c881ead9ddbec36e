package kernel

import (
	"sync"
	"sync/atomic"
	"time"
	"unsafe"

	"github.com/amr-bdd/amr-bdd/bdd/internal/dag"
	"github.com/dalzilio/rudd"
)

// rudd's caches keep one entry for each hash, and the hash, a quadratic in the
// sum of the operands, maps whole runs of nodes onto each other. An operation
// that loses the entries that it needs can take exponential time, and makes no
// node by which it could be stopped. So a timer watches for a call that goes on
// without making nodes, and has it start again with another modulus, and then
// with larger caches. What is cached has no effect on which nodes are made or in what
// order, so neither results nor work depend on the timer.

const (
	leastPatience    = 100 * time.Millisecond
	patiencePerEntry = 1000 * time.Nanosecond // a call may take the time to fill its cache a few times
	stalledPerNode   = 50 * time.Microsecond  // a call that makes nodes more slowly than this has stalled

	// entryBytes is the memory of all five caches for each entry of the largest.
	entryBytes = 32 + 3*32/lesserCache + 24/lesserCache
	// lesserCache is how much smaller the others are than the cache of Apply.
	lesserCache = 4
	// moduli is how many lengths a cache is tried at, down to 3/4 of its size.
	moduli = 8
)

// A watchdog interrupts rudd, and owns its caches.
type watchdog struct {
	mu          sync.Mutex // held to change the caches, or to interrupt
	armed       atomic.Bool
	interrupted atomic.Bool
	stalled     bool // that is why
	stalls      int  // of the call that stalled last
	stalledCall int

	calls int // odd while rudd is running

	entries, mostEntries int
	shrink               int // which of the moduli is in use
	caches               [4][]entry
	replaceCache         []replaceEntry
}

// call runs an operation of rudd to its end.
func (k *Kernel) call(op func() rudd.Node) dag.Ref {
	for {
		if h := k.interruptible(op); h != nil {
			disarm(h)
			return dag.Ref(*h)
		}
		k.resume()
		k.poll()
	}
}

// interruptible returns the result of op, or nil if it was interrupted.
func (k *Kernel) interruptible(op func() rudd.Node) (h rudd.Node) {
	k.calls++
	defer func() {
		if k.calls++; h == nil && k.interrupted.Load() {
			_ = recover() // a panic that had another cause will come again
			if *k.free == endOfList {
				k.unique.dropLast()
			}
		}
	}()
	if h = op(); h == nil {
		panic("bdd: " + k.b.Error())
	}
	return h
}

// Interrupt makes the operation under way, or else the next, call poll soon.
// Any goroutine may call it.
func (k *Kernel) Interrupt() {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.b != nil {
		k.interrupt()
	}
}

// interrupt gives rudd's caches the length 0, so that its next look-up panics.
// rudd reads the lengths without synchronization, so this is a race, but of
// single words, for which Go's memory model promises the old value or the new.
//
//go:norace
func (k *Kernel) interrupt() {
	type header struct {
		_      unsafe.Pointer
		length int
	}
	k.interrupted.Store(true)
	for _, cache := range [...]*[]entry{k.apply, k.ite, k.quant, k.appex} {
		(*header)(unsafe.Pointer(cache)).length = 0
	}
	(*header)(unsafe.Pointer(k.replaced)).length = 0
}

// progress reads two single words that the running operation writes.
//
//go:norace
func (k *Kernel) progress() (calls, free int) { return k.calls, *k.free }

// watch starts the timer. It stops by itself once the kernel is idle.
func (k *Kernel) watch() {
	if !k.armed.Load() {
		k.armed.Store(true)
		time.AfterFunc(leastPatience, func() { k.look(-1, 0) })
	}
}

// look compares the progress with that of the last look.
func (k *Kernel) look(lastCalls, lastFree int) {
	k.mu.Lock()
	defer k.mu.Unlock()
	calls, free := k.progress()
	patience := max(leastPatience, time.Duration(k.entries)*patiencePerEntry)
	if calls == k.stalledCall+2 {
		patience <<= k.stalls // so that a call that is merely long comes to its end
	} else {
		k.stalls = 0
	}
	switch {
	case calls != lastCalls:
	case calls%2 == 0:
		k.armed.Store(false)
		return
	case time.Duration(free-lastFree) < patience/stalledPerNode:
		k.stalled, k.stalledCall = true, calls
		k.stalls++
		k.interrupt()
	}
	time.AfterFunc(patience, func() { k.look(calls, free) })
}

// resume gives rudd its caches back after an interruption.
func (k *Kernel) resume() {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.stalled {
		k.shrink = (k.shrink + 1) % moduli
		if k.stalls > 1 && k.entries < k.mostEntries {
			k.makeCaches(min(3*k.entries, k.mostEntries))
		}
	}
	k.installCaches()
}

// resetCaches empties the caches.
func (k *Kernel) resetCaches(spare int64) {
	share := k.slots / 2
	k.mostEntries = share + int(min(spare/2/entryBytes, MaxSlots))
	if k.replaceCache == nil {
		k.makeCaches(min(max(share, k.entries), k.mostEntries))
	} else {
		for _, cache := range k.caches {
			clear(cache)
		}
		clear(k.replaceCache)
	}
	k.installCaches()
}

func (k *Kernel) dropCaches() {
	k.caches, k.replaceCache = [4][]entry{}, nil
	k.installCaches()
}

func (k *Kernel) makeCaches(entries int) {
	k.dropCaches()
	lesser := prime(entries / lesserCache)
	k.caches = [4][]entry{allocate[entry](prime(entries)), allocate[entry](lesser), allocate[entry](lesser), allocate[entry](lesser)}
	k.replaceCache = allocate[replaceEntry](lesser)
	k.entries = entries
}

func (k *Kernel) installCaches() {
	for i, cache := range [...]*[]entry{k.apply, k.ite, k.quant, k.appex} {
		*cache = k.caches[i][:k.modulus(len(k.caches[i]))]
	}
	*k.replaced = k.replaceCache
	k.stalled = false
	k.interrupted.Store(false)
}

func (k *Kernel) modulus(size int) int {
	if k.shrink == 0 || size == 0 {
		return size
	}
	return prime(size - size*k.shrink/(4*moduli))
}
