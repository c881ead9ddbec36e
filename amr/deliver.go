package amr

import (
	"context"
	"errors"
	"fmt"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/internal/english"
	"github.com/amr-bdd/amr-bdd/internal/progress"
)

// deliver puts candidates through the final check, and picks one.
func (r *run) deliver(ctx context.Context, status Status, candidates []problem.Candidate) error {
	defer progress.Phase(ctx, "write")()
	// Once a repair has passed, no other is worth missing the deadline for.
	early, cancel := leaveTimeToWrite(ctx)
	defer cancel()
	var rejections []error
	for i, c := range candidates {
		limit := ctx
		if len(r.Alternatives) >= r.options.Pick {
			limit = early
		}
		fix, err := r.finalCheck(limit, c)
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if err != nil {
			rejections = append(rejections, err)
			continue
		}
		if r.Strategy == Best && r.options.Alternatives == 1 {
			fix = r.shorter(early, fix, candidates[i+1:])
		}
		if r.Alternatives = append(r.Alternatives, fix); len(r.Alternatives) == r.options.Alternatives {
			break
		}
	}
	switch found := len(r.Alternatives); {
	case found == 0:
		r.notFound(fmt.Sprintf("the repair failed its final check once written: %v", errors.Join(rejections...)))
	case status == Holds:
		r.Status, r.Fix = status, r.Alternatives[0]
	case r.options.Pick > found:
		r.Status, r.Reason = NotFound, fmt.Sprintf("there is no repair %d to pick: the search found %d", r.options.Pick, found)
		r.Hint = fmt.Sprintf("try --pick %d", found)
	default:
		r.Status, r.Fix = status, r.Alternatives[r.options.Pick-1]
	}
	return nil
}

// longPatch is the number of new characters beyond which a patch is no longer
// read at a glance.
const longPatch = 300

// shorter returns a runner-up in place of fix if the patch of fix is long and the
// runner-up's is a quarter shorter. The runners-up come cheapest first.
func (r *run) shorter(ctx context.Context, fix *Fix, runnersUp []problem.Candidate) *Fix {
	length := func(f *Fix) int { return len(f.Text) - len(r.Model.Source()) }
	if length(fix) <= longPatch {
		return fix
	}
	shortest := fix
	r.p.M.Space().Manager().Try(2*r.sideWork(), func() {
		for _, c := range runnersUp {
			if other, err := r.finalCheck(ctx, c); err == nil && 4*length(other) <= 3*length(shortest) {
				shortest = other
			}
			if length(shortest) <= longPatch {
				return
			}
		}
	})
	if shortest.ReachableDistance.Cmp(fix.ReachableDistance) > 0 {
		shortest.Warnings = append(shortest.Warnings, fmt.Sprintf(
			"a cheaper repair (reachable distance %s, %s) has a longer patch; --alternatives 2 puts the cheapest first",
			english.Number(fix.ReachableDistance), english.Count(fix.States, "state")))
	}
	return shortest
}
