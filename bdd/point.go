package bdd

import (
	"math"

	"github.com/amr-bdd/amr-bdd/bdd/internal/dag"
)

// Eval returns the value of f where each variable v has the value values[v].
func (f Node) Eval(values []bool) bool {
	m, ref := f.c.m, f.c.ref
	m.settle()
	for ref > dag.True {
		n := m.k.Node(ref)
		if ref = n.Low; values[m.varAt(n.Level)] {
			ref = n.High
		}
	}
	return ref == dag.True
}

// Nearest returns the assignment that satisfies f and is closest to values,
// where changing a variable v costs weights[v]. It is nil if f is false.
func (f Node) Nearest(values []bool, weights []int64) []bool {
	if f.IsFalse() {
		return nil
	}
	m, g := f.c.m, f.graph()
	distance, takeHigh := make([]int64, len(g.Nodes)), make([]bool, len(g.Nodes))
	distance[dag.False] = math.MaxInt64 / 2
	for i := 2; i < len(g.Nodes); i++ {
		n := g.Nodes[i]
		v, low, high := m.varAt(n.Level), distance[n.Low], distance[n.High]
		if values[v] {
			low += weights[v]
		} else {
			high += weights[v]
		}
		distance[i], takeHigh[i] = min(low, high), high < low
	}
	nearest := append([]bool{}, values...)
	for ref := g.Roots[0]; ref > dag.True; {
		n, high := g.Nodes[ref], takeHigh[ref]
		nearest[m.varAt(n.Level)] = high
		if ref = n.Low; high {
			ref = n.High
		}
	}
	return nearest
}
