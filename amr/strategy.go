package amr

import (
	"context"
	"errors"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/best"
	"github.com/amr-bdd/amr-bdd/amr/internal/bound"
	"github.com/amr-bdd/amr-bdd/amr/internal/exact"
	"github.com/amr-bdd/amr-bdd/amr/internal/paper"
	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/amr/internal/refusal"
	"github.com/amr-bdd/amr-bdd/internal/progress"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// search returns the repairs that the strategy finds, the preferred one first.
// If there are none, it has set the status.
func (r *run) search(ctx context.Context) ([]problem.Candidate, error) {
	if r.Strategy == Exact {
		if err := exact.Fits(r.p); err != nil {
			return nil, err
		}
	}
	if err := r.abstract(ctx); err != nil {
		return nil, err
	}
	found, failure := r.abstractRepair(ctx)
	if len(found) == 0 && r.refute(ctx) {
		return nil, nil
	}
	r.boundCost(ctx)
	if r.Strategy == Paper && !errors.Is(failure, paper.ErrConcrete) {
		if failure != nil {
			r.notFound(failure.Error())
		}
		return found, nil
	}
	found = r.concreteRepair(ctx, found)
	if r.Strategy == Exact {
		return r.minimize(ctx, found)
	}
	if len(found) == 0 {
		r.notFound("the search ended without a repair, and without a proof that there is none")
	}
	return found, nil
}

// abstract builds the KMTS and refines it until the targets are decided.
func (r *run) abstract(ctx context.Context) (err error) {
	defer progress.Phase(ctx, "abstract")()
	// A target that holds is only a constraint, and proving it may take many blocks.
	failing := slices.DeleteFunc(slices.Clone(r.p.Targets), r.p.M.Holds)
	holding := slices.DeleteFunc(r.p.Specs(), func(s symbolic.Spec) bool { return slices.Contains(failing, s) })
	r.paperWork(func() { r.Abstraction, err = symbolic.Abstract(ctx, r.p.M, failing, holding) })
	return err
}

// paperWork runs a stage of the paper's method: to its end if that is the
// strategy, and otherwise within a budget.
func (r *run) paperWork(stage func()) {
	if r.Strategy == Paper {
		stage()
		return
	}
	r.p.M.Space().Manager().Try(r.sideWork(), stage)
}

// abstractRepair returns the paper's repair, if it finds one.
func (r *run) abstractRepair(ctx context.Context) (found []problem.Candidate, failure error) {
	if r.Abstraction == nil {
		return nil, nil
	}
	defer progress.Phase(ctx, "repair")()
	r.paperWork(func() {
		var c problem.Candidate
		if c, failure = paper.Repair(r.p, r.Abstraction); failure == nil {
			found = append(found, c)
		}
	})
	return found, failure
}

// concreteRepair searches the concrete model for repairs that beat the seeds.
func (r *run) concreteRepair(ctx context.Context, seeds []problem.Candidate) []problem.Candidate {
	defer progress.Phase(ctx, "repair")()
	found, hurried := best.Repair(r.p, r.game, best.Options{
		Seeds: seeds, Floor: r.LowerBound, Wanted: r.options.Alternatives, CheckWork: r.checkWork,
		// An explicit model has no patch to read but the list of its edits.
		Cheapest: r.Strategy == Exact || r.Objective == Edits || r.options.Alternatives > 1 || r.p.M.Explicit(),
	})
	if hurried && r.Strategy != Exact {
		r.caveat = "a cheaper repair is not ruled out: the search ran out of time"
	}
	return found
}

// refute looks for a proof that there is no repair, and records it.
func (r *run) refute(ctx context.Context) bool {
	defer progress.Phase(ctx, "bound")()
	proof := refusal.Prove(r.p, r.game, r.Model, r.sideWork())
	if proof != nil {
		r.Status, r.Reason, r.Hint, r.Attack = Impossible, proof.Reason, proof.Hint, proof.Attack
	}
	return proof != nil
}

// boundCost finds a cost that no repair beats. A search can stop there, so the
// bound is worth more work to one than to the paper's method, which only reports it.
func (r *run) boundCost(ctx context.Context) {
	defer progress.Phase(ctx, "bound")()
	work := r.sideWork()
	if r.Strategy == Paper {
		work = 20_000 + r.checkWork/4
	}
	r.LowerBound = bound.Lower(r.p, work)
}
