package main

import (
	"context"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/page"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/picture"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/view"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

type checkPictures struct {
	report *symbolic.Report
	view   *view.Check
}

// draw draws the model for the first spec that has a trace, or else for all.
func (c checkPictures) draw(bool) drawing {
	verdicts := c.report.Verdicts
	i := slices.IndexFunc(verdicts, func(v symbolic.Verdict) bool { return v.Fails() })
	if i < 0 {
		i = slices.IndexFunc(verdicts, func(v symbolic.Verdict) bool { return v.Trace != nil })
	}
	var run picture.Run
	if i >= 0 {
		run, verdicts = picture.Run{Spec: verdicts[i].Number, Witness: verdicts[i].Holds, Trace: verdicts[i].Trace}, verdicts[i:i+1]
	}
	if c.report.Model.Kripke().Abstract() {
		run.Trace = nil // it has the hidden variables too
	}
	var specs []symbolic.Spec
	for _, v := range verdicts {
		specs = append(specs, v.Spec)
	}
	return drawing{before: picture.Model(c.report.Model.Kripke(), specs, run)}
}

func (c checkPictures) page(ctx context.Context, d drawing) ([]byte, error) {
	return page.Check(ctx, c.view, d.before)
}

type abstractPictures struct{ view *view.Abstraction }

func (a abstractPictures) draw(bool) drawing {
	return drawing{before: picture.KMTS(a.view.Steps[len(a.view.Steps)-1])}
}

func (a abstractPictures) page(ctx context.Context, _ drawing) ([]byte, error) {
	return page.Abstraction(ctx, a.view)
}

type repairPictures struct {
	result *amr.Result
	view   *view.Repair
}

// targets lists the targets that failed, or all if none did.
func (r repairPictures) targets() []symbolic.Spec {
	var targets []symbolic.Spec
	for _, s := range r.result.Specs {
		if s.Target && !s.Skipped() && (!s.Held || r.result.Status == amr.Holds) {
			targets = append(targets, s.Spec)
		}
	}
	return targets
}

// draw draws the model with its first counterexample and, if there is one, the
// repair.
func (r repairPictures) draw(forPage bool) (d drawing) {
	var run picture.Run
	if i := slices.IndexFunc(r.view.Specs, func(s view.RepairedSpec) bool { return s.Run != nil }); i >= 0 {
		run = picture.Run{Spec: i + 1, Trace: r.view.Specs[i].Run}
	}
	if r.result.Status == amr.Repaired {
		d.before, d.after = picture.Repair(r.result.Model.Kripke(), r.result.Fix.Kripke, r.targets(), run)
	} else {
		d.before = picture.Model(r.result.Model.Kripke(), r.targets(), run)
	}
	if forPage && r.result.Abstraction != nil {
		d.rounds = view.Rounds(r.result.Model, r.targets(), r.result.Abstraction)
	}
	return d
}

func (r repairPictures) page(ctx context.Context, d drawing) ([]byte, error) {
	return page.Repair(ctx, page.Story{Repair: r.view, Before: d.before, After: d.after, Rounds: d.rounds})
}
