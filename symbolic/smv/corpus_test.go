package smv_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/corpus"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

func readFile(t testing.TB, path string) (*smv.Model, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return smv.Read(context.Background(), path, data, smv.Options{})
}

func TestCorpusAgreesWithNuSMV(t *testing.T) {
	for _, want := range corpus.Answers(t) {
		if !want.Quick() {
			continue
		}
		t.Run(want.File, func(t *testing.T) {
			m, err := readFile(t, want.Path)
			if err != nil {
				t.Fatal(err)
			}
			if got := m.Kripke().Reachable().Count(); !agrees(got, want.States) {
				t.Errorf("%v reachable states, want %s", got, want.States)
			}
			if name := outsideType(m.Kripke(), m.Kripke().Reachable().Node(), false); name != "" {
				t.Errorf("%s leaves its type", name)
			}
			compareVerdicts(t, m, want)
		})
	}
}

// agrees compares a count with one that NuSMV printed to six digits.
func agrees(count *big.Int, printed string) bool {
	got, _ := count.Float64()
	want, err := strconv.ParseFloat(printed, 64)
	return err == nil && math.Abs(got-want) <= want*5e-6 && (want >= 1e6 || got == want)
}

// compareVerdicts pairs each of NuSMV's specs with one of ours by its text. NuSMV
// has its own order, brackets and spelling of constants, and for a spec in a
// module it prints the module's names, so those left over must agree as a whole.
func compareVerdicts(t *testing.T, m *smv.Model, want corpus.Answer) {
	plain := strings.NewReplacer("(", "", ")", "", " ", "")
	got := map[string][]bool{}
	balance := map[string]int{}
	for _, spec := range m.Specs() {
		if !spec.Skipped() && spec.Kind != symbolic.LTL { // NuSMV was not asked about those here
			holds, key := m.Kripke().Holds(spec), string(spec.Kind)+plain.Replace(spec.Text)
			got[key] = append(got[key], holds)
			balance[string(spec.Kind)+" "+strconv.FormatBool(holds)]++
		}
	}
	for _, spec := range want.Specs {
		if verdicts := got[spec.Kind+plain.Replace(spec.Formula)]; verdicts != nil && !slices.Contains(verdicts, spec.Holds) {
			t.Errorf("%s should be %v", spec.Formula, spec.Holds)
		}
		balance[spec.Kind+" "+strconv.FormatBool(spec.Holds)]--
	}
	for verdict, surplus := range balance {
		if surplus != 0 {
			t.Errorf("%+d verdicts of %q", surplus, verdict)
		}
	}
}

func TestCorpusRejectsWhatNuSMVRejects(t *testing.T) {
	for _, want := range corpus.Answers(t) {
		if want.Error == "" {
			continue
		}
		t.Run(want.File, func(t *testing.T) {
			_, err := readFile(t, want.Path)
			if e, ok := errors.AsType[*source.Error](err); !ok || e.Line < 1 || e.Column < 1 {
				t.Errorf("got %v, want an error with a position, like %s", err, want.Error)
			}
		})
	}
}
