package symbolic_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/bridge"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/oracle"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/kripke"
)

func abstraction(t *testing.T, k *symbolic.Kripke, targets ...symbolic.Spec) *symbolic.Refinement {
	t.Helper()
	r, err := symbolic.Abstract(t.Context(), k, targets, nil)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func explicitModel(t *testing.T, data []byte) symbolic.Model {
	t.Helper()
	model, err := kripke.Read(t.Context(), "model.json", data)
	if err != nil {
		t.Fatal(err)
	}
	return model
}

func TestRefinementsOfThePaper(t *testing.T) {
	for _, c := range []struct {
		file  string
		sizes []int64 // of the blocks in the end
		last  string
	}{
		{"ado.json", []int64{7, 1, 3}, "the states of a0 with a step into a1 become a2"},
		{"afs1.json", []int64{4, 6, 6, 4, 6}, "the states of a0 with a step into a3 become a4"},
	} {
		data, err := os.ReadFile("../testdata/" + c.file)
		if err != nil {
			t.Fatal(err)
		}
		model := explicitModel(t, data)
		r := abstraction(t, model.Kripke(), model.Specs()...)
		var sizes []int64
		for _, b := range r.KMTS.Blocks().List() {
			sizes = append(sizes, r.KMTS.States(b).Count().Int64())
		}
		if !slices.Equal(sizes, c.sizes) || r.Refinements != len(r.Steps)-1 || r.Holds[0] || r.Concrete {
			t.Fatalf("%s: blocks of %v states, want %v, in %+v", c.file, sizes, c.sizes, r)
		}
		if last := r.Steps[len(r.Steps)-2].Splits[0].String(); last != c.last {
			t.Errorf("%s: the last split is %q, want %q", c.file, last, c.last)
		}
	}
}

// Theorem 3.4, for the formula that drives the refinement and for another.
func TestDefiniteValuesAreConcrete(t *testing.T) {
	unknown := 0
	for seed := range *structures {
		r := oracle.Rand(seed)
		m, style := bridge.Random(r)
		k, f, other := bridge.Encode(m, style), randomFormula(r), randomFormula(r)
		refinement := abstraction(t, k, bridge.Spec(symbolic.CTL, f))
		if refinement.Concrete || refinement.Holds[0] != m.Holds(f) {
			t.Fatalf("seed %d: %v: got %+v, want the verdict %v", seed, f, refinement, m.Holds(f))
		}
		for _, step := range refinement.Steps {
			if err := bridge.CheckQuotient(step.KMTS); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			for _, g := range []ctl.Formula{f, other} {
				sat := setOf(k, m.Sat(g))
				for _, b := range step.KMTS.Blocks().List() {
					states, value := step.KMTS.States(b), step.KMTS.Sat(g).At(b)
					if value == symbolic.True && !states.SubsetOf(sat) || value == symbolic.False && states.Meets(sat) {
						t.Fatalf("seed %d: %v is wrongly %v in %v", seed, g, value, b)
					} else if value == symbolic.Unknown {
						unknown++
					}
				}
			}
		}
	}
	if unknown == 0 {
		t.Error("no value was unknown, so nothing was abstracted")
	}
}

func TestInvariantsSeeStatesThatAreNotLive(t *testing.T) {
	for seed := range *structures / 2 {
		r := oracle.Rand(seed)
		m, style := bridge.Random(r)
		k := bridge.Encode(m, style)
		f := ctl.Or(oracle.RandomLiteral(r, "p"), oracle.RandomLiteral(r, "q"))
		from, to := r.IntN(len(m.States)), r.IntN(len(m.States))
		others := k.States().Times(k.States()).Minus(bridge.Set(k.Space(), from).Times(bridge.Set(k.Space(), to)))
		want, sat := []bool{true, true, true}, m.Sat(f)
		for s, reached := range m.Reachable() {
			next := m.States[s].Successors
			for i, broken := range []bool{!sat[s], len(next) == 0, s == from && slices.Contains(next, to)} {
				want[i] = want[i] && (!reached || !broken)
			}
		}
		got := abstraction(t, k, bridge.Spec(symbolic.Invar, f),
			symbolic.Spec{Kind: symbolic.DeadlockFree}, symbolic.Spec{Kind: symbolic.Invar, Steps: others})
		if got.Concrete || !slices.Equal(got.Holds, want) {
			t.Fatalf("seed %d: got %+v, want the verdicts %v", seed, got, want)
		}
	}
}

// counter returns a model that counts up to n-1, where p is true, and stays.
func counter(t *testing.T, n int, spec string) symbolic.Model {
	m := oracle.RandomStructure(oracle.Rand(0), n, "p")
	for s := range m.States {
		m.States[s] = oracle.State{Name: m.States[s].Name, Initial: s == 0, Successors: []int{min(s+1, n-1)}}
	}
	m.States[n-1].Labels = []string{"p"}
	return explicitModel(t, []byte(m.JSON(spec)))
}

func TestLongPathsTakeFewRounds(t *testing.T) {
	for spec, want := range map[string]struct {
		holds  bool
		splits int
	}{"AG !p": {false, 9}, "EF p": {true, 9}, "AF p": {true, 198}} {
		model := counter(t, 200, spec)
		r := abstraction(t, model.Kripke(), model.Specs()...)
		if r.Concrete || r.Holds[0] != want.holds || r.Refinements != want.splits || len(r.Steps) > 40 {
			t.Errorf("%s: verdict %v after %d splits in %d rounds, concrete: %v", spec, r.Holds, r.Refinements, len(r.Steps), r.Concrete)
		}
	}
}

// corridor returns a structure whose steps are short and whose labels are rare, so
// that its paths are long.
func corridor(r *rand.Rand) *oracle.Structure {
	n := 24 + r.IntN(9)
	m := oracle.RandomStructure(r, n, "p", "q")
	for s := range m.States {
		next := slices.Compact([]int{max(s-r.IntN(2), 0), min(s+1, n-1)}[r.IntN(2):])
		m.States[s] = oracle.State{Name: m.States[s].Name, Initial: s == 0, Successors: next}
	}
	m.States[n/2+r.IntN(n/2)].Labels, m.States[r.IntN(n/2)].Labels = []string{"p"}, []string{"q"}
	m.Justice = oracle.RandomJustice(r, n, r.IntN(3)/2)
	return m
}

// Theorem 3.4 again, with leaps, and after each transition of the KMTS is removed.
func TestLeapsGiveConcreteValues(t *testing.T) {
	leaps := 0
	for seed := range *structures / 4 {
		r := oracle.Rand(seed)
		m := corridor(r)
		k, f := bridge.Encode(m, bridge.Explicit), ctl.Unary(ctl.EF, randomFormula(r))
		refinement := abstraction(t, k, bridge.Spec(symbolic.CTL, f))
		agree := func(kmts *symbolic.KMTS, m *oracle.Structure) {
			sat := setOf(k, m.Sat(f))
			for _, b := range kmts.Live().List() {
				states, value := kmts.States(b), kmts.Sat(f).At(b)
				if value == symbolic.True && !states.SubsetOf(sat) || value == symbolic.False && states.Meets(sat) {
					t.Fatalf("seed %d: %v is wrongly %v in %v", seed, f, value, b)
				}
			}
		}
		for _, step := range refinement.Steps {
			if agree(step.KMTS, m); len(step.Splits) > 0 && step.Splits[0].Path {
				leaps++
			}
		}
		last := refinement.KMTS
		for _, e := range last.Edges() {
			if cut := k.RemoveSteps(last.States(e.From).Times(last.States(e.To))); cut.Live() == k.Live() {
				agree(last.WithEdge(cut, e.From, e.To, symbolic.NoEdge), bridge.Decode(cut))
			}
		}
	}
	if leaps == 0 {
		t.Error("no refinement made a leap")
	}
}

func TestPastTheBudgetTheConcreteModelDecides(t *testing.T) {
	model := counter(t, 1100, "AF p")
	r := abstraction(t, model.Kripke(), model.Specs()...)
	if !r.Concrete || !r.Holds[0] || r.KMTS.Verdict(model.Specs()[0]) != symbolic.Unknown {
		t.Errorf("verdict %v, concrete: %v; want true on the concrete model", r.Holds, r.Concrete)
	}
}

func TestAbstractStopsWithItsContext(t *testing.T) {
	model := counter(t, 10, "EF p")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := symbolic.Abstract(ctx, model.Kripke(), model.Specs(), nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want %v", err, context.Canceled)
	}
}
