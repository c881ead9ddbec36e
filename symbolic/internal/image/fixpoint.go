package image

import (
	"math/bits"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/internal/progress"
)

const (
	// shallow is how many plain steps a search takes before it starts chaining.
	shallow = 2
	// thin is how much smaller than the set a frontier must be to chain from it alone.
	thin = 2
	// deep is how many rounds make a fixpoint worth taking by its changes alone.
	deep = 16
)

func (r *Relation) tick() { progress.From(r.m.Context()).Tick() }

// Forward returns from, and all that it reaches through states of within only.
func (r *Relation) Forward(from, within bdd.Node) bdd.Node {
	if l := r.searchLists(); l != nil {
		return l.closure(l.succ, from, within)
	}
	return r.closure(from,
		func(f bdd.Node) bdd.Node { return r.Post(f).And(within) },
		func(e *event, f bdd.Node) bdd.Node { return e.post(f.And(r.domain)).And(within) })
}

// Backward returns E[within U to].
func (r *Relation) Backward(to, within bdd.Node) bdd.Node {
	if to.IsFalse() || within.SubsetOf(to) {
		return to
	}
	if l := r.searchLists(); l != nil {
		return l.closure(l.pred, to, within)
	}
	sources := within.And(r.domain)
	return r.closure(to,
		func(f bdd.Node) bdd.Node { return r.Pre(f, within) },
		func(e *event, f bdd.Node) bdd.Node { return e.pre(f, sources) })
}

// closure returns the least superset of set that is closed under step, of which
// fire is the share of one event.
func (r *Relation) closure(set bdd.Node, step func(bdd.Node) bdd.Node, fire func(*event, bdd.Node) bdd.Node) bdd.Node {
	for round, frontier := 1, set; ; round++ {
		r.tick()
		if frontier = step(frontier).Diff(set); frontier.IsFalse() {
			return set
		}
		if round >= shallow && r.interleaved() {
			if frontier.Size()*thin < set.Size() {
				frontier = r.chain(frontier, round%2 == 1, func(e *event, f bdd.Node) bdd.Node { return fire(e, f).Diff(set) })
			} else {
				frontier = r.chain(set.Or(frontier), round%2 == 1, fire)
			}
		}
		set = set.Or(frontier)
	}
}

// chain lets each event in turn fire until it finds nothing new, each starting
// from all that the earlier ones found. The sets on the way stay far more
// regular than the layers of a breadth-first search.
func (r *Relation) chain(set bdd.Node, reversed bool, fire func(*event, bdd.Node) bdd.Node) bdd.Node {
	events := slices.Clone(r.events(local))
	if reversed {
		slices.Reverse(events)
	}
	for _, e := range events {
		for old := r.m.False(); set != old; {
			old, set = set, set.Or(fire(e, set))
		}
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
