package bdd_test

import (
	"slices"
	"testing"

	"github.com/amr-bdd/amr-bdd/bdd"
)

func TestNearestChangesWhatCostsLeast(t *testing.T) {
	m := bdd.New()
	v := m.NewVars(4)
	f := m.Var(v[0]).Or(m.Var(v[1]).And(m.Var(v[2])))
	start := []bool{false, false, false, true}
	for weight, want := range map[int64][]bool{1: {true, false, false, true}, 3: {false, true, true, true}} {
		if got := f.Nearest(start, []int64{weight, 1, 1, 1}); !slices.Equal(got, want) || !f.Eval(got) || f.Eval(start) {
			t.Errorf("at weight %d: got %v, want %v", weight, got, want)
		}
	}
}
