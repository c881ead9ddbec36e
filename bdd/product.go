package bdd

import (
	"github.com/amr-bdd/amr-bdd/bdd/internal/dag"
	"github.com/amr-bdd/amr-bdd/bdd/internal/kernel"
)

// A Product is a relational product with a renaming before or after it: what
// takes a set of states one step through a relation.
type Product struct{ p *product }

type product struct {
	id            int
	before, after Renaming
	quantified    VarSet
	levels        *kernel.Product // for the table of that epoch
	epoch         int
}

// NewProduct returns the product that renames by before, quantifies vs, and renames
// by after. Either renaming may be zero. It is fastest when before moves
// variables to their neighbours below, and after to their neighbours above.
func (m *Manager) NewProduct(before Renaming, vs VarSet, after Renaming) Product {
	m.ids++
	return Product{&product{id: m.ids, before: before, after: after, quantified: vs}}
}

// plan returns p for the present table.
func (m *Manager) plan(p *product) *kernel.Product {
	if p.levels == nil || p.epoch != m.epoch {
		down, near := m.upperLevels(p.before, 1)
		up, nearToo := m.upperLevels(p.after, -1)
		p.levels, p.epoch = m.k.NewProduct(p.id, down, m.levelsOf(p.quantified.vars), up), m.epoch
		p.levels.Unfit = p.levels.Unfit || !near || !nearToo
	}
	return p.levels
}

// upperLevels returns the upper level of each pair of a renaming, if all move by hop.
func (m *Manager) upperLevels(r Renaming, hop int32) (levels []int32, ok bool) {
	if r.r == nil {
		return nil, true
	}
	for i, v := range r.r.from {
		from, to := m.level[v], m.level[r.r.to[i]]
		if to != from+hop {
			return nil, false
		}
		levels = append(levels, min(from, to))
	}
	return levels, true
}

// Image returns f.Rename(before).AndExists(g, vs).Rename(after).And(within), for
// the parts of p, without building the functions in between.
func (f Node) Image(p Product, g, within Node) Node {
	m := f.c.m
	image := m.build(func(k *kernel.Kernel) dag.Ref { return k.Image(m.plan(p.p), f.c.ref, m.ref(g), m.ref(within)) })
	if !p.p.levels.Unfit {
		return image
	}
	if p.p.before.r != nil {
		f = f.Rename(p.p.before)
	}
	if f = f.AndExists(g, p.p.quantified); p.p.after.r != nil {
		f = f.Rename(p.p.after)
	}
	return f.And(within)
}

// Closure returns the least superset of f that contains its own Image. Where p is
// a whole step, forward or backward, it is found by saturation.
func (f Node) Closure(p Product, relation, within Node) Node {
	m := f.c.m
	for fills := 0; ; fills++ {
		m.step()
		var set dag.Ref
		var complete bool
		plan := m.plan(p.p)
		m.k.Attempt(m.allowance(), func() { set, complete = m.k.Closure(plan, f.c.ref, m.ref(relation), m.ref(within)) })
		if plan.Unfit {
			break
		}
		if f = m.node(set); complete {
			return f
		}
		m.makeRoom(fills%2 == 1)
	}
	for frontier := f; !frontier.IsFalse(); f = f.Or(frontier) {
		frontier = frontier.Image(p, relation, within).Diff(f)
	}
	return f
}
