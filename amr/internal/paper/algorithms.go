package paper

import (
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// A goal is the input of an algorithm besides the KMTS: make f, which is in
// positive normal form, true in the block s, and preserve c.
type goal struct {
	s block
	f ctl.Formula
	c constraints
}

// metBy reports whether m is a repair. The formula itself is checked too, since
// in a nested one an edit can undo the reason for which it was made.
func (g goal) metBy(m *model) bool { return m.satisfies(g.c.with(g.s, g.f)) }

// abstractRepair is AbstractRepair (Algorithm 1). It returns a model in which f
// is true in s and c holds, or nil. The constraints must hold in m already.
func abstractRepair(m *model, s block, f ctl.Formula, c constraints) *model {
	if m == nil || holdsAt(s, f)(m) {
		return m
	}
	if !m.move() || f.Propositional() && !m.mayRelabel(s) {
		return nil
	}
	g := goal{s, f, c}
	if m = algorithmFor(f.Op())(m, g); !g.metBy(m) {
		return nil
	}
	return m
}

// algorithmFor is the case analysis of Algorithm 1, on the operator at the top.
func algorithmFor(op ctl.Op) func(*model, goal) *model {
	switch op {
	case ctl.OpAtom, ctl.OpNot:
		return repairATOMIC
	case ctl.OpOr:
		return repairOR
	case ctl.OpAnd:
		return repairAND
	case ctl.AG:
		return repairAG
	case ctl.AX:
		return repairAX
	case ctl.AF:
		return repairAF
	case ctl.AU:
		return repairAU
	case ctl.AW:
		return repairAW
	case ctl.EX:
		return repairEX
	case ctl.EG:
		return repairEG
	case ctl.EF:
		return repairEF
	case ctl.EU:
		return repairEU
	case ctl.EW:
		return repairEW
	default:
		return func(*model, goal) *model { return nil } // FALSE
	}
}

// repairATOMIC is AbstractRepair_ATOMIC (Algorithm 2).
func repairATOMIC(m *model, g goal) *model { return m.ChangeLabel(g.s, g.f) }

// repairOR is AbstractRepair_OR (Algorithm 3).
func repairOR(m *model, g goal) *model {
	return minimallyChanged(m, abstractRepair(m, g.s, g.f.Left(), g.c), abstractRepair(m, g.s, g.f.Right(), g.c))
}

// repairAND is AbstractRepair_AND (Algorithm 4). Two orders at each level take
// exponential time, so the second is skipped where it promises little.
func repairAND(m *model, g goal) *model {
	both := func(p, q ctl.Formula) *model {
		return abstractRepair(abstractRepair(m, g.s, p, g.c), g.s, q, g.c.with(g.s, p))
	}
	p, q := g.f.Left(), g.f.Right()
	first := both(p, q)
	if first != nil && (g.f.Propositional() || holdsAt(g.s, ctl.Or(p, q))(m) || m.moves > m.maxMoves/4) {
		return first
	}
	return minimallyChanged(m, first, both(q, p))
}

// minimallyChanged is MinimallyChanged of Algorithms 3 and 4: the repair that is
// nearer to m by d-hat (Def. 4.3), or on a tie the first.
func minimallyChanged(m, first, second *model) *model {
	if first == nil || second != nil &&
		symbolic.AbstractDistance(m.KMTS, second.KMTS) < symbolic.AbstractDistance(m.KMTS, first.KMTS) {
		return second
	}
	return first
}
