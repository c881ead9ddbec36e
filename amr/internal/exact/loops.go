package exact

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/internal/sat"
)

// Clauses about single steps describe greatest fixpoints. A least fixpoint also
// needs a clause for each loop that could hold it up for ever. They are too many
// to list, and ranks would take a cubic number, so each is added when a model
// has its loop: the loop formulas of Lin and Zhao.

// refute returns loop formulas that the model breaks, and keeps them for later.
func (e *encoding) refute(m sat.Model) []sat.Clause {
	var broken []sat.Clause
	for _, loop := range e.loops {
		broken = append(broken, loop(m)...)
	}
	for _, clause := range broken {
		e.cnf.Add(clause...)
	}
	return broken
}

// mustReach says that from each state of x, a path of g leads to a state where
// one of the literals of ends is true. Arcs of g that are on must end in x.
func (e *encoding) mustReach(g graph, x []sat.Lit, ends []sat.Clause) {
	e.loops = append(e.loops, func(m sat.Model) (broken []sat.Clause) {
		open := func(s int) bool { return m.Holds(x[s]) && !slices.ContainsFunc(ends[s], m.Holds) }
		components, component := g.components(m, open)
		for i, trap := range components {
			var ways sat.Clause
			for _, s := range trap {
				ways = append(ways, ends[s]...)
				for _, a := range g[s] {
					if component[a.to] != i {
						ways = append(ways, a.on)
					}
				}
			}
			if slices.ContainsFunc(ways, m.Holds) {
				continue
			}
			for _, s := range trap[:min(len(trap), maxClausesPerLoop)] {
				broken = append(broken, append(slices.Clip(ways), -x[s]))
			}
		}
		return broken
	})
}

// maxClausesPerLoop keeps a loop through thousands of states from taking
// quadratic room. One clause would do to refute the model.
const maxClausesPerLoop = 8

// mustNotCycle says that g has no fair cycle in x that avoids goal. Arcs of g
// that are on must lead from x outside goal into x.
func (e *encoding) mustNotCycle(g graph, x, goal []sat.Lit) {
	e.loops = append(e.loops, func(m sat.Model) (broken []sat.Clause) {
		components, component := g.components(m, func(s int) bool { return m.Holds(x[s]) && !m.Holds(goal[s]) })
		for i, states := range components {
			inside := func(a arc) bool { return component[a.to] == i && m.Holds(a.on) }
			covered := map[int]bool{}
			for _, s := range states {
				if covered[s] {
					continue
				}
				cycle := g.fairCycle(s, e.justice, inside)
				if cycle == nil {
					break
				}
				clause := sat.Clause{-x[s]}
				for _, a := range cycle {
					covered[a.from] = true
					clause = append(clause, goal[a.from], -a.on)
				}
				if broken = append(broken, clause); len(broken) >= maxCyclesPerModel {
					return broken
				}
			}
		}
		return broken
	})
}

const maxCyclesPerModel = 64

// fairCycle returns a short cycle from s that meets every justice condition, or
// nil. The usable arcs must form one strongly connected component.
func (g graph) fairCycle(s, justice int, usable func(arc) bool) []arc {
	var cycle []arc
	at := s
	for j := range justice {
		just := func(a arc) bool { return a.just[j] }
		if slices.ContainsFunc(cycle, just) {
			continue
		}
		path := g.path(at, usable, just)
		if path == nil {
			return nil
		}
		cycle, at = append(cycle, path...), path[len(path)-1].to
	}
	if at == s && cycle != nil {
		return cycle
	}
	return append(cycle, g.path(at, usable, func(a arc) bool { return a.to == s })...)
}

// path returns a shortest path of usable arcs from s whose last is wanted, or nil.
func (g graph) path(s int, usable, wanted func(arc) bool) []arc {
	via := map[int]arc{s: {}}
	for queue := []int{s}; len(queue) > 0; queue = queue[1:] {
		for _, a := range g[queue[0]] {
			if !usable(a) {
				continue
			}
			if wanted(a) {
				path := []arc{a}
				for a.from != s {
					a = via[a.from]
					path = append(path, a)
				}
				slices.Reverse(path)
				return path
			}
			if _, seen := via[a.to]; !seen {
				via[a.to], queue = a, append(queue, a.to)
			}
		}
	}
	return nil
}

// components returns the strongly connected components, by Tarjan's algorithm,
// of the chosen states under the arcs that are on in m. It also returns each
// state's component, which is -1 for a state not chosen.
func (g graph) components(m sat.Model, chosen func(s int) bool) (components [][]int, component []int) {
	component = slices.Repeat([]int{-1}, len(g))
	low := make([]int, len(g)) // the least height on the stack that a state reaches; 0 until seen
	var stack []int
	var visit func(s int)
	visit = func(s int) {
		stack = append(stack, s)
		height := len(stack)
		low[s] = height
		for _, a := range g[s] {
			if !m.Holds(a.on) || !chosen(a.to) {
				continue
			}
			if low[a.to] == 0 {
				visit(a.to)
			}
			if component[a.to] < 0 {
				low[s] = min(low[s], low[a.to])
			}
		}
		if low[s] == height {
			for _, t := range stack[height-1:] {
				component[t] = len(components)
			}
			components, stack = append(components, slices.Clone(stack[height-1:])), stack[:height-1]
		}
	}
	for s := range g {
		if low[s] == 0 && chosen(s) {
			visit(s)
		}
	}
	return components, component
}
