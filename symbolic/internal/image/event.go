package image

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
)

// A footprint is the state variables that an event may change.
type footprint struct {
	*model
	moved             []int // sorted indices in vars
	toNext, toCurrent bdd.Renaming
	before, after     quantifier // their current or next bits, and the inputs
}

// A quantifier is bits to quantify, as a list and as a set.
type quantifier struct {
	bits []bdd.Var
	set  bdd.VarSet
}

func (md *model) quantifier(bits ...[]bdd.Var) quantifier {
	all := slices.Concat(bits...)
	return quantifier{all, md.m.VarSet(all...)}
}

func (md *model) bits(vars []int) (current, next []bdd.Var) {
	for _, v := range vars {
		current, next = append(current, md.vars[v].Bits...), append(next, md.vars[v].Next...)
	}
	return current, next
}

func (md *model) footprint(moved []int) *footprint {
	current, next := md.bits(moved)
	return &footprint{
		model: md, moved: moved,
		toNext: md.m.Renaming(current, next), toCurrent: md.m.Renaming(next, current),
		before: md.quantifier(current, md.inputs), after: md.quantifier(next, md.inputs),
	}
}

// An event is the steps that satisfy choice and every cluster, and that change
// nothing outside a footprint. No cluster has a next bit from outside it.
type event struct {
	*footprint
	choice   bdd.Node   // a cube of inputs that no cluster reads
	clusters []bdd.Node // at least one

	schedules [2]schedule // by direction; nil until needed
}

func (fp *footprint) event(choice bdd.Node, clusters []bdd.Node) *event {
	return &event{footprint: fp, choice: choice, clusters: clusters}
}

func (e *event) empty() bool { return slices.ContainsFunc(e.clusters, bdd.Node.IsFalse) }

// filtered returns the steps of e that satisfy every filter.
func (e *event) filtered(filters []bdd.Node) *event {
	if len(filters) == 0 {
		return e
	}
	clusters := slices.Clone(e.clusters)
	for _, f := range filters {
		switch f = e.localized(f); {
		case f.IsFalse():
			return e.event(e.choice, []bdd.Node{f})
		case len(clusters) == 1:
			clusters[0] = clusters[0].And(f)
		case !f.IsTrue():
			clusters = append(clusters, f)
		}
	}
	return e.event(e.choice, clusters)
}

// localized returns what f says of the steps of e, in the bits that its clusters may use.
func (e *event) localized(f bdd.Node) bdd.Node {
	f = f.Restrict(e.choice)
	if len(e.moved) == len(e.everything.moved) || len(e.written(f)) == 0 {
		return f
	}
	_, next := e.bits(without(e.everything.moved, e.moved))
	return f.AndExists(e.frame(), e.m.VarSet(next...))
}

// frame returns the steps that change nothing outside the footprint.
func (fp *footprint) frame() bdd.Node {
	if len(fp.moved) == len(fp.everything.moved) {
		return fp.m.True()
	}
	if fp.identity.IsZero() {
		fp.identity = fp.unchanged(fp.everything.moved...)
	}
	return fp.identity.Exists(fp.after.set)
}

// A direction is that of a search.
type direction int

const (
	forward direction = iota
	backward
)

func (e *event) towards(d direction) schedule {
	switch {
	case e.schedules[d] != nil:
	case d == forward:
		current, _ := e.bits(e.everything.moved)
		e.schedules[d] = e.schedule(e.clusters, current, bdd.Renaming{}, e.before, e.toCurrent)
	default:
		_, next := e.bits(e.moved)
		e.schedules[d] = e.schedule(e.clusters, next, e.toNext, e.after, bdd.Renaming{})
	}
	return e.schedules[d]
}

// image returns the successors or the predecessors of a set, within another.
func (e *event) image(d direction, set, within bdd.Node) bdd.Node {
	if e.empty() {
		return e.m.False()
	}
	return e.towards(d).apply(e.m, set, within)
}

// closure returns set and all that it leads to through states of within.
func (e *event) closure(d direction, set, within bdd.Node) bdd.Node {
	if len(e.clusters) == 1 {
		return set.Closure(e.towards(d)[0].product, e.clusters[0], within)
	}
	for old := e.m.False(); set != old; {
		old, set = set, set.Or(e.image(d, set, within))
	}
	return set
}

// restricted returns an event with the same steps from care, and smaller clusters.
func (e *event) restricted(care bdd.Node) *event {
	if len(e.clusters) == 1 {
		return e
	}
	clusters := slices.Clone(e.clusters)
	for i, c := range clusters {
		var f bdd.Node
		if e.m.Try(int64(workPerNode*(c.Size()+care.Size())), func() { f = c.Restrict(care) }) && f.Size() < c.Size() {
			clusters[i] = f
		}
	}
	return e.event(e.choice, clusters)
}

// steps returns the steps of e from sources to targets, which is over next bits.
func (e *event) steps(sources, targets bdd.Node, hideInputs bool) bdd.Node {
	var hidden quantifier
	if hideInputs {
		hidden = quantifier{e.inputs, e.inputSet}
	}
	steps := e.schedule(e.clusters, sources.Support(), bdd.Renaming{}, hidden, bdd.Renaming{}).apply(e.m, sources, e.m.True())
	return steps.And(e.frame()).And(targets).And(e.choice)
}
