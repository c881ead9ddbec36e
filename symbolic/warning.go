package symbolic

import (
	"fmt"
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/english"
)

// A Warning is a reason why a verdict may not mean what it seems to.
type Warning struct {
	Kind WarningKind
	Text string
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
)

// ReaderWarnings returns what the reader of a model had to say of its text.
func ReaderWarnings(model Model) []string {
	if m, ok := model.(interface{ Warnings() []string }); ok {
		return m.Warnings()
	}
	return nil
}

func (r *Report) warnf(kind WarningKind, format string, args ...any) {
	r.Warnings = append(r.Warnings, Warning{Kind: kind, Text: fmt.Sprintf(format, args...)})
}

// warn looks for the traps. In a hurry it finds the fair paths only if a
// verdict has needed them.
func (r *Report) warn(hurry bool) {
	for _, text := range ReaderWarnings(r.Model) {
		r.warnf(ReaderWarning, "%s", text)
	}
	k := r.Model.Kripke()
	if k.initial.IsEmpty() {
		r.warnf(NoInitialWarning, "the model has no initial state, so every spec holds vacuously")
		return
	}
	fairness := !hurry || slices.ContainsFunc(r.Verdicts, func(v Verdict) bool { return v.Kind == CTL })
	if !fairness || !k.Reachable().SubsetOf(k.Live()) {
		r.warnOfDeadlock(k)
	}
	if fairness && !r.warnOfUnfairness(k) {
		return
	}
	for _, v := range r.Verdicts {
		r.warnOfPremises(k, v)
	}
}

func (r *Report) warnOfDeadlock(k *Kripke) {
	if stuck := k.Reachable().And(k.Blocked()); !stuck.IsEmpty() {
		r.warnf(DeadlockWarning, "a deadlock is reachable: %s without a successor; CTL specs ignore the paths that end there",
			english.Count(stuck.Count(), "state"))
	}
}

// warnOfUnfairness reports whether any initial state is left to check.
func (r *Report) warnOfUnfairness(k *Kripke) bool {
	unfair := k.initial.Minus(k.Live())
	if unfair == k.initial {
		r.warnf(NoFairPathWarning, "there is no fair path from any initial state, so every CTL spec holds vacuously")
		return false
	}
	if !unfair.IsEmpty() {
		r.warnf(UnfairInitialWarning, "CTL specs ignore %s of the %s as unfair: no infinite fair path starts there",
			english.Number(unfair.Count()), english.Count(r.Initial, "initial state"))
	}
	return true
}

func (r *Report) warnOfPremises(k *Kripke, v Verdict) {
	vacuous := k.VacuousPremises(v.Spec)
	for _, premise := range vacuous {
		how := ""
		if premise.Propositional() && k.Where(premise).Meets(k.Reachable()) {
			how = " on a fair path"
		}
		r.warnf(PremiseWarning, "spec %d: the premise %s is never reachable%s, so its implication holds vacuously", v.Number, premise, how)
	}
	if v.Kind != CTL || v.Formula.Op() != ctl.OpImplies {
		return
	}
	if premise := v.Formula.Left(); premise.Propositional() && !slices.Contains(vacuous, premise) && !k.Sat(premise).Meets(k.initial) {
		r.warnf(PremiseWarning, "spec %d: the premise %s is false in every initial state, so the spec holds vacuously; is an AG missing?", v.Number, premise)
	}
}
