package paper

import (
	"iter"
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
)

// repairEX is AbstractRepair_EX (Algorithm 6).
func repairEX(m *model, g goal) *model {
	return lead(m, g, []block{g.s}, m.successors(must, g.s).List(), g.f.Left())
}

// repairEF is AbstractRepair_EF (Algorithm 10).
func repairEF(m *model, g goal) *model {
	reached := m.Reach(must, m.Set(g.s), m.Live())
	return lead(m, g, reached, reached, g.f.Left())
}

// repairEU is AbstractRepair_EU (Algorithm 12).
func repairEU(m *model, g goal) *model {
	p, q := g.f.Left(), g.f.Right()
	if start := abstractRepair(m, g.s, p, g.c); start != nil {
		path := start.Reach(must, start.Set(g.s), start.sure(p))
		if next := lead(start, g, path, start.successors(must, path...).List(), q); next != nil {
			return next
		}
	}
	return abstractRepair(m, g.s, q, g.c)
}

// repairEW repairs weak until as the disjunction that it is.
func repairEW(m *model, g goal) *model {
	p, q := g.f.Left(), g.f.Right()
	return abstractRepair(m, g.s, ctl.Or(ctl.Binary(ctl.EU, p, q), ctl.Unary(ctl.EG, p)), g.c)
}

// repairEG is AbstractRepair_EG (Algorithm 8). A must-transition from s to
// itself counts as one to a must-path on which the operand is true. Fairness may
// leave no must-cycle to use or to make, and then AG does instead.
func repairEG(m *model, g goal) *model {
	p, start := g.f.Left(), []block{g.s}
	if m = abstractRepair(m, g.s, p, g.c); m == nil {
		return nil
	}
	if next := join(m, g, start, append(m.targets(g.s, g.f), g.s)); next != nil {
		return next
	}
	visited := map[block]bool{g.s: true}
	if next := repairLasso(m, g, g.s, g.c.with(g.s, p), visited); next != nil {
		return next
	}
	if next := joinMade(m, g, start, p); next != nil {
		return next
	}
	return abstractRepair(m, g.s, ctl.Unary(ctl.AG, p), g.c)
}

// repairLasso extends a must-path that ends in a block, depth first, repairing
// the operand of EG as it goes, until the path closes a fair cycle.
func repairLasso(m *model, g goal, end block, c constraints, visited map[block]bool) *model {
	if m == nil || g.metBy(m) {
		return m
	}
	p := g.f.Left()
	for _, t := range preferring(m.sure(p), m.successors(must, end).List()) {
		if visited[t] {
			continue
		}
		visited[t] = true
		if next := repairLasso(abstractRepair(m, t, p, c), g, t, c.with(t, p), visited); next != nil {
			return next
		}
	}
	return nil
}

// lead meets a goal by the three ways that Algorithms 6, 10 and 12 share: a new
// must-transition from one of sources to a block where f is true, a repair of f
// in one of the blocks reached, or a must-transition to a block made for it.
func lead(m *model, g goal, sources, reached []block, f ctl.Formula) *model {
	if next := join(m, g, sources, m.targets(g.s, f)); next != nil {
		return next
	}
	for _, t := range reached {
		if next := abstractRepair(m, t, f, g.c); g.metBy(next) {
			return next
		}
	}
	return joinMade(m, g, sources, f)
}

// join returns m, if that meets the goal, or else m with the first
// must-transition from one of sources to one of targets that does.
func join(m *model, g goal, sources, targets []block) *model {
	if g.metBy(m) {
		return m
	}
	if !m.Allow.Add {
		return nil
	}
	for _, s := range sources {
		for _, t := range targets {
			if next := m.AddMust(s, t); g.metBy(next) {
				return next
			} else if m.moves > m.maxMoves {
				return nil
			}
		}
	}
	return nil
}

// joinMade is join with the targets of madeTargets.
func joinMade(m *model, g goal, sources []block, f ctl.Formula) *model {
	for made, t := range m.madeTargets(g.s, f, g.c) {
		if next := join(made, g, sources, []block{t}); next != nil {
			return next
		}
	}
	return nil
}

// targets lists the blocks where f is true. The may-successors of s come first,
// since some of its states have a transition to them already.
func (m *model) targets(s block, f ctl.Formula) []block {
	return preferring(m.successors(may, s), m.sure(f).List())
}

// madeTargets yields models, each with a block in which f has been made true
// for s to step to: first a new block, then each old one.
func (m *model) madeTargets(s block, f ctl.Formula, c constraints) iter.Seq2[*model, block] {
	return func(yield func(*model, block) bool) {
		if !m.Allow.Add {
			return
		}
		if grown, n := m.newTarget(s, f, c); grown != nil && !yield(grown, n) {
			return
		}
		for _, t := range m.failing(f).List() {
			if next := abstractRepair(m, t, f, c); next != nil && !yield(next, t) {
				return
			}
		}
	}
}

// newTarget adds a block that loops, and makes f true in it. The specs will
// speak of it once it is reachable, so it suits them too as far as it can.
func (m *model) newTarget(s block, f ctl.Formula, c constraints) (*model, block) {
	if !m.Allow.States {
		return nil, 0
	}
	grown, n := m.AddState(m.spareFor(s, f))
	grown, c = abstractRepair(grown.rescue(n, n), n, f, c), c.with(n, f)
	for _, wish := range m.invariants() {
		if next := abstractRepair(grown, n, wish, c); next != nil {
			grown, c = next, c.with(n, wish)
		}
	}
	return grown, n
}

// preferring returns a list with the blocks of a set first.
func preferring(first blocks, list []block) []block {
	rest := slices.DeleteFunc(slices.Clone(list), first.Has)
	return append(slices.DeleteFunc(slices.Clone(list), func(b block) bool { return !first.Has(b) }), rest...)
}
