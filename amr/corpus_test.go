package amr_test

import (
	"bytes"
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/corpus"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/nusmv"
)

// confirm has NuSMV check a repaired file: it must find true just the specs that
// amr-bdd does, in as many states, and no set empty. It calls the product of a true LTL
// spec empty too.
func confirm(t *testing.T, f *amr.Fix) {
	t.Helper()
	out, holding := nusmv.Check(t, f.Text), 0
	for _, holds := range f.Holds {
		if holds {
			holding++
		}
	}
	if strings.Count(out, " is true") != holding || strings.Contains(out, "empty") && !bytes.Contains(f.Text, []byte("LTLSPEC")) ||
		!strings.Contains(out, fmt.Sprintf("reachable states: %v ", f.States)) {
		t.Errorf("want %d true specs and %v states, but NuSMV says\n%s\nof\n%s", holding, f.States, out, f.Text)
	}
}

func TestEveryFalseSpecOfTheCorpusIsRepairedOrRefuted(t *testing.T) {
	for _, answer := range corpus.Answers(t) {
		text, err := os.ReadFile(answer.Path)
		if err != nil {
			t.Fatal(err)
		}
		failing := bytes.Contains(text, []byte("LTLSPEC")) // of which the answer says nothing
		for _, spec := range answer.Specs {
			failing = failing || !spec.Holds
		}
		if !answer.Quick() || !failing {
			continue
		}
		model := load(t, answer.Path)
		for i, spec := range model.Specs() {
			if spec.Skipped() || model.Kripke().Holds(spec) {
				continue
			}
			only := strconv.Itoa(i + 1)
			t.Run(answer.File+"/"+only, func(t *testing.T) {
				result := repair(t, answer.Path, amr.Options{Only: []string{only}})
				if result.Status == amr.Impossible {
					return
				}
				if result.Status != amr.Repaired {
					t.Fatalf("%s: %s", result.Status, result.Reason)
				}
				for j, spec := range result.Specs {
					if (spec.Held || i == j) && !result.Fix.Holds[j] {
						t.Errorf("%s fails after the repair", spec.Text)
					}
				}
				confirm(t, result.Fix)
			})
		}
	}
}

func TestRealModelsKeepEveryState(t *testing.T) {
	for file, want := range map[string]string{
		"pytlq/microwave.smv":             "distance 2, 7 states",
		"nusmv/example_cmu/semaphore.smv": "distance 2, 12 states",
	} {
		f := fix(t, corpus.Path(t, file), amr.Options{})
		if got := fmt.Sprintf("distance %v, %v states", f.ReachableDistance, f.States); got != want {
			t.Errorf("%s: %s, want %s", file, got, want)
		}
	}
}

func TestSixFailingSpecsAreRepairedTogether(t *testing.T) {
	confirm(t, fix(t, corpus.Path(t, "nusmv/prod-cons/prod-cons.smv"), amr.Options{}))
}
