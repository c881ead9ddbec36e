package oracle

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
)

// Holds reports whether each formula is true in every initial state that
// starts a fair path. A formula of LTL is tried on short lassos only.
func (m *Structure) Holds(formulas ...ctl.Formula) bool {
	c := m.checker()
	for _, f := range formulas {
		if f.Linear() {
			if m.where(func(s int) bool { return m.States[s].Initial && m.Refutes(s, f) }).Count() > 0 {
				return false
			}
			continue
		}
		for s, in := range c.sat(f) {
			if !in && m.States[s].Initial && c.fair[s] {
				return false
			}
		}
	}
	return true
}

// Sat returns the states where f is true. Path quantifiers range over the
// infinite fair paths, so where there is none every A is true and every E false.
func (m *Structure) Sat(f ctl.Formula) Set { return m.checker().sat(f) }

// Fair returns the states that start an infinite fair path.
func (m *Structure) Fair() Set { return m.checker().fair }

type checker struct {
	*Structure
	all, fair Set
}

func (m *Structure) checker() checker {
	c := checker{Structure: m, all: m.where(func(int) bool { return true })}
	c.fair = c.eg(c.all)
	return c
}

func (c checker) sat(f ctl.Formula) Set {
	var l, r Set
	if f.Op().Arity() > 0 {
		l = c.sat(f.Left())
	}
	if f.Op().Arity() > 1 {
		r = c.sat(f.Right())
	}
	switch op := f.Op(); {
	case op.Bounded():
		return c.bounded(f, l, r)
	case op.Temporal():
		return c.temporal(op, l, r)
	}
	return c.where(func(s int) bool {
		switch f.Op() {
		case ctl.OpAtom:
			return slices.Contains(c.States[s].Labels, f.Name())
		case ctl.OpNot:
			return !l[s]
		case ctl.OpAnd:
			return l[s] && r[s]
		case ctl.OpOr:
			return l[s] || r[s]
		case ctl.OpImplies:
			return !l[s] || r[s]
		case ctl.OpIff:
			return l[s] == r[s]
		case ctl.OpXor:
			return l[s] != r[s]
		default:
			return f.Op() == ctl.OpTrue
		}
	})
}

func (c checker) temporal(op ctl.Op, l, r Set) Set {
	switch op {
	case ctl.EX:
		return c.ex(l)
	case ctl.AX:
		return c.ax(l)
	case ctl.EF:
		return c.eu(c.all, l)
	case ctl.AF:
		return not(c.eg(not(l)))
	case ctl.EG:
		return c.eg(l)
	case ctl.AG:
		return not(c.eu(c.all, not(l)))
	case ctl.EU:
		return c.eu(l, r)
	case ctl.EW:
		return or(c.eu(l, r), c.eg(l))
	case ctl.AW:
		return not(c.eu(not(r), not(or(l, r))))
	default: // AU
		return and(c.temporal(ctl.AW, l, r), c.temporal(ctl.AF, r, nil))
	}
}

// bounded works back from the last step of f's range to step 0.
func (c checker) bounded(f ctl.Formula, l, r Set) Set {
	next, join, stay, goal := c.ex, or, c.all, l
	if f.Op().Universal() {
		next = c.ax
	}
	switch f.Op() {
	case ctl.ABG, ctl.EBG:
		join = and
	case ctl.ABU, ctl.EBU:
		stay, goal = l, r
	}
	from, to := f.Bounds()
	x := goal
	for step := to - 1; step >= 0; step-- {
		if x = and(stay, next(x)); step >= from {
			x = join(goal, x)
		}
	}
	return x
}

func (c checker) ex(x Set) Set    { return c.pre(and(x, c.fair)) }
func (c checker) ax(x Set) Set    { return not(c.ex(not(x))) }
func (c checker) eu(l, r Set) Set { return c.until(l, and(r, c.fair)) }

// eg drops from x, until none is left to drop, each state that cannot go on
// within x or cannot reach some justice set within x.
func (c checker) eg(x Set) Set {
	for {
		y := and(x, c.pre(x))
		for _, j := range c.Justice {
			y = c.until(y, c.where(func(s int) bool { return y[s] && slices.Contains(j, s) }))
		}
		if slices.Equal(x, y) {
			return x
		}
		x = y
	}
}

// until returns the states with a finite path through l to r.
func (c checker) until(l, r Set) Set {
	x := slices.Clone(r)
	for grown := true; grown; {
		grown = false
		for s := range x {
			if !x[s] && l[s] && c.steps(s, x) {
				x[s], grown = true, true
			}
		}
	}
	return x
}

func (c checker) pre(x Set) Set {
	return c.where(func(s int) bool { return c.steps(s, x) })
}

func (c checker) steps(s int, into Set) bool {
	return slices.ContainsFunc(c.States[s].Successors, func(t int) bool { return into[t] })
}

func pointwise(x, y Set, op func(a, b bool) bool) Set {
	z := make(Set, len(x))
	for s := range z {
		z[s] = op(x[s], y[s])
	}
	return z
}

func not(x Set) Set    { return pointwise(x, x, func(a, _ bool) bool { return !a }) }
func and(x, y Set) Set { return pointwise(x, y, func(a, b bool) bool { return a && b }) }
func or(x, y Set) Set  { return pointwise(x, y, func(a, b bool) bool { return a || b }) }
