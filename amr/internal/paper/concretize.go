package paper

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// This file picks one member of K_min where an operation has several.

// newSteps returns steps from sources to the least of targets that each can
// take: frozen variables stay, and the environment gains no choice.
func (m *model) newSteps(sources, targets symbolic.States) symbolic.Relation {
	steps := m.Legal(sources.Times(least(targets, m.bitsBut(m.Env), m.M.Space())))
	if len(m.Env) == 0 {
		return steps
	}
	written := m.M.Written(sources)
	return steps.And(m.Choices(written)).Or(steps.From(sources.Minus(written.Sources())))
}

// bitsBut lists the bits of the variables that can change, but for some.
func (m *model) bitsBut(except []*symbolic.Variable) []bdd.Var {
	var bits []bdd.Var
	for _, v := range m.M.Space().Variables() {
		if v.Kind == symbolic.StateVariable && !slices.Contains(except, v) {
			bits = append(bits, v.Bits...)
		}
	}
	return bits
}

// least keeps one state of a set, the least in some bits, for each value of the
// other bits.
func least(set symbolic.States, bits []bdd.Var, sp *symbolic.Space) symbolic.States {
	f, free := set.Node(), sp.Manager().VarSet(bits...)
	if first := set.Pick(); first.Node().Exists(free) == f.Exists(free) {
		return first
	}
	return sp.States(sp.Manager().Least(f, bits))
}

// spareFor returns the states for a new block that all of s can step to, and
// that is to loop and satisfy f. Of the spare valuations it prefers those that
// suit f, are fair, suit the specs and need no fresh variable, in that order.
func (m *model) spareFor(s block, f ctl.Formula) symbolic.States {
	k, sp, bits := m.Concrete(), m.M.Space(), m.bitsBut(nil)
	frozenPart := func(set symbolic.States) symbolic.States {
		return sp.States(set.Node().Exists(sp.Manager().VarSet(bits...)))
	}
	needed := frozenPart(m.States(s))
	spare := k.Spare().And(needed)
	prefer := func(wish symbolic.States) {
		if fit := spare.And(wish); frozenPart(fit) == needed {
			spare = fit
		}
	}
	prefer(k.Where(onLoop(f)))
	for _, condition := range k.Justice() {
		prefer(condition.Sources())
	}
	for _, wish := range m.invariants() {
		prefer(k.Where(wish))
	}
	prefer(m.Declared())
	return least(spare, bits, sp)
}

// invariants returns what the specs that speak of every reachable state ask of
// the labels of a state that only loops.
func (m *model) invariants() []ctl.Formula {
	var list []ctl.Formula
	for _, d := range m.Demands() {
		if f := d.Formula(); f.Op() == ctl.AG {
			list = append(list, onLoop(f))
		}
	}
	return list
}

// onLoop returns the propositional formula that f, in positive normal form,
// comes to in a state whose only successor is itself.
func onLoop(f ctl.Formula) ctl.Formula {
	plain := map[ctl.Formula]ctl.Formula{}
	for _, g := range f.Subformulas() {
		p, q := plain[g.Left()], plain[g.Right()]
		switch op := g.Op(); {
		case g.Propositional():
			plain[g] = g
		case op == ctl.AU || op == ctl.EU:
			plain[g] = q
		case op == ctl.AW || op == ctl.EW:
			plain[g] = ctl.Or(p, q)
		case op.Temporal():
			plain[g] = p
		default:
			plain[g] = ctl.Binary(op, p, q)
		}
	}
	return plain[f]
}
