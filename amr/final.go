package amr

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// finalCheck writes a candidate, and checks the text as read back. Nothing that
// the search computed is trusted.
func (r *run) finalCheck(ctx context.Context, c problem.Candidate) (*Fix, error) {
	patch, err := r.Model.Write(ctx, c.M, func(patch *symbolic.Patch) error {
		// The atoms that only Options.Keep has are not in the text.
		for _, atom := range r.p.M.Atoms() {
			if patch.Kripke.Label(atom).IsZero() {
				patch.Kripke = patch.Kripke.WithLabel(atom, r.p.M.Label(atom))
			}
		}
		for _, spec := range r.p.Kept {
			for _, atom := range spec.Formula.Atoms() {
				if steps := r.p.M.StepLabel(atom); !steps.IsZero() && patch.Kripke.StepLabel(atom).IsZero() {
					patch.Kripke = patch.Kripke.WithStepLabel(atom, steps)
				}
			}
		}
		return r.accept(patch, c)
	})
	if err != nil {
		return nil, err
	}
	return r.describe(patch, c), nil
}

func (r *run) accept(patch *symbolic.Patch, c problem.Candidate) error {
	for _, spec := range r.Model.Specs() {
		carried := func(s symbolic.Spec) bool {
			return s.Kind == spec.Kind && s.Formula == spec.Formula && s.Steps == spec.Steps
		}
		if !slices.ContainsFunc(patch.Specs, carried) {
			return fmt.Errorf("the text lacks the spec %s", spec.Text)
		}
	}
	sure := *r.p
	sure.Hopeful = false
	if err := sure.Verify(patch.Kripke); err != nil {
		return err
	}
	if _, read := patch.Kripke.Unknowns(); len(read) > 0 && len(r.options.Env) > 0 {
		return problem.ErrEnv // a choice that waits for an unknown may be lost
	}
	if r.p.Cost(patch.Kripke).Cmp(c.Cost) > 0 {
		return errors.New("the text changes more than the repair does")
	}
	return nil
}
