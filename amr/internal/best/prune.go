package best

import (
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// pruned returns a repair without the edits that it does not need.
func (s *search) pruned(c problem.Candidate) problem.Candidate {
	p := pruner{search: s, best: c, edits: s.editsOf(c.M)}
	if slices.ContainsFunc(s.prunedAlready, p.edits.equal) {
		return c
	}
	s.prunedAlready = append(s.prunedAlready, p.edits)
	if c.Cost.Cmp(s.found.floor) > 0 || s.found.readable && !p.edits.add.IsEmpty() {
		s.budget.prune(p.prune)
	}
	return p.best
}

// A pruner drops the edits that a repair does not need. Its best is always a
// repair, so that it can be stopped at any time.
type pruner struct {
	*search
	best  problem.Candidate
	edits edits
}

func (p *pruner) prune() {
	if !p.edits.remove.IsEmpty() {
		p.try(p.edits.withoutSteps(p.edits.add), new(big.Int))
	}
	for again := true; again; {
		before := p.edits
		if atMost(symbolic.Distance(p.p.M, p.best.M), smallCost) {
			p.pruneSingles()
		} else {
			p.pruneClasses()
		}
		again = !p.edits.equal(before)
	}
}

func (p *pruner) pruneSingles() {
	for _, s := range sample(p.edits.edited(), smallCost) {
		// In a patch, an exception for one transition of a state takes a rule of its own.
		if p.try(p.edits.withoutEditsAt(s), new(big.Int)) || p.found.readable {
			continue
		}
		whole := p.edits.withoutEditsAt(s)
		tryPart := func(part edits) {
			if !part.equal(whole) {
				p.try(part, new(big.Int))
			}
		}
		for _, t := range sample(p.edits.steps().From(s).Targets(), smallCost) {
			tryPart(p.edits.withoutSteps(s.Times(t)))
		}
		for _, l := range p.edits.labels {
			tryPart(p.edits.withoutLabels(s, l.Atom))
		}
	}
}

// worthwhile returns the least change in some figure for which a repair of the
// given cost is to be made more intricate. A large repair of a symbolic model is
// a short rule, and an exception that gains little would only lengthen the patch.
func (s *search) worthwhile(cost, figure *big.Int) *big.Int {
	if s.p.M.Explicit() || atMost(cost, smallCost) {
		return new(big.Int)
	}
	const share = 16 // so a few exceptions at most can be worth making
	return new(big.Int).Div(figure, big.NewInt(share))
}

// pruneClasses takes back edits by classes that one literal describes.
func (p *pruner) pruneClasses() {
	sp, saving := p.p.M.Space(), p.worthwhile(p.best.Cost, p.best.Cost)
	if new(big.Int).Add(p.found.floor, saving).Cmp(p.best.Cost) > 0 {
		return
	}
	either := func(class relation) {
		for _, part := range []relation{p.edits.steps().And(class), p.edits.steps().Minus(class)} {
			if part != p.edits.steps() {
				p.try(p.edits.withoutSteps(part), saving)
			}
		}
	}
	either(p.edits.steps().Sources().Loops())
	for _, same := range p.unchanged {
		either(same)
	}
	for _, v := range sp.Variables() {
		for i, next := range v.Next {
			at := sp.States(sp.Manager().Var(v.Bits[i]))
			for _, part := range []states{p.edits.edited().And(at), p.edits.edited().Minus(at)} {
				if part != p.edits.edited() {
					p.try(p.edits.withoutEditsAt(part), saving)
				}
			}
			either(sp.Relation(sp.Manager().Var(next)))
		}
	}
}

// try adopts fewer edits if they are still a repair, and save enough.
func (p *pruner) try(smaller edits, saving *big.Int) bool {
	if smaller.equal(p.edits) {
		return false
	}
	c, err := p.p.Candidate(p.apply(smaller))
	if err != nil {
		return false
	}
	// A new transition that only keeps states reachable is one that nobody meant.
	needless := p.found.readable && smaller.remove == p.edits.remove && p.found.underCeiling(c)
	if !needless && new(big.Int).Add(c.Cost, saving).Cmp(p.best.Cost) > 0 {
		return false
	}
	if p.found.readable && p.makesVacuous(c.M) && !p.makesVacuous(p.best.M) {
		return false
	}
	p.best, p.edits = c, smaller
	return true
}
