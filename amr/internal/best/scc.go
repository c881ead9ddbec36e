package best

import "github.com/amr-bdd/amr-bdd/symbolic"

// bottoms returns one state of each SCC of region that no transition leaves for
// another.
func bottoms(k *symbolic.Kripke, region states) states {
	return subgraphOf(k, region).ends(properSteps(k, region).Sources())
}

// tops returns one state of each SCC of region that no transition enters from
// another.
func tops(k *symbolic.Kripke, region states) states {
	s := subgraphOf(k, region)
	s.above, s.below = s.below, s.above
	return s.ends(properSteps(k, region).Targets())
}

// properSteps returns the transitions within region, less the self-loops.
func properSteps(k *symbolic.Kripke, region states) relation {
	return k.Between(region, region).Minus(region.Loops())
}

// A subgraph is that of a region, with its transitions as they are or reversed.
type subgraph struct {
	sp     *symbolic.Space
	region states
	// above returns the states that lead to a set, and below those that it leads to.
	above, below func(s, within states) states
}

func subgraphOf(k *symbolic.Kripke, region states) subgraph {
	return subgraph{k.Space(), region, func(s, within states) states { return k.EU(within, s) }, k.Forward}
}

// ends returns one state of each bottom SCC, given the states that lead to
// some other state.
func (g subgraph) ends(leading states) states {
	found := g.region.Minus(leading)
	rest := g.region.Minus(g.above(found, g.region))
	// A forward walk soon finds a bottom SCC, and often there is only one.
	s := rest.Pick()
	for range samples {
		if rest.IsEmpty() {
			return found
		}
		above := g.above(s, rest)
		if below := g.below(s, rest).Minus(above); !below.IsEmpty() {
			s = below.Pick()
			continue
		}
		found, rest = found.Or(s), rest.Minus(above)
		s = rest.Pick()
	}
	return found.Or(g.antichain(rest))
}

// antichain thins a region, a bit at a time, to states that do not lead to each
// other and to which all of it leads: one for each bottom SCC, however many.
func (g subgraph) antichain(region states) states {
	kept := region
	for _, v := range g.sp.Variables() {
		if v.Kind == symbolic.InputVariable {
			continue
		}
		for _, bit := range v.Bits {
			high := kept.And(g.sp.States(g.sp.Manager().Var(bit)))
			if low := kept.Minus(high); !low.IsEmpty() && !high.IsEmpty() {
				high = high.Minus(g.above(low, region))
				kept = high.Or(low.Minus(g.above(high, region)))
			}
		}
	}
	return kept
}
