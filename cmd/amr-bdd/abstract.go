package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/pflag"

	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/text"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/view"
	"github.com/amr-bdd/amr-bdd/internal/progress"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

func abstractCommand() command {
	return command{
		name: "abstract", operands: []string{"MODEL"},
		summary: "show the abstraction (KMTS) and each refinement step",
		about: "Abstract groups the states of MODEL into blocks by the atoms of the specs, and splits blocks until\n" +
			"the specs are decided. A block must go to another if all its states can, and may if some can.",
		examples: []example{
			{"abstract door.json", "the steps that decide the file's specs"},
			{"abstract lock.smv --only 1 --dot - | dot -Tsvg > kmts.svg", "a picture of the last step"},
		},
		define: func(flags *pflag.FlagSet) action {
			a := &abstractJob{}
			defineTargets(flags, &a.selection.Specs, &a.selection.LTL, &a.selection.Only)
			a.outputs.definePictures(flags, "the last KMTS")
			return a.define(flags, a.work)
		},
	}
}

type abstractJob struct {
	job
	selection symbolic.Selection
}

func (a *abstractJob) work(ctx context.Context, paths []string) (*outcome, error) {
	model, err := a.load(ctx, paths[0])
	if err != nil {
		return nil, err
	}
	model, selected, err := a.selection.Apply(ctx, model)
	if err != nil {
		return nil, err
	}
	specs := model.Specs()
	selected = slices.DeleteFunc(selected, func(i int) bool { return specs[i].Skipped() })
	if len(selected) == 0 {
		return nil, fmt.Errorf("%s: there is no spec to abstract for; give one with --spec", model.Name())
	}
	var targets []symbolic.Spec
	for _, i := range selected {
		targets = append(targets, specs[i])
	}
	refinement, err := symbolic.Abstract(ctx, model.Kripke(), targets, nil)
	if err != nil {
		return nil, err
	}
	defer progress.Phase(ctx, "report")()
	v := view.NewAbstraction(model, selected, refinement)
	out := &outcome{
		status: verdictStatus(!slices.Contains(refinement.Holds, false)), object: v,
		tell: func(p *text.Printer) { p.Abstraction(v) },
	}
	a.addFiles(out, model, abstractPictures{v})
	return out, nil
}
