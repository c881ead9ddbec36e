package explicit

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/oracle"
)

var everything = amr.Allow{Add: true, Remove: true, Relabel: true, States: true}

// compile turns a structure with at most one justice set into a system.
func compile(o *oracle.Structure) System {
	system := System{Justice: len(o.Justice) > 0}
	system.Next = func(s uint64, steps []Step) []Step {
		for _, t := range o.States[s].Successors {
			steps = append(steps, Step{uint64(t), system.Justice && !slices.Contains(o.Justice[0], int(s))})
		}
		return steps
	}
	for s, st := range o.States {
		if st.Initial {
			system.Initial = append(system.Initial, uint64(s))
		}
	}
	for _, p := range o.Propositions {
		system.Atoms = append(system.Atoms, Atom{p, func(s uint64) bool { return slices.Contains(o.States[s].Labels, p) }})
	}
	return system
}

// structure is m for the oracle. A state is just if its first transition is.
func structure(m *kripke) *oracle.Structure {
	o := &oracle.Structure{Propositions: []string{"p", "q"}}
	var just []int
	for s := range m.states.all() {
		st := oracle.State{Name: fmt.Sprint("s", s), Initial: m.initial.has(s)}
		for _, p := range o.Propositions {
			if m.labels[p].has(s) {
				st.Labels = append(st.Labels, p)
			}
		}
		for _, e := range m.successors.of(s) {
			st.Successors = append(st.Successors, int(e.end()))
		}
		if m.successors.of(s)[0]&unfair == 0 {
			just = append(just, int(s))
		}
		o.States = append(o.States, st)
	}
	if m.justice {
		o.Justice = [][]int{just}
	}
	return o
}

func mustExplore(t *testing.T, system System) *kripke {
	t.Helper()
	m, err := explore(t.Context(), system)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestCheckingAgreesWithTheOracle(t *testing.T) {
	for seed := range 2000 {
		rng := oracle.Rand(seed)
		n := 2 + rng.IntN(11)
		o := oracle.RandomStructure(rng, n, "p", "q")
		o.Justice = oracle.RandomJustice(rng, n, seed%2)
		f := oracle.RandomFormula(rng, 1+seed%3, "p", "q")
		m := mustExplore(t, compile(o))
		if got, want := m.holds(m.initial, f.PNF()), o.Holds(f); got != want {
			t.Fatalf("seed %d: %v is %v, want %v", seed, f, got, want)
		}
		for s, want := range structure(m).Sat(f) {
			if m.sat(f.PNF()).has(state(s)) != want {
				t.Fatalf("seed %d: %v in state %d is not %v", seed, f, s, want)
			}
		}
	}
}

func TestRepairsPassTheOraclesCheck(t *testing.T) {
	repaired := 0
	for seed := range 4000 {
		rng := oracle.Rand(seed)
		m := mustExplore(t, compile(oracle.RandomStructure(rng, 2+rng.IntN(11), "p", "q")))
		f, g := oracle.RandomFormula(rng, 1+seed%3, "p", "q"), oracle.RandomFormula(rng, 1, "p", "q")
		allow := amr.Allow{Add: rng.IntN(4) > 0, Remove: rng.IntN(4) > 0, Relabel: rng.IntN(2) > 0, States: rng.IntN(4) > 0}
		n, err := repairSpecs(t.Context(), m, []ctl.Formula{f.PNF(), g.PNF()}, allow)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if n == nil || n == m {
			continue
		}
		repaired++
		before, after := structure(m), structure(n)
		d := oracle.Compare(before, after)
		switch {
		case !after.Total() || !after.Holds(f, g):
			t.Fatalf("seed %d: no repair of %v and %v", seed, f, g)
		case d.TransitionsAdded > 0 && !allow.Add, d.TransitionsRemoved > 0 && !allow.Remove,
			d.Relabelled > 0 && !allow.Relabel, d.StatesAdded > 0 && !allow.States:
			t.Fatalf("seed %d: %+v under %+v", seed, d, allow)
		case distance(m, n, m.states, n.states) != oracle.Distance(before, after),
			distance(m, n, m.reachable(), n.reachable()) != oracle.ReachableDistance(before, after):
			t.Fatalf("seed %d: wrong distance for %+v", seed, d)
		}
	}
	if repaired < 1000 {
		t.Errorf("only %d repairs were tested", repaired)
	}
}

// The paper's completeness theorem, for the formulas of which it is true.
func TestOneOperatorOverLiteralsIsAlwaysRepaired(t *testing.T) {
	for seed := range 500 {
		for _, spec := range []string{"AX p", "EX !p", "AF p", "EF p", "AG !p", "EG p", "A[p U q]", "E[!p U q]", "A[p W q]", "E[p W !q]"} {
			rng := oracle.Rand(seed)
			n := 2 + rng.IntN(11)
			o := oracle.RandomStructure(rng, n, "p", "q")
			o.Justice = oracle.RandomJustice(rng, n, seed%2)
			system := compile(o)
			system.Specs = []string{spec}
			if result, err := Repair(t.Context(), system, everything); err != nil || result.Status == amr.NotFound {
				t.Fatalf("seed %d: %s: %+v, %v", seed, spec, result, err)
			}
		}
	}
}

// counter counts up to n-1 and stays there. Only at 0 is it home.
func counter(n uint64) System {
	return System{
		Initial: []uint64{0},
		Next:    func(s uint64, steps []Step) []Step { return append(steps, Step{To: min(s+1, n-1)}) },
		Atoms:   []Atom{{"home", func(s uint64) bool { return s == 0 }}},
		Specs:   []string{"AG EF home"},
	}
}

func TestSizesAroundAPage(t *testing.T) {
	for _, n := range []int{pageSize - spareStates, pageSize - 1, pageSize, pageSize + 1, 3 * pageSize} {
		// In order, no state leads to an earlier one, so each but the first gets a transition.
		got, err := Repair(t.Context(), counter(uint64(n)), everything)
		if want := (Result{amr.Repaired, n, n - 1, n - 1}); err != nil || got != want {
			t.Errorf("got %+v, %v, want %+v", got, err, want)
		}
	}
}

func TestRepairStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Repair(ctx, counter(1<<40), everything); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
