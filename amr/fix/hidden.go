package fix

import (
	"context"
	"errors"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/amr/internal/hiding"
	"github.com/amr-bdd/amr-bdd/amr/internal/pose"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

// FindHidden is Find for an SMV text whose transition relation cannot be built, as
// [amr.RepairHidden] is Repair. It edits what assigns or constrains the visible
// variables, and new text reads only those and the unknowns.
//
// If there is no fix to return, the error is [smv.ErrUndecided]; beside it is a result
// that says NotFound, if the search was made.
func FindHidden(ctx context.Context, name string, data []byte, read smv.Options, options Options) (*Result, error) {
	p := hiding.Problem{Name: name, Data: data, Options: read, Request: options.request(), Show: options.At}
	a, err := p.Abstract(ctx)
	if err != nil {
		return nil, err
	}
	result, err := find(ctx, a.Model, options, func(r *run, _ symbolic.Model, o amr.Options) (*amr.Result, error) {
		patch, err := amr.RepairHidden(ctx, name, data, read, o)
		switch {
		case !errors.Is(err, smv.ErrUndecided), patch == nil && r.failing == 0:
			return patch, err
		case patch == nil:
			return &amr.Result{Status: amr.NotFound, Reason: "none passed its final check", Model: r.Model, Specs: r.Specs}, nil
		}
		return patch, nil
	})
	if err != nil {
		return nil, err
	}
	h := hidden{p, a, result, nil}
	for _, s := range result.Specs {
		h.roles = append(h.roles, pose.Role(s))
	}
	if err := errors.Join(hiding.Agrees(a, h.roles), h.judge(ctx)); err != nil {
		return nil, err
	}
	if result.Hiding, result.States, result.Transitions = a, nil, nil; result.Fix == nil {
		return result, smv.ErrUndecided
	}
	return result, nil
}

// hidden is the result of a search on an abstraction.
type hidden struct {
	problem hiding.Problem
	before  *smv.Abstraction
	*Result
	roles []pose.Role
}

// judge replaces all that the search took from the may-transitions by what is so of
// each text. It drops the alternatives of which that is not known.
func (h hidden) judge(ctx context.Context) error {
	if h.Fix != nil {
		h.Fix.Figures = nil
		if err := h.check(ctx, h.Fix, h.roles); err != nil {
			return err
		}
	}
	h.Alternatives = slices.DeleteFunc(h.Alternatives, func(f *Fix) bool { return f != h.Fix && h.check(ctx, f, h.roles) != nil })
	for _, f := range h.Alternatives {
		if f.Figures = nil; f.Contrast != nil {
			f.Contrast = h.confirm(ctx, f)
		}
	}
	if h.TradeOff != nil {
		failed := slices.Clone(h.roles)
		for i, role := range failed {
			failed[i].Target, failed[i].Kept = role.Target && !role.Held, false
		}
		if h.check(ctx, h.TradeOff, failed) != nil {
			h.TradeOff = nil
		}
	}
	return context.Cause(ctx)
}

func (h hidden) check(ctx context.Context, f *Fix, roles []pose.Role) error {
	if f.Method == Patch {
		return nil // it has been through this
	}
	after, err := h.problem.After(ctx, h.before, f.Text, roles)
	f.Holds, f.Vacuous, f.Warnings = after.Holds, after.Vacuous, slices.Concat(f.Warnings, after.Warnings)
	return err
}

// confirm returns the contrast of an alternative with a real run, or nil if it has none.
func (h hidden) confirm(ctx context.Context, f *Fix) *Contrast {
	c := *f.Contrast
	for _, other := range []*Fix{h.Alternatives[0], f} {
		ask := smv.HideOptions{CheckOptions: symbolic.CheckOptions{Specs: []string{c.Spec}, Witness: true}}
		a, err := smv.Hide(ctx, h.problem.Name, other.Text, h.problem.Options, ask)
		if err != nil || a.Report.Verdicts[0].Holds != (other != f) {
			return nil
		}
		if c.OfFirst == (other != f) {
			c.Run = a.Report.Verdicts[0].Trace
		}
	}
	if c.Run != nil {
		c.Run.Facts = nil
	}
	return &c
}
