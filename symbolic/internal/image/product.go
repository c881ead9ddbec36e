package image

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
)

// Product returns r in step with some more state variables, whose moves, and
// what they ask of the steps of r, are the conjunction of parts. It starts from
// the events of r, so nothing is split or clustered again.
func (r *Relation) Product(vars []Variable, parts []bdd.Node) *Relation {
	md := newModel(r.m, slices.Concat(r.vars, vars), nil)
	more := md.everything.moved[len(r.everything.moved):]
	md.whole = &source{cut: func(v view) []*event {
		return mapped(r.events(v), func(e *event) *event {
			return md.footprint(slices.Concat(e.moved, more)).event(e.choice, e.clusters)
		})
	}}
	joined, added := &Relation{model: md}, r.added
	for _, f := range parts {
		joined.filters, added = joined.withFilter(f), added.And(f)
	}
	return md.relation(md.whole, r.domain, joined.filters, added)
}
