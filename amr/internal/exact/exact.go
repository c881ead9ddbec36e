// Package exact solves the model repair problem (Def. 4.5) as it is stated: it
// finds the closest structure that satisfies the specs, and proves that none is
// closer. It lists the states of a small model, and asks a SAT solver for a
// repair within distance k, for a few values of k.
package exact

import (
	"context"
	"errors"
	"math"
	"math/big"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/internal/progress"
)

// Options bound the search.
type Options struct {
	// MaxNewStates caps the states that a repair may add.
	MaxNewStates int
	// Alternatives is how many repairs to find, at least 1.
	Alternatives int
	// LowerBound is a cost below which it is known that there is no repair.
	LowerBound int
}

// An Outcome is what a search found and proved.
type Outcome struct {
	// Repairs are new ones, cheapest first. None has all the edits of another.
	// If one alternative was asked for, it is cheaper than the known repair.
	Repairs []problem.Candidate
	// LowerBound holds for every repair, whatever the cap on new states.
	LowerBound *big.Int
	// Impossible says that there is no repair, with any number of new states.
	Impossible bool
	// Finished is false if the search stopped early, for lack of time or of room.
	Finished bool
	// TooManyPaths says that it stopped for the paths that break an LTL spec.
	TooManyPaths bool
	// NewStates is the most new states that the search covered, which is below
	// MaxNewStates if no more were of use or would fit.
	NewStates int
}

// unbounded is a cost above all others.
const unbounded = math.MaxInt32

// Solve searches for the cheapest repairs of p. The known one, which may be nil,
// bounds the search from above.
//
// If ctx ends, the solver stops and Solve returns what it has, with no error.
// Work on BDDs is not stopped by ctx, so a caller can still use the outcome.
func Solve(ctx context.Context, p *problem.Problem, known *problem.Candidate, o Options) (Outcome, error) {
	defer progress.Phase(ctx, "exact")()
	if err := Fits(p); err != nil {
		return Outcome{}, err
	}
	s := &search{p: p, lower: max(1, o.LowerBound), upper: unbounded}
	newStates := 0
	if grows(p) {
		newStates = o.MaxNewStates
	}
	switch {
	case known == nil:
	case o.Alternatives > 1:
		// It, or its equal, must be found again, for its edits to be excluded.
		s.upper = int(known.Cost.Int64()) + 1
	default:
		s.upper = int(known.Cost.Int64())
		newStates = min(newStates, affordable(s.upper-1))
	}
	out := Outcome{LowerBound: big.NewInt(int64(s.lower)), Finished: s.lower >= s.upper}
	if out.Finished {
		return out, nil
	}
	var err error
	if s.in, err = enumerate(ctx, p, newStates); err == nil {
		err = s.alternatives(ctx, o.Alternatives, &out)
		out.Finished, out.NewStates = err == nil, s.in.rounds
		out.Impossible = s.first == unbounded && (!grows(p) || hopeless(ctx, s.in))
		if grows(p) {
			s.first = min(s.first, max(o.LowerBound, leastCost(s.in.rounds+1)))
		}
		out.LowerBound.SetInt64(int64(s.first))
	}
	if out.TooManyPaths = errors.Is(err, errPaths); err != nil && ctx.Err() == nil && !out.TooManyPaths && !errors.Is(err, errCounter) {
		return Outcome{}, err
	}
	return out, nil
}

// grows reports whether a repair of p may have new states that it reaches.
func grows(p *problem.Problem) bool { return p.Allow.States && p.Allow.Add }

// leastCost is the least that so many new states cost: themselves, a transition
// out of each, and one that leads to the first.
func leastCost(newStates int) int { return 2*newStates + 1 }

// affordable is the most new states that a repair of the given cost can have.
func affordable(cost int) int { return max(0, cost-1) / 2 }
