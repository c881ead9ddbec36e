package fix_test

import (
	"bytes"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/amr/fix"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/nusmv"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

// What mends the unit at 32 bits mends it at 3, where NuSMV can say so, and it still stores.
func TestNuSMVConfirmsTheChangesToAWideDatapath(t *testing.T) {
	wide, err := os.ReadFile("../../testdata/mac-32.smv")
	if err != nil {
		t.Fatal(err)
	}
	fixed, err := fix.FindHidden(t.Context(), "mac.smv", wide, smv.Options{}, fix.Options{})
	if err != nil || fixed.Fix.Method != fix.Source || !slices.Contains(fixed.Hiding.Hidden, "product") {
		t.Fatalf("got %+v, %v", fixed, err)
	}
	texts := [][]byte{fixed.Fix.Text}
	for _, strategy := range []amr.Strategy{amr.Best, amr.Paper} {
		repaired, err := amr.RepairHidden(t.Context(), "mac.smv", wide, smv.Options{}, amr.Options{Strategy: strategy, Keep: []string{"AG EF st = store"}})
		if err != nil || repaired.Status != amr.Repaired || repaired.Fix.Distance != nil || repaired.Fix.Optimal {
			t.Fatalf("%s: got %+v, %v", strategy, repaired, err)
		}
		texts = append(texts, repaired.Fix.Text)
	}
	for _, text := range texts {
		narrow := append(bytes.ReplaceAll(text, []byte("32"), []byte("3")), "SPEC AG EF st = store\n"...)
		if out := nusmv.Check(t, narrow); strings.Count(out, " is true") != 3 {
			t.Errorf("of\n%s\nNuSMV says\n%s", narrow, out)
		}
	}
}
