package cover

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
)

// A point gives every bit a value.
type point []bool

const mostSamples = 256

// A sampleSet is a set of indices into search.points.
type sampleSet [mostSamples / 64]uint64

func (a sampleSet) has(i int) bool { return a[i/64]>>(i%64)&1 == 1 }

func (a *sampleSet) put(i int, member bool) {
	a[i/64] &^= 1 << (i % 64)
	if member {
		a[i/64] |= 1 << (i % 64)
	}
}

func (a sampleSet) and(b sampleSet) sampleSet {
	for i := range a {
		a[i] &= b[i]
	}
	return a
}

func (a sampleSet) count() (n int) {
	for _, word := range a {
		n += bits.OnesCount64(word)
	}
	return n
}

// A candidate is an expression that may become part of a cube.
type candidate struct {
	*Expr
	node     bdd.Node
	truth    sampleSet
	opposite *candidate
}

// A search holds the candidates and the sample points for separating two sets.
type search struct {
	*Vocabulary
	relevant []*Variable // those that the sets depend on
	valid    bdd.Node    // where the codes of all of those stand for values
	pool     []*candidate
	byNode   map[bdd.Node]*candidate
	offered  map[*Variable][]*big.Int // the values that have their literals in pool
	points   []point
	drawn    int // points so far; the newest replace the oldest
	trials   int64
	rng      *rand.Rand
}

func newSearch(voc *Vocabulary, on, off bdd.Node) *search {
	s := &search{
		Vocabulary: voc, byNode: map[bdd.Node]*candidate{}, offered: map[*Variable][]*big.Int{},
		rng: rand.New(rand.NewPCG(1, 1)),
	}
	// Sets of states must not be told apart by inputs or by the next state.
	type role struct {
		tense Tense
		input bool
	}
	roleOf := func(bit bdd.Var) role { return role{voc.owner[bit].Tense, voc.owner[bit].Input} }
	matters, roles := map[*Variable]bool{}, map[role]bool{}
	for _, bit := range slices.Concat(on.Support(), off.Support()) {
		matters[voc.owner[bit]], roles[roleOf(bit)] = true, true
	}
	for _, p := range voc.predicates {
		if !slices.ContainsFunc(p.node.Support(), func(bit bdd.Var) bool { return !roles[roleOf(bit)] }) {
			s.offer(p.Expr, p.node)
		}
	}
	const fewValues = 8
	for _, v := range voc.variables {
		if !matters[v] {
			continue
		}
		s.relevant = append(s.relevant, v)
		if v.Size.Cmp(big.NewInt(fewValues)) <= 0 {
			for code := range v.Size.Int64() {
				s.offerValue(v, big.NewInt(code))
			}
		}
	}
	s.valid = s.m.And(mapped(s.relevant, (*Variable).valid)...)
	return s
}

// offer adds an expression and its negation to the pool, unless it has cheaper
// ones that mean the same.
func (s *search) offer(e *Expr, node bdd.Node) {
	if known, ok := s.byNode[node]; ok {
		known.Expr, known.opposite.Expr = cheapest(known.Expr, e), cheapest(known.opposite.Expr, e.Not())
		return
	}
	c := &candidate{Expr: e, node: node}
	c.opposite = &candidate{Expr: e.Not(), node: node.Not(), opposite: c}
	s.pool = append(s.pool, c, c.opposite)
	s.byNode[c.node], s.byNode[c.opposite.node] = c, c.opposite
	for i := range s.points {
		s.evaluate(c, i)
	}
}

func (s *search) evaluate(c *candidate, sample int) {
	holds := c.node.Eval(s.points[sample])
	c.truth.put(sample, holds)
	c.opposite.truth.put(sample, !holds)
}

// offerValue offers the comparisons of v with one value.
func (s *search) offerValue(v *Variable, code *big.Int) {
	if slices.ContainsFunc(s.offered[v], func(known *big.Int) bool { return known.Cmp(code) == 0 }) || code.Cmp(v.Size) >= 0 {
		return
	}
	s.offered[v] = append(s.offered[v], code)
	literals := []*Expr{v.equals(code)}
	if v.ordered() && code.Sign() > 0 && code.Cmp(v.last()) < 0 {
		literals = append(literals, v.atMost(code), v.atLeast(code))
	}
	for _, e := range literals {
		s.offer(e, e.node)
	}
}

// record makes p a sample and returns its index. The values of a seed are always
// offered, so that some cube singles it out; those of other points while few.
func (s *search) record(p point, seed bool) int {
	const manyValues = 16
	for _, v := range s.relevant {
		if n := len(s.offered[v]); (seed || n < manyValues) && (!v.Size.IsInt64() || v.Size.Int64() != int64(n)) {
			s.offerValue(v, v.code(p))
		}
	}
	if i := slices.IndexFunc(s.points, func(q point) bool { return slices.Equal(p, q) }); i >= 0 {
		return i
	}
	i := s.drawn % mostSamples
	if s.drawn++; i == len(s.points) {
		s.points = append(s.points, nil)
	}
	s.points[i] = p
	for j := 0; j < len(s.pool); j += 2 {
		s.evaluate(s.pool[j], i)
	}
	s.trials += int64(len(s.pool)) * 4
	return i
}

// among returns the samples that lie in a set.
func (s *search) among(set bdd.Node) (members sampleSet) {
	for i, p := range s.points {
		members.put(i, set.Eval(p))
	}
	return members
}

// nearest returns the point of a set that differs least from p. Random weights
// break ties, and so make the answer independent of the BDD order.
func (s *search) nearest(set bdd.Node, p point) point {
	weights := make([]int64, s.bits)
	for i := range weights {
		weights[i] = 1<<30 + s.rng.Int64N(1<<30)
	}
	s.trials += int64(set.Size()) * 4
	return set.Nearest(p, weights)
}

// draw returns a random point of a set.
func (s *search) draw(set bdd.Node) point {
	p := make(point, s.bits)
	for bit := range p {
		p[bit] = s.rng.IntN(2) == 1
	}
	return s.nearest(set, p)
}

// populate draws points until a set has n samples, or seems to have no more.
func (s *search) populate(set bdd.Node, n int) {
	for missing, repeats := n-s.among(set).count(), 0; missing > 0 && repeats < 4; missing-- {
		before := s.drawn
		if s.record(s.draw(set), false); s.drawn == before {
			repeats++
		}
	}
}
