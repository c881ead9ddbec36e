package sat

import (
	"cmp"
	"slices"
)

// A learner has the learned clauses. The fewer decision levels one spans, the
// more use it is, which decides what to forget and when to restart (Audemard and
// Simon, "Predicting Learnt Clauses Quality in Modern SAT Solvers", 2009).
type learner struct {
	learned []*clause
	room    int // for learned clauses
	seen    []bool

	// recent and usual are a fast and a slow moving average of the levels spanned.
	recent, usual           float64
	conflicts, sinceRestart int
}

func newLearner(variables int) learner { return learner{room: 4000, seen: make([]bool, variables)} }

// learn adds a clause that explains a conflict, and goes back to the level at
// which that clause assigns a literal.
func (s *solver) learn(conflict *clause) {
	if len(s.decisions) == 0 {
		s.refuted = true
		return
	}
	lits := s.analyze(conflict)
	slices.SortStableFunc(lits, func(a, b literal) int { return cmp.Compare(s.level[b.variable()], s.level[a.variable()]) })
	c := &clause{literals: lits, levels: 1}
	for i := range lits[1:] {
		if s.level[lits[i].variable()] != s.level[lits[i+1].variable()] {
			c.levels++
		}
	}
	s.record(c.levels)
	s.age()
	if len(lits) == 1 {
		s.backtrack(0)
	} else {
		s.backtrack(int(s.level[lits[1].variable()]))
		s.remember(c)
		s.watch(c)
	}
	s.assign(lits[0], c)
}

// analyze resolves a conflict with the reasons of its literals, latest first,
// until one literal of the current level is left.
func (s *solver) analyze(conflict *clause) []literal {
	var earlier []literal
	pending, at := 0, len(s.trail)
	for causes := conflict.literals; ; causes = s.reason[s.trail[at].variable()].literals[1:] {
		for _, l := range causes {
			if v := l.variable(); !s.seen[v] && s.level[v] > 0 {
				s.seen[v] = true
				if s.bump(v); int(s.level[v]) == len(s.decisions) {
					pending++
				} else {
					earlier = append(earlier, l)
				}
			}
		}
		for at--; !s.seen[s.trail[at].variable()]; {
			at--
		}
		s.seen[s.trail[at].variable()] = false
		if pending--; pending == 0 {
			break
		}
	}
	lits := append(slices.DeleteFunc(slices.Clone(earlier), s.isImplied), s.trail[at].not())
	for _, l := range earlier {
		s.seen[l.variable()] = false
	}
	return lits
}

// isImplied reports whether the other literals seen make l false.
func (s *solver) isImplied(l literal) bool {
	reason := s.reason[l.variable()]
	return reason != nil && !slices.ContainsFunc(reason.literals[1:], func(cause literal) bool {
		return !s.seen[cause.variable()] && s.level[cause.variable()] > 0
	})
}

// remember keeps a clause. Out of room, it first forgets the worse half of the
// others, which stay valid as reasons, and makes a little more room.
func (l *learner) remember(c *clause) {
	if len(l.learned) == l.room {
		slices.Reverse(l.learned) // of equals, keep the newer
		slices.SortStableFunc(l.learned, func(a, b *clause) int { return cmp.Compare(a.levels, b.levels) })
		for _, worse := range l.learned[l.room/2:] {
			worse.forgotten = true
		}
		l.learned, l.room = l.learned[:l.room/2], l.room+600
		slices.Reverse(l.learned)
	}
	l.learned = append(l.learned, c)
}

func (l *learner) record(levels int32) {
	const recent, usual = 32, 8192 // conflicts
	l.conflicts, l.sinceRestart = l.conflicts+1, l.sinceRestart+1
	l.recent += (float64(levels) - l.recent) / float64(min(l.conflicts, recent))
	l.usual += (float64(levels) - l.usual) / float64(min(l.conflicts, usual))
}

// restartIsDue reports, once for each time, that the clauses have become worse
// than usual.
func (l *learner) restartIsDue() bool {
	due := l.sinceRestart >= 50 && l.recent > 1.25*l.usual
	if due {
		l.sinceRestart = 0
	}
	return due
}
