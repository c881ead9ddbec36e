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
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

func abstractCommand() command {
	return command{
		name: "abstract", operands: []string{"MODEL"},
		summary: "show the abstraction (KMTS) and each refinement step",
		about: "Abstract groups the states of MODEL into blocks by the atoms of the specs, and splits blocks until\n" +
			"the specs are decided. A block must go to another if all its states can, and may if some can.\n" +
			"Where the model is too large for that, it hides variables, and says why it reveals each of the others.",
		examples: []example{
			{"abstract door.json", "the steps that decide the file's specs"},
			{"abstract lock.smv --only 1 --dot - | dot -Tsvg > kmts.svg", "a picture of the last step"},
		},
		define: func(flags *pflag.FlagSet) action {
			a := &abstractJob{}
			defineTargets(flags, &a.selection.Specs, &a.selection.LTL, &a.selection.Only)
			a.defineNoCount(flags)
			a.outputs.definePictures(flags, "the last KMTS")
			return a.define(flags, a.work)
		},
	}
}

type abstractJob struct {
	job
	selection symbolic.Selection
}

func (a *abstractJob) work(ctx context.Context, operands []string) (*outcome, error) {
	hidden := func(ctx context.Context, t smvText) (*outcome, error) {
		asked := symbolic.CheckOptions{Specs: a.selection.Specs, LTL: a.selection.LTL, Only: a.selection.Only, NoTrace: true}
		h, err := smv.Hide(ctx, t.Name, t.Data, t.options, smv.HideOptions{CheckOptions: asked, NeverWhole: true})
		if err != nil {
			return nil, err
		}
		v := view.NewHiding(h)
		if len(v.Specs) == 0 {
			return nil, errNoSpec(t.Name)
		}
		check := view.NewCheck(h.Report)
		check.Hiding = v.Hiding
		return a.outcome(v, h.Report.Model, checkPictures{h.Report, check}), nil
	}
	return a.answer(ctx, operands[0], paths{concrete: a.concrete, hidden: hidden, counts: a.json, searches: true})
}

func errNoSpec(model string) error {
	return fmt.Errorf("%s: there is no spec to abstract for; give one with --spec", model)
}

func (a *abstractJob) concrete(ctx context.Context, model symbolic.Model) (*outcome, error) {
	model, selected, err := a.selection.Apply(ctx, model)
	if err != nil {
		return nil, err
	}
	specs := model.Specs()
	selected = slices.DeleteFunc(selected, func(i int) bool { return specs[i].Skipped() })
	if len(selected) == 0 {
		return nil, errNoSpec(model.Name())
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
	if a.noCount {
		v.Reachable = view.Count{}
	}
	return a.outcome(v, model, abstractPictures{v}), nil
}

func (a *abstractJob) outcome(v *view.Abstraction, model symbolic.Model, pictures illustrator) *outcome {
	out := &outcome{
		status: verdictStatus(!slices.ContainsFunc(v.Specs, view.Spec.Fails)), object: v,
		tell: func(p *text.Printer) { p.Abstraction(v) },
	}
	a.addFiles(out, model, pictures)
	return out
}
