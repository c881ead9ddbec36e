package best

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/symbolic"
)

// oddness ranks a removal before a relabelling, that before a new transition
// (first one that skips a step, then by the variables changed, with a self-loop
// late), and a new state last (the less it goes on as the file says, the later).
func (p *pool) oddness(edits plan) int {
	odd := 0
	count := func(weight int, is bool) {
		if is {
			odd += weight
		}
	}
	count(1, len(edits.labels) > 0)
	onward := edits.add.From(edits.born).Transitions()
	if jumps := edits.add.Minus(onward); !jumps.IsEmpty() {
		odd += 2
		if !p.skipsAhead(jumps, edits.remove) {
			count(3, jumps.Meets(jumps.Sources().Loops()))
			for _, near := range p.s.radii() {
				count(1, !jumps.Minus(near).IsEmpty())
			}
		}
	}
	if !edits.born.IsEmpty() {
		written := p.s.p.M.Written(edits.born).Transitions()
		odd += 10
		count(5, onward != written)
		count(5, !onward.Minus(written).IsEmpty())
		count(5, onward.Minus(edits.born.Loops()).IsEmpty())
	}
	return odd
}

// skipsAhead reports whether jumps replace removed steps, and go where those
// would have gone next.
func (p *pool) skipsAhead(jumps, removed relation) bool {
	if !jumps.Sources().SubsetOf(removed.Sources()) {
		return false
	}
	skipped := removed.From(jumps.Sources()).Targets()
	return jumps.Targets().SubsetOf(p.s.p.M.Post(skipped).Minus(jumps.Sources()))
}

// makesVacuous reports whether a premise of some spec can happen in M and not in k.
func (p *pool) makesVacuous(k *symbolic.Kripke) bool {
	return slices.ContainsFunc(p.specs, func(spec symbolic.Spec) bool {
		return len(p.s.p.LostPremises(k, spec)) > 0
	})
}
