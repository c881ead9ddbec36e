package amr

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/pose"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// ErrNoTwin is wrapped by the error with which Paper and Exact refuse an LTL target.
var ErrNoTwin = errors.New("has no twin in CTL")

// leaveOut takes from the targets the LTL specs that fail and that this run is not
// to repair: all of them once that has been tried, and otherwise those that are
// beyond the strategy. A target that the user named is an error instead.
func (r *run) leaveOut(posed *pose.Posed) error {
	for i, role := range posed.Roles {
		switch {
		case !failingLTL(SpecResult(role)):
		case r.failure != nil:
			posed.Drop(i)
			r.warnf("spec %d still fails: %s; the LTL specs that fail were left out of the targets, after a first try: %s",
				i+1, role.Text, r.failure.Reason)
		case r.Strategy == Best || posed.Demand(role.Spec).Paths == nil:
		case !r.options.request().All():
			return fmt.Errorf("%s %w, which strategy %s needs", role.Text, ErrNoTwin, r.Strategy)
		default:
			posed.Drop(i)
			r.warnf("spec %d still fails: %s %v, which strategy %s needs", i+1, role.Text, ErrNoTwin, r.Strategy)
		}
	}
	return r.needTarget(posed)
}

// needTarget refuses a problem from which specs were left out, if only LTL specs that
// hold remain. To say that those hold would pass a model that fails.
func (r *run) needTarget(posed *pose.Posed) error {
	if len(r.Warnings) == 0 || slices.ContainsFunc(posed.Roles, func(role pose.Role) bool {
		return role.Target && (role.Kind != symbolic.LTL || !role.Held)
	}) {
		return nil
	}
	why := fmt.Sprintf("each has no twin in CTL, which strategy %s needs", r.Strategy)
	if r.failure != nil {
		why = r.failure.Reason
	}
	return fmt.Errorf("%s: %w but the LTL specs that fail, and those were left out: %s", posed.Model.Name(), ErrNoTarget, why)
}

func (r *run) warnf(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

func failingLTL(s SpecResult) bool { return s.Target && !s.Held && s.Kind == symbolic.LTL }

// withoutLTL returns r, unless that found no repair at all for default targets among
// which an LTL spec fails. Then it returns a run without those.
func (r *run) withoutLTL(ctx context.Context, model symbolic.Model) (*run, error) {
	if len(r.Alternatives) > 0 || !r.options.request().All() || !slices.ContainsFunc(r.Specs, failingLTL) {
		return r, nil
	}
	second := newRun(r.options)
	second.failure = &r.Result
	return second, second.repair(ctx, model)
}
