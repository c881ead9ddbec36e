package amr

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/amr-bdd/amr-bdd/amr/internal/best"
	"github.com/amr-bdd/amr-bdd/amr/internal/exact"
	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/amr/internal/refusal"
	"github.com/amr-bdd/amr-bdd/internal/english"
)

// ErrTooLarge is wrapped by the error with which Exact refuses a model. That
// error names the size.
var ErrTooLarge = exact.ErrTooLarge

// minimize improves on the known repairs with the SAT solver, and raises the
// lower bound. If there is no repair, it has set the status.
func (r *run) minimize(ctx context.Context, known []problem.Candidate) ([]problem.Candidate, error) {
	var cheapest *problem.Candidate
	if len(known) > 0 {
		cheapest = new(slices.MinFunc(known, problem.ByCost))
	}
	newStates := max(0, cmp.Or(r.options.MaxNewStates, DefaultMaxNewStates))
	early, cancel := leaveTimeToWrite(ctx)
	defer cancel()
	out, err := exact.Solve(early, r.p, cheapest, exact.Options{
		MaxNewStates: newStates, Alternatives: r.options.Alternatives, LowerBound: int(r.LowerBound.Int64()),
	})
	if err != nil {
		return nil, err
	}
	// Among equals the known repairs come first, since they were chosen to read well.
	found := slices.Concat(known, out.Repairs)
	slices.SortStableFunc(found, problem.ByCost)
	if r.options.Alternatives > 1 {
		found = best.Unrelated(r.p, found)
	}
	r.LowerBound = out.LowerBound
	switch {
	case out.Impossible:
		r.Status, r.LowerBound, r.Hint = Impossible, nil, refusal.Try(refusal.Remedies(r.p, r.sideWork()))
		r.Reason = "the SAT solver proved that no edits of the allowed kinds make the specs hold together"
	case len(found) > 0:
		if found[0].Cost.Cmp(out.LowerBound) > 0 {
			r.caveat = "a cheaper repair is not ruled out: " + shortfall(early, out, newStates)
		}
	case !out.Finished && early.Err() != nil:
		// With nothing to write, the limit is the answer, in the caller's own words.
		<-ctx.Done()
		return nil, context.Cause(ctx)
	default:
		r.notFound("there is no repair in sight: " + shortfall(early, out, newStates))
	}
	return found, nil
}

// leaveTimeToWrite returns a context that ends a little before ctx's deadline.
func leaveTimeToWrite(ctx context.Context) (context.Context, context.CancelFunc) {
	deadline, ok := ctx.Deadline()
	if !ok {
		return context.WithCancel(ctx)
	}
	left := time.Until(deadline)
	margin := min(left/2, max(left/10, time.Second))
	return context.WithDeadline(ctx, deadline.Add(-margin))
}

// shortfall says why a search, allowed so many new states, proved less than all.
func shortfall(ctx context.Context, out exact.Outcome, newStates int) string {
	switch {
	case !out.Finished && ctx.Err() != nil:
		return "the search ran out of time"
	case out.TooManyPaths:
		return "the search gave up ruling out, one by one, the paths that break an LTL spec"
	case !out.Finished:
		return "the distance is too large for the SAT solver to count"
	case out.NewStates < newStates:
		return fmt.Sprintf("the search had room for only %s", english.Few(out.NewStates, "new state"))
	default:
		return fmt.Sprintf("the search stopped at %s, which --max-new-states can raise", english.Few(newStates, "new state"))
	}
}
