package bdd

import (
	"maps"
	"runtime"
	"slices"
	"weak"

	"github.com/amr-bdd/amr-bdd/bdd/internal/dag"
	"github.com/amr-bdd/amr-bdd/bdd/internal/kernel"
)

// Table sizes, in slots.
const (
	firstSlots = 1 << 11
	roomySlots = 1 << 18 // a table grows to this merely by being used
	largeSlots = 1 << 22 // from here on, memory matters more than time
)

// build runs an operation, again in a fresh kernel each time that it fills
// one. op must read its operands' refs and levels itself, since they change.
func (m *Manager) build(op func(*kernel.Kernel) dag.Ref) Node {
	m.step()
	if m.used > m.k.Slots()-m.k.Slots()/16 {
		m.collect(0)
	}
	for again := false; ; again = true {
		var f dag.Ref
		if k := m.k; m.attempt(func() { f = op(k) }) {
			return m.node(f)
		}
		m.readMeter()
		m.checkLimits()
		if again {
			m.collect(grown(m.k.Slots()))
		} else {
			m.collect(0)
		}
	}
}

// grown returns the next table size after slots.
func grown(slots int) int {
	if slots < largeSlots/2 {
		return 4 * slots
	}
	return 2 * slots
}

// reserve makes room for an operation that is known to need about n nodes.
func (m *Manager) reserve(n int) {
	if m.settle(); n > m.k.Slots()-m.used {
		m.collect(n)
	}
}

// collect moves the nodes in use to a fresh kernel, with at least need slots to spare.
func (m *Manager) collect(need int) {
	cells, g := m.survivors()
	g, to := m.reorder(g, need > 0)
	live, slots := len(g.Nodes), m.k.Slots()
	if slots < roomySlots {
		slots = min(grown(slots), roomySlots)
	}
	slots = max(slots-2*m.levels-2, min(8*live, largeSlots), 2*live, live+need)
	m.move(cells, g, to, m.affordable(slots, live+max(need*2/3, live/4)))
}

// relayout moves the nodes in use to a fresh kernel with another layout.
func (m *Manager) relayout(to layout) {
	cells, g := m.survivors()
	m.move(cells, g, to, max(m.k.Slots()-2*m.levels-2, 2*len(g.Nodes)))
}

// survivors returns the cells that the program can still reach, and their
// functions. Go's collector is precise, so the answer is the same on every run.
func (m *Manager) survivors() ([]*cell, dag.Graph) {
	if len(m.cells) > firstSlots/4 || m.k.Slots() > 2*firstSlots+2*m.levels {
		m.dropUnreachable()
	}
	refs := slices.Sorted(maps.Keys(m.cells))
	cells := make([]*cell, len(refs))
	for i, f := range refs {
		cells[i] = m.cells[f]
	}
	return cells, m.k.Extract(refs...)
}

func (m *Manager) dropUnreachable() {
	cells := make([]weak.Pointer[cell], 0, len(m.cells))
	for _, c := range m.cells {
		cells = append(cells, weak.Make(c))
	}
	m.cells = map[dag.Ref]*cell{}
	runtime.GC()
	for _, w := range cells {
		if c := w.Value(); c != nil {
			m.cells[c.ref] = c
		}
	}
}

// move builds g, whose levels are those of the present layout, in a fresh
// kernel with the layout to, and points the cells at its roots. If it is interrupted,
// the manager stays as it was.
func (m *Manager) move(cells []*cell, g dag.Graph, to layout, slots int) {
	levels := make([]int32, m.levels)
	for v, l := range m.level {
		levels[l] = to.level[v]
	}
	var roots []dag.Ref
	k := kernel.New(to.levels, slots)
	for !k.Attempt(func() { roots = k.Load(g, levels, m.checkContexts) }) {
		slots = m.affordable(grown(slots), slots+slots/2)
		k = kernel.New(to.levels, slots)
	}
	m.readMeter()
	reordered := !slices.Equal(m.order, to.order)
	m.k, m.layout, m.used = k, to, k.Used()
	m.epoch++
	clear(m.cells)
	for i, c := range cells {
		c.ref, m.cells[roots[i]] = roots[i], c
		if reordered {
			c.size = 0
		}
	}
}
