package view

import (
	"context"
	"slices"

	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/internal/english"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// AddLines gives each step of a model's traces the lines of the branches that fired
// in it. It does nothing for a model without branches or with hidden variables, and
// stops when ctx ends.
func AddLines(ctx context.Context, model symbolic.Model, traces []*Trace, inText bool) {
	traces = slices.DeleteFunc(traces, func(t *Trace) bool { return t == nil })
	editable, ok := model.(edit.Editable)
	if !ok || len(traces) == 0 || model.Kripke().Abstract() {
		return
	}
	text, lineOf := editable.Text(), map[int]int{}
	_ = model.Kripke().Space().Run(ctx, func() error { // the only error is the end of ctx
		for _, t := range traces {
			t.LinesInText = inText
			for i, step := range t.run.Steps {
				lines := []int{}
				for _, branch := range text.Fired(step) {
					if lineOf[branch.Start] == 0 {
						lineOf[branch.Start], _ = text.File().Position(branch.Start)
					}
					lines = append(lines, lineOf[branch.Start])
				}
				t.Steps[i+1].Lines = slices.Compact(lines)
			}
		}
		return nil
	})
}

// Fired spells the lines of a step, or is empty.
func (s Step) Fired() string {
	if len(s.Lines) == 0 {
		return ""
	}
	return english.Lines(s.Lines)
}

// Traces lists those of a check. Some may be nil.
func (c *Check) Traces() []*Trace {
	traces := []*Trace{c.Deadlock}
	for _, s := range c.Specs {
		traces = append(traces, s.Counterexample, s.Witness)
	}
	return traces
}

// Traces lists those of the model before the repair. Some may be nil.
func (r *Repair) Traces() []*Trace { return append(counterexamples(r.Specs), r.Attack) }

// Traces lists those of the model before the fix. Some may be nil.
func (f *Fix) Traces() []*Trace { return counterexamples(f.Specs) }

func counterexamples(specs []RepairedSpec) (traces []*Trace) {
	for _, s := range specs {
		traces = append(traces, s.Counterexample)
	}
	return traces
}
