package bdd

import "github.com/amr-bdd/amr-bdd/internal/progress"

const (
	workPerOperation = 4
	maxMeterGap      = 64   // operations between readings of the meter
	busyMeterGap     = 1024 // nodes between readings, above which every operation is metered
)

// A meter counts work. To ask the kernel how full it is costs several small
// operations, so it is asked seldom while the operations are small.
type meter struct {
	work      int64
	used      int // slots, at the last reading
	gap, wait int // operations between readings, and until the next
}

// Work returns the work done so far: the nodes made, plus a little for each
// operation. The same calls give the same number on every run.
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
	m.work += int64(used - m.used)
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

// Try runs fn, but gives it up and returns false once it has done more than
// the given work. The limit is noticed between operations and when a table
// fills, so fn may overshoot. Calls nest.
func (m *Manager) Try(work int64, fn func()) bool {
	now := m.Work()
	return m.within(&scope{ctx: m.Context(), deadline: now + min(work, unlimited-now), worker: m.worker()}, fn)
}
