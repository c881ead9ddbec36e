package symbolic

import "github.com/amr-bdd/amr-bdd/ctl"

// A set is of abstract states: Blocks in a quotient, States where variables are hidden.
type set[S any] interface {
	comparable
	And(S) S
	Or(S) S
	Minus(S) S
}

// A modalSystem is a KMTS (Def. 2.2), whichever abstraction made it. Each answer is
// true of every concrete state that it stands for under Must, and under May it
// leaves out none of which it is true.
type modalSystem[S any] interface {
	universe() S
	labelled(modality Modality, atom string) S
	// alive returns the states that start an infinite fair path.
	alive(modality Modality) S
	pre(modality Modality, to S) S
	// fairPre is pre by the steps that meet one of the conditions of justice.
	fairPre(modality Modality, condition int, to S) S
	conditions() int
	until(modality Modality, p, q S) S
}

// A checker gives CTL its 3-valued meaning (Def. 2.3) over fair paths.
type checker[S set[S]] struct {
	modalSystem[S]
	known map[claim]S
	// given has, for some formulas E[p U q], states of which they are sure on other grounds.
	given map[ctl.Formula]S
}

// A claim is that a formula is surely true (Must), or possibly (May).
type claim struct {
	modality Modality
	f        ctl.Formula
}

func newChecker[S set[S]](system modalSystem[S]) *checker[S] {
	return &checker[S]{system, map[claim]S{}, map[ctl.Formula]S{}}
}

// give makes it sure that some states satisfy f, an E[p U q].
func (c *checker[S]) give(f ctl.Formula, states S) {
	c.given[f] = c.sat(Must, f).Or(states)
	clear(c.known)
}

// dual returns the modality under which to read what a negation is of.
func (m Modality) dual() Modality { return May + Must - m }

// sat returns the states in which f is surely true, or possibly.
func (c *checker[S]) sat(modality Modality, f ctl.Formula) S {
	s, ok := c.known[claim{modality, f}]
	if !ok {
		s = c.evaluate(modality, existential(f))
		c.known[claim{modality, f}] = s
	}
	return s
}

// evaluate takes a formula that existential has rewritten. Such a formula is
// surely true by must-transitions, and possibly true by may-transitions.
func (c *checker[S]) evaluate(modality Modality, f ctl.Formula) S {
	sat := func(g ctl.Formula) S { return c.sat(modality, g) }
	switch f.Op() {
	case ctl.OpTrue:
		return c.universe()
	case ctl.OpAtom:
		return c.labelled(modality, f.Name())
	case ctl.OpNot:
		return c.universe().Minus(c.sat(modality.dual(), f.Left()))
	case ctl.OpAnd:
		return sat(f.Left()).And(sat(f.Right()))
	case ctl.OpOr:
		return sat(f.Left()).Or(sat(f.Right()))
	case ctl.EX:
		return c.pre(modality, sat(f.Left()).And(c.alive(modality)))
	case ctl.EU:
		goal := sat(f.Right()).And(c.alive(modality))
		if given, ok := c.given[f]; ok && modality == Must {
			goal = goal.Or(given)
		}
		return c.until(modality, sat(f.Left()), goal)
	case ctl.EG:
		p := sat(f.Left())
		if modality == May {
			return c.eg(May, p)
		}
		// A live state has some fair path, so AG p is as good as a must-lasso.
		always := c.alive(Must).Minus(c.until(May, c.alive(May), c.alive(May).Minus(p)))
		return c.until(Must, p, c.eg(Must, p).Or(always))
	default:
		return c.universe().Minus(c.universe())
	}
}

// eg returns the states with an infinite fair may- or must-path inside p.
func (c *checker[S]) eg(modality Modality, p S) S {
	for p = p.And(c.alive(May)); ; {
		z := p.And(c.pre(modality, p))
		for i := range c.conditions() {
			z = c.until(modality, z, z.And(c.fairPre(modality, i, z)))
		}
		if z == p {
			return z
		}
		p = z
	}
}

// existential rewrites the top of f to a constant, an atom, !, &, |, EX, EU or
// EG, so that checking and refinement have these cases only.
func existential(f ctl.Formula) ctl.Formula {
	p, q, not := f.Left(), f.Right(), ctl.Not
	switch f.Op() {
	case ctl.OpImplies:
		return ctl.Or(not(p), q)
	case ctl.OpIff:
		return ctl.Or(ctl.And(p, q), ctl.And(not(p), not(q)))
	case ctl.OpXor:
		return not(ctl.Binary(ctl.OpIff, p, q))
	case ctl.AX:
		return not(ctl.Unary(ctl.EX, not(p)))
	case ctl.EF:
		return ctl.Binary(ctl.EU, ctl.True(), p)
	case ctl.AG:
		return not(ctl.Unary(ctl.EF, not(p)))
	case ctl.AF:
		return not(ctl.Unary(ctl.EG, not(p)))
	case ctl.EW:
		return ctl.Or(ctl.Binary(ctl.EU, p, q), ctl.Unary(ctl.EG, p))
	case ctl.AW:
		return not(ctl.Binary(ctl.EU, not(q), not(ctl.Or(p, q))))
	case ctl.AU:
		return ctl.And(ctl.Binary(ctl.AW, p, q), ctl.Unary(ctl.AF, q))
	}
	if f.Op().Bounded() {
		return existential(f.PNF())
	}
	return f
}
