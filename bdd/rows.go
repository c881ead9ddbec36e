package bdd

import (
	"slices"
	"sort"

	"github.com/amr-bdd/amr-bdd/bdd/internal/dag"
	"github.com/amr-bdd/amr-bdd/bdd/internal/kernel"
)

// columns returns the levels of vars from the top down, and the bit of a row
// that each stands for.
func (m *Manager) columns(vars []Var) (levels []int32, bits []uint64) {
	if len(vars) > 64 {
		panic("bdd: a row holds at most 64 variables")
	}
	for _, i := range m.byLevel(vars) {
		levels, bits = append(levels, m.level[vars[i]]), append(bits, 1<<(len(vars)-1-i))
	}
	return levels, bits
}

// FromRows returns the function of at most 64 distinct variables that is true
// on exactly the given assignments. vars[0] is a row's most significant bit.
func (m *Manager) FromRows(vars []Var, rows []uint64) Node {
	m.reserve(min(3*len(rows), 1<<min(len(vars), 30)/8))
	return m.build(func(k *kernel.Kernel) dag.Ref {
		levels, bits := m.columns(vars)
		keys := make([]uint64, len(rows)) // the rows with their bits in level order
		for i, row := range rows {
			for _, bit := range bits {
				keys[i] = keys[i]<<1 | min(row&bit, 1)
			}
		}
		slices.Sort(keys)
		var build func(keys []uint64, levels []int32) dag.Ref
		build = func(keys []uint64, levels []int32) dag.Ref {
			if len(keys) == 0 {
				return dag.False
			}
			if len(levels) == 0 {
				return dag.True
			}
			rest := levels[1:]
			split := sort.Search(len(keys), func(i int) bool { return keys[i]>>len(rest)&1 == 1 })
			return k.Make(levels[0], build(keys[:split], rest), build(keys[split:], rest))
		}
		return build(keys, levels)
	})
}

// Rows is the inverse of FromRows: it lists, in ascending order, the
// assignments to vars that satisfy f, which must depend on no other variable.
func (f Node) Rows(vars []Var) []uint64 {
	g := f.graph()
	levels, bits := f.c.m.columns(vars)
	var rows []uint64
	var list func(at dag.Ref, column int, row uint64)
	list = func(at dag.Ref, column int, row uint64) {
		switch n := g.Nodes[at]; {
		case at == dag.False:
		case at == dag.True && column == len(levels):
			if rows = append(rows, row); len(rows)%4096 == 0 {
				f.c.m.checkContexts()
			}
		case column == len(levels) || n.Level < levels[column]:
			panic("bdd: Rows of a function of a variable that is not listed")
		default:
			low, high := n.Cofactors(at, levels[column])
			list(low, column+1, row)
			list(high, column+1, row|bits[column])
		}
	}
	list(g.Roots[0], 0, 0)
	slices.Sort(rows)
	return rows
}

// Select returns those of the rows that satisfy f, which must depend on no
// variable but vars.
func (f Node) Select(vars []Var, rows []uint64) []uint64 {
	g := f.graph()
	bitAt := make([]uint64, f.c.m.levels)
	levels, bits := f.c.m.columns(vars)
	for i, level := range levels {
		bitAt[level] = bits[i]
	}
	return slices.DeleteFunc(slices.Clone(rows), func(row uint64) bool {
		at := g.Roots[0]
		for at > dag.True {
			n := g.Nodes[at]
			if at = n.Low; row&bitAt[n.Level] != 0 {
				at = n.High
			}
		}
		return at == dag.False
	})
}
