package main

import (
	"context"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/files"
	"github.com/amr-bdd/amr-bdd/internal/budget"
	"github.com/amr-bdd/amr-bdd/internal/progress"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

// secondOrder is the schedule of the second variable order. It gets half the work,
// so that it seldom keeps the first waiting and costs little on one core.
var secondOrder = schedule{lead: 1_000_000, slice: 500_000, turn: 250_000}

// A race is a search for the reachable states in the second order, beside the first.
// Its goroutine is asked only at fixed points of the first's work, so the winner
// does not depend on the number of cores.
type race struct {
	task *budget.Task
	// memory ends if the first order needs the room.
	memory context.Context
	// explored is the model in the second order, once its states are known.
	explored *smv.Model
	// next is the work of the first order after which the second has its next turn.
	next      int64
	over, won bool
}

// inEitherOrder does a command's work on a model. If the reachable states of an SMV
// model come much sooner in the second order, it starts again in that. The second
// order's search runs under outer, so that its work is not counted as that of ctx.
func (j *job) inEitherOrder(ctx, outer context.Context, in files.Input, options smv.Options, work modelWork) (*outcome, error) {
	first := func(ctx context.Context) (*outcome, error) {
		model, err := j.parse(ctx, in, options)
		if err != nil {
			return nil, err
		}
		return work(ctx, model)
	}
	if isJSON(in) || options.Order != nil {
		return first(ctx)
	}
	memory, release := bdd.WithSpareMemory(progress.With(outer, nil))
	r := &race{memory: memory, next: secondOrder.lead}
	r.task = budget.NewTask(memory, func(ctx context.Context) { r.explored = exploreInSecondOrder(ctx, in, options) })
	out, err := func() (*outcome, error) {
		defer release()
		defer r.task.Stop()
		watched, cancel := context.WithCancel(ctx)
		defer cancel()
		return first(budget.Watch(watched, func(work int64) {
			if r.interject(ctx, work); r.won {
				cancel()
			}
		}))
	}()
	if r.won {
		progress.Phase(ctx, "") // the first order was stopped in its phase
		return work(ctx, r.explored)
	}
	return out, err
}

// A modelWork is the work of a command on a model that has been read.
type modelWork func(context.Context, symbolic.Model) (*outcome, error)

// interject takes the result of the second order's last turn and gives it another, if
// that is due after so much work of the first.
func (r *race) interject(ctx context.Context, work int64) {
	switch {
	case r.over:
	case !exploring(progress.From(ctx).Status()):
		r.task.Stop()
		r.over, r.explored = true, nil
	case work >= r.next:
		turns := 1 + (work-r.next)/secondOrder.slice
		r.next += turns * secondOrder.slice
		if r.over = r.task.Wait(); !r.over {
			r.task.Grant(turns * secondOrder.turn)
		} else if r.won = r.explored != nil && r.memory.Err() == nil; !r.won {
			r.explored = nil
		}
	}
}

// exploring reports whether the reachable states have yet to be found.
func exploring(s progress.Status) bool {
	return s.Phase == "reach" || !slices.ContainsFunc(s.Phases, func(p progress.PhaseTime) bool { return p.Name == "reach" })
}

// exploreInSecondOrder returns nil if there is no second order, or if it fails: the
// first reports any error in the model.
func exploreInSecondOrder(ctx context.Context, in files.Input, options smv.Options) *smv.Model {
	if options.Order = smv.SecondOrder(ctx, in.Name, in.Data); options.Order == nil {
		return nil
	}
	model, err := smv.Read(ctx, in.Name, in.Data, options)
	if err != nil {
		return nil
	}
	if k := model.Kripke(); k.Space().Run(ctx, func() error { k.Reachable(); return nil }) != nil {
		return nil
	}
	return model
}
