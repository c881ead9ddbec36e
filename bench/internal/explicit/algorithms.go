package explicit

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
)

// primitive repairs f, which fails in every state of at.
func (r repairer) primitive(m *kripke, at set, f ctl.Formula, c constraints) *kripke {
	p, q := f.Left(), f.Right()
	switch f.Op() {
	case ctl.OpAtom, ctl.OpNot:
		return r.atomic(m, at, f, c)
	case ctl.OpOr:
		return r.cheaper(r.repair(m, at, p, c), r.repair(m, at, q, c))
	case ctl.OpAnd:
		return r.and(m, at, p, q, c)
	case ctl.EX:
		return r.ex(m, at, p, c)
	case ctl.AX:
		return r.ax(m, at, p, c)
	case ctl.EG:
		return r.eg(m, at, p, c)
	case ctl.EF:
		return r.eu(m, at, ctl.True(), p, c)
	case ctl.EU:
		return r.eu(m, at, p, q, c)
	case ctl.EW:
		return r.repair(m, at, ctl.Or(ctl.Binary(ctl.EU, p, q), ctl.Unary(ctl.EG, p)), c)
	case ctl.AF:
		return r.au(m, at, ctl.True(), p, c)
	case ctl.AU:
		return r.au(m, at, p, q, c)
	case ctl.AW:
		return r.repair(m, m.forward(at, m.not(m.sat(q))), ctl.Or(p, q), c)
	default:
		return nil
	}
}

// first returns the result of the first way that works.
func first(ways ...func() *kripke) *kripke {
	for _, way := range ways {
		if m := way(); m != nil {
			return m
		}
	}
	return nil
}

// atomic is AbstractRepair_ATOMIC.
func (r repairer) atomic(m *kripke, at set, literal ctl.Formula, c constraints) *kripke {
	if !r.allow.Relabel && !at.and(r.original.states).isEmpty() {
		return nil
	}
	return r.accept(m.relabel(at, literal), c)
}

// and is AbstractRepair_AND. Where one conjunct holds, the two orders are one.
func (r repairer) and(m *kripke, at set, p, q ctl.Formula, c constraints) *kripke {
	inOrder := func(p, q ctl.Formula) *kripke { return r.repair(r.repair(m, at, p, c), at, q, c.with(at, p)) }
	switch {
	case m.holds(at, p):
		return inOrder(p, q)
	case m.holds(at, q):
		return inOrder(q, p)
	default:
		return r.cheaper(inOrder(p, q), inOrder(q, p))
	}
}

// maxTargets bounds the states tried as the end of new transitions, since each
// try costs a check of the constraints.
const maxTargets = 8

// link gives the states of from a transition to one state that satisfies f.
func (r repairer) link(m *kripke, from set, f ctl.Formula, c constraints) *kripke {
	if !r.allow.Add {
		return nil
	}
	tries := 0
	for t := range m.sat(f).and(m.live()).all() {
		if n := r.accept(m.connect(from, towards(t)), c); n != nil {
			return n
		}
		if tries++; tries == maxTargets {
			break
		}
	}
	return nil
}

// linkNew gives the states of from a transition to a new state, where it has
// repaired f.
func (r repairer) linkNew(m *kripke, from set, f ctl.Formula, c constraints) *kripke {
	if !r.allow.Add || !r.allow.States || m.states.count() == r.original.states.count()+spareStates {
		return nil
	}
	m, s := m.grow()
	if m = r.repair(m, m.only(s), f, c); m == nil {
		return nil
	}
	return r.accept(m.connect(from, towards(s)), c)
}

// ex is AbstractRepair_EX.
func (r repairer) ex(m *kripke, at set, p ctl.Formula, c constraints) *kripke {
	return first(
		func() *kripke { return r.link(m, at, p, c) },
		func() *kripke { return r.repair(m, m.someSuccessors(at), p, c) },
		func() *kripke { return r.linkNew(m, at, p, c) },
	)
}

