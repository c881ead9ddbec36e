package best

import (
	"math/big"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// singleEdits is the number of edits up to which each is tried on its own.
const singleEdits = 256

// A pruner drops the edits that a repair does not need. Its best is always a
// repair, so that it can be stopped at any time.
type pruner struct {
	*search
	best problem.Candidate
	plan plan
}

func (p *pruner) prune() {
	if !p.plan.remove.IsEmpty() {
		p.try(p.plan.withoutSteps(p.plan.add), new(big.Int))
	}
	for again := true; again; {
		before := p.plan
		if atMost(symbolic.Distance(p.p.M, p.best.M), singleEdits) {
			p.pruneSingles()
		} else {
			p.pruneClasses()
		}
		again = !p.plan.equal(before)
	}
}

func (p *pruner) pruneSingles() {
	for _, s := range sample(p.plan.edited(), singleEdits) {
		if p.try(p.plan.withoutEditsAt(s), new(big.Int)) {
			continue
		}
		whole := p.plan.withoutEditsAt(s)
		tryPart := func(part plan) {
			if !part.equal(whole) {
				p.try(part, new(big.Int))
			}
		}
		for _, t := range sample(p.plan.steps().From(s).Targets(), singleEdits) {
			tryPart(p.plan.withoutSteps(s.Times(t)))
		}
		for _, l := range p.plan.labels {
			tryPart(p.plan.withoutLabels(s, l.Atom))
		}
	}
}

// worthwhile returns the least change in some figure for which a repair of the
// given cost is to be made more intricate. A large repair of a symbolic model is
// a short rule, and an exception that gains little would only lengthen the patch.
func (s *search) worthwhile(cost, figure *big.Int) *big.Int {
	if s.p.M.Explicit() || atMost(cost, singleEdits) {
		return new(big.Int)
	}
	return new(big.Int).Rsh(figure, 4)
}

// pruneClasses takes back edits by classes that one literal describes.
func (p *pruner) pruneClasses() {
	sp, saving := p.p.M.Space(), p.worthwhile(p.best.Cost, p.best.Cost)
	either := func(class relation) {
		for _, part := range []relation{p.plan.steps().And(class), p.plan.steps().Minus(class)} {
			if part != p.plan.steps() {
				p.try(p.plan.withoutSteps(part), saving)
			}
		}
	}
	either(p.plan.steps().Sources().Loops())
	for _, same := range p.unchanged {
		either(same)
	}
	for _, v := range sp.Variables() {
		for i, next := range v.Next {
			at := sp.States(sp.Manager().Var(v.Bits[i]))
			for _, part := range []states{p.plan.edited().And(at), p.plan.edited().Minus(at)} {
				if part != p.plan.edited() {
					p.try(p.plan.withoutEditsAt(part), saving)
				}
			}
			either(sp.Relation(sp.Manager().Var(next)))
		}
	}
}

// try adopts a smaller plan if it is still a repair, and saves enough.
func (p *pruner) try(smaller plan, saving *big.Int) bool {
	if smaller.equal(p.plan) {
		return false
	}
	c, err := p.p.Candidate(p.apply(smaller))
	if err != nil {
		return false
	}
	// A new transition that only keeps states reachable is one that nobody meant.
	needless := p.pool.readable && smaller.remove == p.plan.remove && p.pool.underCeiling(c)
	if !needless && new(big.Int).Add(c.Cost, saving).Cmp(p.best.Cost) > 0 {
		return false
	}
	p.best, p.plan = c, smaller
	return true
}
