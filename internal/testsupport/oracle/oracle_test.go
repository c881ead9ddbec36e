package oracle

import (
	"os"
	"reflect"
	"slices"
	"testing"

	"github.com/amr-bdd/amr-bdd/ctl"
)

var q = ctl.Atom("q")

func doorOpener(t *testing.T) *Structure {
	t.Helper()
	data, err := os.ReadFile("../../../testdata/ado.json")
	if err != nil {
		t.Fatal(err)
	}
	m, specs, err := FromJSON(data)
	if err != nil {
		t.Fatal(err)
	}
	if text := m.JSON(specs...); text != string(data) {
		t.Fatalf("written back as\n%s", text)
	}
	return m
}

func TestSatOnTheDoorOpener(t *testing.T) {
	m := doorOpener(t)
	for i, c := range []struct {
		f    ctl.Formula
		want []string
	}{
		{ctl.Unary(ctl.EX, q), []string{"s2", "s5", "s8", "s10"}},
		{ctl.Unary(ctl.EG, q), []string{"s10"}},
		{ctl.Unary(ctl.AG, ctl.Not(q)), []string{"s9"}},
		{ctl.Unary(ctl.EBF, q).Within(2, 2), []string{"s1", "s2", "s4", "s5", "s7", "s8", "s10"}},
	} {
		if got := m.Names(m.Sat(c.f)); !slices.Equal(got, c.want) {
			t.Errorf("formula %d holds in %v, want %v", i, got, c.want)
		}
	}
	eventually := ctl.Unary(ctl.AF, q)
	if m.Holds(eventually) {
		t.Error("AF q holds without justice")
	}
	if m.Justice = [][]int{{10}}; !m.Holds(eventually) || m.Fair().Count() != 10 {
		t.Error("justice does not rule out the paths that end in s9")
	}
}

func TestNormalFormKeepsTheMeaning(t *testing.T) {
	for seed := range 3000 {
		r := Rand(seed)
		m := RandomStructure(r, 2+r.IntN(11), "p", "q")
		m.Justice = RandomJustice(r, len(m.States), r.IntN(3))
		f := RandomFormula(r, 1+r.IntN(3), "p", "q")
		if !m.Total() || !reflect.DeepEqual(m.Sat(f), m.Sat(f.PNF())) {
			t.Fatalf("seed %d", seed)
		}
	}
}

func TestDistances(t *testing.T) {
	m := doorOpener(t)
	short := m.Clone()
	short.States[0].Successors = []int{10}
	// The reachable part loses s1 to s9 and their 17 transitions too.
	if d, r := Distance(m, short), ReachableDistance(m, short); d != 3 || r != 3+9+17 {
		t.Errorf("distance %d, reachable distance %d", d, r)
	}
}

func TestMinimalRepairOfTheDoorOpener(t *testing.T) {
	m := doorOpener(t)
	specs := []ctl.Formula{ctl.Unary(ctl.AG, ctl.Unary(ctl.EX, q))}
	repaired, cost := Minimal(m, Rules{Specs: specs, Relabel: true, Reachable: true}, 20)
	if cost != 3 || !repaired.Holds(specs...) {
		t.Errorf("relabelling costs %d, want 3", cost)
	}
	if repaired, _ := Minimal(m, Rules{Specs: specs, Remove: true}, 4); repaired != nil {
		t.Errorf("removal alone cannot give s0 a successor with q, but found\n%s", repaired.JSON())
	}
}

func TestMinimalAddsAState(t *testing.T) {
	m := &Structure{Propositions: []string{"q"}, States: []State{{Name: "s", Initial: true, Successors: []int{0}}}}
	rules := Rules{Specs: []ctl.Formula{ctl.Unary(ctl.EX, q)}, Add: true, NewStates: 2}
	if _, cost := Minimal(m, rules, 20); cost != 3 {
		t.Errorf("cost %d, want 3: a state, a way in and a way out", cost)
	}
}
