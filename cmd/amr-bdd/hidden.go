package main

import (
	"context"
	"errors"
	"slices"

	"github.com/spf13/pflag"

	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/files"
	"github.com/amr-bdd/amr-bdd/internal/budget"
	"github.com/amr-bdd/amr-bdd/internal/progress"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

func (j *job) defineNoCount(flags *pflag.FlagSet) {
	flags.BoolVar(&j.noCount, "no-count", false, "count no states, so that variables may be hidden at once")
}

// An smvText is a model that has yet to be read.
type smvText struct {
	files.Input
	options smv.Options
	// data says that the model has wide variables that are worth hiding.
	data bool
}

// Paths are the two ways in which a command can answer.
type paths struct {
	concrete modelWork
	// hidden gives up with smv.ErrUndecided. Beside an error it may have a partial outcome.
	hidden func(context.Context, smvText) (*outcome, error)
	// counts says that the output has figures that only the concrete model can give.
	counts bool
	// searches says that the paths go on after they have checked the model, and may
	// come to different results. The figures are then counted for the one that wins.
	searches bool
}

// A schedule says how the paths take turns, in units of package budget: the
// concrete one leads, and then gets a slice for each turn of the other.
type schedule struct{ lead, slice, turn int64 }

var (
	uncounted = schedule{lead: 1_000_000, slice: 1_000_000, turn: 2_000_000}
	withData  = schedule{lead: 5_000_000, slice: 1_000_000, turn: 30_000_000}
	// Without data the concrete path is the likelier to finish first.
	withoutData = schedule{lead: 100_000_000, slice: 20_000_000, turn: 5_000_000}
)

const (
	// searchLead is the lead of a concrete search, once the model has been checked.
	searchLead = 100_000_000
	// patience is what the concrete path has to show that it stands a chance, once the
	// hidden one has ended without an answer.
	patience = 100_000_000
)

// A contest is one run of both paths.
type contest struct {
	paths
	text    smvText
	noCount bool
	// The hidden path's task, and what it has come to.
	task  *budget.Task
	out   *outcome
	err   error
	ended bool
	// next is the concrete work after which the task has its next turn.
	next   int64
	sized  bool
	cancel context.CancelFunc
}

// answer reads the model at a path, and takes the concrete path. If that proves
// costly, the one with hidden variables takes turns with it, and the first to finish wins.
func (j *job) answer(ctx context.Context, path string, p paths) (*outcome, error) {
	in, options, err := j.read(ctx, path)
	if err != nil {
		return nil, err
	}
	concrete := func(watched context.Context) (*outcome, error) {
		return j.inEitherOrder(watched, ctx, in[0], options, p.concrete)
	}
	if isJSON(in[0]) {
		return concrete(ctx)
	}
	p.counts = p.counts && !j.noCount
	j.counting.Store(p.counts)
	c := &contest{paths: p, text: smvText{Input: in[0], options: options}, noCount: j.noCount, err: smv.ErrUndecided}
	// The tracker has the phases of one computation.
	c.task = budget.NewTask(progress.With(ctx, nil), func(ctx context.Context) { c.out, c.err = p.hidden(ctx, c.text) })
	watched, cancel := context.WithCancel(budget.Watch(ctx, func(work int64) { c.interject(ctx, work) }))
	c.cancel = cancel
	out, err := func() (*outcome, error) {
		defer c.task.Stop()
		defer cancel()
		return concrete(watched)
	}()
	switch {
	case err == nil || ctx.Err() == nil && !errors.Is(err, context.Canceled):
		return out, err
	case ctx.Err() != nil && c.out != nil && (out == nil || c.err == nil):
		return c.out, err
	case ctx.Err() != nil:
		return out, err
	case c.err == nil && p.counts:
		defer progress.Phase(ctx, "count")()
		return c.out, count(ctx, c.text, c.out)
	default:
		return c.out, c.err
	}
}

// interject gives the hidden path its turn, if that is due after so much concrete work.
func (c *contest) interject(ctx context.Context, work int64) {
	const never = 1 << 62
	if work < c.next {
		return
	}
	if c.next = never; c.ended { // it has no answer, and the other has had its time
		if c.searches && checking(ctx) {
			c.err = nil // it is an answer that the search found nothing
			c.cancel()
		} else if progress.From(ctx).Status().Phase == "read" {
			c.cancel()
		}
		return
	}
	s, ok := c.schedule(ctx, work)
	switch {
	case !ok:
	case work < s.lead:
		c.next = s.lead
	default:
		leave := progress.Phase(ctx, "hide")
		c.ended = c.task.Resume(s.turn)
		leave()
		switch undecided := errors.Is(c.err, smv.ErrUndecided); {
		case !c.ended:
			c.next = work + s.slice - (work-s.lead)%s.slice
		case undecided && c.out != nil && c.text.data && (c.searches || c.noCount):
			c.next = work + patience
		case !undecided && (c.err != nil || !c.counts || c.searches):
			c.cancel()
		}
	}
}

// checking reports whether the concrete path has yet to get as far as a search.
func checking(ctx context.Context) bool {
	return slices.Contains(beforeSearch, progress.From(ctx).Status().Phase)
}

// beforeSearch are the phases that hidden variables can spare, or that only count.
var beforeSearch = []string{"read", "reach", "check", "hide", "count"}

// schedule returns the one that applies after some work, if the paths are to take turns.
func (c *contest) schedule(ctx context.Context, work int64) (schedule, bool) {
	s := withData
	if c.noCount {
		s = uncounted
	}
	if work < s.lead {
		return s, true
	}
	if !c.sized {
		c.sized, c.text.data = true, smv.HasData(ctx, c.text.Name, c.text.Data)
	}
	switch {
	case c.noCount && c.text.data:
		s.turn = withData.turn
	case c.noCount:
	case !c.text.data:
		return withoutData, !c.counts && !c.searches
	case c.searches && !checking(ctx):
		s.lead = searchLead
	}
	return s, true
}
