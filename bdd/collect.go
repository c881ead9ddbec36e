package bdd

import (
	"math/bits"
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
	smallSlots    = 1 << 16
	slotsPerLevel = 32  // at the least: deep diagrams need large caches
	slotsPerLive  = 3   // up to largeSlots, and then 2
	workPerSlot   = 256 // a table grows by being used, up to roomySlots
	roomySlots    = 1 << 18
	largeSlots    = 1 << 21
)

// build runs an operation, again after a collection each time that it fills the
// table. op must read its operands' refs and levels itself, since they change.
func (m *Manager) build(op func(*kernel.Kernel) dag.Ref) Node {
	m.step()
	if m.used > m.k.Slots()-m.k.Slots()/16 {
		m.collect(0)
	}
	for again := false; ; again = true {
		var f dag.Ref
		if m.k.Attempt(m.allowance(), func() { f = op(m.k) }) {
			return m.node(f)
		}
		m.makeRoom(again)
	}
}

// makeRoom follows an operation that ran out of nodes, perhaps not for the first time.
func (m *Manager) makeRoom(again bool) {
	if m.checkLimits(); again {
		m.collect(grown(m.k.Slots()) * 3 / 4)
	} else {
		m.collect(0)
	}
}

// roundUp returns the least power of two from n on, which is what the slots and the levels add up to.
func roundUp(n int) int { return 1 << bits.Len(uint(n-1)) }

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

// collect leaves only the nodes in use in the table, with at least need slots to spare.
func (m *Manager) collect(need int) {
	m.readMeter()
	cells, g := m.survivors()
	before := len(g.Nodes)
	g, to := m.reorder(g, need > 0)
	live, slots := len(g.Nodes), m.k.Slots()
	if 2*live < before {
		// The order is far from settled, and a smaller table brings the next sifting sooner.
		slots, need = min(slots, 2*slotsPerLive*live), min(need, 2*slotsPerLive*live)
	}
	slots = m.affordable(m.nextSlots(slots, live, need), live+m.levels+max(need*2/3, live/4))
	m.pending = func() { m.move(cells, g, to, slots) }
	m.settle()
}

// nextSlots returns the size of the table that follows one of the given size.
func (m *Manager) nextSlots(slots, live, need int) int {
	if slots < roomySlots && int64(slots) < m.work/workPerSlot {
		slots *= 2
	}
	if want := max(min(slotsPerLive*live, largeSlots), 2*live, live+need); want > slots {
		slots = want
	}
	return max(slots, m.leastSlots())
}

// leastSlots is the size of any table after the first.
func (l *layout) leastSlots() int { return max(smallSlots, min(slotsPerLevel*l.levels, roomySlots)) }

// relayout gives the table another layout. If it is interrupted, the old one stays.
func (m *Manager) relayout(to layout) {
	if m.epoch == 0 {
		m.layout = to
		return
	}
	m.readMeter()
	cells, g := m.survivors()
	slots := max(m.k.Slots(), 2*len(g.Nodes), to.leastSlots())
	m.pending = func() { m.move(cells, g, m.layout, slots) }
	m.move(cells, g, to, slots)
}

// survivors returns the cells that the program can still reach, and their
// functions. Go's collector is precise, so the answer is the same on every run.
func (m *Manager) survivors() ([]*cell, dag.Graph) {
	if m.k.Slots() > firstSlots {
		m.dropUnreachable()
	}
	refs := make([]dag.Ref, len(m.cells))
	for i, c := range m.cells {
		refs[i] = c.ref
	}
	return m.cells, m.k.Extract(refs...)
}

func (m *Manager) dropUnreachable() {
	cells := make([]weak.Pointer[cell], len(m.cells))
	for i, c := range m.cells {
		if c.weak == (weak.Pointer[cell]{}) {
			c.weak = weak.Make(c)
		}
		cells[i], m.cellAt[c.ref] = c.weak, 0
	}
	clear(m.cells)
	m.cells = m.cells[:0]
	runtime.GC()
	for _, w := range cells {
		if c := w.Value(); c != nil {
			m.cells = append(m.cells, c)
			m.cellAt[c.ref] = int32(len(m.cells))
		}
	}
}

// move empties the table, builds g there in the layout to, and points the cells
// at its roots. The levels of g are those of the present layout. If it is
// interrupted, the table is void until a move is completed.
func (m *Manager) move(cells []*cell, g dag.Graph, to layout, slots int) {
	levels := make([]int32, m.levels)
	for v, l := range m.level {
		levels[l] = to.level[v]
	}
	var roots []dag.Ref
	for {
		slots = roundUp(max(slots, 4*to.levels))
		m.k.Reset(to.levels, slots-to.levels, m.spareBytes(slots))
		m.used = m.k.Used() // an operation inside Load may read the meter
		if m.k.Attempt(slots, func() { roots = m.k.Load(g, levels, m.checkContexts) }) {
			break
		}
		slots = m.affordable(grown(slots), slots+1)
	}
	reordered := !slices.Equal(m.order, to.order)
	m.layout, m.used, m.pending = to, m.k.Used(), nil
	m.large = len(g.Nodes) >= largeLive
	m.epoch++
	if clear(m.cellAt); len(m.cellAt) < slots {
		m.cellAt = make([]int32, slots)
	}
	for i, c := range cells {
		c.ref, m.cellAt[roots[i]] = roots[i], int32(i+1)
		if reordered {
			c.size = 0
		}
	}
}
