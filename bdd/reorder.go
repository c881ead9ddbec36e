package bdd

import (
	"github.com/amr-bdd/amr-bdd/bdd/internal/dag"
	"github.com/amr-bdd/amr-bdd/bdd/internal/sift"
	"github.com/amr-bdd/amr-bdd/internal/budget"
)

const (
	leastLive = 1000 // nodes below which no order is worth improving
	firstSift = 4000 // live nodes at which growth first calls for it

	// Sifting's effort is counted in nodes visited.
	effortPerWork = 8         // earned by each unit of work
	freeEffort    = 1_000_000 // granted at the start
	leastEffort   = 100       // per live node, below which sifting cannot get far
	ampleEffort   = 2000      // per live node, at which it runs even without growth
	returnEffort  = 200       // per live node, for a look at the first order
	trialPercent  = 30        // of the credit, spent even without any gain
	gainPercent   = 600       // more, in proportion to the share of nodes saved
	goodPercent   = 20        // the saving without which the next credit is earned at half the rate
	firstPercent  = 25        // the saving for which the first order is given up
	earlyPercent  = 40        // the same, within earlyWork
	earlyWork     = 5_000_000 // while the diagrams show little of the model
	returnPercent = 15        // the saving for which the first order is taken up again
	maxHalvings   = 4         // such halvings
)

// sifting decides when to reorder. Sifting is paid for out of the work done by
// operations, so that a model whose order is good loses only a share of its time.
type sifting struct {
	auto      bool
	moved     bool  // the first order has been given up
	settled   int   // live nodes after the last sifting
	compared  int   // live nodes when the first order last proved no better, or 0
	credit    int64 // effort that sifting may spend
	paidTo    int64 // the work that has been turned into credit
	fruitless int   // how many siftings in a row gained little
}

// AutoReorder turns on or off the search for a better variable order as the
// diagrams grow. It is off in a new manager. The same calls lead to the same
// orders on every run.
func (m *Manager) AutoReorder(on bool) { m.auto = on }

// reorder sifts g if that is due, and returns it with the layout that it needs.
// stuck says that one operation has filled a whole table.
func (m *Manager) reorder(g dag.Graph, stuck bool) (dag.Graph, layout) {
	live := len(g.Nodes)
	if m.paidTo == 0 {
		m.credit = freeEffort
	}
	m.credit += (m.work - m.paidTo) * effortPerWork >> m.fruitless
	m.paidTo = m.work
	if m.auto && m.moved && live >= max(firstSift, 2*m.compared) {
		if r, ok := m.inFirstOrder(g); ok {
			m.moved, m.settled = false, len(r.Graph.Nodes)
			return r.Graph, m.layoutOf(r.Order)
		}
	}
	if !m.auto || live < leastLive || m.credit < int64(live*leastEffort) {
		return g, m.layout
	}
	if !stuck && live < max(firstSift, 2*m.settled) && m.credit < int64(live*ampleEffort) {
		return g, m.layout
	}
	var reported int64
	r := sift.Sift(g, m.blocks(), func(effort int64, size int) bool {
		// It earns no credit and spends no Try, but jobs that keep pace must know of it.
		budget.Spend(m.Context(), effort/effortPerWork-reported)
		reported = effort / effortPerWork
		// Sifting gets a trial, and more as it pays off, even into debt.
		return effort > m.credit*int64(trialPercent+gainPercent*(live-size)/live)/100 || m.ended() != nil
	})
	m.checkContexts()
	m.settled, m.credit = len(r.Graph.Nodes), max(0, m.credit-r.Effort)
	if m.fruitless = min(m.fruitless+1, maxHalvings); m.settled < live-live*goodPercent/100 {
		m.fruitless = 0
	}
	saving := firstPercent
	if m.work < earlyWork {
		saving = earlyPercent
	}
	if m.moved = m.moved || stuck || m.settled < live-live*saving/100; !m.moved {
		// The first order has the model's structure, which the diagrams so far may not show.
		m.settled = live
		return g, m.layout
	}
	if m.compared == 0 {
		m.compared = m.settled
	}
	return r.Graph, m.layoutOf(r.Order)
}

// inFirstOrder returns g in the first order, if that is much the better after all. Sifting
// fits the order to the diagrams of a moment, such as half of the reachable states, and
// cannot always find the way back.
func (m *Manager) inFirstOrder(g dag.Graph) (sift.Result, bool) {
	live, rank := len(g.Nodes), make([]int, m.levels)
	for i, v := range m.first {
		rank[m.level[v]] = i
	}
	r, ok := sift.Sort(g, m.blocks(), func(b sift.Block) int { return rank[b[0]] }, int64(live*returnEffort))
	if ok = ok && len(r.Graph.Nodes) < live-live*returnPercent/100; ok {
		live = 0
	}
	m.compared = live
	return r, ok
}

func (m *Manager) layoutOf(blocks []sift.Block) layout {
	var order []Var
	for _, block := range blocks {
		for _, level := range block {
			order = append(order, m.varAt(level))
		}
	}
	return newLayout(order, m.top, m.freeBelow())
}

// blocks returns the runs of levels whose variables were made together.
func (m *Manager) blocks() []sift.Block {
	var blocks []sift.Block
	for i, v := range m.order {
		if i == 0 || m.group[v] != m.group[m.order[i-1]] {
			blocks = append(blocks, nil)
		}
		blocks[len(blocks)-1] = append(blocks[len(blocks)-1], m.level[v])
	}
	return blocks
}
