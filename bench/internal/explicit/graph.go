package explicit

import (
	"math"
	"slices"
)

// A graph is a total transition relation. It does not change, but for what it
// works out when first asked.
type graph struct {
	states, initial set
	successors      adjacency
	justice         bool

	reversed      adjacency
	reached, fair set
}

func (g *graph) none() set { return make(set, len(g.states)) }

func (g *graph) only(s state) set {
	x := g.none()
	x.add(s)
	return x
}

func (g *graph) not(x set) set { return g.states.minus(x) }

func (g *graph) predecessors() adjacency {
	if g.reversed == nil {
		g.reversed = g.successors.reverse()
	}
	return g.reversed
}

func (g *graph) reachable() set {
	if g.reached == nil {
		g.reached = closure(g.successors, g.initial, g.states)
	}
	return g.reached
}

// live returns the states that start a fair path.
func (g *graph) live() set {
	if !g.justice {
		return g.states
	}
	if g.fair == nil {
		g.fair = g.eg(g.states)
	}
	return g.fair
}

// forward returns from, and all that it leads to through within.
func (g *graph) forward(from, within set) set {
	if slices.Equal(from, g.initial) && slices.Equal(within, g.states) {
		return g.reachable()
	}
	return closure(g.successors, from, within)
}

// backward returns to, and all that leads to it through within.
func (g *graph) backward(to, within set) set {
	if to.isEmpty() || within.subsetOf(to) {
		return to
	}
	return closure(g.predecessors(), to, within)
}

func closure(a adjacency, from, within set) set {
	seen := slices.Clone(from)
	a.spread(seen, slices.AppendSeq(make([]state, 0, from.count()), from.all()), within)
	return seen
}

func (g *graph) post(from set) set {
	to := g.none()
	for s := range from.all() {
		for _, e := range g.successors.of(s) {
			to.add(e.end())
		}
	}
	return to
}

// preIn returns the states of from that have a successor in to.
func (g *graph) preIn(from, to set) set {
	return from.where(func(s state) bool {
		return slices.ContainsFunc(g.successors.of(s), func(e edge) bool { return to.has(e.end()) })
	})
}

func (g *graph) ex(p set) set    { return g.preIn(g.states, p.and(g.live())) }
func (g *graph) eu(p, q set) set { return g.backward(q.and(g.live()), p) }
func (g *graph) eg(p set) set    { return g.backward(g.cycles(p), p) }

// cycles returns the states on a fair cycle inside within, by Tarjan's algorithm.
func (g *graph) cycles(within set) set {
	t := tarjan{graph: g, within: within, depth: make([]uint32, 64*len(within)), found: g.none()}
	for s := range within.all() {
		if t.depth[s] == 0 {
			t.search(s)
		}
	}
	return t.found
}

type tarjan struct {
	*graph
	within, found set
	depth         []uint32 // a state's place on the stack from 1, or 0 before, or closed after
	stack         []state
	calls         []call
}

const closed = math.MaxUint32

type call struct {
	s         state
	next, low uint32
}

func (t *tarjan) enter(s state) {
	t.stack = append(t.stack, s)
	t.depth[s] = uint32(len(t.stack))
	t.calls = append(t.calls, call{s: s, low: t.depth[s]})
}

func (t *tarjan) search(root state) {
	t.enter(root)
descend:
	for len(t.calls) > 0 {
		c := &t.calls[len(t.calls)-1]
		for _, e := range t.successors.of(c.s)[c.next:] {
			c.next++
			if !t.within.has(e.end()) {
				continue
			}
			if t.depth[e.end()] == 0 {
				t.enter(e.end())
				continue descend
			}
			c.low = min(c.low, t.depth[e.end()])
		}
		t.calls = t.calls[:len(t.calls)-1]
		if c.low == t.depth[c.s] {
			t.close(c.low - 1)
		} else {
			caller := &t.calls[len(t.calls)-1]
			caller.low = min(caller.low, c.low)
		}
	}
}

// close takes the component above a height off the stack.
func (t *tarjan) close(height uint32) {
	component := t.stack[height:]
	fair := slices.ContainsFunc(component, func(s state) bool {
		return slices.ContainsFunc(t.successors.of(s), func(e edge) bool {
			return e&unfair == 0 && t.depth[e.end()] > height && t.depth[e.end()] != closed
		})
	})
	for _, s := range component {
		t.depth[s] = closed
		if fair {
			t.found.add(s)
		}
	}
	t.stack = t.stack[:height]
}
