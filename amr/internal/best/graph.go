package best

import (
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/symbolic"
)

const (
	// samples is how many single states a move tries in one role.
	samples = 8
	// fewStates is the size up to which a set is taken state by state.
	fewStates = 32
)

func few(s states) bool { return atMost(s.Count(), fewStates) }

// sample returns up to n states of s, each as a set.
func sample(s states, n int) []states {
	var picks []states
	for ; !s.IsEmpty() && len(picks) < n; s = s.Minus(picks[len(picks)-1]) {
		picks = append(picks, s.Pick())
	}
	return picks
}

// distinct drops the empty and the repeated from a list of sets.
func distinct[Set interface {
	comparable
	IsEmpty() bool
}](sets ...Set) []Set {
	var list []Set
	for _, s := range sets {
		if !s.IsEmpty() && !slices.Contains(list, s) {
			list = append(list, s)
		}
	}
	return list
}

// cover greedily chooses some of a few candidates that between them serve as
// much of need as all of them do.
func cover(need, candidates states, serves func(states) states) states {
	picks := sample(candidates, fewStates)
	served := make([]states, len(picks))
	for i, s := range picks {
		served[i] = serves(s)
	}
	chosen := need.Minus(need)
	for {
		best, most := -1, new(big.Int)
		for i := range picks {
			if n := served[i].And(need).Count(); n.Cmp(most) > 0 {
				best, most = i, n
			}
		}
		if best < 0 {
			return chosen
		}
		chosen, need = chosen.Or(picks[best]), need.Minus(served[best])
	}
}

// hull returns the states of region that lie on a fair cycle within it, or
// between two cycles.
func hull(k *symbolic.Kripke, region states) states {
	for z := k.EG(region); ; {
		next := z.And(k.Post(z))
		if next == z {
			return z
		}
		z = next
	}
}

// path returns a shortest path from a state of from, through within, to a state
// of to. If there is none, it returns the least state of from.
func path(k *symbolic.Kripke, from, within, to states) []states {
	within = within.Or(to)
	if way := k.Path(from.And(within), within, to); way != nil {
		return way
	}
	return []states{from.Pick()}
}

// lasso returns a path from a state of from into a fair SCC of region and once
// round it, through a step that meets each condition of justice.
func lasso(k *symbolic.Kripke, from, region states) []states {
	cycles := k.EG(region)
	scc := k.Forward(bottoms(k, k.Forward(from.And(cycles), cycles)).Pick(), cycles)
	way := path(k, from, region, scc)
	start := way[len(way)-1]
	extend := func(to states) {
		last := way[len(way)-1]
		way = append(way, path(k, k.Post(last).And(scc), scc, to)...)
	}
	for _, condition := range k.Justice() {
		if goal := k.PreVia(condition, scc, scc); !way[len(way)-1].Meets(goal) {
			extend(goal)
		}
		last := way[len(way)-1]
		way = append(way, k.Steps(last, scc).And(condition).Targets().Pick())
	}
	if len(k.Justice()) == 0 || way[len(way)-1] != start {
		extend(start)
	}
	return way
}

// ends returns the first few and the last few states of a path, last first.
func ends(way []states) []states {
	if len(way) > samples+samples/2 {
		way = slices.Concat(way[:samples/2], way[len(way)-samples:])
	}
	way = slices.Clone(way)
	slices.Reverse(way)
	return way
}
