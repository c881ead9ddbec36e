package bridge

import (
	"fmt"
	"slices"

	"github.com/amr-bdd/amr-bdd/symbolic"
)

// CheckQuotient compares a KMTS with Def. 3.1, state by state. Its concrete
// structure must come from Encode.
func CheckQuotient(m *symbolic.KMTS) error {
	k, sp := m.Concrete(), m.Concrete().Space()
	covered := sp.NoStates()
	var edges []symbolic.Edge
	for _, b := range m.Blocks().List() {
		states := m.States(b)
		if states.IsEmpty() || states.Meets(covered) || !states.SubsetOf(k.States()) {
			return fmt.Errorf("%v is no part of a partition", b)
		}
		covered = covered.Or(states)
		if m.Initial().Has(b) != states.Meets(k.Initial()) {
			return fmt.Errorf("%v is wrongly initial, or not", b)
		}
		for _, atom := range m.Atoms() {
			value := m.Label(atom).At(b)
			if (value == symbolic.True) != states.SubsetOf(k.Label(atom)) || (value == symbolic.False) == states.Meets(k.Label(atom)) {
				return fmt.Errorf("%s is wrongly %v in %v", atom, value, b)
			}
		}
		for _, to := range m.Blocks().List() {
			var steps []bool
			for _, s := range Indexes(sp, states) {
				steps = append(steps, k.Post(Set(sp, s)).Meets(m.States(to)))
			}
			if slices.Contains(steps, true) {
				edges = append(edges, symbolic.Edge{From: b, To: to, Must: !slices.Contains(steps, false)})
			}
		}
	}
	if !k.Live().SubsetOf(covered) {
		return fmt.Errorf("the live states %v are in no block", Indexes(sp, k.Live().Minus(covered)))
	}
	if !slices.Equal(m.Edges(), edges) {
		return fmt.Errorf("the transitions are %v, want %v", m.Edges(), edges)
	}
	return nil
}
