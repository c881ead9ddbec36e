package sift

import (
	"math/bits"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd/internal/dag"
)

// A node's Level field holds its variable, which is named by the level that it
// had at the start and does not change when the variable moves.
type node struct {
	dag.Node
	parents int32
}

// A forest is a graph whose adjacent levels can be swapped in place. It keeps
// no unique table: a swap hashes just the one level that gains nodes.
type forest struct {
	nodes    []node
	roots    []dag.Ref
	of       [][]dag.Ref // by variable
	together interactions
	free     []dag.Ref
	size     int
	effort   int64 // nodes visited

	table  []dag.Ref // scratch for swap
	shift  int
	moving []dag.Ref
}

func newForest(g dag.Graph) *forest {
	f := &forest{nodes: make([]node, len(g.Nodes), 2*len(g.Nodes)), roots: g.Roots, size: len(g.Nodes) - 2}
	f.of = make([][]dag.Ref, g.Nodes[dag.False].Level)
	for i, n := range g.Nodes {
		f.nodes[i].Node = n
		if dag.Ref(i) > dag.True {
			f.nodes[n.Low].parents++
			f.nodes[n.High].parents++
			f.of[n.Level] = append(f.of[n.Level], dag.Ref(i))
		}
	}
	f.together = f.findInteractions()
	for _, r := range g.Roots {
		f.nodes[r].parents++
	}
	return f
}

// swap exchanges the variable x with y, which lies just under it. Every node
// keeps its function.
func (f *forest) swap(x, y int32) {
	if !f.together.has(x, y) {
		return
	}
	staying, moving := f.of[x][:0], f.moving[:0]
	f.effort += int64(len(f.of[x])) + 4
	for _, r := range f.of[x] {
		if n := &f.nodes[r]; f.nodes[n.Low].Level == y || f.nodes[n.High].Level == y {
			moving = append(moving, r)
		} else {
			staying = append(staying, r)
		}
	}
	if f.moving = moving; len(moving) == 0 {
		return
	}
	f.size -= len(f.of[x]) + len(f.of[y])
	f.effort += int64(len(staying) + 4*len(moving) + len(f.of[y]))
	f.of[x] = staying
	f.index(staying, 2*len(moving))
	for _, r := range moving {
		n := f.nodes[r].Node
		f00, f01 := f.nodes[n.Low].Cofactors(n.Low, y)
		f10, f11 := f.nodes[n.High].Cofactors(n.High, y)
		f.nodes[n.Low].parents--
		f.nodes[n.High].parents--
		low, high := f.child(x, f00, f10), f.child(x, f01, f11)
		f.nodes[r].Node = dag.Node{Level: y, Low: low, High: high}
	}
	f.of[y] = append(f.sweep(f.of[y]), moving...)
	f.size += len(f.of[x]) + len(f.of[y])
}

// index makes the scratch table hold refs, with room for more.
func (f *forest) index(refs []dag.Ref, more int) {
	width := bits.Len(uint(len(refs)+more)) + 1
	f.table, f.shift = slices.Grow(f.table[:0], 1<<width)[:1<<width], 64-width
	clear(f.table)
	for _, r := range refs {
		*f.slot(f.nodes[r].Node) = r
	}
}

// slot returns where n is in the scratch table, or where it belongs.
func (f *forest) slot(n dag.Node) *dag.Ref {
	i := int(n.Hash() >> f.shift)
	for f.table[i] != 0 && f.nodes[f.table[i]].Node != n {
		i = (i + 1) & (len(f.table) - 1)
	}
	return &f.table[i]
}

// child finds or makes a node of the indexed variable v, for one more parent.
func (f *forest) child(v int32, low, high dag.Ref) dag.Ref {
	if low == high {
		f.nodes[low].parents++
		return low
	}
	n := dag.Node{Level: v, Low: low, High: high}
	slot := f.slot(n)
	if *slot != 0 {
		f.nodes[*slot].parents++
		return *slot
	}
	if last := len(f.free) - 1; last >= 0 {
		*slot, f.free = f.free[last], f.free[:last]
		f.nodes[*slot] = node{n, 1}
	} else {
		*slot, f.nodes = dag.Ref(len(f.nodes)), append(f.nodes, node{n, 1})
	}
	f.nodes[low].parents++
	f.nodes[high].parents++
	f.of[v] = append(f.of[v], *slot)
	return *slot
}

// sweep frees those of refs that have no parent, and returns the others. After
// a swap their children all have other parents.
func (f *forest) sweep(refs []dag.Ref) []dag.Ref {
	kept := refs[:0]
	for _, r := range refs {
		if n := &f.nodes[r]; n.parents > 0 {
			kept = append(kept, r)
		} else {
			f.nodes[n.Low].parents--
			f.nodes[n.High].parents--
			f.free = append(f.free, r)
		}
	}
	return kept
}

func (f *forest) graph() dag.Graph {
	return new(dag.Extractor).Extract(len(f.nodes), func(r dag.Ref) dag.Node { return f.nodes[r].Node }, f.roots...)
}
