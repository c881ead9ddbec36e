// Package hiding poses a search for edits on a model with hidden variables, and
// gets the verdicts on a text that the search wrote.
package hiding

import (
	"cmp"
	"context"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/pose"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

// A Problem is an SMV text, and what is asked of it.
type Problem struct {
	Name    string
	Data    []byte
	Options smv.Options
	pose.Request
	// Show names more variables that are not to be hidden.
	Show []string
}

// Abstract decides all the specs that the request speaks of, the kept ones too.
func (p Problem) Abstract(ctx context.Context) (*smv.Abstraction, error) {
	a, err := p.check(ctx, p.Data)
	if err != nil {
		return nil, err
	}
	// No must-transitions are known to be fair under COMPASSION, nor to leave a choice
	// to the environment if they wait for an unknown.
	k := a.Model.Kripke()
	if _, read := k.Unknowns(); len(k.Compassion()) > 0 || len(read) > 0 && len(p.Env) > 0 {
		return nil, smv.ErrUndecided
	}
	return a, nil
}

func (p Problem) check(ctx context.Context, data []byte) (*smv.Abstraction, error) {
	return smv.Hide(ctx, p.Name, data, p.Options, smv.HideOptions{
		CheckOptions: symbolic.CheckOptions{Specs: slices.Concat(p.Specs, p.Keep), LTL: slices.Concat(p.LTL, p.KeepLTL), DeadlockFree: true},
		All:          true, Steps: p.Protect, Show: slices.Concat(p.Env, p.Show), Control: smv.HasData(ctx, p.Name, data),
	})
}

// Verdict returns that of a report on a spec of the same text, if it has one.
func Verdict(report *symbolic.Report, spec symbolic.Spec) (symbolic.Verdict, bool) {
	i := slices.IndexFunc(report.Verdicts, func(v symbolic.Verdict) bool {
		return v.Kind == spec.Kind && (v.Text == spec.Text || v.Kind == symbolic.DeadlockFree)
	})
	if i < 0 {
		return symbolic.Verdict{}, false
	}
	return report.Verdicts[i], true
}

// Agrees fails unless a search took the specs for what an abstraction found them.
func Agrees(a *smv.Abstraction, roles []pose.Role) error {
	for _, role := range roles {
		if v, ok := Verdict(a.Report, role.Spec); !role.Skipped() && (!ok || v.Holds != role.Held) {
			return smv.ErrUndecided
		}
	}
	return nil
}

// An Outcome is the verdicts on an edited text, one for each role, and its traps.
type Outcome struct {
	Holds, Vacuous []bool
	Warnings       []string
}

// After checks an edited text by an abstraction of its own. It fails unless that has
// somewhere to start, and the targets and the kept specs hold as the request asks.
func (p Problem) After(ctx context.Context, before *smv.Abstraction, text []byte, roles []pose.Role) (o Outcome, err error) {
	a, err := p.check(ctx, text)
	if err != nil {
		return o, cmp.Or(context.Cause(ctx), smv.ErrUndecided)
	}
	for _, role := range roles {
		was, _ := Verdict(before.Report, role.Spec)
		v, ok := Verdict(a.Report, role.Spec)
		if !role.Skipped() && (!ok || (role.Target || role.Kept) && (!v.Holds || p.Strict && v.Vacuous && !was.Vacuous)) {
			return o, smv.ErrUndecided
		}
		o.Holds, o.Vacuous = append(o.Holds, v.Holds), append(o.Vacuous, v.Vacuous)
	}
	for _, w := range a.Report.Warnings {
		switch w.Kind {
		case symbolic.NoInitialWarning, symbolic.NoFairPathWarning:
			return o, smv.ErrUndecided
		case symbolic.ReaderWarning:
		default:
			o.Warnings = append(o.Warnings, w.Text)
		}
	}
	return o, nil
}
