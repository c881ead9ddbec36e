package bdd

import (
	"github.com/amr-bdd/amr-bdd/bdd/internal/dag"
	"github.com/amr-bdd/amr-bdd/bdd/internal/kernel"
	"github.com/amr-bdd/amr-bdd/internal/progress"
)

const (
	workPerOperation = 4
	workPerLargeNode = 4    // a node costs more once the diagrams outgrow the processor's caches
	largeLive        = 2000 // live nodes from which that is so
	sampleGap        = 23   // operations between two whose operands are measured
)

// A meter counts work.
type meter struct {
	work       int64
	large      bool  // whether largeLive nodes outlived the last collection
	operations int   // that sample has seen
	used       int   // slots, at the last reading
	steps      int64 // of the kernel, at the last reading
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
	used, steps := m.k.Used(), m.k.Steps()
	m.work += int64(used-m.used)*m.workPerNode() + steps - m.steps
	if used>>10 != m.used>>10 || m.work < 1<<12 {
		progress.From(m.Context()).SetNodes(used)
	}
	m.used, m.steps = used, steps
}

func (m *Manager) workPerNode() int64 {
	if m.large {
		return workPerLargeNode
	}
	return 1
}

// allowance returns how many nodes an operation may make before a budget is
// spent. It is generous, since a result is worth more than a budget kept exactly.
func (m *Manager) allowance() int {
	left := int64(kernel.MaxSlots)
	for _, s := range m.scopes {
		left = min(left, (s.deadline-m.work)/m.workPerNode())
	}
	return int(left) + firstSlots
}

// step begins an operation, unless a limit has been reached.
func (m *Manager) step() {
	m.settle()
	m.work += workPerOperation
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
// the given work. An operation may overshoot the limit by a few thousand
// nodes. Calls nest.
func (m *Manager) Try(work int64, fn func()) bool {
	now := m.Work()
	return m.within(&scope{ctx: m.Context(), deadline: now + min(work, unlimited-now)}, fn)
}
