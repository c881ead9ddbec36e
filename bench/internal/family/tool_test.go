package family

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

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
	if _, err := exec.LookPath("NuSMV"); err != nil {
		t.Skip("NuSMV is not on PATH")
	}
	members(t, 2, func(t *testing.T, m Model) {
		path := filepath.Join(t.TempDir(), "model.smv")
		if err := os.WriteFile(path, smvOf(t, m), 0o600); err != nil {
			t.Fatal(err)
		}
		out, err := exec.CommandContext(t.Context(), "NuSMV", "-dcx", "-r", path).CombinedOutput()
		times := func(text string) int { return bytes.Count(out, []byte(text)) }
		if err != nil || times(" is false") != 1 || times(" is true") != len(m.System().Specs)-1 ||
			times(fmt.Sprintf("reachable states: %v ", m.Facts().States)) != 1 {
			t.Errorf("%v\n%s", err, out)
		}
	})
}
