package main

import (
	"cmp"
	"context"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/page"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/picture"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/view"
	"github.com/amr-bdd/amr-bdd/internal/progress"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// An illustrator makes a command's --dot picture and its --report page.
type illustrator interface {
	graph() *picture.Graph
	page(ctx context.Context) ([]byte, error)
}

// addFiles adds to an outcome the order, the picture and the page, as asked.
func (j *job) addFiles(ctx context.Context, out *outcome, model symbolic.Model, pictures illustrator) error {
	j.addOrder(out, model)
	if j.outputs.dot == "" && j.outputs.report == "" {
		return nil
	}
	defer progress.Phase(ctx, "draw")()
	if j.outputs.dot != "" {
		out.files = append(out.files, file{j.outputs.dot, pictures.graph().DOT()})
	}
	if j.outputs.report == "" {
		return nil
	}
	html, err := pictures.page(ctx)
	out.files = append(out.files, file{j.outputs.report, html})
	return err
}

type checkPictures struct {
	report *symbolic.Report
	view   *view.Check
}

// graph draws the model for the first spec that has a trace, or else for all.
func (c checkPictures) graph() *picture.Graph {
	verdicts := c.report.Verdicts
	i := slices.IndexFunc(verdicts, func(v symbolic.Verdict) bool { return v.Fails() })
	if i < 0 {
		i = slices.IndexFunc(verdicts, func(v symbolic.Verdict) bool { return v.Trace != nil })
	}
	var run picture.Run
	if i >= 0 {
		run, verdicts = picture.Run{Spec: verdicts[i].Number, Witness: verdicts[i].Holds, Trace: verdicts[i].Trace}, verdicts[i:i+1]
	}
	var specs []symbolic.Spec
	for _, v := range verdicts {
		specs = append(specs, v.Spec)
	}
	return picture.Model(c.report.Model.Kripke(), specs, run)
}

func (c checkPictures) page(ctx context.Context) ([]byte, error) {
	return page.Check(ctx, c.view, c.graph())
}

type abstractPictures struct{ view *view.Abstraction }

func (a abstractPictures) graph() *picture.Graph {
	return picture.KMTS(a.view.Steps[len(a.view.Steps)-1])
}

func (a abstractPictures) page(ctx context.Context) ([]byte, error) {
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

// graphs draws the model with its first counterexample and, if there is one,
// the repair.
func (r repairPictures) graphs() (before, after *picture.Graph) {
	var run picture.Run
	if i := slices.IndexFunc(r.view.Specs, func(s view.RepairedSpec) bool { return s.Run != nil }); i >= 0 {
		run = picture.Run{Spec: i + 1, Trace: r.view.Specs[i].Run}
	}
	if r.result.Status != amr.Repaired {
		return picture.Model(r.result.Model.Kripke(), r.targets(), run), nil
	}
	return picture.Repair(r.result.Model.Kripke(), r.result.Fix.Kripke, r.targets(), run)
}

func (r repairPictures) graph() *picture.Graph {
	before, after := r.graphs()
	return cmp.Or(after, before)
}

func (r repairPictures) page(ctx context.Context) ([]byte, error) {
	story := page.Story{Repair: r.view, Patch: patch(r.result)}
	story.Before, story.After = r.graphs()
	if r.result.Abstraction != nil {
		story.Rounds = view.Rounds(r.result.Model, r.targets(), r.result.Abstraction)
	}
	return page.Repair(ctx, story)
}
