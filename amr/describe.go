package amr

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// describe measures a checked patch: what it cost, and what was lost.
func (r *run) describe(patch *symbolic.Patch, c problem.Candidate) *Fix {
	before, after := r.p.M, patch.Kripke
	edits, reachable := symbolic.Diff(before, after), symbolic.ReachableDiff(before, after)
	fix := &Fix{
		Patch: patch, Distance: edits.Size(), ReachableDistance: reachable.Size(), Abstract: c.Abstract,
		KeptStates:      new(big.Int).Sub(r.States, reachable.RemovedStates.Count()),
		KeptTransitions: new(big.Int).Sub(r.Transitions, reachable.Removed.Count()),
		LostValues:      lostValues(reachable.RemovedStates, after.Reachable(), before.Space()),
	}
	fix.States, fix.Transitions = size(after)
	cost := fix.ReachableDistance
	if r.p.CountEdits {
		cost = fix.Distance
	}
	fix.Optimal = cost.Cmp(r.LowerBound) == 0
	for _, op := range c.Operations {
		fix.Operations = append(fix.Operations, Operation{Text: op.Text, Edits: symbolic.Diff(op.Before, op.After)})
	}
	for _, spec := range r.Specs {
		holds := !spec.Skipped() && after.Holds(spec.Spec)
		fix.Holds, fix.Vacuous = append(fix.Holds, holds), append(fix.Vacuous, holds && after.Vacuous(spec.Spec))
		if !holds {
			continue
		}
		for _, premise := range r.p.LostPremises(after, spec.Spec) {
			fix.Warnings = append(fix.Warnings,
				fmt.Sprintf("%s now holds only because its premise %s cannot happen", spec.Text, premise))
		}
	}
	fix.Warnings = append(fix.Warnings, r.unchecked(edits)...)
	if r.caveat != "" {
		fix.Warnings = append(fix.Warnings, r.caveat)
	}
	return fix
}

// lostValues returns the enum values that occur in lost and not in kept.
func lostValues(lost, kept symbolic.States, sp *symbolic.Space) []symbolic.Assignment {
	var values []symbolic.Assignment
	for _, v := range sp.Variables() {
		if !v.Enumerated || v.Kind == symbolic.InputVariable || lost.IsEmpty() {
			continue
		}
		for code := range v.Size.Uint64() {
			with := sp.States(sp.Manager().FromRows(v.Bits, []uint64{code}))
			if !kept.Meets(with) && lost.Meets(with) {
				values = append(values, symbolic.Assignment{Variable: v, Value: v.Format(new(big.Int).SetUint64(code))})
			}
		}
	}
	return values
}

// unchecked warns of the skipped specs that the edits may have broken. Removal
// alone only takes paths away, so LTL specs survive it. PSL has branching
// operators too, which need not.
func (r *run) unchecked(e symbolic.Edits) []string {
	has := func(kind symbolic.SpecKind) bool {
		return slices.ContainsFunc(r.Specs, func(s SpecResult) bool { return s.Kind == kind && s.Skipped() })
	}
	var warnings []string
	onlyRemoves := e.Added.Or(e.Gained).IsEmpty() && e.Relabelled.IsEmpty()
	if has(symbolic.LTL) && !onlyRemoves {
		warnings = append(warnings, "the LTL specs are unchecked, and a repair that does more than remove transitions may break them")
	}
	if has(symbolic.PSL) && e.Size().Sign() > 0 {
		warnings = append(warnings, "the PSL specs are unchecked, and the repair may break them")
	}
	return warnings
}
