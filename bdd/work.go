package bdd

import (
	"github.com/amr-bdd/amr-bdd/bdd/internal/dag"
	"github.com/amr-bdd/amr-bdd/internal/progress"
)

const (
	workPerOperation = 4
	workPerLargeNode = 4    // a node costs more once the diagrams outgrow the processor's caches
	largeLive        = 2000 // live nodes from which that is so
	sampleGap        = 23   // operations between two whose operands are measured
	maxMeterGap      = 64   // operations between readings of the meter
	busyMeterGap     = 1024 // nodes between readings, above which every operation is metered
)

// A meter counts work. To ask the kernel how full it is costs several small
// operations, so it is asked seldom while the operations are small.
type meter struct {
	work       int64
	large      bool // whether largeLive nodes outlived the last collection
	operations int  // that sample has seen
	used       int  // slots, at the last reading
	gap, wait  int  // operations between readings, and until the next
}

// Work returns the work done so far: an estimate, from the operations, their
// operands and the nodes made, in units of very roughly 100 ns. The same calls
// give the same number on every run.
func (m *Manager) Work() int64 {
	m.settle()
	m.readMeter()
	return m.work
}

func (m *Manager) readMeter() {
	used := m.k.Used()
	if m.gap = min(2*m.gap+1, maxMeterGap); used-m.used > busyMeterGap {
		m.gap = 0
	}
	made := int64(used - m.used)
	if m.large {
		made *= workPerLargeNode
	}
	m.work += made
	m.used, m.wait = used, m.gap
	progress.From(m.Context()).SetNodes(used)
}

// step begins an operation, unless a limit has been reached.
func (m *Manager) step() {
	m.settle()
	m.work += workPerOperation
	if m.wait--; m.wait < 0 {
		m.readMeter()
	}
	m.checkLimits()
}

// sample charges for the walk over two operands, which may make no node at all.
// To measure them is a walk too, so one operation stands for many.
func (m *Manager) sample(f, g Node) {
	if !m.large || f.c.ref <= dag.True || g.c.ref <= dag.True {
		return
	}
	if m.operations++; m.operations%sampleGap == 0 {
		m.work += sampleGap * int64(min(f.Size(), g.Size()))
	}
}

// Try runs fn, but gives it up and returns false once it has done more than
// the given work. The limit is noticed between operations and when a table
// fills, so fn may overshoot. Calls nest.
func (m *Manager) Try(work int64, fn func()) bool {
	now := m.Work()
	return m.within(&scope{ctx: m.Context(), deadline: now + min(work, unlimited-now), worker: m.worker()}, fn)
}
