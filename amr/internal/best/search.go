package best

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/control"
	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/progress"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

const (
	// beam is how many structures of one depth the dive goes on from, for each
	// of its two rankings.
	beam = 2
	// maxDive bounds the moves in one dive.
	maxDive = 24
	// maxMoves bounds the moves of one kind from one structure.
	maxMoves = 96
	// smallModel is the number of states up to which ties are worth a search.
	smallModel = 10_000
)

type search struct {
	p    *problem.Problem // in positive normal form
	game *control.Game
	*ruler
	budget *budget
	pool   *pool

	subformulas []ctl.Formula // of all specs
	always      []ctl.Formula // what the specs ask of every reachable state
	invariant   relation      // the steps that the specs admit
	declared    states        // the valuations that need no fresh variable

	diving bool
	seen   map[fingerprint][]*symbolic.Kripke
	open   []*node // those that fine moves have yet to be tried on, the most promising last
}

// A node is a structure that the search has come to.
type node struct {
	k *symbolic.Kripke
	// edits is d, which further moves seldom lessen. cost is the objective, which
	// they may, by saving states that were cut off.
	edits, cost *big.Int
	// stuck is the reachable states that lack the successor or fair path they need.
	stuck states
	// unmet is the specs that fail, and trouble the number of states to blame.
	unmet   []symbolic.Spec
	trouble *big.Int
	coarse  bool // whether its moves on whole sets have been made
}

func (n *node) solved() bool { return n.stuck.IsEmpty() && len(n.unmet) == 0 }

// A fingerprint tells most structures apart. Labels tell the rest.
type fingerprint struct {
	added, removed, gained, lost relation
	born, relabelled             states
}

func (s *search) run() {
	if s.pool.unbeatable() && !s.pool.hasJumps() {
		return
	}
	root := s.visit(s.p.M)
	if root == nil {
		return
	}
	s.dive(root)
	// The search would end here, but a single edit may yet tie and read better.
	if s.pool.unbeatable() && s.pool.hasJumps() && atMost(s.p.M.Reachable().Count(), smallModel) {
		s.expand(root, true)
	}
	s.pool.pruneSeeds()
	for len(s.open) > 0 && !s.finished() {
		n := s.open[len(s.open)-1]
		s.open = s.open[:len(s.open)-1]
		if !s.pool.leavesRoom(n) {
			continue
		}
		fine := s.pool.withinFineReach(n)
		if fine {
			s.expand(n, true)
		}
		if !n.coarse && (fine || n.solved()) {
			s.expand(n, false)
		}
	}
}

func (s *search) finished() bool { return s.pool.unbeatable() || s.budget.spent() }

// dive follows moves on whole sets, from the few cheapest structures at each
// depth and from the few nearest to being repairs.
func (s *search) dive(root *node) {
	s.diving = true
	defer func() { s.diving = false }()
	level := []*node{root}
	for depth := 0; depth < maxDive && len(level) > 0; depth++ {
		var next []*node
		for _, n := range level {
			if !s.finished() && s.pool.leavesRoom(n) || n == root && s.pool.hasJumps() {
				next = append(next, s.expand(n, false)...)
			}
		}
		slices.SortStableFunc(next, byCost)
		cheapest := min(beam, len(next))
		slices.SortStableFunc(next[cheapest:], byTrouble)
		level = next[:min(2*beam, len(next))]
	}
}

func byCost(a, b *node) int { return cmp.Or(a.cost.Cmp(b.cost), a.trouble.Cmp(b.trouble)) }

func byTrouble(a, b *node) int {
	return cmp.Or(cmp.Compare(len(a.unmet), len(b.unmet)), a.trouble.Cmp(b.trouble), a.cost.Cmp(b.cost))
}

func byEdits(a, b *node) int { return cmp.Or(a.edits.Cmp(b.edits), byTrouble(a, b)) }

// expand makes the moves from n, hands the repairs among them to the pool, and
// returns all that are worth going on from.
func (s *search) expand(n *node, fine bool) []*node {
	progress.From(s.budget.m.Context()).Tick()
	n.coarse = n.coarse || !fine
	var moves []*symbolic.Kripke
	m := &mover{search: s, k: n.k, fine: fine, emit: func(k *symbolic.Kripke) {
		if len(moves) < maxMoves {
			moves = append(moves, k)
		}
	}}
	s.budget.try(func() {
		switch {
		case !n.stuck.IsEmpty():
			m.unblock(n.stuck)
		case len(n.unmet) > 0:
			m.meet(n.unmet[0])
		default:
			m.reconnect(n.cost)
		}
	})
	var children []*node
	var repairs []problem.Candidate
	for i, k := range moves {
		// The first moves are the likeliest to be best, so they are always checked.
		if s.budget.spent() && (fine || n.k != s.p.M || i >= samples) {
			break
		}
		child := s.visit(k)
		if child == nil {
			continue
		}
		if child.solved() {
			if s.p.Permitted(k) != nil {
				continue
			}
			repairs = append(repairs, problem.Candidate{M: k, Cost: child.cost})
			s.budget.found()
		}
		children = append(children, child)
	}
	s.pool.offer(repairs, fine)
	return children
}

// visit assesses a structure and adds it to the open ones. It returns nil for
// one that was seen before, has too many edits, or takes too long to check.
func (s *search) visit(k *symbolic.Kripke) *node {
	var n *node
	if !s.budget.try(func() { n = s.assess(k) }) || n == nil {
		return nil
	}
	at, _ := slices.BinarySearchFunc(s.open, n, func(a, b *node) int { return byEdits(b, a) })
	s.open = slices.Insert(s.open, at, n)
	return n
}

func (s *search) assess(k *symbolic.Kripke) *node {
	e := symbolic.Diff(s.p.M, k)
	if !s.firstSight(k, e) {
		return nil
	}
	n := &node{k: k, edits: e.Size(), trouble: new(big.Int)}
	if s.pool.outOfReach(n.edits) {
		return nil
	}
	n.stuck = s.p.Stuck(k)
	n.trouble.Add(n.trouble, n.stuck.Count())
	for _, spec := range s.p.Specs() {
		if blame := s.p.Culprits(k, spec); !blame.IsEmpty() {
			n.unmet = append(n.unmet, spec)
			n.trouble.Add(n.trouble, blame.Count())
			if k != s.p.M && !s.pool.leavesRoom(n) {
				return nil
			}
		}
	}
	if n.cost = n.edits; !s.p.CountEdits {
		n.cost = s.p.Cost(k)
	}
	return n
}

// firstSight records k, whose edits are e, and reports whether it is new.
func (s *search) firstSight(k *symbolic.Kripke, e symbolic.Edits) bool {
	key := fingerprint{e.Added, e.Removed, e.Gained, e.Lost, e.AddedStates, e.Relabelled}
	atoms := k.Atoms()
	for _, other := range s.seen[key] {
		if !slices.ContainsFunc(atoms, func(atom string) bool { return k.Label(atom) != other.Label(atom) }) {
			return false
		}
	}
	s.seen[key] = append(s.seen[key], k)
	return true
}
