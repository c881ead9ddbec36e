package symbolic

import (
	"context"
	"math/big"

	"github.com/amr-bdd/amr-bdd/internal/progress"
)

// CheckOptions says what to check and how much to explain. The zero value
// checks all of a model's specs, with counterexamples.
type CheckOptions struct {
	// The specs to check are the CTL formulas of Specs, those of LTL, and the model's
	// specs that Only picks, by position from 1 or by name. Without any, they are all.
	Specs, Only []string
	LTL         []string
	// DeadlockFree checks "no reachable deadlock" too.
	DeadlockFree bool
	// NoTrace does only the work that the verdicts and the state count need.
	NoTrace bool
	// Witness asks for a trace of each true existential spec.
	Witness bool
	// States asks for the reachable states that satisfy each spec.
	States bool
}

// A Report is what Check found.
type Report struct {
	// Model is the one that was given, with the formulas of CheckOptions.
	Model Model
	// Reachable counts the reachable states, and Initial the initial ones.
	Reachable, Initial *big.Int
	Verdicts           []Verdict
	Warnings           []Warning
}

// A Verdict is the answer for one spec. A skipped spec has only its Number.
type Verdict struct {
	Spec
	// Number is the spec's position among the model's, from 1.
	Number int
	Holds  bool
	// Vacuous marks a spec that holds, and of which [Kripke.Vacuous] is true.
	Vacuous bool
	// FailingInitial counts the initial states in which the spec fails. For an
	// invariant or AG that takes a search, which NoTrace leaves out: then it is nil.
	FailingInitial *big.Int
	// Trace is a counterexample or a witness, if there is one.
	Trace *Trace
	// Satisfying counts the reachable states that satisfy the spec, and Condition
	// describes them where that is short. Only CheckOptions.States sets them.
	Satisfying *big.Int
	Condition  string
}

// Fails reports whether the spec was checked and is false.
func (v Verdict) Fails() bool { return !v.Skipped() && !v.Holds }

// Failures counts the specs that are false.
func (r *Report) Failures() int {
	n := 0
	for _, v := range r.Verdicts {
		if v.Fails() {
			n++
		}
	}
	return n
}

// Check decides a model's specs and explains the answers. If ctx ends once the
// states are counted, the report has what was found until then, beside the error.
func Check(ctx context.Context, model Model, options CheckOptions) (*Report, error) {
	if model.Kripke().Abstract() {
		return nil, ErrAbstract
	}
	model, selected, err := Selection{options.Specs, options.LTL, options.Only}.Apply(ctx, model)
	if err != nil {
		return nil, err
	}
	k, specs := model.Kripke(), model.Specs()
	var verdicts []Verdict
	for _, i := range selected {
		verdicts = append(verdicts, Verdict{Spec: specs[i], Number: i + 1})
	}
	if options.DeadlockFree {
		verdicts = append(verdicts, Verdict{Spec: Spec{Kind: DeadlockFree, Text: "no deadlock"}, Number: len(specs) + 1})
	}
	var report *Report
	err = k.sp.Run(ctx, func() error {
		report = &Report{Model: model, Reachable: k.Reachable().Count(), Initial: k.initial.Count()}
		report.decide(ctx, verdicts, options)
		if !options.NoTrace {
			report.addTraces(ctx, options.Witness)
		}
		report.lint(options.NoTrace)
		return nil
	})
	return report, err
}

func (r *Report) decide(ctx context.Context, verdicts []Verdict, options CheckOptions) {
	defer progress.Phase(ctx, "check")()
	k := r.Model.Kripke()
	for _, v := range verdicts {
		if !v.Skipped() {
			p := k.property(v.Spec)
			bad, deep := p.culprits()
			v.Holds = bad.IsEmpty()
			v.Vacuous = v.Holds && k.Vacuous(v.Spec)
			v.FailingInitial = k.failingInitial(bad, deep, options.NoTrace)
			if options.States {
				good := p.satisfying()
				v.Satisfying, v.Condition = good.Count(), r.Model.Describe(good, k.Reachable())
			}
		}
		r.Verdicts = append(r.Verdicts, v)
	}
	r.warn(options.NoTrace)
}

func (r *Report) addTraces(ctx context.Context, witness bool) {
	defer progress.Phase(ctx, "trace")()
	k := r.Model.Kripke()
	for i, v := range r.Verdicts {
		if v.Fails() {
			r.Verdicts[i].Trace = k.Counterexample(v.Spec)
		} else if witness {
			r.Verdicts[i].Trace = k.Witness(v.Spec)
		}
	}
	for i, w := range r.Warnings {
		if w.Kind == DeadlockWarning {
			r.Warnings[i].Trace = k.Counterexample(Spec{Kind: DeadlockFree})
		}
	}
}

// failingInitial counts the initial states that are, or lead to, a spec's
// culprits. It returns nil if that takes a fixpoint and time is short.
func (k *Kripke) failingInitial(bad States, deep, hurry bool) *big.Int {
	switch {
	case bad.IsEmpty():
		return new(big.Int)
	case k.initial == k.initial.Pick():
		return big.NewInt(1)
	case !deep:
		return bad.Count()
	case hurry:
		return nil
	default:
		return k.EU(k.Reachable(), bad).And(k.initial).Count()
	}
}
