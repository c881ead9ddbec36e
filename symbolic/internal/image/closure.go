package image

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
)

const (
	// shallow is how many plain steps a search takes before it may saturate.
	shallow = 2
	// firstTurn is the work that the favoured way of searching gets at first.
	firstTurn = 1 << 19
	// The other way gets less by a power of two, the handicap.
	firstHandicap, leastHandicap, mostHandicap = 3, 2, 5
)

// Forward returns from, and all that it reaches through states of within only.
func (r *Relation) Forward(from, within bdd.Node) bdd.Node {
	if l := r.searchLists(); l != nil {
		return l.closure(l.succ, from, within)
	}
	if r.unprepared() && within.IsTrue() {
		if reached, ok := r.reachFew(from); ok {
			return reached
		}
	}
	return r.closure(forward, from, within)
}

// Backward returns E[within U to].
func (r *Relation) Backward(to, within bdd.Node) bdd.Node {
	if to.IsFalse() || within.SubsetOf(to) {
		return to
	}
	if l := r.searchLists(); l != nil {
		return l.closure(l.pred, to, within)
	}
	return r.closure(backward, to, within)
}

// A search is a closure under way. It can be given up in any operation, and go on later.
type search struct {
	*Relation
	direction
	within, set bdd.Node
	frontier    bdd.Node // the states of set that may lead out of it
	saturating  bool
	round       int
}

// A record says which way of searching has lately ended first.
type record struct {
	saturating bool
	handicap   int // of the other way; 0 before the first search
}

// closure returns set and all that it leads to through states of within.
//
// Saturation is far quicker than breadth-first search where steps are local, and
// far slower on some other models, such as a pipeline. So the two take turns.
func (r *Relation) closure(d direction, set, within bdd.Node) bdd.Node {
	favourite := &search{Relation: r, direction: d, within: within, set: set, frontier: set}
	for !favourite.done() && (favourite.round < shallow || !r.saturates()) {
		favourite.advance()
	}
	if favourite.done() {
		return favourite.set
	}
	rec := &r.records[d]
	if rec.handicap == 0 {
		*rec = record{r.base.localEvents() > 2, firstHandicap}
	}
	other := new(*favourite)
	favourite.saturating, other.saturating = rec.saturating, !rec.saturating
	for work := int64(firstTurn); ; work *= 2 {
		if r.m.Try(work, favourite.finish) {
			if work > firstTurn {
				rec.handicap = min(rec.handicap+1, mostHandicap)
			}
			return favourite.set
		}
		if r.m.Try(work>>rec.handicap, other.finish) {
			*rec = record{other.saturating, leastHandicap}
			return other.set
		}
	}
}

// saturates reports whether saturation would differ from a breadth-first search.
func (r *Relation) saturates() bool {
	events := r.events(plain)
	return len(events) > 1 || len(events) == 1 && len(events[0].clusters) == 1
}

func (s *search) done() bool { return s.frontier.IsFalse() }

func (s *search) finish() {
	for !s.done() {
		if s.saturating {
			s.saturate()
		}
		s.advance()
	}
}

// advance takes one step from the frontier.
func (s *search) advance() {
	s.tick()
	var found bdd.Node
	if s.direction == forward {
		found = s.Post(s.frontier).And(s.within)
	} else {
		found = s.Pre(s.frontier, s.within)
	}
	found = found.Diff(s.set)
	s.set, s.frontier = s.set.Or(found), found
	s.round++
}

// saturate closes the set under each event in turn. That leaves to advance the
// steps into and out of the domain.
func (s *search) saturate() {
	events := slices.Clone(s.events(plain))
	if s.round%2 == 1 {
		slices.Reverse(events)
	}
	within := s.within.And(s.domain)
	for _, e := range events {
		s.set = s.set.Or(e.closure(s.direction, s.set.And(s.domain), within))
		s.frontier = s.set
	}
	if !s.added.IsFalse() {
		s.set = s.addedEvent().closure(s.direction, s.set, s.within)
		s.frontier = s.set
	} else if len(events) == 1 && (s.domain.IsTrue() || s.direction == backward && s.set.SubsetOf(s.domain)) {
		s.frontier = s.m.False()
	}
}
