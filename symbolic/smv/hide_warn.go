package smv

import (
	"context"
	"fmt"
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/budget"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/lint"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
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
func (q *inquiry) warn(ctx context.Context, report *symbolic.Report, refiners []*refiner) (warnings []symbolic.Warning, err error) {
	deadlock := q.goals[len(q.goals)-1]
	for _, text := range report.Model.Warnings() {
		warnings = append(warnings, symbolic.Warning{Kind: symbolic.ReaderWarning, Text: text})
	}
	if deadlock.verdict == symbolic.False {
		w := symbolic.Warning{Kind: symbolic.DeadlockWarning, Text: "a deadlock is reachable; CTL specs ignore the paths that end there"}
		if !q.ask.NoTrace {
			w.Trace = deadlock.run
		}
		warnings = append(warnings, w)
	}
	// spring reports whether some traps leave nothing to warn of.
	spring := func(r *refiner, traps ...trap) bool {
		r.settle(ctx, traps)
		warnings = append(warnings, sprung(traps, report)...)
		return !slices.ContainsFunc(traps, func(t trap) bool { return t.verdict == t.bad })
	}
	// With nowhere to start, every premise would be named.
	if first := refiners[0]; spring(first, noInitialState()) && spring(first, noFairPath()) {
		spring(first, first.unfairness(report, deadlock)...)
		for _, r := range refiners {
			var traps []trap
			for _, v := range report.Verdicts {
				if v.Holds && slices.ContainsFunc(r.own, func(g *goal) bool { return g.number == v.Number }) {
					traps = append(traps, r.premises(v)...)
				}
			}
			spring(r, traps...)
		}
	}
	return append(warnings, lint.Model{Flat: q.text.flat, Specs: q.specs}.Comparisons()...), context.Cause(ctx)
}

// settle decides what it can of some traps within a budget, and reveals no data for them.
func (r *refiner) settle(ctx context.Context, traps []trap) {
	var goals []*goal
	for _, t := range traps {
		goals = append(goals, t.goal)
	}
	// Most traps are ruled out by one real run, which is quickest to find without data.
	for _, from := range []*refiner{r.withoutData, r} {
		if from != nil {
			ctx, cancel := budget.Limit(ctx, workForWarnings)
			_ = from.fork().decide(ctx, goals, false) // what stays undecided gets a warning
			cancel()
		}
	}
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

// never is the goal that no state start a path of some kind.
func never(kind symbolic.SpecKind) *goal {
	return &goal{spec: fixed(symbolic.Spec{Kind: kind, Formula: ctl.False()})}
}

func noInitialState() trap {
	return trap{
		goal: never(symbolic.Invar), kind: symbolic.NoInitialWarning, bad: symbolic.True,
		text: "the model has no initial state, so every spec holds vacuously", doubt: "the model has an initial state",
		vacuous: func(symbolic.Verdict) bool { return true },
	}
}

func noFairPath() trap {
	return trap{
		goal: never(symbolic.CTL), kind: symbolic.NoFairPathWarning, bad: symbolic.True,
		text: "there is no fair path from any initial state, so every CTL spec holds vacuously", doubt: "there is a fair path",
		vacuous: func(v symbolic.Verdict) bool { return v.Kind == symbolic.CTL || v.Kind == symbolic.LTL },
	}
}

// unfairness returns the traps of a model that has some fair path.
func (r *refiner) unfairness(report *symbolic.Report, deadlock *goal) (traps []trap) {
	linear := func(v symbolic.Verdict) bool { return v.Kind == symbolic.LTL && !v.Skipped() }
	if len(r.model.kripke.Compassion()) > 0 && slices.ContainsFunc(report.Verdicts, linear) {
		traps = append(traps, trap{
			goal: never(symbolic.LTL), kind: symbolic.NoFairPathWarning, bad: symbolic.True, vacuous: linear,
			text:  "no path from an initial state is fair under COMPASSION, so every LTL spec holds vacuously",
			doubt: "a path is fair under COMPASSION",
		})
	}
	if len(r.model.kripke.Justice()) > 0 && deadlock.verdict == symbolic.True {
		traps = append(traps, trap{
			goal: fairEverywhere(), kind: symbolic.UnfairStatesWarning, bad: symbolic.False,
			text: "some reachable states start no fair path, and CTL specs ignore them", doubt: "each reachable state starts a fair path",
		})
	}
	return traps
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
	if !v.Premise.IsZero() {
		add(ctl.Formula{}, "its premise is never reachable, so it holds vacuously", fmt.Sprintf("the premise of spec %d is reachable", v.Number))
		g, source := traps[0].goal, *traps[0].source
		premise := source.Conditions[0].Args[0]
		source.Conditions = []*flat.Term{premise.With(syntax.Not, premise)}
		g.source, g.spec = &source, func(m *Model) (*symbolic.Kripke, symbolic.Spec) {
			return m.kripke, symbolic.Spec{Kind: symbolic.Invar, Steps: m.kripke.Space().Inputs().Minus(m.specs[v.Number-1].Premise)}
		}
	}
	if v.Formula.IsZero() {
		return traps
	}
	var seen []ctl.Formula
	for _, f := range v.Formula.Subformulas() {
		if f.Op() != ctl.OpImplies || slices.Contains(seen, f.Left()) {
			continue
		}
		premise, absent := f.Left(), ctl.Not(f.Left())
		seen = append(seen, premise)
		if f == v.Formula && premise.Propositional() && v.Kind != symbolic.Invar {
			add(absent, fmt.Sprintf("the premise %s is false in every initial state, so the spec holds vacuously; is an AG missing?", premise),
				fmt.Sprintf("the premise %s of spec %d is true in an initial state", premise, v.Number))
			continue
		}
		if always, ok := map[symbolic.SpecKind]ctl.Op{symbolic.CTL: ctl.AG, symbolic.LTL: ctl.G}[v.Kind]; ok {
			absent = ctl.Unary(always, absent)
		}
		add(absent, fmt.Sprintf("the premise %s is never reachable, so its implication holds vacuously", premise),
			fmt.Sprintf("the premise %s of spec %d is reachable", premise, v.Number))
	}
	return traps
}
