package family

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/nusmv"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/kripke"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

func readSMV(t *testing.T, m Model) symbolic.Model {
	t.Helper()
	model, err := smv.Read(t.Context(), "model.smv", smvOf(t, m), smv.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return model
}

func readJSON(t *testing.T, m Model) symbolic.Model {
	t.Helper()
	model, err := kripke.Read(t.Context(), "model.json", jsonOf(t, m))
	if err != nil {
		t.Fatal(err)
	}
	return model
}

// wantFacts checks the counts, and that the first spec alone fails.
func wantFacts(t *testing.T, m Model, model symbolic.Model) {
	t.Helper()
	k := model.Kripke()
	wantCount(t, "states", k.Reachable().Count(), m.Facts().States)
	wantCount(t, "transitions", k.Transitions(k.Reachable()).Count(), m.Facts().Transitions)
	for i, spec := range model.Specs() {
		if k.Holds(spec) != (i > 0) {
			t.Errorf("%s is %v", spec.Text, i == 0)
		}
	}
}

func TestClosedFormsCountTheSMV(t *testing.T) {
	members(t, 3, func(t *testing.T, m Model) { wantFacts(t, m, readSMV(t, m)) })
	for _, m := range []Model{lock(20), jam(20), afs(8), ring(12), bus(12), pipeline(20), door(50)} {
		wantFacts(t, m, readSMV(t, m))
	}
}

// The two forms of a model agree on how many states satisfy each subformula.
func TestTheSystemIsTheSMV(t *testing.T) {
	members(t, 3, func(t *testing.T, m Model) {
		if m.System().Justice {
			t.Skip("JSON has no fairness")
		}
		a, b := readSMV(t, m), readJSON(t, m)
		wantFacts(t, m, b)
		for i, spec := range a.Specs() {
			twins := b.Specs()[i].Formula.Subformulas()
			for j, f := range spec.Formula.Subformulas() {
				wantCount(t, f.String(), b.Kripke().Sat(twins[j]).Count(), a.Kripke().Sat(f).Count())
			}
		}
	})
}

func TestNuSMVAgrees(t *testing.T) {
	members(t, 2, func(t *testing.T, m Model) {
		out := nusmv.Check(t, smvOf(t, m))
		times := func(text string) int { return strings.Count(out, text) }
		if times(" is false") != 1 || times(" is true") != len(m.System().Specs)-1 ||
			times(fmt.Sprintf("reachable states: %v ", m.Facts().States)) != 1 {
			t.Error(out)
		}
	})
}

// closedForms pairs each known least distance with its operations.
func closedForms(f Facts) map[amr.Allow]*big.Int {
	forms := map[amr.Allow]*big.Int{}
	for allow, least := range map[amr.Allow]*big.Int{
		{Add: true, Remove: true, States: true}: f.Repair, everything: f.Relabelling, {Remove: true}: f.Removal,
	} {
		if least != nil {
			forms[allow] = least
		}
	}
	return forms
}

func repair(t *testing.T, m Model, options amr.Options) *amr.Fix {
	t.Helper()
	r, err := amr.Repair(t.Context(), readSMV(t, m), options)
	if err != nil || r.Fix == nil {
		t.Fatalf("%T %v under %+v: %+v, %v", m, m, options.Allow, r, err)
	}
	return r.Fix
}

func TestExactProvesTheClosedForms(t *testing.T) {
	for _, m := range []Model{lock(2), jam(2), afs(1), ring(2), bus(2), pipeline(2), door(3), afs1Ext(1, 0), random(12, 1)} {
		for allow, least := range closedForms(m.Facts()) {
			fix, what := repair(t, m, amr.Options{Strategy: amr.Exact, Allow: allow}), fmt.Sprintf("%T under %+v", m, allow)
			wantCount(t, what, fix.ReachableDistance, least)
			// The cap on new states can stand in the way of a proof.
			allow.States = false
			if !fix.Optimal && !repair(t, m, amr.Options{Strategy: amr.Exact, Allow: allow}).Optimal {
				t.Errorf("%s: not proved", what)
			}
		}
	}
}

func TestBestFindsTheClosedForms(t *testing.T) {
	for _, m := range []Model{lock(8), jam(8), ring(4), bus(3), pipeline(4), door(8)} {
		wantCount(t, fmt.Sprintf("%T", m), repair(t, m, amr.Options{}).ReachableDistance, m.Facts().Repair)
	}
}

// A datapath has the same verdicts narrow and concrete as wide and hidden.
func TestTheWidthChangesNoVerdict(t *testing.T) {
	for _, name := range []string{"mac", "power"} {
		narrow := readSMV(t, member(t, name, 2))
		wide, err := smv.Hide(t.Context(), name, smvOf(t, member(t, name, 24)), smv.Options{}, smv.HideOptions{})
		if err != nil {
			t.Fatal(err)
		}
		for i, spec := range narrow.Specs() {
			if narrow.Kripke().Holds(spec) != (i > 0) || wide.Report.Verdicts[i].Holds != (i > 0) {
				t.Errorf("%s: %s is %v", name, spec.Text, i == 0)
			}
		}
		if refined := len(wide.Rounds) > 1; refined != (name == "power") {
			t.Errorf("%s takes the rounds %+v", name, wide.Rounds)
		}
	}
}
