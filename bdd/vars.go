package bdd

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd/internal/dag"
	"github.com/amr-bdd/amr-bdd/bdd/internal/kernel"
)

// A VarSet is a set of variables to quantify or to count over. The zero VarSet
// is empty.
type VarSet struct {
	vars    []Var
	product Product // that only quantifies them
}

// VarSet returns the set of vars.
func (m *Manager) VarSet(vars ...Var) VarSet {
	vs := VarSet{vars: slices.Compact(slices.Sorted(slices.Values(vars)))}
	vs.product = m.NewProduct(Renaming{}, vs, Renaming{})
	return vs
}

// Exists returns f with vs existentially quantified.
func (f Node) Exists(vs VarSet) Node { return f.AndExists(f.c.m.True(), vs) }

// Forall returns f with vs universally quantified.
func (f Node) Forall(vs VarSet) Node { return f.Not().Exists(vs).Not() }

// AndExists returns f.And(g).Exists(vs), the relational product, without
// building the conjunction.
func (f Node) AndExists(g Node, vs VarSet) Node {
	if len(vs.vars) == 0 {
		return f.And(g)
	}
	return f.Image(vs.product, g, f.c.m.True())
}

// A Renaming substitutes variables for variables.
type Renaming struct{ r *renaming }

type renaming struct {
	from, to []Var
	levels   []int32 // where each level goes, in the table of that epoch
	epoch    int
}

// Renaming returns the substitution of to[i] for from[i], all at once, so that
// it may swap variables. It is fastest when each moves to a near neighbour.
func (m *Manager) Renaming(from, to []Var) Renaming {
	if len(from) != len(to) {
		panic("bdd: a renaming needs as many new variables as old")
	}
	return Renaming{&renaming{from: slices.Clone(from), to: slices.Clone(to)}}
}

// Rename returns f under the renaming.
func (f Node) Rename(renaming Renaming) Node {
	m, r := f.c.m, renaming.r
	return m.build(func(k *kernel.Kernel) dag.Ref {
		if r.epoch != m.epoch {
			r.levels, r.epoch = make([]int32, m.levels), m.epoch
			for l := range r.levels {
				r.levels[l] = int32(l)
			}
			for i, v := range r.from {
				r.levels[m.level[v]] = m.level[r.to[i]]
			}
		}
		return k.Rename(f.c.ref, r.levels)
	})
}
