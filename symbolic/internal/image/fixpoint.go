package image

import (
	"math/bits"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/internal/progress"
)

const (
	// shallow is how many plain steps a search takes before it saturates.
	shallow = 2
	// deep is how many rounds make a fixpoint worth taking by its changes alone.
	deep = 16
)

func (r *Relation) tick() { progress.From(r.m.Context()).Tick() }

// Forward returns from, and all that it reaches through states of within only.
func (r *Relation) Forward(from, within bdd.Node) bdd.Node {
	if l := r.searchLists(); l != nil {
		return l.closure(l.succ, from, within)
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

// closure returns set and all that it leads to through states of within.
func (r *Relation) closure(d direction, set, within bdd.Node) bdd.Node {
	for round, frontier := 1, set; ; round++ {
		r.tick()
		if d == forward {
			frontier = r.Post(frontier).And(within)
		} else {
			frontier = r.Pre(frontier, within)
		}
		if frontier = frontier.Diff(set); frontier.IsFalse() {
			return set
		}
		if round >= shallow && r.interleaved() {
			frontier = r.saturate(d, set.Or(frontier).And(r.domain), within.And(r.domain), round%2 == 1).Or(frontier)
		}
		set = set.Or(frontier)
	}
}

// saturate closes a set under each event in turn. The sets on the way stay far
// more regular than the layers of a breadth-first search.
func (r *Relation) saturate(d direction, set, within bdd.Node, reversed bool) bdd.Node {
	events := slices.Clone(r.events(plain))
	if reversed {
		slices.Reverse(events)
	}
	for _, e := range events {
		set = e.closure(d, set, within)
	}
	return set
}

// Endless returns the states with an infinite path inside within: EG within.
func (r *Relation) Endless(within bdd.Node) bdd.Node {
	if l := r.searchLists(); l != nil {
		return l.endless(within)
	}
	z, lost, byChanges := within, r.m.False(), false
	for round := 1; ; round++ {
		r.tick()
		if round >= deep && bits.OnesCount(uint(round)) == 1 {
			byChanges = 8*lost.Size() < z.Size()
		}
		if byChanges {
			// Only a predecessor of a lost state can have lost its last successor.
			suspects := r.Pre(lost, z)
			lost = suspects.Diff(r.Pre(r.Post(suspects).And(z), suspects))
		} else {
			lost = z.Diff(r.Pre(z, z))
		}
		if lost.IsFalse() {
			return z
		}
		z = z.Diff(lost)
	}
}
