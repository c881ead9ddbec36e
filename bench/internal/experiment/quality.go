package experiment

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/bench/internal/result"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/oracle"
	"github.com/amr-bdd/amr-bdd/symbolic/kripke"
)

// A quality case is so many problems, each of a size in this range.
const (
	samples                          = 200
	minSampleStates, maxSampleStates = 2, 100
	sampleTimeout                    = 10 * time.Second
)

// problem returns the JSON model with the given number: a random structure of n
// states, and a random formula of depth 1 to 3 that fails in it.
func problem(number, n int) string {
	rng := oracle.Rand(number)
	for {
		m := oracle.RandomStructure(rng, n, "p", "q")
		if f := oracle.RandomFormula(rng, 1+number%3, "p", "q"); !m.Holds(f) {
			return m.JSON(f.String())
		}
	}
}

// sample runs the strategy of a quality case on each of its problems.
func sample(ctx context.Context, c result.Case) ([]result.Sample, error) {
	options := amr.Options{Strategy: amr.Strategy(c.Method), Objective: amr.Reachable, Allow: allowOf(c)}
	if c.Family == randomEdits {
		options.Objective = amr.Edits
	}
	list := make([]result.Sample, samples)
	for i := range list {
		text, start := problem(i, c.N), time.Now()
		s, err := solve(ctx, text, options)
		if err != nil && !errors.Is(err, context.DeadlineExceeded) || ctx.Err() != nil {
			return nil, fmt.Errorf("problem %d: %w", i, errors.Join(err, context.Cause(ctx)))
		}
		s.Seconds = time.Since(start).Round(time.Microsecond).Seconds()
		list[i] = s
	}
	return list, nil
}

func solve(ctx context.Context, text string, options amr.Options) (result.Sample, error) {
	ctx, cancel := context.WithTimeout(ctx, sampleTimeout)
	defer cancel()
	model, err := kripke.Read(ctx, "problem.json", []byte(text))
	if err != nil {
		return result.Sample{}, err
	}
	r, err := amr.Repair(ctx, model, options)
	if err != nil {
		return result.Sample{}, err
	}
	if r.Fix == nil {
		return result.Sample{Proved: r.Status == amr.Impossible}, nil
	}
	cost := r.Fix.ReachableDistance
	if options.Objective == amr.Edits {
		cost = r.Fix.Distance
	}
	return result.Sample{Cost: int(cost.Int64()), Proved: r.Fix.Optimal}, nil
}
