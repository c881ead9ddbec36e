package paper_test

import (
	"bytes"
	"fmt"
	"math/big"
	"testing"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/bench"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

// large has models of over 10^30 states.
var large = []bench.Model{{Family: "lock", N: 64}, {Family: "afs", N: 28}}

func repairGenerated(t testing.TB, generated bench.Model) *amr.Result {
	t.Helper()
	var text bytes.Buffer
	if err := generated.WriteSMV(&text); err != nil {
		t.Fatal(err)
	}
	model, err := smv.Read(t.Context(), generated.Family, text.Bytes(), smv.Options{})
	if err != nil {
		t.Fatal(err)
	}
	result, err := amr.Repair(t.Context(), model, amr.Options{Strategy: amr.Paper})
	if err != nil {
		t.Fatal(err)
	}
	if result.Status != amr.Repaired {
		t.Fatalf("%v: %s: %s", generated, result.Status, result.Reason)
	}
	return result
}

func TestLargeModelsHaveSmallAbstractions(t *testing.T) {
	for _, generated := range large {
		result := repairGenerated(t, generated)
		blocks := len(result.Abstraction.KMTS.Blocks().List())
		if result.States.Cmp(new(big.Int).Exp(big.NewInt(10), big.NewInt(30), nil)) < 0 || blocks > 20 || !result.Fix.Abstract {
			t.Errorf("%v: %v states in %d blocks, repaired on them: %v", generated, result.States, blocks, result.Fix.Abstract)
		}
	}
}

func BenchmarkRepair(b *testing.B) {
	for _, generated := range large {
		b.Run(fmt.Sprint(generated.Family, generated.N), func(b *testing.B) {
			for b.Loop() {
				repairGenerated(b, generated)
			}
		})
	}
}
