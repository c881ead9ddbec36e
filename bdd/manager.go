package bdd

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd/internal/dag"
	"github.com/amr-bdd/amr-bdd/bdd/internal/kernel"
)

// A Var is a Boolean variable. A manager numbers them from 0 as they are made,
// whatever their order in the diagrams.
type Var int32

// A Manager holds variables and the functions over them. It and its nodes may
// be used by one goroutine at a time.
type Manager struct {
	k         *kernel.Kernel
	pending   func() // fills the table, unless it is ready
	epoch     int    // counts how often it was filled
	cells     []*cell
	cellAt    []int32 // by slot: the place in cells, plus 1
	constants [2]Node
	reported  int64 // of the work, to contexts
	ids       int   // given to products

	layout
	group []Var // by variable: the first of those made with it
	first []Var // the order that the variables would have without sifting

	meter
	sifting
	scopes []*scope // the calls of Run and Try under way
}

// A layout places the variables on a kernel's levels. A kernel cannot gain
// levels, so some are kept free at both ends.
type layout struct {
	order  []Var
	level  []int32 // by variable
	top    int     // the level of order[0]
	levels int
}

func newLayout(order []Var, above, below int) layout {
	l := layout{order: order, level: make([]int32, len(order)), top: above, levels: above + len(order) + below}
	for i, v := range order {
		l.level[v] = int32(above + i)
	}
	return l
}

func (l *layout) varAt(level int32) Var { return l.order[int(level)-l.top] }

func (l *layout) freeBelow() int { return l.levels - l.top - len(l.order) }

func (l *layout) levelsOf(vars []Var) []int32 {
	levels := make([]int32, len(vars))
	for i, v := range vars {
		levels[i] = l.level[v]
	}
	return levels
}

const (
	spareBelow = 16 // levels
	fewVars    = 48 // up to which the first table is tiny
)

// New returns a manager with no variables.
func New() *Manager {
	m := &Manager{layout: newLayout(nil, 24, 48)}
	m.k, m.pending = kernel.New(m.checkLimits), m.start
	m.constants = [2]Node{{&cell{m: m, ref: dag.False}}, {&cell{m: m, ref: dag.True}}}
	return m
}

// start makes the first table. That waits for the first operation, by when
// the variables are mostly known.
func (m *Manager) start() {
	m.layout = newLayout(m.order, m.top, min(m.freeBelow(), spareBelow))
	slots := firstSlots
	if len(m.order) > fewVars {
		slots = m.leastSlots()
	}
	m.move(nil, dag.Graph{Nodes: make([]dag.Node, 2)}, m.layout, slots)
}

// settle makes the table ready, at first or after a collection was interrupted.
func (m *Manager) settle() {
	if m.pending != nil {
		m.pending()
	}
}

// await is settle, except that it makes no first table.
func (m *Manager) await() {
	if m.epoch > 0 {
		m.settle()
	}
}

// Kernel names the rudd kernel that was compiled in: "buddy" or "hudd".
func Kernel() string { return kernel.Name }

// NewVars adds n variables at the bottom of the order. Automatic reordering
// keeps them together, as suits a bit and its next-state copy.
func (m *Manager) NewVars(n int) []Var {
	if m.await(); n > m.freeBelow() {
		m.relayout(newLayout(m.order, m.top, n+len(m.order)))
	}
	vars := m.newGroup(n, m.top+len(m.order))
	m.order, m.first = append(m.order, vars...), append(m.first, vars...)
	return vars
}

// NewTopVars is like NewVars, but adds the variables at the top of the order.
func (m *Manager) NewTopVars(n int) []Var {
	if m.await(); n > m.top {
		m.relayout(newLayout(m.order, n+16+len(m.order)/2, m.freeBelow()))
	}
	m.top -= n
	vars := m.newGroup(n, m.top)
	m.order, m.first = slices.Concat(vars, m.order), slices.Concat(vars, m.first)
	return vars
}

func (m *Manager) newGroup(n, level int) []Var {
	vars := make([]Var, n)
	for i := range vars {
		vars[i] = Var(len(m.level))
		m.level, m.group = append(m.level, int32(level+i)), append(m.group, vars[0])
	}
	return vars
}

// Order returns all the variables, from the top of the diagrams down.
func (m *Manager) Order() []Var { return slices.Clone(m.order) }

// SetOrder puts the given variables at the top, in that order, and leaves the
// others under them as they were. Every Node keeps its meaning.
func (m *Manager) SetOrder(first []Var) {
	m.settle()
	placed := make([]bool, len(m.order))
	var order []Var
	for _, v := range slices.Concat(first, m.order) {
		if !placed[v] {
			placed[v], order = true, append(order, v)
		}
	}
	if !slices.Equal(order, m.order) {
		m.relayout(newLayout(order, m.top, m.freeBelow()))
	}
	m.first = slices.Clone(order)
}
