package kernel

import (
	"math/bits"
	"unsafe"

	"github.com/amr-bdd/amr-bdd/bdd/internal/dag"
)

const (
	stepsPerPoll = 1 << 12
	// stepsPerResult is how often one operation may fill the memo before that grows.
	stepsPerResult = 2
)

// The numbers of the operations in a memo. Each Product has one from firstProduct on.
const (
	opRestrict int32 = iota + 1
	opIntersects
	opExceeds
	opApply
	firstProduct
)

// A memo is the cache of the operations of this package. It counts their steps.
type memo struct {
	results     []result
	shift       uint8
	mostResults int
	steps       int64
	applySteps  int64 // those of them that were Apply's
	began       int64 // the steps before this operation
	closures    map[task]dag.Ref
}

// A task is an operation and its operands.
type task struct {
	op      int32
	f, g, h dag.Ref
}

type result struct {
	task
	ref dag.Ref
}

func (m *memo) reset(slots int, spare int64) {
	m.mostResults, m.closures = slots+int(min(spare/int64(unsafe.Sizeof(result{})), MaxSlots)), nil
	if m.results == nil {
		m.resize(bits.Len(uint(slots)) - 1)
	} else {
		clear(m.results)
	}
}

func (m *memo) resize(width int) {
	old := m.results
	m.results, m.shift = allocate[result](1<<width), uint8(64-width)
	for _, r := range old {
		*m.place(r.task) = r
	}
}

func (m *memo) begin() { m.began = m.steps }

func (m *memo) place(t task) *result {
	hash := (uint64(t.f)<<32 | uint64(t.g)) * 0x9e3779b97f4a7c15
	hash = (hash ^ hash>>32 + (uint64(t.h)<<32 | uint64(t.op))) * 0xd6e8feb86659fd93
	return &m.results[hash>>(m.shift&63)]
}

// Steps counts the results that the operations of this package, but for Apply, have worked out.
func (m *memo) Steps() int64 { return m.steps - m.applySteps }

// remember stores the result of a task, and returns it.
func (k *Kernel) remember(t task, f dag.Ref) dag.Ref {
	*k.place(t) = result{t, f}
	k.step()
	return f
}

func (k *Kernel) step() {
	if k.steps++; k.steps%stepsPerPoll == 0 {
		if size := len(k.results); k.steps-k.began > stepsPerResult*int64(size) && 2*size <= k.mostResults {
			k.resize(bits.Len(uint(size)))
		}
		k.poll()
	}
}
