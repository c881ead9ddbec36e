package amr

import (
	"context"
	"errors"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/best"
	"github.com/amr-bdd/amr-bdd/amr/internal/paper"
	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/internal/progress"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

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

// search returns the repairs that the strategy finds, the preferred one first.
// If there are none, it has set the status.
func (r *run) search(ctx context.Context) ([]problem.Candidate, error) {
	defer progress.Phase(ctx, "repair")()
	found, failure := r.abstractRepair()
	if r.Strategy == Paper && !errors.Is(failure, paper.ErrConcrete) {
		if failure != nil {
			r.notFound(failure.Error())
		}
		return found, nil
	}
	found = best.Repair(r.p, r.game, best.Options{
		Seeds: found, Floor: r.LowerBound, Wanted: r.options.Alternatives, CheckWork: r.checkWork,
	})
	if r.Strategy == Exact {
		return r.minimize(ctx, found)
	}
	if len(found) == 0 {
		r.notFound("the search ended without a repair, and without a proof that there is none")
	}
	return found, nil
}

// abstractRepair returns the paper's repair, if it finds one.
func (r *run) abstractRepair() (found []problem.Candidate, failure error) {
	if r.Abstraction == nil {
		return nil, nil
	}
	r.paperWork(func() {
		var c problem.Candidate
		if c, failure = paper.Repair(r.p, r.Abstraction); failure == nil {
			found = append(found, c)
		}
	})
	return found, failure
}
