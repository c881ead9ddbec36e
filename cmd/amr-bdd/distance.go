package main

import (
	"context"

	"github.com/spf13/pflag"

	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/text"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/view"
	"github.com/amr-bdd/amr-bdd/internal/progress"
)

func distanceCommand() command {
	return command{
		name: "distance", operands: []string{"A", "B"},
		summary: "count the edits between two models",
		about: "Distance counts the states and transitions added or removed, and the states relabelled, from A to B.\n" +
			"The reachable distance also charges for each state that is cut off, and for its transitions.",
		examples: []example{{"distance lock.smv fixed.smv", "what a repair, or a fix by hand, has changed"}},
		define: func(flags *pflag.FlagSet) action {
			j := &job{}
			return j.define(flags, j.distance)
		},
	}
}

func (j *job) distance(ctx context.Context, paths []string) (*outcome, error) {
	a, b, err := j.loadPair(ctx, paths[0], paths[1])
	if err != nil {
		return nil, err
	}
	defer progress.Phase(ctx, "distance")()
	var v *view.Distance
	if err := a.Kripke().Space().Run(ctx, func() error { v = view.NewDistance(a, b); return nil }); err != nil {
		return nil, err
	}
	out := &outcome{object: v, tell: func(p *text.Printer) { p.Distance(v) }}
	j.addOrder(out, a)
	return out, nil
}
