package smv

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/budget"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/lint"
)

// workForWarnings is what may be spent on the traps, once the verdicts are known.
const workForWarnings = 20_000_000

// A trap is a goal whose verdict may call for a warning.
type trap struct {
	*goal
	kind symbolic.WarningKind
	// bad is the verdict to warn of, with text. Doubt is what to say if there is none.
	bad         symbolic.Truth
	text, doubt string
	// vacuous picks the specs that the trap makes vacuous.
	vacuous func(symbolic.Verdict) bool
}

// warn looks for the traps of [symbolic.Check] that need no count, as more goals.
// It marks the verdicts that are vacuous.
func (r *refiner) warn(ctx context.Context, report *symbolic.Report, deadlock *goal) (warnings []symbolic.Warning, err error) {
	for _, text := range r.model.Warnings() {
		warnings = append(warnings, symbolic.Warning{Kind: symbolic.ReaderWarning, Text: text})
	}
	if deadlock.verdict == symbolic.False {
		w := symbolic.Warning{Kind: symbolic.DeadlockWarning, Text: "a deadlock is reachable; CTL specs ignore the paths that end there"}
		if !r.ask.NoTrace {
			w.Trace = deadlock.run
		}
		warnings = append(warnings, w)
	}
	// The abstraction that goes on is of no use to the caller.
	side := *r
	side.shown, side.rounds = maps.Clone(r.shown), slices.Clone(r.rounds)
	limited, cancel := budget.Limit(ctx, workForWarnings)
	defer cancel()
	for _, traps := range r.traps(report, deadlock) {
		var goals []*goal
		for _, t := range traps {
			goals = append(goals, t.goal)
		}
		_ = side.decide(limited, goals, false) // what stays undecided is told below
		if ctx.Err() != nil {
			return warnings, context.Cause(ctx)
		}
		warnings = append(warnings, sprung(traps, report)...)
		if slices.ContainsFunc(traps, func(t trap) bool { return t.verdict == t.bad }) {
			break
		}
	}
	return append(warnings, lint.Model{Flat: r.text.flat, Specs: r.specs}.Comparisons()...), nil
}

func sprung(traps []trap, report *symbolic.Report) (warnings []symbolic.Warning) {
	for _, t := range traps {
		switch t.verdict {
		case symbolic.Unknown:
			warnings = append(warnings, symbolic.Warning{Kind: t.kind, Text: "with variables hidden it is not known whether " + t.doubt})
		case t.bad:
			warnings = append(warnings, symbolic.Warning{Kind: t.kind, Text: t.text})
			for i, v := range report.Verdicts {
				report.Verdicts[i].Vacuous = v.Vacuous || v.Holds && t.vacuous != nil && t.vacuous(v)
			}
		}
	}
	return warnings
}

// traps returns groups of traps. Each group matters only if the model has somewhere
// to start by those before it.
func (r *refiner) traps(report *symbolic.Report, deadlock *goal) [][]trap {
	never := func(kind symbolic.SpecKind) *goal {
		return &goal{spec: fixed(symbolic.Spec{Kind: kind, Formula: ctl.False()})}
	}
	groups := [][]trap{{{
		goal: never(symbolic.Invar), kind: symbolic.NoInitialWarning, bad: symbolic.True,
		text: "the model has no initial state, so every spec holds vacuously", doubt: "the model has an initial state",
		vacuous: func(symbolic.Verdict) bool { return true },
	}}, {{
		goal: never(symbolic.CTL), kind: symbolic.NoFairPathWarning, bad: symbolic.True,
		text: "there is no fair path from any initial state, so every CTL spec holds vacuously", doubt: "there is a fair path",
		vacuous: func(v symbolic.Verdict) bool { return v.Kind == symbolic.CTL || v.Kind == symbolic.LTL },
	}}}
	var rest []trap
	linear := func(v symbolic.Verdict) bool { return v.Kind == symbolic.LTL && !v.Skipped() }
	if len(r.model.kripke.Compassion()) > 0 && slices.ContainsFunc(report.Verdicts, linear) {
		rest = append(rest, trap{
			goal: never(symbolic.LTL), kind: symbolic.NoFairPathWarning, bad: symbolic.True, vacuous: linear,
			text:  "no path from an initial state is fair under COMPASSION, so every LTL spec holds vacuously",
			doubt: "a path is fair under COMPASSION",
		})
	}
	if len(r.model.kripke.Justice()) > 0 && deadlock.verdict == symbolic.True {
		rest = append(rest, trap{
			goal: fairEverywhere(), kind: symbolic.UnfairStatesWarning, bad: symbolic.False,
			text: "some reachable states start no fair path, and CTL specs ignore them", doubt: "each reachable state starts a fair path",
		})
	}
	for _, v := range report.Verdicts {
		if v.Holds && !v.Formula.IsZero() {
			rest = append(rest, r.premises(v)...)
		}
	}
	return append(groups, rest)
}

// fairEverywhere is the goal that each reachable state start a fair path.
func fairEverywhere() *goal {
	const atom = "a fair path starts" // no atom of a text has this name
	return &goal{
		doubts: func(k *symbolic.Kripke) symbolic.States { return k.Reachable().Minus(k.SurelyLive()) },
		spec: func(m *Model) (*symbolic.Kripke, symbolic.Spec) {
			return m.kripke.WithLabel(atom, m.kripke.Live()), symbolic.Spec{Kind: symbolic.Invar, Formula: ctl.Atom(atom)}
		},
	}
}

// premises returns a trap for each premise of an implication in a spec.
func (r *refiner) premises(v symbolic.Verdict) (traps []trap) {
	add := func(f ctl.Formula, text, doubt string) {
		traps = append(traps, trap{
			goal: &goal{source: r.specs[v.Number-1], spec: fixed(symbolic.Spec{Kind: v.Kind, Formula: f})},
			kind: symbolic.PremiseWarning, bad: symbolic.True, text: fmt.Sprintf("spec %d: %s", v.Number, text), doubt: doubt,
			vacuous: func(other symbolic.Verdict) bool { return other.Number == v.Number },
		})
	}
	var seen []ctl.Formula
	for _, f := range v.Formula.Subformulas() {
		if f.Op() != ctl.OpImplies || slices.Contains(seen, f.Left()) {
			continue
		}
		premise, never := f.Left(), ctl.Not(f.Left())
		seen = append(seen, premise)
		if f == v.Formula && premise.Propositional() && v.Kind != symbolic.Invar {
			add(never, fmt.Sprintf("the premise %s is false in every initial state, so the spec holds vacuously; is an AG missing?", premise),
				fmt.Sprintf("the premise %s of spec %d is true in an initial state", premise, v.Number))
			continue
		}
		if always, ok := map[symbolic.SpecKind]ctl.Op{symbolic.CTL: ctl.AG, symbolic.LTL: ctl.G}[v.Kind]; ok {
			never = ctl.Unary(always, never)
		}
		add(never, fmt.Sprintf("the premise %s is never reachable, so its implication holds vacuously", premise),
			fmt.Sprintf("the premise %s of spec %d is reachable", premise, v.Number))
	}
	return traps
}
