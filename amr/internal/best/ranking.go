package best

import (
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
)

// A ranking holds the best repairs so far, the preferred one first.
type ranking struct {
	s       *search
	wanted  int
	floor   *big.Int // a cost that no repair beats
	ceiling *big.Int // the cost of the cheapest seed, or nil
	// readable lets the way that a repair reads outweigh its cost.
	readable bool
	repairs  []*ranked
	// others has the repairs that were admitted, and those that moves on whole sets made
	// before any pruning. These treat many states alike, so their patches tend to be short.
	others []problem.Candidate
}

type ranked struct {
	problem.Candidate
	vacuous bool
	// score is the cost, or its limit if the repair is vacuous and that counts.
	score *big.Int
	// These can take long on a large model, so they are nil until they are needed.
	edits *edits
	ties  []int
}

func newRanking(s *search, o Options) *ranking {
	r := &ranking{s: s, wanted: max(o.Wanted, 1), floor: o.Floor, readable: !o.Cheapest}
	if len(o.Seeds) > 0 {
		r.ceiling = slices.MinFunc(o.Seeds, problem.ByCost).Cost
	}
	return r
}

// limit is the most that a repair may cost that is preferred, for how it reads, to one
// of the given cost: twice as much, and 2 more, which is one redirected transition.
func limit(cost *big.Int) *big.Int {
	return new(big.Int).Lsh(new(big.Int).Add(cost, big.NewInt(1)), 1)
}

// admit adds a repair, unless a better one has all its edits or only some of them.
func (r *ranking) admit(c problem.Candidate) {
	if r.wanted == 1 && !r.underCeiling(c) {
		return
	}
	added := &ranked{Candidate: c, vacuous: r.s.makesVacuous(c.M), score: c.Cost}
	if added.vacuous && r.readable {
		added.score = limit(c.Cost)
	}
	r.others = append(r.others, c)
	all := append(r.repairs, added)
	slices.SortStableFunc(all, func(a, b *ranked) int {
		if order := a.score.Cmp(b.score); order != 0 || a.M == b.M {
			return order
		}
		return slices.Compare(r.s.ties(a), r.s.ties(b))
	})
	r.repairs = nil
	for _, next := range all {
		if len(r.repairs) < r.wanted && !slices.ContainsFunc(r.repairs, func(kept *ranked) bool { return r.edits(next).nested(r.edits(kept)) }) {
			r.repairs = append(r.repairs, next)
		}
	}
}

func (r *ranking) edits(repair *ranked) edits {
	if repair.edits == nil {
		repair.edits = new(r.s.editsOf(repair.M))
	}
	return *repair.edits
}

func (r *ranking) underCeiling(c problem.Candidate) bool {
	return r.ceiling == nil || c.Cost.Cmp(r.ceiling) <= 0
}

// bound returns the score to beat, or nil while any repair is welcome.
func (r *ranking) bound() *big.Int {
	if len(r.repairs) < r.wanted {
		return nil
	}
	return r.repairs[r.wanted-1].score
}

// beats reports whether a repair of some cost would be of no interest. A tie may be.
func (r *ranking) beats(cost *big.Int) bool { return r.bound() != nil && r.bound().Cmp(cost) < 0 }

// below reports whether the score to beat is at most n.
func (r *ranking) below(n int) bool { return r.bound() != nil && atMost(r.bound(), n) }

func (r *ranking) provedMinimal() bool { return r.bound() != nil && r.bound().Cmp(r.floor) <= 0 }

// addsTransitions reports whether the best repair does, so that another of the same
// cost might well read better.
func (r *ranking) addsTransitions() bool {
	return len(r.repairs) > 0 && !r.edits(r.repairs[0]).add.IsEmpty()
}

// maxRunnersUp bounds the repairs whose patches are written only to compare lengths.
const maxRunnersUp = 6

// candidates lists the repairs, and then any runners-up that may have shorter patches.
func (r *ranking) candidates() (list []problem.Candidate) {
	for _, repair := range r.repairs {
		list = append(list, repair.Candidate)
	}
	if len(list) == 0 || !r.readable {
		return list
	}
	winner := r.repairs[0]
	slices.SortStableFunc(r.others, problem.ByCost)
	for _, c := range r.others {
		affordable := c.Cost.Cmp(limit(winner.Cost)) <= 0 && r.underCeiling(c)
		if len(list) <= maxRunnersUp && affordable && !slices.ContainsFunc(list, func(d problem.Candidate) bool { return d.M == c.M }) && (winner.vacuous || !r.s.makesVacuous(c.M)) {
			list = append(list, c)
		}
	}
	return list
}
