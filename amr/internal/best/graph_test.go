package best

import (
	"slices"
	"testing"

	"github.com/amr-bdd/amr-bdd/internal/testsupport/oracle"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/kripke"
)

func read(t *testing.T, m *oracle.Structure) *symbolic.Kripke {
	t.Helper()
	model, err := kripke.Read(t.Context(), "m.json", []byte(m.JSON()))
	if err != nil {
		t.Fatal(err)
	}
	return model.Kripke()
}

// indexes returns the places in m of the states of s.
func indexes(m *oracle.Structure, s states) []int {
	var list []int
	for _, one := range sample(s, len(m.States)) {
		list = append(list, m.Index(one.Valuation()[0].Value))
	}
	return list
}

// closure returns, for each state of m, the states that it reaches.
func closure(m *oracle.Structure) []oracle.Set {
	reach := make([]oracle.Set, len(m.States))
	for i := range m.States {
		from := m.Clone()
		for j := range from.States {
			from.States[j].Initial = i == j
		}
		reach[i] = from.Reachable()
	}
	return reach
}

func TestBottomsHasOneStateOfEachBottomSCC(t *testing.T) {
	for seed := range 200 {
		r := oracle.Rand(seed)
		m := oracle.RandomStructure(r, 2+r.IntN(40), "p")
		for i := range m.States {
			// A single successor nearby makes many small SCCs.
			m.States[i].Successors = []int{min(len(m.States)-1, max(0, i+r.IntN(5)-2))}
		}
		k, reach := read(t, m), closure(m)
		for name, found := range map[string]states{"bottoms": bottoms(k, k.States()), "antichain": subgraphOf(k, k.States()).antichain(k.States())} {
			picks := indexes(m, found)
			for s := range m.States {
				reached := slices.DeleteFunc(slices.Clone(picks), func(pick int) bool { return !reach[s][pick] })
				if len(reached) == 0 || slices.Contains(picks, s) && len(reached) > 1 {
					t.Fatalf("seed %d: %s gave %v, of which s%d reaches %v", seed, name, picks, s, reached)
				}
			}
		}
	}
}

func TestLassoIsAPathThatClosesACycle(t *testing.T) {
	for seed := range 200 {
		r := oracle.Rand(seed)
		m := oracle.RandomStructure(r, 2+r.IntN(12), "p")
		k := read(t, m)
		var way []int
		for _, s := range lasso(k, k.Initial().Pick(), k.States()) {
			way = append(way, indexes(m, s)...)
		}
		last := len(way) - 1
		if !m.States[way[0]].Initial || !slices.Contains(way[:last], way[last]) {
			t.Fatalf("seed %d: %v is no lasso", seed, way)
		}
		for i := range last {
			if !slices.Contains(m.States[way[i]].Successors, way[i+1]) {
				t.Fatalf("seed %d: step %d of %v is no transition", seed, i, way)
			}
		}
	}
}
