package symbolic

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/ltl"
)

// linear asks an LTL formula of each fair path from an initial state. The
// conjuncts that have a twin in CTL are checked as that, and each of the rest in
// a product with its tableau.
type linear struct {
	twin branching
	rest []ctl.Formula
}

func (k *Kripke) linear(f ctl.Formula) linear {
	twin, rest := ltl.Split(f, len(k.compassion) > 0, func(atom string) bool { return !k.StepLabel(atom).IsZero() })
	return linear{branching{k, twin}, rest}
}

func (k *Kripke) readsSteps(f ctl.Formula) bool {
	return len(k.stepLabels) > 0 && slices.ContainsFunc(f.Atoms(), func(atom string) bool { return !k.stepLabels[atom].IsZero() })
}

func (p linear) hasTwin() bool { return !p.twin.f.IsZero() }

func (p linear) violations() States {
	k := p.twin.k
	bad := k.sp.NoStates()
	if p.hasTwin() {
		bad = p.twin.violations()
	}
	for _, f := range p.rest {
		if bad != k.initial {
			bad = bad.Or(k.refutation(f).starts)
		}
	}
	return bad
}

func (p linear) culprits() (States, bool) {
	if len(p.rest) == 0 {
		return p.twin.culprits()
	}
	return p.violations(), false
}

// sat returns the live states of within from which, as from an initial one,
// every fair path satisfies the formula.
func (p linear) sat(within States) States {
	k := p.twin.k
	good := within.And(k.Live())
	if p.hasTwin() {
		good = good.And(k.Sat(p.twin.f))
	}
	for _, f := range p.rest {
		good = good.Minus(k.product(ltl.Not(f), good).starts)
	}
	return good
}

func (p linear) satisfying() States { return p.sat(p.twin.k.Reachable()) }

func (p linear) counterexample() *Trace {
	if p.hasTwin() {
		if t := p.twin.counterexample(); t != nil {
			for i, fact := range t.Facts {
				t.Facts[i].Formula = ltl.OfTwin(fact.Formula)
			}
			return t
		}
	}
	for _, f := range p.rest {
		if r := p.twin.k.refutation(f); !r.starts.IsEmpty() {
			return r.run()
		}
	}
	return nil
}

func (p linear) witness() *Trace { return nil }

// happens looks at the start first, where an assumption has to be tried anyway.
func (p linear) happens(f ctl.Formula) bool {
	return !f.Propositional() && p.starts(f) || p.starts(ctl.Unary(ctl.F, f))
}

func (p linear) starts(f ctl.Formula) bool {
	bad, _ := p.twin.k.linear(ltl.Not(f)).culprits()
	return !bad.IsEmpty()
}

// value leaves to the concrete structure what has no twin.
func (p linear) value(m *KMTS) Value {
	v := Value{m.Set(), m.all}
	if p.hasTwin() {
		v = p.twin.value(m)
	}
	if len(p.rest) > 0 {
		v.Surely = m.Set()
	}
	return v
}

func (p linear) blame(x *failureSearch, at Blocks) {
	if p.hasTwin() {
		p.twin.blame(x, at)
	}
}
