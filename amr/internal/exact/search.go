package exact

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/internal/progress"
	"github.com/amr-bdd/amr-bdd/internal/sat"
)

// A search closes in on the cheapest repair that is not yet listed.
type search struct {
	p  *problem.Problem
	in *instance
	// No such repair costs less than lower, and one is known that costs upper.
	lower, upper int
	// first is what lower came to for the first repair.
	first  int
	listed []*solution
	// encodings are by number of new states. Each keeps the loop formulas found.
	encodings  map[int]*encoding
	pathChecks int
}

var (
	errCounter  = errors.New("the cost is too high to count in clauses")
	errPatience = errors.New("too many models had loops")
)

// patience is the most models that are refuted in a search with no bound on the
// cost, which may stray among dense graphs.
const patience = 1000

// alternatives lists up to n repairs in out, cheapest first.
func (s *search) alternatives(ctx context.Context, n int, out *Outcome) error {
	s.encodings = map[int]*encoding{}
	for {
		found, err := s.cheapest(ctx)
		if len(s.listed) == 0 {
			s.first = s.lower
		}
		if found == nil {
			return err
		}
		s.listed, out.Repairs = append(s.listed, found), append(out.Repairs, found.Candidate)
		if err != nil || len(s.listed) >= n {
			return err
		}
		for _, e := range s.encodings {
			e.exclude(found.edits)
		}
		s.upper = unbounded
	}
}

// cheapest brings lower and upper together, and returns the last repair that it
// met on the way, even with an error.
func (s *search) cheapest(ctx context.Context) (best *solution, err error) {
	for start, asked := s.lower, false; s.lower < s.upper; {
		progress.From(ctx).Tick()
		// A tight bound prunes most, so the search climbs from below. It asks
		// early whether there is any repair, since the climb to "none" is long.
		k := min(s.upper-1, s.lower+(s.lower-start+1)/2)
		if s.upper == unbounded && s.lower > start+2 && !asked {
			k, asked = unbounded, true
		}
		switch found, err := s.within(ctx, k); {
		case errors.Is(err, errPatience):
		case err != nil:
			return best, err
		case found != nil:
			best, s.upper = found, int(found.Cost.Int64())
		case k >= s.mostCostly():
			s.lower = s.upper
		default:
			s.lower = k + 1
		}
	}
	return best, nil
}

// mostCostly returns a cost that no repair of the instance exceeds.
func (s *search) mostCostly() int { return 2*len(s.in.states) + len(s.in.steps) }

// within returns a repair that costs at most k, or nil if there is none.
func (s *search) within(ctx context.Context, k int) (*solution, error) {
	newStates := min(s.in.rounds, affordable(k))
	e := s.encodings[newStates]
	if e == nil {
		e = encode(ctx, s.in, newStates)
		for _, found := range s.listed {
			e.exclude(found.edits)
		}
		s.encodings[newStates] = e
	}
	if k < len(e.costs) && k*len(e.costs) > maxCounter {
		return nil, errCounter
	}
	model, err := e.solve(k, func(m sat.Model) ([]sat.Clause, error) { return s.checkPaths(e, m) })
	if model == nil {
		return nil, err
	}
	found, err := e.decode(s.p, model)
	if err == nil && found.Cost.Int64() > int64(k) {
		return nil, fmt.Errorf("internal error: a repair within %d costs %d", k, found.Cost)
	}
	return found, err
}

// solve returns a model that costs at most k and that no clause of last rules out, or
// nil if there is none.
func (e *encoding) solve(k int, last func(sat.Model) ([]sat.Clause, error)) (sat.Model, error) {
	cnf, refuted := e.cnf.Clone(), 0
	cnf.AtMost(k, e.costs)
	return cnf.Solve(e.costs, func(m sat.Model) ([]sat.Clause, error) {
		if refuted++; k == unbounded && refuted > patience {
			return nil, errPatience
		}
		if broken := e.refute(m); broken != nil || last == nil {
			return broken, nil
		}
		return last(m)
	})
}

// hopeless reports whether no number of new states could help. It lets one
// state stand for them all, in which every formula holds, and asks for a repair.
func hopeless(ctx context.Context, in *instance) bool {
	relaxed := *in
	relaxed.states = append(slices.Clone(in.states[:in.own]), state{wild: true, mayBlock: true})
	relaxed.own, relaxed.steps = in.own+1, nil
	escape := &class{editable: true, just: make([]bool, in.justice)}
	steps := in.steps
	for s := range in.own {
		for ; len(steps) > 0 && steps[0].from == s; steps = steps[1:] {
			if steps[0].to < in.own {
				relaxed.steps = append(relaxed.steps, steps[0])
			}
		}
		relaxed.steps = append(relaxed.steps, step{s, in.own, escape})
		relaxed.states[s].choices = nil
	}
	model, err := encode(ctx, &relaxed, 0).solve(unbounded, nil)
	return model == nil && err == nil
}
