package symbolic

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
)

// Vacuous reports whether a spec says less of k than it seems to: there is no
// state for it to start from, or the premise of one of its implications is never true.
func (k *Kripke) Vacuous(spec Spec) bool {
	return !k.canStart(spec) || len(k.VacuousPremises(spec)) > 0 || k.falseAtFirst(spec) || k.idle(spec)
}

// idle reports whether no reachable state can meet the premise of a spec on steps.
func (k *Kripke) idle(spec Spec) bool {
	return !spec.Premise.IsZero() && spec.Premise.From(k.Reachable()).IsEmpty()
}

// canStart reports whether a spec ranges over some initial state.
func (k *Kripke) canStart(spec Spec) bool {
	return !k.initial.IsEmpty() && (!spec.onFairPaths() || k.property(spec).starts(ctl.True()))
}

// falseAtFirst reports whether a spec is p -> q, with p true in no state that it
// starts from or, in LTL, on no fair path.
func (k *Kripke) falseAtFirst(spec Spec) bool {
	f := spec.Formula
	return !f.IsZero() && f.Op() == ctl.OpImplies && (f.Left().Propositional() || f.Linear()) && !k.property(spec).starts(f.Left())
}

// VacuousPremises returns the premises of a spec's implications that are true
// in no reachable state over which the spec ranges.
func (k *Kripke) VacuousPremises(spec Spec) []ctl.Formula {
	if spec.Formula.IsZero() {
		return nil
	}
	p := k.property(spec)
	var premises []ctl.Formula
	for _, f := range spec.Formula.Subformulas() {
		if f.Op() == ctl.OpImplies && !slices.Contains(premises, f.Left()) && !p.happens(f.Left()) {
			premises = append(premises, f.Left())
		}
	}
	return premises
}
