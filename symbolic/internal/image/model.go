package image

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
)

// mergedSize is the most nodes that merging gives an event.
const mergedSize = 30_000

// A model is what a relation shares with its edits.
type model struct {
	m          *bdd.Manager
	vars       []Variable
	owner      map[bdd.Var]int // the index in vars of each bit
	isNext     map[bdd.Var]bool
	inputs     []bdd.Var
	inputSet   bdd.VarSet
	everything *footprint
	same       map[int]bdd.Node // by variable: it keeps its value
	identity   bdd.Node         // all do

	listing *listing // nil unless the transitions were listed
	parts   []bdd.Node
	whole   *source
	few     bdd.Node  // the reachable states, if reachFew found them
	records [2]record // by direction
}

func newModel(m *bdd.Manager, vars []Variable, parts []bdd.Node) *model {
	md := &model{
		m: m, vars: vars, parts: parts,
		owner: map[bdd.Var]int{}, isNext: map[bdd.Var]bool{}, same: map[int]bdd.Node{},
	}
	var state []int
	for i, v := range vars {
		for _, b := range v.Bits {
			md.owner[b] = i
		}
		for _, b := range v.Next {
			md.owner[b], md.isNext[b] = i, true
		}
		if v.Next == nil {
			md.inputs = append(md.inputs, v.Bits...)
		} else {
			state = append(state, i)
		}
	}
	md.inputSet, md.everything = m.VarSet(md.inputs...), md.footprint(state)
	md.whole = md.sourceOf(func() []*event { return md.split(parts) })
	return md
}

func (md *model) isInput(b bdd.Var) bool {
	i, ok := md.owner[b]
	return ok && md.vars[i].Next == nil
}

func (md *model) readsInputs(f bdd.Node) bool {
	return len(md.inputs) > 0 && slices.ContainsFunc(f.Support(), md.isInput)
}

// unchanged returns the steps in which the given variables keep their values.
func (md *model) unchanged(vars ...int) bdd.Node {
	each := make([]bdd.Node, len(vars))
	for i, v := range vars {
		if md.same[v].IsZero() {
			var bits []bdd.Node
			for j, b := range md.vars[v].Bits {
				bits = append(bits, md.m.Var(b).Iff(md.m.Var(md.vars[v].Next[j])))
			}
			md.same[v] = md.m.And(bits...)
		}
		each[i] = md.same[v]
	}
	return md.m.And(each...)
}

// merge unites neighbouring events, as a balanced tree, while they stay small.
func (md *model) merge(events []*event) []*event {
	if len(events) <= 1 {
		return events
	}
	left, right := md.merge(events[:len(events)/2]), md.merge(events[len(events)/2:])
	if len(left) == 1 && len(right) == 1 {
		if e := md.unite(left[0], right[0]); e != nil {
			return []*event{e}
		}
	}
	return slices.Concat(left, right)
}

// unite returns the union of two events, or nil if it would be large.
func (md *model) unite(a, b *event) *event {
	if len(a.clusters) > 1 || len(b.clusters) > 1 || a.clusters[0].Size()+b.clusters[0].Size() > mergedSize {
		return nil
	}
	moved := slices.Compact(slices.Sorted(slices.Values(slices.Concat(a.moved, b.moved))))
	widened := func(e *event) bdd.Node {
		return e.clusters[0].And(md.unchanged(without(moved, e.moved)...)).And(e.choice)
	}
	f, ok := md.bounded(mergedSize, func() bdd.Node { return widened(a).Or(widened(b)) })
	if !ok {
		return nil
	}
	return md.footprint(moved).event(md.m.True(), []bdd.Node{f})
}

// without returns the members of all that are not in the sorted list some.
func without(all, some []int) []int {
	return slices.DeleteFunc(slices.Clone(all), func(v int) bool {
		_, found := slices.BinarySearch(some, v)
		return found
	})
}
