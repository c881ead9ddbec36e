package problem

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/ltl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

func (p *Problem) linearDemand(f ctl.Formula) Demand {
	d, compassion := Demand{linear: f}, len(p.M.Compassion()) > 0
	// Under compassion a live state may have no fair path, and then nothing follows.
	if d.Initial, d.Paths = ltl.Split(f, compassion, p.OfStep); d.Paths != nil && !compassion {
		d.implied = ltl.Weaker(d.Paths[0], p.OfStep)
		for _, g := range d.Paths[1:] {
			d.implied = ctl.And(d.implied, ltl.Weaker(g, p.OfStep))
		}
	}
	return d
}

// OfStep reports whether an atom reads the inputs or the next state.
func (p *Problem) OfStep(atom string) bool { return !p.M.StepLabel(atom).IsZero() }

// Linear returns an LTL formula as a spec.
func Linear(f ctl.Formula) symbolic.Spec { return symbolic.Spec{Kind: symbolic.LTL, Formula: f} }

// Possibly returns the initial states of k with a fair path that satisfies an LTL formula.
func Possibly(k *symbolic.Kripke, f ctl.Formula) symbolic.States {
	return k.Violations(Linear(ctl.Not(f)))
}

// OnPaths returns an LTL formula that specs imply of each fair path from an initial
// state. It is zero unless one of them asks something that CTL cannot say.
func (p *Problem) OnPaths(specs []symbolic.Spec) ctl.Formula {
	all, needed := ctl.True(), false
	for _, spec := range specs {
		d := p.Demand(spec)
		if needed = needed || d.Paths != nil; !d.linear.IsZero() {
			all = ctl.And(all, d.linear)
		} else if f := d.Formula(); f.Op() == ctl.AG && f.Left().Propositional() {
			all = ctl.And(all, ctl.Unary(ctl.G, f.Left()))
		}
	}
	if !needed {
		return ctl.Formula{}
	}
	return all
}

// Compassionate reports whether compassion bears on some spec.
func (p *Problem) Compassionate() bool {
	return len(p.M.Compassion()) > 0 && slices.ContainsFunc(p.Demands(), func(d Demand) bool { return d.Paths != nil })
}

// Fair returns the states of k with a path that is fair for all the specs.
func (p *Problem) Fair(k *symbolic.Kripke) symbolic.States {
	if !p.Compassionate() {
		return k.Live()
	}
	return k.Live().Minus(k.Sat(ctl.Unary(ctl.G, ctl.False())))
}
