package best

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// A pool holds the best repairs so far, the preferred one first.
type pool struct {
	s       *search
	specs   []symbolic.Spec // as the user wrote them
	wanted  int
	floor   *big.Int
	ceiling *big.Int // the cost of the cheapest seed
	// readable lets the way that a repair reads outweigh its cost.
	readable bool
	repairs  []ranked
	// plain has the repairs as moves on whole sets made them, before any pruning.
	// They are regular, so their patches tend to be short.
	plain []problem.Candidate
}

type ranked struct {
	problem.Candidate
	plan plan
	// score is the cost, but more for a repair that reads badly.
	score *big.Int
	// oddness breaks ties: it is higher for what an engineer would find stranger.
	oddness int
	vacuous bool
}

func newPool(s *search, specs []symbolic.Spec, o Options) *pool {
	p := &pool{s: s, specs: specs, wanted: max(o.Wanted, 1), floor: o.Floor, readable: !o.Cheapest}
	for _, seed := range o.Seeds {
		if p.ceiling == nil || seed.Cost.Cmp(p.ceiling) < 0 {
			p.ceiling = seed.Cost
		}
	}
	return p
}

func (p *pool) candidates() []problem.Candidate {
	var list []problem.Candidate
	for _, r := range p.repairs {
		list = append(list, r.Candidate)
	}
	if len(list) == 0 {
		return nil
	}
	winner := list[0]
	slices.SortStableFunc(p.plain, problem.ByCost)
	for _, c := range p.plain {
		if len(list) <= maxRunnersUp && c.M != winner.M && c.Cost.Cmp(twice(winner.Cost)) <= 0 && p.underCeiling(c) &&
			(p.repairs[0].vacuous || !p.makesVacuous(c.M)) {
			list = append(list, c)
		}
	}
	return list
}

// maxRunnersUp bounds the plain repairs whose patches are compared.
const maxRunnersUp = 6

// twice is the most that readability is worth: twice the cost, and 2 so that the
// smallest repairs have room too.
func twice(cost *big.Int) *big.Int {
	return new(big.Int).Lsh(new(big.Int).Add(cost, big.NewInt(1)), 1)
}

// bound returns the score to beat, or nil while any repair is welcome.
func (p *pool) bound() *big.Int {
	if len(p.repairs) < p.wanted {
		return nil
	}
	return p.repairs[p.wanted-1].score
}

// unbeatable reports whether no repair can beat those in the pool.
func (p *pool) unbeatable() bool {
	if p.bound() == nil {
		return false
	}
	last := p.repairs[p.wanted-1]
	return last.Cost.Cmp(p.floor) <= 0 && (!last.vacuous || !p.readable)
}

// outOfReach reports whether a structure with so many edits is of no interest.
// One with as many as the bound may still tie, and one from the dive may prune well.
func (p *pool) outOfReach(edits *big.Int) bool {
	most := p.bound()
	if most != nil && p.s.diving {
		most = new(big.Int).Lsh(most, 2)
	}
	return most != nil && edits.Cmp(most) > 0
}

// leavesRoom reports whether going on from n could give a better repair.
func (p *pool) leavesRoom(n *node) bool {
	if p.bound() == nil {
		return true
	}
	least := new(big.Int).Add(n.edits, big.NewInt(1))
	if !n.solved() && p.s.relabelsFreely(n.k) {
		least = n.edits
	}
	return least.Cmp(p.bound()) < 0
}

// withinFineReach reports whether moves on single states could lead from n to a
// better repair. They cannot outdo one that costs much more than they get to.
func (p *pool) withinFineReach(n *node) bool {
	const reach = 32
	if p.bound() == nil {
		return true
	}
	if n.solved() {
		return atMost(n.cost, singleEdits)
	}
	return atMost(p.bound(), reach) || atMost(n.trouble, reach) && atMost(p.bound(), singleEdits)
}

// relabelsFreely reports whether k has a state that is paid for already, in
// which more atoms could change at no cost.
func (s *search) relabelsFreely(k *symbolic.Kripke) bool {
	atoms := k.Atoms()
	if k.Explicit() && k.States() != s.p.M.States() {
		return true
	}
	return len(atoms) > 1 && slices.ContainsFunc(atoms, func(atom string) bool { return k.Label(atom) != s.p.M.Label(atom) })
}

// offer prunes the most promising of some repairs, and admits them.
// The dive may overshoot by far, so a few of its repairs are pruned even
// if they cost too much as they are.
func (p *pool) offer(repairs []problem.Candidate, fine bool) {
	if p.readable && !fine {
		p.plain = append(p.plain, repairs...)
	}
	slices.SortStableFunc(repairs, problem.ByCost)
	for i, c := range repairs {
		competes := p.bound() == nil || c.Cost.Cmp(p.bound()) <= 0
		if competes || p.s.diving && i < beam && !p.s.finished() {
			p.admit(p.pruned(c))
		}
	}
}

// pruneSeeds prunes the repairs that came from outside, if they are still among
// the best.
func (p *pool) pruneSeeds() {
	for _, r := range slices.Clone(p.repairs) {
		if r.Abstract {
			p.admit(p.pruned(r.Candidate))
		}
	}
}

func (p *pool) pruned(c problem.Candidate) problem.Candidate {
	pr := pruner{search: p.s, best: c, plan: p.s.planOf(c.M)}
	if c.Cost.Cmp(p.floor) <= 0 && (!p.readable || pr.plan.add.IsEmpty()) {
		return c
	}
	p.s.budget.tidy(pr.prune)
	return pr.best
}

func (p *pool) underCeiling(c problem.Candidate) bool {
	return p.ceiling == nil || c.Cost.Cmp(p.ceiling) <= 0
}

// rank weighs the cost of a repair against the way that it reads.
func (p *pool) rank(c problem.Candidate) ranked {
	r := ranked{Candidate: c, plan: p.s.planOf(c.M), score: c.Cost}
	r.oddness = p.oddness(r.plan)
	if p.readable && !r.plan.add.IsEmpty() {
		// Each assignment that is left alone is worth a thirty-second of the cost.
		n := min(p.s.overridden(r.plan.add), 32)
		r.oddness += 4 * n
		r.score = new(big.Int).Rsh(c.Cost, 5)
		r.score.Mul(r.score, big.NewInt(int64(n))).Add(r.score, c.Cost)
	}
	if r.vacuous = p.makesVacuous(c.M); r.vacuous {
		r.oddness += 1000
		if p.readable {
			r.score = twice(c.Cost)
		}
	}
	return r
}

// admit adds a repair, unless a better one has all its edits or only some.
func (p *pool) admit(c problem.Candidate) {
	if p.wanted == 1 && !p.underCeiling(c) {
		return
	}
	p.repairs = append(p.repairs, p.rank(c))
	slices.SortStableFunc(p.repairs, func(a, b ranked) int {
		return cmp.Or(a.score.Cmp(b.score), cmp.Compare(a.oddness, b.oddness))
	})
	var kept []ranked
	for _, r := range p.repairs {
		related := func(q ranked) bool { return r.plan.nested(q.plan) }
		if len(kept) < p.wanted && !slices.ContainsFunc(kept, related) {
			kept = append(kept, r)
		}
	}
	p.repairs = kept
}

// hasJumps reports whether the best repair adds transitions, so that another of
// the same cost might well be more natural.
func (p *pool) hasJumps() bool { return len(p.repairs) > 0 && !p.repairs[0].plan.add.IsEmpty() }
