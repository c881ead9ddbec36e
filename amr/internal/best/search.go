package best

import (
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/control"
	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/progress"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

const (
	// maxDepth bounds the moves that make one repair, so that a pass always ends.
	maxDepth = 24
	// maxMoves bounds the moves of one grain from one structure.
	maxMoves = 96
	// smallCost is the cost up to which edits are made, and taken back, one at a
	// time. The budget pays for checking a few hundred structures.
	smallCost = 256
	// smallModel is the number of states up to which a tie is worth a search.
	smallModel = 10_000
)

type search struct {
	p    *problem.Problem // in positive normal form
	game *control.Game
	*nearness
	budget *budget
	found  *ranking

	specs       []symbolic.Spec   // as the user wrote them
	premises    []problem.Premise // those that a repair should leave reachable
	subformulas []ctl.Formula     // of all specs
	always      []ctl.Formula     // what the specs ask of every reachable state
	invariant   relation          // the steps that the specs admit
	declared    states            // the valuations that need no fresh variable

	seen          map[fingerprint][]*symbolic.Kripke
	prunedAlready []edits
	levels        [][]*node // by the number of moves from M
}

// A grain is how much one move edits.
type grain int

const (
	wholeSets grain = iota
	singleStates
)

// run is a cyclic best-first search. Its first pass makes moves on whole sets, to
// find some repair on a model of any size. The later ones look for a cheaper repair
// state by state, unless the cost is too high for that to lead anywhere.
func (s *search) run() {
	if s.found.provedMinimal() && !s.found.addsTransitions() {
		return
	}
	root := s.visit(s.p.M, nil)
	if root == nil {
		return
	}
	s.expand(root, wholeSets)
	s.pass(func(*node) []grain {
		// Once there is a cheap repair, the budget is better spent on single states.
		if s.found.below(smallCost) && !s.found.repairs[0].vacuous {
			return nil
		}
		return []grain{wholeSets}
	})
	// A single edit may yet tie with a new transition, and read better.
	if s.found.provedMinimal() && s.found.addsTransitions() && atMost(s.p.M.Reachable().Count(), smallModel) {
		s.expand(root, singleStates)
	}
	for _, r := range slices.Clone(s.found.repairs) {
		if r.Abstract {
			s.found.admit(s.pruned(r.Candidate))
		}
	}
	later := func(n *node) []grain {
		switch {
		case s.found.bound() == nil || s.found.below(smallCost):
			return []grain{singleStates, wholeSets}
		case n.meetsSpecs():
			return []grain{wholeSets}
		}
		return nil
	}
	for s.pass(later) {
	}
}

// pass goes down the levels, and in each expands the cheapest structure and the one
// nearest to a repair, by the grains that it is given for them. Since no level waits
// for those above it to be exhausted, a repair of several moves is met early. It
// reports whether there was anything to expand.
func (s *search) pass(grains func(*node) []grain) (expanded bool) {
	untried := func(n *node) []grain {
		return slices.DeleteFunc(grains(n), func(g grain) bool { return n.tried[g] })
	}
	for depth := 0; depth < min(len(s.levels), maxDepth); depth++ {
		for _, order := range []func(a, b *node) int{byCost, byViolations} {
			if s.found.provedMinimal() || s.budget.spent() {
				return false
			}
			s.levels[depth] = slices.DeleteFunc(s.levels[depth], s.exhausted)
			open := slices.DeleteFunc(slices.Clone(s.levels[depth]), func(n *node) bool { return len(untried(n)) == 0 })
			if len(open) == 0 {
				break
			}
			n := slices.MinFunc(open, order)
			// A move that mended nothing waits until the levels above have nothing left.
			if todo := untried(n); n.closer || !expanded || todo[0] == wholeSets {
				for _, g := range todo {
					s.expand(n, g)
				}
				expanded = true
			}
		}
	}
	return expanded
}

// exhausted reports whether no move from n can give a repair better than those found.
func (s *search) exhausted(n *node) bool {
	if s.found.bound() == nil {
		return false
	}
	next := n.edits
	if n.meetsSpecs() || !s.relabelsFreely(n.k) {
		next = new(big.Int).Add(next, big.NewInt(1))
	}
	return s.found.beats(n.least) || next.Cmp(s.found.bound()) >= 0
}

// relabelsFreely reports whether k has a state that is paid for already, in which
// more atoms could change at no cost.
func (s *search) relabelsFreely(k *symbolic.Kripke) bool {
	relabelled := func(atom string) bool { return k.Label(atom) != s.p.M.Label(atom) }
	return k.Explicit() && k.States() != s.p.M.States() || len(k.Atoms()) > 1 && slices.ContainsFunc(k.Atoms(), relabelled)
}

// expand makes the moves from n, and ranks the repairs among them.
func (s *search) expand(n *node, g grain) {
	progress.From(s.budget.m.Context()).Tick()
	n.tried[g] = true
	var repairs []problem.Candidate
	for i, k := range s.moves(n, g) {
		// The first moves from M are the likeliest to be best, so they are always checked.
		if s.budget.spent() && (g != wholeSets || n.depth > 0 || i >= samples) {
			break
		}
		if child := s.visit(k, n); child != nil && child.repair {
			repairs = append(repairs, problem.Candidate{M: k, Cost: child.cost})
			s.budget.startImproving()
		}
	}
	if g == wholeSets {
		s.found.others = append(s.found.others, repairs...)
	}
	slices.SortStableFunc(repairs, problem.ByCost)
	for _, c := range repairs {
		if !s.found.beats(c.Cost) {
			s.found.admit(s.pruned(c))
		}
	}
}

// moves returns edits of n toward the first thing that it lacks.
func (s *search) moves(n *node, g grain) (moves []*symbolic.Kripke) {
	m := &mover{search: s, k: n.k, single: g == singleStates, emit: func(k *symbolic.Kripke) {
		if len(moves) < maxMoves {
			moves = append(moves, k)
		}
	}}
	s.budget.step(func() {
		switch {
		case !n.stuck.IsEmpty():
			m.unblock(n.stuck)
		case len(n.unmet) > 0:
			m.meet(n.unmet[0])
		case len(n.lostPremises) > 0:
			m.repair(ctl.Unary(ctl.EF, n.lostPremises[0].Formula), n.k.Initial().And(n.k.Live()).Pick())
		default:
			m.reconnect(n.cost)
		}
	})
	return moves
}

func atMost(count *big.Int, n int) bool { return count.Cmp(big.NewInt(int64(n))) <= 0 }
