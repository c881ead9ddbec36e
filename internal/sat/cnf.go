// Package sat builds formulas in conjunctive normal form, and solves them.
//
// The solver is its own, because a search has to end with its context, and
// gophersat cannot be stopped without a data race: even to close its
// certificate channel is one.
package sat

import (
	"context"
	"slices"
)

// A Lit is a variable, or its negation if negative.
type Lit int32

// The constants. Variable 1 is true in every formula.
const (
	True  Lit = 1
	False Lit = -1
)

// Bool returns the constant for b.
func Bool(b bool) Lit {
	if b {
		return True
	}
	return False
}

// A Clause is a disjunction.
type Clause []Lit

// A CNF is a conjunction of clauses. Its gates fold constants away.
type CNF struct {
	// Once ctx ends, all that is added folds to true, so that a large formula
	// stops growing at once. Solve then fails.
	ctx     context.Context
	clauses []Clause
	// fixed has, by variable, True or False if a unit clause says so, else 0.
	fixed []Lit
}

// New returns the empty conjunction, which is of use until ctx ends.
func New(ctx context.Context) *CNF { return &CNF{ctx: ctx, fixed: []Lit{0, True}} }

// Clone returns a copy that can grow without c.
func (c *CNF) Clone() *CNF { return &CNF{c.ctx, slices.Clip(c.clauses), slices.Clone(c.fixed)} }

// Var returns a new variable. The solver tries false first.
func (c *CNF) Var() Lit {
	c.fixed = append(c.fixed, 0)
	return Lit(len(c.fixed) - 1)
}

// Add adds the clause that one of lits is true.
func (c *CNF) Add(lits ...Lit) {
	switch clause := c.fold(lits); {
	case len(clause) != 1:
		c.clauses = append(c.clauses, clause)
	case clause[0] > 0:
		c.fixed[clause[0]] = True
	default:
		c.fixed[-clause[0]] = False
	}
}

// Or returns a literal that is true exactly if one of lits is.
func (c *CNF) Or(lits ...Lit) Lit {
	clause := c.fold(lits)
	switch len(clause) {
	case 0:
		return False
	case 1:
		return clause[0]
	}
	or := c.Var()
	for _, l := range clause {
		c.Add(-l, or)
	}
	c.Add(append(clause, -or)...)
	return or
}

// And returns a literal that is true exactly if both a and b are.
func (c *CNF) And(a, b Lit) Lit {
	if either := c.fold([]Lit{-a, -b}); len(either) < 2 {
		return -c.Or(either...)
	}
	and := c.Var()
	c.Add(-and, a)
	c.Add(-and, b)
	c.Add(and, -a, -b)
	return and
}

var satisfied = Clause{True}

// fold returns the clause without repeats and false literals, or just True.
func (c *CNF) fold(lits []Lit) Clause {
	if c.ctx.Err() != nil {
		return satisfied
	}
	clause := make(Clause, 0, len(lits))
	for _, l := range lits {
		switch c.fixed[max(l, -l)] * Bool(l > 0) {
		case True:
			return satisfied
		case 0:
			clause = append(clause, l)
		}
	}
	slices.Sort(clause)
	clause = slices.Compact(clause)
	for _, l := range clause {
		if _, both := slices.BinarySearch(clause, -l); both {
			return satisfied
		}
	}
	return clause
}

// AtMost adds that no more than k of lits are true, by the totalizer of Bailleux
// and Boufkhad. That takes about k clauses for each literal.
func (c *CNF) AtMost(k int, lits []Lit) {
	if len(lits) > k {
		c.count(k, lits)
	}
}

// count returns literals of which the i-th is true if i or more of lits are,
// from i = 0 to at most k, and forbids more than k.
func (c *CNF) count(k int, lits []Lit) []Lit {
	if len(lits) == 1 {
		if k == 0 {
			c.Add(-lits[0])
			return []Lit{True}
		}
		return []Lit{True, lits[0]}
	}
	left, right := c.count(k, lits[:len(lits)/2]), c.count(k, lits[len(lits)/2:])
	sum := []Lit{True}
	for range min(k, len(lits)) {
		sum = append(sum, c.Var())
	}
	for i, a := range left {
		for j, b := range right {
			if i+j > k {
				c.Add(-a, -b)
				break
			}
			c.Add(-a, -b, sum[i+j])
		}
	}
	return sum
}
