package bdd

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd/internal/dag"
	"github.com/amr-bdd/amr-bdd/bdd/internal/kernel"
)

// A VarSet is a set of variables to quantify or to count over. The zero VarSet
// is empty.
type VarSet struct {
	vars []Var
	cube *cube
}

// A cube is a VarSet as rudd wants it. It is built anew in each kernel, since
// as a live node it would tie all its variables together in sifting.
type cube struct {
	ref   dag.Ref // False until built
	epoch int
}

// VarSet returns the set of vars.
func (m *Manager) VarSet(vars ...Var) VarSet {
	return VarSet{slices.Compact(slices.Sorted(slices.Values(vars))), new(cube)}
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
	m := f.c.m
	m.sample(f, g)
	return m.build(func(k *kernel.Kernel) dag.Ref {
		if vs.cube.ref == dag.False || vs.cube.epoch != m.epoch {
			*vs.cube = cube{m.cube(k, vs.vars, slices.Repeat([]bool{true}, len(vs.vars))), m.epoch}
		}
		return k.AndExists(f.c.ref, m.ref(g), vs.cube.ref)
	})
}

// A Renaming substitutes variables for variables.
type Renaming struct{ r *renaming }

type renaming struct {
	id       int
	from, to []Var
	levels   *kernel.Renaming // for the kernel of that epoch
	epoch    int
}

// Renaming returns the substitution of to[i] for from[i], all at once, so that
// it may swap variables. It is fastest when each moves to a near neighbour.
func (m *Manager) Renaming(from, to []Var) Renaming {
	if len(from) != len(to) {
		panic("bdd: a renaming needs as many new variables as old")
	}
	m.ids++
	return Renaming{&renaming{id: m.ids, from: slices.Clone(from), to: slices.Clone(to)}}
}

// Rename returns f under the renaming.
func (f Node) Rename(renaming Renaming) Node {
	m, r := f.c.m, renaming.r
	return m.build(func(k *kernel.Kernel) dag.Ref {
		if r.levels == nil || r.epoch != m.epoch {
			r.levels, r.epoch = k.NewRenaming(r.id, m.levelsOf(r.from), m.levelsOf(r.to)), m.epoch
		}
		return k.Rename(f.c.ref, r.levels)
	})
}
