package symbolic

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
)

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
