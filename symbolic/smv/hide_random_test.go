package smv_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/sample"
)

// randomData takes any of a program's variables for data.
func randomData(r *rand.Rand) smv.Options { return smv.Options{}.WithWide(1 + r.IntN(4)) }

// randomHiding shows some of a program's variables.
func randomHiding(r *rand.Rand, m *smv.Model) (ask smv.HideOptions) {
	if m != nil {
		for _, v := range m.Kripke().Space().Variables() {
			if r.IntN(4) == 0 {
				ask.Show = append(ask.Show, v.Name)
			}
		}
	}
	return ask
}

// randomFormulas fills some patterns with the atoms of a model.
func randomFormulas(r *rand.Rand, m *smv.Model, patterns ...string) (formulas []string) {
	atoms := slices.DeleteFunc(m.Kripke().Atoms(), func(atom string) bool {
		_, err := m.WithSpecs(context.Background(), atom) // alone, it may lack a value
		return err != nil
	})
	for i := 0; i < 2 && len(atoms) > 0; i++ {
		literal := func() string { return fmt.Sprintf("%s(%s)", []string{"", "!"}[r.IntN(2)], atoms[r.IntN(len(atoms))]) }
		formulas = append(formulas, strings.NewReplacer("p", literal(), "q", literal()).Replace(patterns[r.IntN(len(patterns))]))
	}
	return formulas
}

func TestHidingChangesNoVerdict(t *testing.T) {
	tally := map[string]int{}
	for n := range *programs / 6 {
		seed := *firstProgram + n
		text, _ := sample.Random(seed)
		r := rand.New(rand.NewPCG(seed, 13))
		m, want := parse(text)
		ask := randomHiding(r, m)
		if m != nil {
			for i := range m.Specs() {
				if r.IntN(len(m.Specs())) < 2 {
					ask.Only = append(ask.Only, fmt.Sprint(i+1))
				}
			}
			ask.Specs = randomFormulas(r, m, "AG EF p", "AG (p -> AF q)", "EG p", "EX EX p", "E [p U EX q]", "AF AG p", "AG (p -> EX q)", "EF EG p")
			ask.LTL = randomFormulas(r, m, "F G p", "G F p -> G F q", "G (p -> F q)", "X X p | X q", "G (p -> Y q)")
			ask.DeadlockFree, ask.Witness = true, true
		}
		a, err := smv.Hide(t.Context(), "test.smv", []byte(text), randomData(r), ask)
		_, rejected := errors.AsType[*source.Error](err)
		switch {
		case rejected != (want != nil), err != nil && !rejected && !errors.Is(err, smv.ErrUndecided):
			t.Fatalf("seed %d: got the error %v, want %v\n%s", seed, err, want, text)
		case rejected:
			tally["error"]++
		default:
			if err := compareReports(t, a, m, ask.CheckOptions, err == nil, tally); err != nil {
				t.Fatalf("seed %d: %v\n%+v\n%+v\n%s", seed, err, ask, a.Rounds, text)
			}
		}
	}
	t.Log(tally)
	for _, kind := range []string{"error", "true", "false", "deadlock", "lasso", "fairness", "lemmas", "refined"} {
		if tally[kind] == 0 {
			t.Errorf("no case of the kind %q", kind)
		}
	}
}

// compareReports holds what an abstraction says against the concrete model. It
// tallies the kinds of case that were met with variables hidden.
func compareReports(t *testing.T, a *smv.Abstraction, m *smv.Model, options symbolic.CheckOptions, whole bool, tally map[string]int) error {
	want, err := symbolic.Check(t.Context(), m, options)
	if err != nil {
		return err
	}
	k := want.Model.Kripke()
	count := func(kind string, met bool) {
		if met && len(a.Rounds[0].Unknowns) > 0 {
			tally[kind]++
		}
	}
	count("undecided", !whole)
	count("fairness", len(k.Justice()) > 0)
	count("lemmas", a.Rounds[len(a.Rounds)-1].Lemmas > 0)
	count("groups", slices.ContainsFunc(a.Rounds[1:], func(r smv.Round) bool { return r.First }))
	count("refined", len(a.Rounds) > 1)
	if whole && len(a.Report.Verdicts) != len(want.Verdicts) {
		return fmt.Errorf("%d verdicts, want %d", len(a.Report.Verdicts), len(want.Verdicts))
	}
	for _, got := range a.Report.Verdicts {
		v := want.Verdicts[slices.IndexFunc(want.Verdicts, func(v symbolic.Verdict) bool { return v.Number == got.Number })]
		if got.Holds != v.Holds || got.Text != v.Text || got.Vacuous && !v.Vacuous || got.Fails() && got.Trace == nil {
			return fmt.Errorf("spec %d: got %+v, want %+v", v.Number, got, v)
		}
		if err := checkRun(k, v, got.Trace); err != nil {
			return fmt.Errorf("spec %d: %w", v.Number, err)
		}
		count(fmt.Sprint(got.Holds), true)
		count("deadlock", got.Kind == symbolic.DeadlockFree && !got.Holds)
		count("lasso", got.Trace != nil && got.Trace.Loop >= 0)
	}
	for _, kind := range []symbolic.WarningKind{symbolic.DeadlockWarning, symbolic.NoInitialWarning, symbolic.NoFairPathWarning} {
		has := func(r *symbolic.Report, text string) bool {
			return slices.ContainsFunc(r.Warnings, func(w symbolic.Warning) bool { return w.Kind == kind && strings.Contains(w.Text, text) })
		}
		if whole && has(a.Report, "") != has(want, "") && !has(a.Report, "not known") {
			return fmt.Errorf("got the warnings %v, want %v", a.Report.Warnings, want.Warnings)
		}
	}
	return nil
}

// checkRun tests that a trace, which has a space of its own, is a run of k that
// bears out its facts and, if the spec fails, starts or ends where it does.
func checkRun(k *symbolic.Kripke, v symbolic.Verdict, t *symbolic.Trace) error {
	if t == nil {
		return nil
	}
	sp := k.Space()
	cube := func(values []symbolic.Assignment, point bdd.Node) bdd.Node {
		f := sp.Manager().True()
		for _, a := range values {
			i := slices.IndexFunc(sp.Variables(), func(v *symbolic.Variable) bool { return v.Name == a.Variable.Name })
			f = f.And(sp.Manager().Cube(sp.Variables()[i].Bits, point.Pick(a.Variable.Bits)))
		}
		return f
	}
	var states []symbolic.States
	for i, s := range t.States {
		states = append(states, sp.States(cube(s.Valuation(), s.Node())).And(k.Reachable()))
		if i > 0 && !k.Steps(states[i-1], states[i]).Meets(sp.Relation(cube(t.Steps[i-1].Inputs(), t.Steps[i-1].Node()))) {
			return fmt.Errorf("step %d is none of the model's", i)
		}
	}
	first, last := states[0], states[len(states)-1]
	switch {
	case !first.Meets(k.Initial()):
		return errors.New("the run does not start in an initial state")
	case t.Loop >= 0 && states[t.Loop] != last:
		return errors.New("the loop does not close")
	case v.Fails() && !k.Violations(v.Spec).Meets(first.Or(last)) && v.Steps.IsZero():
		return errors.New("the run shows no violation")
	}
	for _, f := range t.Facts {
		if v.Kind == symbolic.CTL && k.Sat(f.Formula).Meets(states[f.At]) != f.Holds && states[f.At].Meets(k.Live()) {
			return fmt.Errorf("%v is not %v in state %d", f.Formula, f.Holds, f.At)
		}
	}
	return nil
}
