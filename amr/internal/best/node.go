package best

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// A node is a structure that the search has come to.
type node struct {
	k     *symbolic.Kripke
	depth int
	// edits is the paper's d, and cost the objective. least is the one of the two
	// that further moves are not expected to lower.
	edits, cost, least *big.Int

	// stuck is the reachable states that lack the successor or fair path they need.
	stuck        states
	unmet        []symbolic.Spec
	lostPremises []problem.Premise
	// violations counts the states that are stuck or fail a spec, and closer says that
	// there are fewer of them, or fewer faults, than before the last move.
	violations *big.Int
	closer     bool

	repair bool    // whether k is one
	tried  [2]bool // by grain: whether its moves have been made
}

func (n *node) meetsSpecs() bool { return n.stuck.IsEmpty() && len(n.unmet) == 0 }

// faults counts the specs that fail, and the premises that are lost.
func (n *node) faults() int { return len(n.unmet) + len(n.lostPremises) }

func byCost(a, b *node) int { return cmp.Or(a.cost.Cmp(b.cost), a.violations.Cmp(b.violations)) }

func byViolations(a, b *node) int {
	return cmp.Or(cmp.Compare(a.faults(), b.faults()), a.violations.Cmp(b.violations), a.cost.Cmp(b.cost))
}

// visit checks a structure that a move from parent led to, or M if that is nil, and
// adds it to its level. It returns nil for one that is of no use, or too slow to check.
func (s *search) visit(k *symbolic.Kripke, parent *node) *node {
	var n *node
	if !s.budget.step(func() { n = s.assess(k) }) || n == nil {
		return nil
	}
	if parent != nil {
		n.depth = parent.depth + 1
		n.closer = n.faults() < parent.faults() || n.violations.Cmp(parent.violations) < 0
	}
	if n.depth == len(s.levels) {
		s.levels = append(s.levels, nil)
	}
	s.levels[n.depth] = append(s.levels[n.depth], n)
	return n
}

// assess counts before it checks the specs, which takes much longer.
func (s *search) assess(k *symbolic.Kripke) *node {
	e := symbolic.Diff(s.p.M, k)
	edits := e.Size()
	if !s.firstSight(k, e) || s.found.beats(edits) {
		return nil
	}
	n := &node{k: k, edits: edits, cost: edits, least: edits}
	if !s.p.CountEdits {
		n.cost = s.p.Cost(k)
	}
	if s.found.readable {
		n.least = n.cost // no move is made to win back the states that were cut off
	}
	if s.found.beats(n.least) {
		return nil
	}
	n.stuck = s.p.Stuck(k)
	n.violations = n.stuck.Count()
	for _, spec := range s.p.Specs() {
		if culprits := s.p.Culprits(k, spec); !culprits.IsEmpty() {
			n.unmet = append(n.unmet, spec)
			n.violations = new(big.Int).Add(n.violations, culprits.Count())
		}
	}
	n.lostPremises = slices.DeleteFunc(slices.Clone(s.premises), func(p problem.Premise) bool {
		return !p.Live || k.Sat(p.Formula).Meets(k.Reachable())
	})
	if n.meetsSpecs() {
		if s.p.Permitted(k) != nil {
			return nil
		}
		n.repair = !s.p.MakesVacuous(k, s.p.NonVacuous...)
	}
	return n
}

// A fingerprint tells most structures apart. Labels tell the rest.
type fingerprint struct {
	added, removed, gained, lost relation
	newStates, relabelled        states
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
