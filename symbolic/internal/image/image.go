// Package image computes images and fixpoints under a partitioned transition
// relation.
//
// A relation is a union of events, and an event is a conjunction of clusters
// over the variables that it may change. A synchronous model is one event of
// many clusters, taken with early quantification. An interleaved model is many
// small events, which are merged as far as they stay small, and under which a
// search saturates.
package image

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
)

// A Variable is the bits of one state variable or input.
type Variable struct {
	Bits []bdd.Var
	Next []bdd.Var // nil for an input
	// Valid, unless zero, holds in every state that a step is asked to leave.
	Valid bdd.Node
}

// A Relation is a set of steps (state, input, next state). It is immutable: its
// steps are those of base that leave domain and satisfy every filter, and those
// of added.
type Relation struct {
	*model
	base    *source
	domain  bdd.Node
	filters []bdd.Node
	added   bdd.Node

	filtered *source // base, under the filters
	extra    *event  // added; nil until needed
	via      map[bdd.Node]*Relation
	lists    *lists
	listed   bool // lists has been worked out
}

// New returns the conjunction of parts, which are over current, input and next bits.
func New(m *bdd.Manager, vars []Variable, parts []bdd.Node) *Relation {
	md := newModel(m, vars, parts)
	return md.relation(md.whole, m.True(), nil, m.False())
}

func (md *model) relation(base *source, domain bdd.Node, filters []bdd.Node, added bdd.Node) *Relation {
	cut := func(v view) []*event {
		under := func(e *event) *event { return e.filtered(filters) }
		if v == plain && slices.ContainsFunc(filters, md.readsInputs) {
			return mapped(base.view(labelled), func(e *event) *event { return under(e).withoutInputs() })
		}
		return mapped(base.view(v), under)
	}
	return &Relation{model: md, base: base, domain: domain, filters: filters, added: added, filtered: &source{cut: cut}}
}

// Confined returns the steps of r that leave a set, such as the reachable
// states. It and its edits are simplified by what they need not say.
func (r *Relation) Confined(states bdd.Node) *Relation {
	var base *source
	if states == r.few && r.unprepared() {
		base = r.fromFew(states)
	}
	if base == nil {
		base = r.base.restricted(states)
	}
	return r.relation(base, r.domain.And(states), r.filters, r.added.And(states))
}

// Edit returns the steps of r that leave domain, without remove, and with add.
func (r *Relation) Edit(domain, remove, add bdd.Node) *Relation {
	added := r.added.And(domain).Diff(remove).Or(add)
	if !remove.IsFalse() {
		return r.relation(r.base, r.domain.And(domain), r.withFilter(remove.Not()), added)
	}
	edited := r.relation(r.base, r.domain.And(domain), r.filters, added)
	edited.filtered = r.filtered
	return edited
}

// withFilter returns the filters of r and f. Small ones are conjoined, so that
// a long series of edits does not make a long list.
func (r *Relation) withFilter(f bdd.Node) []bdd.Node {
	filters := slices.Clone(r.filters)
	if last := len(filters) - 1; last >= 0 {
		if both, ok := r.conjoin(filters[last], f, 2*(filters[last].Size()+f.Size())); ok {
			filters, f = filters[:last], both
		}
	}
	return append(filters, f)
}

func (r *Relation) interleaved() bool { return r.base.localEvents() > 1 }

// events returns the filtered events in one view.
func (r *Relation) events(v view) []*event {
	if !r.interleaved() && (v != plain || len(r.inputs) == 0) {
		v = labelled // the same, so let them share
	}
	return r.filtered.view(v)
}

func (r *Relation) addedEvent() *event {
	if r.extra == nil {
		r.extra = r.everything.event(r.m.True(), []bdd.Node{r.added})
	}
	return r.extra
}

// union returns the union of f over the events of a view.
func (r *Relation) union(v view, f func(*event) bdd.Node) bdd.Node {
	events := r.events(v)
	results := make([]bdd.Node, len(events))
	for i, e := range events {
		results[i] = f(e)
	}
	return r.m.Or(results...)
}

// Post returns the successors of from.
func (r *Relation) Post(from bdd.Node) bdd.Node {
	if l := r.stepLists(); l != nil {
		return l.step(l.succ, from)
	}
	sources := from.And(r.domain)
	post := r.union(plain, func(e *event) bdd.Node { return e.image(forward, sources, r.m.True()) })
	return post.Or(r.addedEvent().image(forward, from, r.m.True()))
}

// Pre returns the states of within that have a step into to.
func (r *Relation) Pre(to, within bdd.Node) bdd.Node {
	if l := r.stepLists(); l != nil {
		return l.step(l.pred, to).And(within)
	}
	pre := r.union(plain, func(e *event) bdd.Node { return e.image(backward, to, within) })
	return pre.And(r.domain).Or(r.addedEvent().image(backward, to, within))
}

// PreVia is Pre by the steps whose state and input satisfy label.
func (r *Relation) PreVia(label, to, within bdd.Node) bdd.Node {
	if !r.readsInputs(label) {
		return r.Pre(to, within.And(label))
	}
	return remembered(&r.via, label, func() *Relation {
		return r.relation(r.labelledBy(r.base, label), r.domain, r.filters, r.added.And(label))
	}).Pre(to, within)
}

// Steps returns the steps from from into to, over current, input and next bits.
func (r *Relation) Steps(from, to bdd.Node) bdd.Node {
	if r.listing != nil && !r.whole.known[local] && from.Count(r.m.VarSet(r.listing.current...)).BitLen() < minListedBits {
		if l := r.stepLists(); l != nil {
			return l.leaving(from).And(to.Rename(r.everything.toNext))
		}
	}
	if r.unprepared() && from.Size() <= len(r.owner) {
		if steps, ok := r.bounded(r.partsSize(), func() bdd.Node { return r.leaving(from) }); ok {
			return steps.And(to.Rename(r.everything.toNext))
		}
	}
	return r.between(labelled, r.added, from, to)
}

// Pairs is Steps without the inputs.
func (r *Relation) Pairs(from, to bdd.Node) bdd.Node {
	return r.between(plain, r.added.Exists(r.inputSet), from, to)
}

func (r *Relation) between(v view, added, from, to bdd.Node) bdd.Node {
	sources, targets := from.And(r.domain), to.Rename(r.everything.toNext)
	var changed []int
	if v == labelled && r.interleaved() {
		// Few local events can make the change from one state to another, and for the
		// steps of one state it does not pay to merge them.
		before := r.point(from)
		if changed = r.changed(before, r.point(to)); changed != nil || before != nil && !r.filtered.known[labelled] {
			v = local
		}
	}
	steps := r.union(v, func(e *event) bdd.Node {
		if len(without(changed, e.moved)) > 0 {
			return r.m.False()
		}
		return e.steps(sources, targets, v == plain)
	})
	return steps.Or(added.And(from).And(targets))
}

// point returns the bits of the one state of a set, or nil if it is not a single state.
func (md *model) point(set bdd.Node) []bool {
	current, _ := md.bits(md.everything.moved)
	if set.Size() != len(current) {
		return nil
	}
	if bits := set.Pick(current); md.m.Cube(current, bits) == set {
		return bits
	}
	return nil
}

// changed returns the variables in which two points differ, or nil if either is nil.
func (md *model) changed(before, after []bool) (vars []int) {
	if before == nil || after == nil {
		return nil
	}
	current, _ := md.bits(md.everything.moved)
	for i, b := range current {
		if before[i] != after[i] {
			vars = append(vars, md.owner[b])
		}
	}
	return vars
}
