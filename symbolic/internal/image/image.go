// Package image computes images and fixpoints under a partitioned transition
// relation.
//
// A relation is a union of events, and an event is a conjunction of clusters
// over the variables that it may change. A synchronous model is one event of
// many clusters, taken with early quantification. An interleaved model is many
// small events, which fixpoints apply one after another (chaining) and single
// steps apply merged.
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
// steps are those of a model that leave domain and satisfy every filter, and
// those of added.
type Relation struct {
	*model
	source  func(view) []*event // the model's events, right at least from domain
	domain  bdd.Node
	filters []bdd.Node
	added   bdd.Node

	views  [viewCount][]*event // the model's, filtered; nil until needed
	extra  *event              // added, as an event
	via    map[bdd.Node]*Relation
	lists  *lists
	listed bool // lists has been worked out
}

// New returns the conjunction of parts, which are over current, input and next bits.
func New(m *bdd.Manager, vars []Variable, parts []bdd.Node) *Relation {
	md := newModel(m, vars, parts)
	return &Relation{model: md, source: md.view, domain: m.True(), added: m.False()}
}

// Confined returns the steps of r that leave a set, such as the reachable
// states. It and its edits are simplified by what they need not say.
func (r *Relation) Confined(states bdd.Node) *Relation {
	var views [viewCount][]*event
	source := func(v view) []*event {
		if views[v] == nil {
			events := []*event{}
			for _, e := range r.source(v) {
				events = append(events, e.restricted(states))
			}
			views[v] = events
		}
		return views[v]
	}
	return &Relation{model: r.model, source: source, domain: r.domain.And(states), filters: r.filters, added: r.added.And(states)}
}

// Edit returns the steps of r that leave domain, without remove, and with add.
func (r *Relation) Edit(domain, remove, add bdd.Node) *Relation {
	edited := &Relation{
		model: r.model, source: r.source, domain: r.domain.And(domain), filters: r.filters,
		added: r.added.And(domain).Diff(remove).Or(add),
	}
	if remove.IsFalse() {
		edited.views = r.views
	} else {
		edited.filters = r.withFilter(remove.Not())
	}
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

// events returns the model's events in one view, filtered.
func (r *Relation) events(v view) []*event {
	if !r.interleaved() && (v != plain || len(r.inputs) == 0) {
		v = labelled
	}
	if r.views[v] != nil {
		return r.views[v]
	}
	from := v
	if v == plain && slices.ContainsFunc(r.filters, r.readsInputs) {
		from = labelled
	}
	events := []*event{}
	for _, e := range r.source(from) {
		if e = e.filtered(r.filters); from != v {
			e = e.withoutInputs()
		}
		if !e.empty() {
			events = append(events, e)
		}
	}
	r.views[v] = events
	return events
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
	post := r.union(plain, func(e *event) bdd.Node { return e.post(sources) })
	return post.Or(r.addedEvent().post(from))
}

// Pre returns the states of within that have a step into to.
func (r *Relation) Pre(to, within bdd.Node) bdd.Node {
	if l := r.stepLists(); l != nil {
		return l.step(l.pred, to).And(within)
	}
	pre := r.union(plain, func(e *event) bdd.Node { return e.pre(to, within) })
	return pre.And(r.domain).Or(r.addedEvent().pre(to, within))
}

// maxLabels bounds the relations that PreVia keeps.
const maxLabels = 1024

// PreVia is Pre by the steps whose state and input satisfy label.
func (r *Relation) PreVia(label, to, within bdd.Node) bdd.Node {
	if !r.readsInputs(label) {
		return r.Pre(to, within.And(label))
	}
	via := r.via[label]
	if via == nil {
		if r.via == nil || len(r.via) == maxLabels {
			r.via = map[bdd.Node]*Relation{}
		}
		via = &Relation{
			model: r.model, source: r.source, domain: r.domain, added: r.added.And(label),
			filters: append([]bdd.Node{label}, r.filters...),
		}
		r.via[label] = via
	}
	return via.Pre(to, within)
}

// Steps returns the steps from from into to, over current, input and next bits.
func (r *Relation) Steps(from, to bdd.Node) bdd.Node {
	return r.between(labelled, r.added, from, to)
}

// Pairs is Steps without the inputs.
func (r *Relation) Pairs(from, to bdd.Node) bdd.Node {
	return r.between(plain, r.added.Exists(r.inputSet), from, to)
}

func (r *Relation) between(v view, added, from, to bdd.Node) bdd.Node {
	sources, targets := from.And(r.domain), to.Rename(r.everything.toNext)
	steps := r.union(v, func(e *event) bdd.Node { return e.steps(sources, targets, v == plain) })
	return steps.Or(added.And(from).And(targets))
}