// someSuccessors picks a live successor for each state of from that has none
// among those picked.
func (g *graph) someSuccessors(from set) set {
	picked, live := g.none(), g.live()
	for s := range from.all() {
		row := g.successors.of(s)
		if !slices.ContainsFunc(row, func(e edge) bool { return picked.has(e.end()) }) {
			picked.add(row[slices.IndexFunc(row, func(e edge) bool { return live.has(e.end()) })].end())
		}
	}
	return picked
}

// ax is AbstractRepair_AX. A state that would lose every successor gets its new
// one first, so that each structure on the way is total.
func (r repairer) ax(m *kripke, at set, p ctl.Formula, c constraints) *kripke {
	if n := r.repair(m, m.post(at), p, c); n != nil || !r.allow.Remove {
		return n
	}
	cut := func(n *kripke) *kripke {
		if n == nil || !at.subsetOf(n.preIn(at, n.sat(p))) {
			return nil
		}
		return r.accept(n.cut(at, n.sat(p)), c)
	}
	stranded := at.minus(m.preIn(at, m.sat(p)))
	return first(
		func() *kripke { return cut(m) },
		func() *kripke { return cut(r.link(m, stranded, p, c)) },
		func() *kripke { return cut(r.linkNew(m, stranded, p, c)) },
	)
}

// eg is AbstractRepair_EG.
func (r repairer) eg(m *kripke, at set, p ctl.Formula, c constraints) *kripke {
	f := ctl.Unary(ctl.EG, p)
	if m = r.repair(m, at, p, c); m == nil || m.holds(at, f) {
		return m
	}
	c, at = c.with(at, p), m.failing(at, f)
	return first(
		func() *kripke { return r.link(m, m.uncovered(at, m.sat(p)), f, c) },
		func() *kripke { return r.repair(m, m.lassos(at), p, c) },
		func() *kripke { return r.linkNew(m, m.uncovered(at, m.sat(p)), p, c) },
	)
}

// lassos returns the states of an infinite path from each state of from. Under
// justice a path need not be fair, so it takes them all.
func (g *graph) lassos(from set) set {
	if g.justice {
		return g.forward(from, g.states)
	}
	seen := g.none()
	for s := range from.all() {
		for ; !seen.has(s); s = g.successors.of(s)[0].end() {
			seen.add(s)
		}
	}
	return seen
}

// uncovered goes through the states of at as AbstractRepair_AG does, and picks
// each that leads through within to none picked before it. Together the backward
// searches visit each state once.
func (g *graph) uncovered(at, within set) set {
	covered := g.none()
	var queue []state
	return at.where(func(s state) bool {
		if covered.has(s) {
			return false
		}
		covered.add(s)
		queue = g.predecessors().spread(covered, append(queue, s), within)
		return true
	})
}

// eu is AbstractRepair_EU, and with TRUE for p AbstractRepair_EF.
func (r repairer) eu(m *kripke, at set, p, q ctl.Formula, c constraints) *kripke {
	f := ctl.Binary(ctl.EU, p, q)
	if p.Op() == ctl.OpTrue {
		f = ctl.Unary(ctl.EF, q)
	}
	n := r.repair(m, at, p, c)
	if n == nil {
		return r.repair(m, at, q, c)
	}
	from := n.uncovered(n.failing(at, f), n.sat(p).minus(n.sat(f)))
	if from.isEmpty() {
		return n
	}
	return first(
		func() *kripke { return r.link(n, from, q, c) },
		func() *kripke { return r.repair(n, from, q, c) },
		func() *kripke { return r.linkNew(n, from, q, c) },
	)
}

// au is AbstractRepair_AU, and with TRUE for p AbstractRepair_AF. It repairs q on
// each bad path: at its first state, or else where it leaves p or starts to cycle.
func (r repairer) au(m *kripke, at set, p, q ctl.Formula, c constraints) *kripke {
	if n := r.repair(m, at, q, c); n != nil {
		return n
	}
	if m = r.repair(m, at, p, c); m == nil {
		return nil
	}
	waiting := m.sat(p).minus(m.sat(q))
	region := m.forward(at.and(waiting), waiting)
	return r.repair(m, m.post(region).minus(m.sat(p)).or(m.cycles(region)), q, c)
}
