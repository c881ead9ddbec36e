package image

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
)

// maxSharedBits is the most input bits whose values are tried one by one.
const maxSharedBits = 9

// withoutInputs quantifies as many inputs as can be done cheaply.
func (e *event) withoutInputs() *event {
	if len(e.clusters) == 1 {
		return e.event(e.m.True(), []bdd.Node{e.clusters[0].Exists(e.inputSet)})
	}
	readers := occurrences(e.clusters)
	clusters := make([]bdd.Node, len(e.clusters))
	for i, c := range e.clusters {
		own := slices.DeleteFunc(c.Support(), func(b bdd.Var) bool { return readers[b] > 1 || !e.isInput(b) })
		clusters[i] = c.Exists(e.m.VarSet(own...))
	}
	return e.event(e.m.True(), clusters)
}

// collapsed returns e as one cluster without inputs, if that is small, and else
// e. An input that all clusters read can be quantified only at the end of each
// image, and multiplies the cost of all that comes before.
func (e *event) collapsed() *event {
	shared, limit := []bdd.Var{}, 0
	readers := occurrences(e.clusters)
	for _, b := range e.inputs {
		if readers[b] > 0 {
			shared = append(shared, b)
		}
	}
	if len(shared) == 0 || len(shared) > maxSharedBits {
		return e
	}
	for _, c := range e.clusters {
		limit += c.Size()
	}
	if f, ok := e.anyValue(e.clusters, shared, limit); ok {
		return e.event(e.choice, []bdd.Node{f})
	}
	return e
}

// anyValue returns the conjunction of clusters with bits quantified, as a union
// over their values, unless it has more nodes than the limit.
func (md *model) anyValue(clusters []bdd.Node, bits []bdd.Var, limit int) (f bdd.Node, ok bool) {
	if len(bits) == 0 {
		return md.bounded(limit, func() bdd.Node { return md.m.And(clusters...) })
	}
	var halves [2]bdd.Node
	set := md.m.VarSet(bits[0])
	for i := range halves {
		literal, cofactors := md.m.Literal(bits[0], i == 1), make([]bdd.Node, len(clusters))
		for j, c := range clusters {
			cofactors[j] = c.AndExists(literal, set)
		}
		if halves[i], ok = md.anyValue(cofactors, bits[1:], limit); !ok {
			return f, false
		}
	}
	return md.bounded(limit, func() bdd.Node { return halves[0].Or(halves[1]) })
}
