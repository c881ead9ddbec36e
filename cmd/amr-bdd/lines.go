package main

import (
	"context"

	"github.com/spf13/pflag"

	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/view"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

func (j *job) defineLines(flags *pflag.FlagSet) {
	flags.BoolVar(&j.lines, "lines", false, "name, in each step of a counterexample, the lines of the branches that fired")
}

// wantsLines reports whether any output shows the lines of a trace's steps.
func (j *job) wantsLines() bool { return j.lines || j.json || j.outputs.report != "" }

// addLines gives the steps of a model's traces their lines, if an output shows them.
func (j *job) addLines(ctx context.Context, model symbolic.Model, traces []*view.Trace) {
	if j.wantsLines() {
		view.AddLines(ctx, model, traces, j.lines)
	}
}
