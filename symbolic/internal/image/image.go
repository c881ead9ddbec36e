// Package image computes images and fixpoints under a partitioned transition
// relation.
package image

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/internal/progress"
)

// A Variable is the bits of one state variable or input.
type Variable struct {
	Bits []bdd.Var
	Next []bdd.Var // nil for an input
}

// A Relation is a set of steps (state, input, next state). It is immutable.
type Relation struct {
	m                     *bdd.Manager
	all                   bdd.Node
	before, after, inputs bdd.VarSet
	toNext, toCurrent     bdd.Renaming
}

// New returns the conjunction of parts, which are over current, input and next bits.
func New(m *bdd.Manager, vars []Variable, parts []bdd.Node) *Relation {
	var current, next, inputs []bdd.Var
	for _, v := range vars {
		if v.Next == nil {
			inputs = append(inputs, v.Bits...)
		} else {
			current, next = append(current, v.Bits...), append(next, v.Next...)
		}
	}
	return &Relation{m, m.And(parts...), m.VarSet(slices.Concat(current, inputs)...), m.VarSet(slices.Concat(next, inputs)...),
		m.VarSet(inputs...), m.Renaming(current, next), m.Renaming(next, current)}
}

// Post returns the successors of from.
func (r *Relation) Post(from bdd.Node) bdd.Node {
	return r.all.AndExists(from, r.before).Rename(r.toCurrent)
}

// Pre returns the states of within that have a step into to.
func (r *Relation) Pre(to, within bdd.Node) bdd.Node { return r.PreVia(r.m.True(), to, within) }

// PreVia is Pre by the steps whose state and input satisfy label.
func (r *Relation) PreVia(label, to, within bdd.Node) bdd.Node {
	return r.all.AndExists(to.Rename(r.toNext).And(label), r.after).And(within)
}

// Forward returns from, and all that it reaches through states of within only.
func (r *Relation) Forward(from, within bdd.Node) bdd.Node {
	return r.closure(from, func(f bdd.Node) bdd.Node { return r.Post(f).And(within) })
}

// Backward returns E[within U to].
func (r *Relation) Backward(to, within bdd.Node) bdd.Node {
	return r.closure(to, func(f bdd.Node) bdd.Node { return r.Pre(f, within) })
}

func (r *Relation) closure(set bdd.Node, step func(bdd.Node) bdd.Node) bdd.Node {
	for frontier := set; !frontier.IsFalse(); set = set.Or(frontier) {
		progress.From(r.m.Context()).Tick()
		frontier = step(frontier).Diff(set)
	}
	return set
}

// Steps returns the steps from from into to, over current, input and next bits.
func (r *Relation) Steps(from, to bdd.Node) bdd.Node {
	return r.all.And(from).And(to.Rename(r.toNext))
}

// Pairs is Steps without the inputs.
func (r *Relation) Pairs(from, to bdd.Node) bdd.Node { return r.Steps(from, to).Exists(r.inputs) }

// Edit returns the steps of r from domain, without remove, and with add.
func (r *Relation) Edit(domain, remove, add bdd.Node) *Relation {
	edited := *r
	edited.all = r.all.And(domain).Diff(remove).Or(add)
	return &edited
}
