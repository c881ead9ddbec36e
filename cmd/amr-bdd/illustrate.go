package main

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/limit"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/picture"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/view"
	"github.com/amr-bdd/amr-bdd/internal/progress"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// An illustrator makes a command's --dot picture and its --report page.
type illustrator interface {
	// draw does all the work on BDDs, and may be stopped.
	draw(forPage bool) drawing
	// page does none, and takes an empty drawing too.
	page(ctx context.Context, d drawing) ([]byte, error)
}

// A drawing is a model's picture, that of its repair if it has one, and the
// refinements that decided its specs.
type drawing struct {
	before, after *picture.Graph
	rounds        []view.Round
}

// addFiles adds to an outcome the order, the picture and the page, as asked.
func (j *job) addFiles(out *outcome, model symbolic.Model, pictures illustrator) {
	j.addOrder(out, model)
	if j.outputs.dot != "" || j.outputs.report != "" {
		out.pictures, out.space = pictures, model.Kripke().Space()
	}
}

// illustrate adds the picture and the page to a finished outcome, in what is left
// of the time. Only an interrupt costs the result: a picture that hits a limit is
// left out, with a warning.
func (j *job) illustrate(ctx context.Context, out *outcome, spent time.Duration) error {
	defer progress.Phase(ctx, "draw")()
	limited := ctx
	if j.limits.Time > 0 {
		const leastTime = 250 * time.Millisecond // enough for most pictures, and within the second past --timeout
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, max(j.limits.Time-spent, leastTime))
		defer cancel()
	}
	d, err := limit.Run(limited, limit.Limits{Memory: j.limits.Memory}, func(ctx context.Context) (drawing, error) {
		var d drawing
		err := out.space.Run(ctx, func() error { d = out.pictures.draw(j.outputs.report != ""); return nil })
		return d, err
	})
	switch common := out.object.Shared(); {
	case errors.Is(err, limit.ErrInterrupted):
		return err
	case err != nil:
		common.Warnings = append(common.Warnings, "no picture was drawn: "+cmp.Or(j.stoppedBy(err), err.Error()))
	case j.outputs.dot != "":
		out.drawn = append(out.drawn, file{j.outputs.dot, cmp.Or(d.after, d.before).DOT()})
	}
	if j.outputs.report == "" {
		return nil
	}
	html, err := out.pictures.page(limited, d)
	out.drawn = append(out.drawn, file{j.outputs.report, html})
	return cmp.Or(context.Cause(ctx), err)
}
