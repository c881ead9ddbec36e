package smv_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

// An answer is what NuSMV says of a file of the corpus.
type answer struct {
	File    string
	Error   string
	States  string `json:"reachable_states"`
	Seconds struct{ Default *float64 }
	Specs   []struct {
		Kind, Formula string
		Holds         bool
	}
}

// corpus returns the folder of real models that AMR_CORPUS names, and NuSMV's answers.
func corpus(t testing.TB) (dir string, answers []answer) {
	if dir = os.Getenv("AMR_CORPUS"); dir == "" {
		t.Skip("AMR_CORPUS is not set")
	}
	data, err := os.ReadFile(filepath.Join(dir, "expected.jsonl"))
	if err != nil {
		t.Fatal(err)
	}
	for line := range bytes.Lines(data) {
		var a answer
		if err := json.Unmarshal(line, &a); err != nil {
			t.Fatal(err)
		}
		answers = append(answers, a)
	}
	return dir, answers
}

func readFile(t testing.TB, path string) (*smv.Model, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return smv.Read(context.Background(), path, data, smv.Options{})
}

func TestCorpusAgreesWithNuSMV(t *testing.T) {
	dir, answers := corpus(t)
	for _, want := range answers {
		if want.Error != "" || want.Seconds.Default == nil || *want.Seconds.Default > 1 {
			continue
		}
		t.Run(want.File, func(t *testing.T) {
			m, err := readFile(t, filepath.Join(dir, want.File))
			if err != nil {
				t.Fatal(err)
			}
			if got := m.Kripke().Reachable().Count(); !agrees(got, want.States) {
				t.Errorf("%v reachable states, want %s", got, want.States)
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
func compareVerdicts(t *testing.T, m *smv.Model, want answer) {
	plain := strings.NewReplacer("(", "", ")", "", " ", "")
	got := map[string][]bool{}
	balance := map[string]int{}
	for _, spec := range m.Specs() {
		if !spec.Skipped() {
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
	dir, answers := corpus(t)
	for _, want := range answers {
		if want.Error == "" {
			continue
		}
		t.Run(want.File, func(t *testing.T) {
			_, err := readFile(t, filepath.Join(dir, want.File))
			if e, ok := errors.AsType[*source.Error](err); !ok || e.Line < 1 || e.Column < 1 {
				t.Errorf("got %v, want an error with a position, like %s", err, want.Error)
			}
		})
	}
}
