package amr

import (
	"context"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/hiding"
	"github.com/amr-bdd/amr-bdd/amr/internal/pose"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

// RepairHidden is Repair for an SMV text whose transition relation cannot be built.
// It searches the KMTS of [smv.Hide], with edits that read only what that shows, and
// checks the written text in three values.
//
// The result has no counts or distances, and its structures are abstract. No atom is
// relabelled, and nothing is proved minimal or impossible. If there is no repair to
// return, the error is [smv.ErrUndecided]; beside it is a result that says NotFound,
// if the search was made.
func RepairHidden(ctx context.Context, name string, data []byte, read smv.Options, options Options) (*Result, error) {
	if options.Strategy == Exact {
		return nil, smv.ErrUndecided
	}
	p := hiding.Problem{Name: name, Data: data, Options: read, Request: options.request()}
	a, err := p.Abstract(ctx)
	if err != nil {
		return nil, err
	}
	result, err := repairAbstraction(ctx, a, options)
	if err != nil {
		return nil, err
	}
	var roles []pose.Role
	for _, s := range result.Specs {
		roles = append(roles, pose.Role(s))
	}
	if err := hiding.Agrees(a, roles); err != nil {
		return nil, err
	}
	result.Hiding, result.Abstraction, result.States, result.Transitions, result.LowerBound = a, nil, nil, nil, nil
	if result.Fix == nil {
		result.Status, result.Attack, result.Alternatives = NotFound, nil, nil
		result.Reason, result.Hint = "the search found none that holds whatever the hidden variables are", ""
		return result, smv.ErrUndecided
	}
	for _, fix := range result.Alternatives {
		after, err := p.After(ctx, a, fix.Text, roles)
		if err != nil {
			return nil, err
		}
		*fix = Fix{
			Patch: fix.Patch, Holds: after.Holds, Vacuous: after.Vacuous, Abstract: true, Operations: fix.Operations,
			LostValues: fix.LostValues, Warnings: slices.Concat(after.Warnings, fix.Warnings),
		}
	}
	return result, nil
}

// repairAbstraction searches for a repair that is sure on the KMTS. Failing that, it
// hopes that the final check can find the data that an existential spec needs.
func repairAbstraction(ctx context.Context, a *smv.Abstraction, options Options) (*Result, error) {
	o, err := options.withDefaults(a.Model.Kripke())
	if err != nil {
		return nil, err
	}
	// Any new transition may lead to new concrete states.
	allow := o.Allow
	o.Allow.Relabel, o.Allow.Add = false, allow.Add && allow.States
	if o.Allow == (Allow{}) {
		return nil, smv.ErrUndecided
	}
	result, err := repair(ctx, a.Model, o)
	if o.hopeful = true; err == nil && result.Fix == nil {
		result, err = repair(ctx, a.Model, o)
	}
	return result, err
}
