package symbolic_test

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/bridge"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/oracle"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

var structures = flag.Int("structures", 1000, "random structures in each test of Sat, distances and abstraction")

func randomFormula(r *rand.Rand) ctl.Formula { return oracle.RandomFormula(r, 1+r.IntN(3), "p", "q") }

// setOf returns the oracle's set as states of k.
func setOf(k *symbolic.Kripke, set oracle.Set) symbolic.States {
	var indexes []int
	for s, in := range set {
		if in {
			indexes = append(indexes, s)
		}
	}
	return bridge.Set(k.Space(), indexes...).And(k.States())
}

func TestSatAgreesWithOracle(t *testing.T) {
	operators := map[ctl.Op]bool{}
	for seed := range *structures {
		r := oracle.Rand(seed)
		m, style := bridge.Random(r)
		k := bridge.Encode(m, style)
		if k.Live() != setOf(k, m.Fair()) || k.Reachable() != setOf(k, m.Reachable()) {
			t.Fatalf("seed %d: the live or the reachable states differ", seed)
		}
		for range 5 {
			f := randomFormula(r)
			operators[f.Op()] = true
			want := setOf(k, m.Sat(f)).And(k.Live())
			if k.Sat(f) != want || k.Sat(f.PNF()) != want || k.Holds(bridge.Spec(symbolic.CTL, f)) != m.Holds(f) {
				t.Fatalf("seed %d: %v holds in %v, want %v", seed, f, bridge.Indexes(k.Space(), k.Sat(f)), bridge.Indexes(k.Space(), want))
			}
		}
	}
	if want := int(ctl.EBU - ctl.OpAtom); len(operators) != want {
		t.Errorf("tried %d operators of %d", len(operators), want)
	}
}

// editBoth makes one random edit of m, and returns the same edit of k.
func editBoth(r *rand.Rand, m *oracle.Structure, k *symbolic.Kripke) *symbolic.Kripke {
	sp := k.Space()
	s, to := r.IntN(len(m.States)), r.IntN(len(m.States))
	state, step := &m.States[s], bridge.Set(sp, s).Times(bridge.Set(sp, to))
	switch kind := r.IntN(6); {
	case kind == 0:
		n := len(m.States)
		state.Successors = append(state.Successors, n)
		m.States = append(m.States, oracle.State{Name: "s" + string(rune('A'+n)), Successors: []int{to}})
		fresh := bridge.Set(sp, n)
		return k.AddStates(fresh).AddSteps(bridge.Set(sp, s).Times(fresh).Or(fresh.Times(bridge.Set(sp, to))))
	case kind <= 2:
		p := m.Propositions[kind-1]
		had := slices.Contains(state.Labels, p)
		if state.Labels = slices.DeleteFunc(state.Labels, func(q string) bool { return q == p }); !had {
			state.Labels = append(state.Labels, p)
		}
		return k.Relabel(bridge.Set(sp, s), p, !had)
	case slices.Contains(state.Successors, to):
		state.Successors = slices.DeleteFunc(state.Successors, func(t int) bool { return t == to })
		return k.RemoveSteps(step)
	default:
		state.Successors = append(state.Successors, to)
		return k.AddSteps(step)
	}
}

func TestDistancesAgreeWithOracle(t *testing.T) {
	for seed := range *structures {
		r := oracle.Rand(seed)
		a := oracle.RandomStructure(r, 2+r.IntN(11), "p", "q")
		b, ka := a.Clone(), bridge.Encode(a, bridge.Explicit)
		kb := ka
		for range r.IntN(7) {
			kb = editBoth(r, b, kb)
		}
		got := []int64{
			symbolic.Distance(ka, kb).Int64(), symbolic.Distance(kb, ka).Int64(),
			symbolic.ReachableDistance(ka, kb).Int64(), symbolic.ReachableDistance(kb, ka).Int64(),
		}
		d, reachable := int64(oracle.Distance(a, b)), int64(oracle.ReachableDistance(a, b))
		if want := []int64{d, d, reachable, reachable}; !slices.Equal(got, want) {
			t.Fatalf("seed %d: distances both ways are %v, want %v", seed, got, want)
		}
		if f := randomFormula(r); kb.Sat(f) != setOf(kb, b.Sat(f)).And(kb.Live()) {
			t.Fatalf("seed %d: %v differs after the edits", seed, f)
		}
	}
}
