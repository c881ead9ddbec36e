package amr

import (
	"context"
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/control"
	"github.com/amr-bdd/amr-bdd/amr/internal/exact"
	"github.com/amr-bdd/amr-bdd/amr/internal/pose"
	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/amr/internal/refusal"
	"github.com/amr-bdd/amr-bdd/internal/progress"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// A run is one call of Repair.
type run struct {
	Result
	options Options
	p       *problem.Problem
	game    *control.Game
	// checkWork is the BDD work that checking the model took, by which every
	// budget is scaled.
	checkWork int64
	// caveat says why the search for a cheaper repair ended early, if it did.
	caveat string
	// failure is the result of an earlier run, which had the LTL specs that fail
	// among its targets, or nil.
	failure *Result
}

func newRun(o Options) *run {
	return &run{options: o, Result: Result{Strategy: o.Strategy, Objective: o.Objective, Allow: o.Allow}}
}

// Repair follows the process of section 5.1: it abstracts the model, checks it
// in three values, refines, repairs and concretizes. It then writes the repaired
// file in memory, reads it back and checks it.
//
// That there is no repair is a Status and not an error. An error is bad input,
// or the cause of ctx's end.
func Repair(ctx context.Context, model symbolic.Model, options Options) (*Result, error) {
	if model.Kripke().Abstract() {
		return nil, symbolic.ErrAbstract
	}
	return repair(ctx, model, options)
}

func repair(ctx context.Context, model symbolic.Model, options Options) (*Result, error) {
	options, err := options.withDefaults(model.Kripke())
	if err != nil {
		return nil, err
	}
	r := newRun(options)
	err = model.Kripke().Space().Run(ctx, func() (err error) {
		if err = r.repair(ctx, model); err == nil {
			r, err = r.withoutLTL(ctx, model)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return &r.Result, nil
}

func (r *run) repair(ctx context.Context, model symbolic.Model) error {
	if err := r.check(ctx, model); err != nil {
		return err
	}
	if !slices.ContainsFunc(r.Specs, func(s SpecResult) bool { return s.Target && !s.Held }) {
		r.LowerBound = new(big.Int)
		return r.deliver(ctx, Holds, []problem.Candidate{{M: r.p.M, Cost: r.LowerBound}})
	}
	candidates, err := r.search(ctx)
	if err != nil || len(candidates) == 0 {
		return err
	}
	return r.deliver(ctx, Repaired, candidates)
}

// check poses the problem and measures the model.
func (r *run) check(ctx context.Context, model symbolic.Model) error {
	defer progress.Phase(ctx, "check")()
	manager := model.Kripke().Space().Manager()
	start := manager.Work()
	posed, err := pose.Problem(ctx, model, r.options.request())
	if err == nil {
		err = r.leaveOut(posed)
	}
	if err != nil {
		return err
	}
	r.p, r.Model = posed.Problem, posed.Model
	unknowns, _ := r.p.M.Unknowns() // no repair can choose what they are
	r.p.Env = append(r.p.Env, unknowns...)
	for _, role := range posed.Roles {
		r.Specs = append(r.Specs, SpecResult(role))
	}
	r.States, r.Transitions = size(r.p.M)
	r.game = control.New(r.p)
	r.checkWork = manager.Work() - start
	return nil
}

// size counts the reachable states and transitions of k.
func size(k *symbolic.Kripke) (states, transitions *big.Int) {
	return k.Reachable().Count(), k.Transitions(k.Reachable()).Count()
}

// sideWork is the budget of a computation that a repair can do without.
func (r *run) sideWork() int64 { return 2_000_000 + 2*r.checkWork }

// notFound records that the search ended without a repair or a proof.
func (r *run) notFound(reason string) {
	remedies := refusal.Remedies(r.p, r.sideWork())
	switch {
	case r.Strategy == Paper:
		remedies = append(remedies, "--strategy best")
	case r.Strategy == Best && exact.Fits(r.p) == nil && !slices.ContainsFunc(r.Specs, r.lacksTwin):
		remedies = append(remedies, "--strategy exact")
	}
	r.Status, r.Reason, r.Hint = NotFound, reason, refusal.Try(remedies)
}

// lacksTwin reports whether a spec is a target that fails, and that CTL cannot say.
func (r *run) lacksTwin(s SpecResult) bool { return failingLTL(s) && r.p.Demand(s.Spec).Paths != nil }
