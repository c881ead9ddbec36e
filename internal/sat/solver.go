package sat

import (
	"context"
	"slices"

	"github.com/amr-bdd/amr-bdd/internal/budget"
)

// A literal is a Lit as an index: twice its variable, from 0, plus 1 if negative.
type literal int32

func indexOf(l Lit) literal {
	if l > 0 {
		return literal(2 * (l - 1))
	}
	return literal(2*(-l-1) + 1)
}

func (l literal) not() literal    { return l ^ 1 }
func (l literal) variable() int32 { return int32(l >> 1) }

// A clause of a solver watches its first two literals.
type clause struct {
	literals []literal
	// levels is, for a learned clause, how many decision levels it spanned.
	levels    int32
	forgotten bool
}

// A watch is a clause to visit when a literal becomes false, unless blocker,
// another of its literals, is true.
type watch struct {
	clause  *clause
	blocker literal
}

// A solver searches by conflict-driven clause learning, as in Eén and Sörensson,
// "An Extensible SAT-solver", 2003.
type solver struct {
	// By literal:
	isTrue  []bool
	watches [][]watch
	// By variable, while it has a value:
	level  []int32
	reason []*clause // nil for a decision

	trail      []literal // the true literals, oldest first
	decisions  []int     // where each decision is in trail
	propagated int       // how much of trail
	refuted    bool      // the clauses have no model

	chooser
	learner
}

func newSolver(variables int, avoid []Lit) *solver {
	return &solver{
		isTrue: make([]bool, 2*variables), watches: make([][]watch, 2*variables),
		level: make([]int32, variables), reason: make([]*clause, variables),
		chooser: newChooser(variables, avoid), learner: newLearner(variables),
	}
}

func (s *solver) isFalse(l literal) bool { return s.isTrue[l.not()] }

// add adds a clause that has no variable twice. No decision may be in force.
func (s *solver) add(lits Clause) {
	open := make([]literal, 0, len(lits))
	for _, lit := range lits {
		if l := indexOf(lit); s.isTrue[l] {
			return
		} else if !s.isFalse(l) {
			open = append(open, l)
		}
	}
	switch len(open) {
	case 0:
		s.refuted = true
	case 1:
		s.assign(open[0], nil)
	default:
		s.watch(&clause{literals: open})
	}
}

func (s *solver) watch(c *clause) {
	a, b := c.literals[0], c.literals[1]
	s.watches[a], s.watches[b] = append(s.watches[a], watch{c, b}), append(s.watches[b], watch{c, a})
}

func (s *solver) assign(l literal, reason *clause) {
	s.isTrue[l], s.level[l.variable()], s.reason[l.variable()] = true, int32(len(s.decisions)), reason
	s.trail = append(s.trail, l)
}

// backtrack undoes the decisions above a level, and what followed from them.
func (s *solver) backtrack(level int) {
	if level >= len(s.decisions) {
		return
	}
	kept := s.decisions[level]
	for _, l := range slices.Backward(s.trail[kept:]) {
		s.isTrue[l] = false
		s.release(l)
	}
	s.trail, s.decisions, s.propagated = s.trail[:kept], s.decisions[:level], kept
}

// conflictWork is what a conflict costs in the units of package budget, besides
// one for each literal that was assigned on the way to it.
const conflictWork = 200

// search returns a model, or nil if there is none or ctx ends. It leaves no
// decision in force.
func (s *solver) search(ctx context.Context) (Model, error) {
	defer s.backtrack(0)
	for ctx.Err() == nil {
		if s.refuted {
			return nil, nil
		}
		if conflict := s.propagate(); conflict != nil {
			budget.Spend(ctx, conflictWork+int64(len(s.trail)))
			s.learn(conflict)
		} else if s.restartIsDue() {
			s.backtrack(0)
		} else if l, open := s.choose(s.isTrue); open {
			s.decisions = append(s.decisions, len(s.trail))
			s.assign(l, nil)
		} else {
			model := make(Model, len(s.level))
			for v := range model {
				model[v] = s.isTrue[2*v]
			}
			return model, nil
		}
	}
	return nil, context.Cause(ctx)
}

// propagate assigns the last open literal of each clause whose others are false.
// It returns a clause that is all false, if it meets one.
func (s *solver) propagate() (conflict *clause) {
	for ; s.propagated < len(s.trail) && conflict == nil; s.propagated++ {
		falsified := s.trail[s.propagated].not()
		watches, kept := s.watches[falsified], 0
		for _, w := range watches {
			if conflict == nil && !s.isTrue[w.blocker] {
				if w.clause.forgotten || s.moveWatch(w.clause, falsified) {
					continue
				}
				if w.blocker = w.clause.literals[0]; s.isFalse(w.blocker) {
					conflict = w.clause
				} else if !s.isTrue[w.blocker] {
					s.assign(w.blocker, w.clause)
				}
			}
			watches[kept] = w
			kept++
		}
		s.watches[falsified] = watches[:kept]
	}
	return conflict
}

// moveWatch makes c watch a literal that is not false in place of falsified, if
// it needs one and has one. The other watched literal comes first afterwards.
func (s *solver) moveWatch(c *clause, falsified literal) bool {
	lits := c.literals
	if lits[0] == falsified {
		lits[0], lits[1] = lits[1], falsified
	}
	if s.isTrue[lits[0]] {
		return false
	}
	for i := 2; i < len(lits); i++ {
		if l := lits[i]; !s.isFalse(l) {
			lits[1], lits[i] = l, falsified
			s.watches[l] = append(s.watches[l], watch{c, lits[0]})
			return true
		}
	}
	return false
}
