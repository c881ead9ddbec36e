package image

import "github.com/amr-bdd/amr-bdd/bdd"

// A view is one way to cut the same steps into events.
type view int

const (
	local    view = iota // one event for each choice of the scheduler
	labelled             // those merged, as far as they stay small
	plain                // the same, and inputs may have been quantified
	viewCount
)

// maxLabels bounds what is remembered for each label of PreVia.
const maxLabels = 1024

// A source is some steps in every view, each worked out when first asked for.
type source struct {
	parent *source // that this one narrows, if any
	cut    func(view) []*event
	views  [viewCount][]*event
	known  [viewCount]bool
	via    map[bdd.Node]*source
}

func (s *source) view(v view) []*event {
	if !s.known[v] {
		s.views[v] = s.cut(v)
		s.known[v] = true
	}
	return s.views[v]
}

// mapped returns f of each event, without the empty results.
func mapped(events []*event, f func(*event) *event) []*event {
	var results []*event
	for _, e := range events {
		if e = f(e); !e.empty() {
			results = append(results, e)
		}
	}
	return results
}

// sourceOf returns the source whose local events are made by split.
func (md *model) sourceOf(split func() []*event) *source {
	s := new(source)
	s.cut = func(v view) []*event {
		switch v {
		case local:
			return split()
		case labelled:
			return md.merge(s.view(local))
		}
		return md.mergePlain(s.view(local))
	}
	return s
}

// localEvents counts the events that the steps were first split into.
func (s *source) localEvents() int {
	if s.parent != nil {
		return s.parent.localEvents()
	}
	return len(s.view(local))
}

func (md *model) mergePlain(events []*event) []*event {
	return md.merge(mapped(events, func(e *event) *event { return e.withoutInputs().collapsed() }))
}

// restricted returns a source with the same steps from care.
func (s *source) restricted(care bdd.Node) *source {
	return &source{parent: s, cut: func(v view) []*event {
		return mapped(s.view(v), func(e *event) *event { return e.restricted(care) })
	}}
}

// labelledBy returns the steps of s whose state and input satisfy label. It
// starts from the local events, of which a label often leaves only one.
func (md *model) labelledBy(s *source, label bdd.Node) *source {
	return remembered(&s.via, label, func() *source {
		under := func(e *event) *event { return e.filtered([]bdd.Node{label}) }
		return &source{parent: s, cut: func(v view) []*event {
			if v == plain {
				return md.mergePlain(mapped(s.view(local), under))
			}
			return mapped(s.view(v), under)
		}}
	})
}

// remembered returns what a table has for a label, after building it if need be.
func remembered[T any](table *map[bdd.Node]*T, label bdd.Node, build func() *T) *T {
	if (*table)[label] == nil {
		if *table == nil || len(*table) == maxLabels {
			*table = map[bdd.Node]*T{}
		}
		(*table)[label] = build()
	}
	return (*table)[label]
}
