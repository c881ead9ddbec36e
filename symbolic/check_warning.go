package symbolic

import (
	"fmt"
	"slices"

	"github.com/amr-bdd/amr-bdd/internal/english"
)

// A Warning is a reason why a verdict may not mean what it seems to.
type Warning struct {
	Kind WarningKind
	Text string
	// Line is the line of the file that Text names first, or 0.
	Line int
	// Trace is a shortest path into a deadlock, for that kind.
	Trace *Trace
}

// WarningKind is the trap that a Warning tells of.
type WarningKind string

// The kinds of warning.
const (
	ReaderWarning        WarningKind = "reader" // about the file's text
	DeadlockWarning      WarningKind = "deadlock"
	NoInitialWarning     WarningKind = "no-initial-state"
	NoFairPathWarning    WarningKind = "no-fair-path"
	UnfairInitialWarning WarningKind = "unfair-initial-states"
	PremiseWarning       WarningKind = "vacuous-premise"

	UnfairStatesWarning       WarningKind = "unfair-states"
	ConstantComparisonWarning WarningKind = "constant-comparison"
	DeadBranchWarning         WarningKind = "dead-branch"
)

// Warnings returns the traps in a model as a whole, without traces. Check adds
// those of the specs and of single lines.
func Warnings(model Model) []Warning { return modelWarnings(model, true) }

// A linter is a Model that finds the suspect lines of its text.
type linter interface{ Lint(hurry bool) []Warning }

type warnings []Warning

func (w *warnings) add(kind WarningKind, format string, args ...any) {
	*w = append(*w, Warning{Kind: kind, Text: fmt.Sprintf(format, args...)})
}

// warn looks for the traps. In a hurry it finds the fair paths only if a
// verdict has needed them.
func (r *Report) warn(hurry bool) {
	k := r.Model.Kripke()
	fairness := !hurry || slices.ContainsFunc(r.Verdicts, func(v Verdict) bool { return v.onFairPaths() })
	w := modelWarnings(r.Model, fairness)
	for _, v := range r.Verdicts {
		// With no state to start from, every premise would be named.
		if k.canStart(v.Spec) {
			w.ofPremises(k, v)
		} else if v.onFairPaths() && k.initial.Meets(k.Live()) {
			w.add(NoFairPathWarning, "spec %d: no path from an initial state is fair under COMPASSION, so the spec holds vacuously", v.Number)
		}
	}
	r.Warnings = w
}

// lint adds the warnings about single lines. It comes last, so that a limit on
// time costs neither a verdict nor a trace.
func (r *Report) lint(hurry bool) {
	var found []Warning
	if !hurry {
		found = r.unfairStates()
	}
	if text, ok := r.Model.(linter); ok {
		found = append(found, text.Lint(hurry)...)
	}
	for _, w := range found {
		if i := slices.IndexFunc(r.Warnings, w.explains); i >= 0 {
			r.Warnings[i].Text, r.Warnings[i].Line = r.Warnings[i].Text+"; "+w.Text, w.Line
		} else {
			r.Warnings = append(r.Warnings, w)
		}
	}
}

// explains reports whether w gives the cause of a warning about the whole model.
func (w Warning) explains(whole Warning) bool {
	return w.Kind == NoInitialWarning && whole.Kind == NoInitialWarning ||
		w.Kind == UnfairStatesWarning && (whole.Kind == NoFairPathWarning || whole.Kind == UnfairInitialWarning)
}

func modelWarnings(model Model, fairness bool) (w warnings) {
	for _, text := range model.Warnings() {
		w.add(ReaderWarning, "%s", text)
	}
	k, logics := model.Kripke(), fairLogics(model)
	switch {
	case k.initial.IsEmpty():
		w.add(NoInitialWarning, "the model has no initial state, so every spec holds vacuously")
	case !fairness:
		w.ofDeadlock(k, logics)
	case !k.Reachable().SubsetOf(k.Live()):
		w.ofDeadlock(k, logics)
		w.ofUnfairness(k, logics)
	}
	return w
}

// fairLogics names the logics in use that speak of infinite fair paths only.
func fairLogics(model Model) string {
	if slices.ContainsFunc(model.Specs(), func(s Spec) bool { return s.Kind == LTL && !s.Skipped() }) {
		return "LTL and CTL"
	}
	return "CTL"
}

func (w *warnings) ofDeadlock(k *Kripke, logics string) {
	if stuck := k.Reachable().And(k.Blocked()); !stuck.IsEmpty() {
		w.add(DeadlockWarning, "a deadlock is reachable: %s without a successor; %s specs ignore the paths that end there",
			english.Count(stuck.Count(), "state"), logics)
	}
}

func (w *warnings) ofUnfairness(k *Kripke, logics string) {
	if unfair := k.initial.Minus(k.Live()); unfair == k.initial {
		w.add(NoFairPathWarning, "there is no fair path from any initial state, so every %s spec holds vacuously", logics)
	} else if !unfair.IsEmpty() {
		w.add(UnfairInitialWarning, "%s specs ignore %s of the %s as unfair: no infinite fair path starts there",
			logics, english.Number(unfair.Count()), english.Count(k.initial.Count(), "initial state"))
	}
}

func (w *warnings) ofPremises(k *Kripke, v Verdict) {
	if k.idle(v.Spec) {
		w.add(PremiseWarning, "spec %d: its premise is never reachable, so it holds vacuously", v.Number)
	}
	vacuous := k.VacuousPremises(v.Spec)
	for _, premise := range vacuous {
		how := ""
		if premise.Propositional() && !k.readsSteps(premise) && k.Where(premise).Meets(k.Reachable()) {
			how = " on a fair path"
		}
		w.add(PremiseWarning, "spec %d: the premise %s is never reachable%s, so its implication holds vacuously", v.Number, premise, how)
	}
	if !k.falseAtFirst(v.Spec) || slices.Contains(vacuous, v.Formula.Left()) {
		return
	}
	always := "an AG"
	if v.Kind == LTL {
		always = "a G"
	}
	if premise := v.Formula.Left(); premise.Propositional() {
		w.add(PremiseWarning, "spec %d: the premise %s is false in every initial state, so the spec holds vacuously; is %s missing?", v.Number, premise, always)
	} else {
		w.add(PremiseWarning, "spec %d: the premise %s is false on every fair path, so the spec holds vacuously", v.Number, premise)
	}
}
