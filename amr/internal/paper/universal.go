package paper

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
)

// repairAG is AbstractRepair_AG (Algorithm 5).
func repairAG(m *model, g goal) *model {
	return everywhere(m, m.Set(g.s), (*model).Live, g.f.Left(), g.c)
}

// repairAW is AG for weak until: the paths end where the right operand is true.
func repairAW(m *model, g goal) *model {
	p, q := g.f.Left(), g.f.Right()
	before := func(m *model) blocks { return m.failing(q) }
	if next := everywhere(m, m.Set(g.s), before, ctl.Or(q, p), g.c); g.metBy(next) {
		return next
	}
	return abstractRepair(m, g.s, q, g.c)
}

// everywhere makes f true in all the blocks on the may-paths that start in from
// and stay in scope. Each block that it repairs is a constraint from then on,
// and it cuts off those that it cannot repair.
func everywhere(m *model, from blocks, scope func(*model) blocks, f ctl.Formula, c constraints) *model {
	hopeless := m.Set()
	for m.satisfies(c) {
		region := m.Reach(may, from, scope(m).Minus(hopeless))
		if i := slices.IndexFunc(region, func(t block) bool { return !holdsAt(t, f)(m) }); i >= 0 {
			t := region[i]
			if next := abstractRepair(m, t, f, c); next != nil {
				m, c = next, c.with(t, f)
			} else if hopeless = hopeless.Or(m.Set(t)); from.Has(t) || !m.Allow.Remove {
				return nil
			}
			continue
		}
		bad := hopeless.And(scope(m)).Minus(m.Sat(f).Surely)
		if !m.Post(may, m.Set(region...)).Meets(bad) {
			return m
		}
		m = m.cutOff(from, scope(m), bad)
	}
	return nil
}

// repairAX is AbstractRepair_AX (Algorithm 7).
func repairAX(m *model, g goal) *model {
	p := g.f.Left()
	next, c := m, g.c
	for next != nil {
		failing := next.successors(may, g.s).And(next.failing(p)).List()
		if len(failing) == 0 {
			return next
		}
		next, c = abstractRepair(next, failing[0], p, c), c.with(failing[0], p)
	}
	return redirect(m, g, p)
}

// redirect is the second half of Algorithm 7, for a goal AX p. It removes the
// may-transitions to the blocks that fail p. The states that this leaves with no
// way on get a step to a block where f, which implies p, is true.
func redirect(m *model, g goal, f ctl.Formula) *model {
	if m = m.sever(g.s, m.failing(g.f.Left())); m == nil {
		return nil
	}
	if m.stuck(g.s).IsEmpty() || !m.Allow.Add {
		return m.viable(g.s)
	}
	for _, t := range m.targets(g.s, f) {
		if next := m.rescue(g.s, t); g.metBy(next) {
			return next
		}
	}
	for made, t := range m.madeTargets(g.s, f, g.c) {
		if next := made.rescue(g.s, t); g.metBy(next) {
			return next
		}
	}
	return nil
}

// repairAF is AbstractRepair_AF (Algorithm 9). The blocks that s reaches while
// AF fails are those of the fair may-lassos that avoid the operand. It repairs
// the nearest that it can, until there are none. If it can repair none, it makes
// one leave the lassos, by choice one that has a way out already.
func repairAF(m *model, g goal) *model {
	p, c := g.f.Left(), g.c
	mendOne := func(lassos []block) (*model, block) {
		for _, t := range lassos {
			if next := abstractRepair(m, t, p, c); next != nil {
				return next, t
			}
		}
		exits := m.Pre(may, m.sure(g.f))
		for _, t := range preferring(exits, lassos) {
			leave := goal{t, ctl.Unary(ctl.AX, g.f), c}
			if next := redirect(m, leave, p); leave.metBy(next) {
				return next, t
			}
		}
		return nil, 0
	}
	for m != nil && !holdsAt(g.s, g.f)(m) {
		var t block
		m, t = mendOne(m.Reach(may, m.Set(g.s), m.failing(g.f)))
		c = c.with(t, g.f)
	}
	return m
}

// repairAU is AbstractRepair_AU (Algorithm 11). A path can fail by meeting a
// block with neither operand, which is AW's to mend, or by never meeting the
// right operand, which is AF's.
func repairAU(m *model, g goal) *model {
	p, q := g.f.Left(), g.f.Right()
	weak := ctl.Binary(ctl.AW, p, q)
	safe := abstractRepair(m, g.s, weak, g.c)
	if next := abstractRepair(safe, g.s, ctl.Unary(ctl.AF, q), g.c.with(g.s, weak)); next != nil {
		return next
	}
	return abstractRepair(m, g.s, q, g.c)
}
