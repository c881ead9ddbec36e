// Package cover turns BDDs into short expressions in a model's own names.
//
// The task is always to separate two disjoint sets: find an expression that is
// true on one and false on the other, and free everywhere else. The answer is a
// factored cover by prime cubes, of either set, over a vocabulary of predicates.
// Literals are chosen on a few hundred sample points, where trying one costs a
// few machine words; the BDDs then confirm the cube or supply the nearest point
// that refutes it. Where no short cover exists, the BDD itself is spelled out
// as shared definitions.
package cover

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
)

// A Vocabulary is the words that expressions are made of.
type Vocabulary struct {
	m          *bdd.Manager
	variables  []*Variable
	owner      map[bdd.Var]*Variable
	bits       int // one more than the highest bit
	predicates []*candidate
}

// New returns the vocabulary of the values of some variables, which must own all
// the bits of the sets to be separated.
func New(m *bdd.Manager, variables []Variable) *Vocabulary {
	voc := &Vocabulary{m: m, owner: map[bdd.Var]*Variable{}}
	for i, v := range variables {
		v.m, v.rank = m, i
		voc.variables = append(voc.variables, &v)
		for _, bit := range v.Bits {
			voc.owner[bit], voc.bits = &v, max(voc.bits, int(bit)+1)
		}
	}
	return voc
}

// Add offers more predicates. Of two that cost the same, the earlier is used.
func (voc *Vocabulary) Add(predicates ...*Expr) {
	for _, e := range predicates {
		if node := e.Node(voc.m); !node.IsTrue() && !node.IsFalse() {
			voc.predicates = append(voc.predicates, &candidate{Expr: e, node: node})
		}
	}
}

// With returns the vocabulary with more predicates, and leaves voc as it is.
func (voc *Vocabulary) With(predicates ...*Expr) *Vocabulary {
	wider := *voc
	wider.predicates = slices.Clip(voc.predicates)
	wider.Add(predicates...)
	return &wider
}

// An Effort bounds a search.
type Effort struct {
	Cost int   // at which an unfinished cover is given up
	Work int64 // as bdd.Manager counts it, on top of an allowance for the size of the sets
}

// Separate returns a short expression that is true in all of on and in none of
// off, which must be disjoint, or nil if it finds none within the effort.
func (voc *Vocabulary) Separate(on, off bdd.Node, effort Effort) (best *Expr) {
	const workPerNode = 500
	effort.Work += workPerNode * int64(on.Size()+off.Size())
	voc.m.Try(effort.Work, func() {
		s := newSearch(voc, on, off)
		switch on, off = on.And(s.valid), off.And(s.valid); {
		case on.IsFalse():
			best = False
		case off.IsFalse():
			best = True
		default:
			s.coverEither(on, off, effort, func(e *Expr) { best = cheapest(best, e) })
		}
	})
	return best
}

// coverEither covers on and off in turns, since either may be the one with the short
// cover. The first to be done sets the limit for the other.
func (s *search) coverEither(on, off bdd.Node, effort Effort, found func(*Expr)) {
	open := []*covering{{search: s, on: on, off: off, rest: on}, {search: s, on: off, off: on, rest: off, negated: true}}
	for limit := effort.Cost; len(open) > 0 && s.trials < effort.Work*trialsPerWork; {
		c := slices.MinFunc(open, func(a, b *covering) int { return a.cost - b.cost })
		if c.cost > limit {
			return
		}
		if c.extend(); !c.rest.IsFalse() {
			continue
		}
		e := c.expression()
		e.Node(s.m) // whoever reads e builds this BDD, so it must be affordable
		if found(e); len(c.cubes) == 1 {
			return
		}
		limit = min(limit, e.cost*3/2)
		open = slices.DeleteFunc(open, func(d *covering) bool { return d == c })
	}
}

// trialsPerWork is about how many literals can be tried on the samples in the
// time of one unit of work.
const trialsPerWork = 8

// A covering is a cover of on, by cubes that miss off, under construction.
type covering struct {
	*search
	on, off bdd.Node
	negated bool
	cubes   []cube
	rest    bdd.Node // what the cubes leave of on
	cost    int
}

func (c *covering) extend() {
	next := c.prime(c.rest, c.off)
	c.cubes = append(c.cubes, next)
	c.rest = c.rest.Diff(next.node(c.m))
	c.cost += And(next...).cost
}

// expression drops the cubes that others make redundant, and factors the rest.
func (c *covering) expression() *Expr {
	// Cube i alone covers what is left of on by the cubes before it, in
	// uncovered[i], and by the later ones that stay.
	uncovered := []bdd.Node{c.on}
	for i, k := range c.cubes[:len(c.cubes)-1] {
		uncovered = append(uncovered, uncovered[i].Diff(k.node(c.m)))
	}
	var needed []cube
	later := c.m.False()
	for i, k := range slices.Backward(c.cubes) {
		if !uncovered[i].SubsetOf(later) {
			needed, later = append(needed, k), later.Or(k.node(c.m))
		}
	}
	slices.Reverse(needed)
	e := c.inOrder(factor(needed))
	if c.negated {
		return e.Not()
	}
	return e
}
