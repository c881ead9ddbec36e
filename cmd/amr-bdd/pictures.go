package main

import (
	"context"
	"slices"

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
