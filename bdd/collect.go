package bdd

import (
	"maps"
	"runtime"
	"slices"
	"weak"

	"github.com/amr-bdd/amr-bdd/bdd/internal/dag"
	"github.com/amr-bdd/amr-bdd/bdd/internal/kernel"
)

// Table sizes. Fresh memory is dear, so a table is as small as lets the time
// spent in collections stay a modest share.
const (
	firstSlots    = 1 << 12
	smallSlots    = 1 << 14
	slotsPerLevel = 32  // at the least: deep diagrams need large caches
	slotsPerLive  = 4   // up to largeSlots, and then 2
	workPerSlot   = 256 // a table grows by being used, up to roomySlots
	roomySlots    = 1 << 18
	largeSlots    = 1 << 21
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
	before := len(g.Nodes)
	g, to := m.reorder(g, need > 0)
	live, slots := len(g.Nodes), m.capacity()
	if 2*live < before {
		// The order is far from settled, and a smaller table brings the next sifting sooner.
		slots = min(slots, 2*slotsPerLive*live)
	}
	slots = m.affordable(m.nextSlots(slots, live, need), live+max(need*2/3, live/4))

	// The old table goes first, so that the new one can have its memory. If the
	// move is interrupted, the next operation makes it again.
	m.readMeter()
	m.k, m.pending = nil, func() { m.move(cells, g, to, slots) }
	if slots > smallSlots {
		runtime.GC()
	}
	m.settle()
}

// nextSlots returns the size of the table that follows one of the given size.
func (m *Manager) nextSlots(slots, live, need int) int {
	if slots < roomySlots && int64(slots) < m.work/workPerSlot {
		slots *= 2
	}
	if want := max(min(slotsPerLive*live, largeSlots), 2*live, live+need); want > slots {
		slots = max(want, slots+slots/2)
	}
	return max(slots, m.leastSlots())
}

// leastSlots is the size of any table after the first.
func (l *layout) leastSlots() int { return max(smallSlots, min(slotsPerLevel*l.levels, roomySlots)) }

// capacity returns the slots that the kernel was asked for.
func (m *Manager) capacity() int { return m.k.Slots() - 2*m.levels - 2 }

// relayout moves the nodes in use to a fresh kernel with another layout.
func (m *Manager) relayout(to layout) {
	if m.epoch == 0 {
		m.layout = to
		return
	}
	cells, g := m.survivors()
	m.readMeter()
	m.move(cells, g, to, max(m.capacity(), 2*len(g.Nodes), to.leastSlots()))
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
	reordered := !slices.Equal(m.order, to.order)
	m.k, m.layout, m.used, m.pending = k, to, k.Used(), nil
	m.large = len(g.Nodes) >= largeLive
	m.epoch++
	clear(m.cells)
	for i, c := range cells {
		c.ref, m.cells[roots[i]] = roots[i], c
		if reordered {
			c.size = 0
		}
	}
}
