package control

import (
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

type query struct {
	f      ctl.Formula
	within symbolic.States
}

// Universe returns all that can be a live state of a repair.
func (g *Game) Universe() symbolic.States {
	m := g.p.M
	switch {
	case !g.p.Allow.Add:
		return m.Live()
	case g.p.Allow.States:
		return m.States().Or(m.Spare())
	default:
		return m.States()
	}
}

// Possible bounds from above the states in which some repair makes f true, for
// f in positive normal form. Outside the result, none does.
func (g *Game) Possible(f ctl.Formula) symbolic.States { return g.possibleIn(f, g.Universe()) }

// possibleIn is Possible among the repairs whose live paths stay within u.
func (g *Game) possibleIn(f ctl.Formula, u symbolic.States) symbolic.States {
	q := query{f, u}
	s, ok := g.possible[q]
	if !ok {
		s = g.bound(f, u)
		g.possible[q] = s
	}
	return s
}

func (g *Game) bound(f ctl.Formula, u symbolic.States) symbolic.States {
	if f.Propositional() {
		return g.labelled(f).And(u)
	}
	if f.Op() == ctl.OpAnd {
		return g.conjunction(f, u)
	}
	p := g.possibleIn(f.Left(), u)
	switch f.Op() {
	case ctl.OpOr:
		return p.Or(g.possibleIn(f.Right(), u))
	case ctl.EX:
		return g.step(u, p)
	case ctl.AX:
		return g.force(u, p)
	case ctl.EF:
		return g.reach(u, p)
	case ctl.EU:
		return g.reach(p, g.possibleIn(f.Right(), u))
	case ctl.AF:
		return g.attract(u, p)
	case ctl.AU:
		return g.attract(p, g.possibleIn(f.Right(), u))
	case ctl.EG:
		return shrink(p, func(z symbolic.States) symbolic.States { return g.fair(g.step(z, z)) })
	case ctl.AG:
		// The operand must be made true without leaving the set either.
		return shrink(p, func(z symbolic.States) symbolic.States {
			return g.possibleIn(f.Left(), g.fair(g.force(z, z)))
		})
	}
	q, next := g.possibleIn(f.Right(), u), g.step
	if f.Op() == ctl.AW {
		next = g.force
	}
	return shrink(p.Or(q), func(z symbolic.States) symbolic.States { return q.Or(next(z, z)) })
}

// conjunction lets the AG conjuncts of f narrow the room for the others.
func (g *Game) conjunction(f ctl.Formula, u symbolic.States) symbolic.States {
	var always ctl.Formula
	var rest []ctl.Formula
	for _, c := range Conjuncts(f) {
		switch {
		case c.Op() != ctl.AG:
			rest = append(rest, c)
		case always.IsZero():
			always = c.Left()
		default:
			always = ctl.And(always, c.Left())
		}
	}
	if !always.IsZero() {
		u = g.possibleIn(ctl.Unary(ctl.AG, always), u)
	}
	all := u
	for _, c := range rest {
		all = all.And(g.possibleIn(c, u))
	}
	return all
}

// Conjuncts splits f at its outermost temporal conjunctions.
func Conjuncts(f ctl.Formula) []ctl.Formula {
	if f.Op() == ctl.OpAnd && !f.Propositional() {
		return append(Conjuncts(f.Left()), Conjuncts(f.Right())...)
	}
	return []ctl.Formula{f}
}

// labelled returns the valuations that satisfy the propositional f, or could.
func (g *Game) labelled(f ctl.Formula) symbolic.States {
	m := g.p.M
	free := g.Relabellable()
	if f.Op() == ctl.OpFalse {
		free = m.Space().NoStates()
	}
	return m.Where(f).Or(free)
}

// Relabellable returns the valuations whose labels a repair may choose.
func (g *Game) Relabellable() symbolic.States {
	m := g.p.M
	switch {
	case g.p.Allow.Relabel:
		return m.States().Or(m.Spare())
	case m.Explicit():
		return m.Spare()
	default:
		return m.Space().NoStates()
	}
}

// step returns the states of from that have a transition into z, or could.
func (g *Game) step(from, z symbolic.States) symbolic.States {
	if g.p.Allow.Add {
		return g.p.Legal(from.Times(z)).Sources()
	}
	return g.p.M.PreIn(from, z)
}

// force returns the states of from whose live successors a repair could all put
// in z.
func (g *Game) force(from, z symbolic.States) symbolic.States {
	from = g.step(from, z)
	return from.Minus(g.forced(from, z).Sources())
}

// forced returns the steps, as the file has them, by which the states of
// from leave z whatever a repair does.
func (g *Game) forced(from, z symbolic.States) symbolic.Relation {
	m := g.p.M
	z = z.Or(g.dead())
	if !g.p.Allow.Add {
		return g.escapes(m, from, z)
	}
	old, outside := from.And(m.States()), m.States().Minus(z)
	forced := g.fixed.From(old).Into(outside)
	if !g.p.Allow.Remove {
		forced = m.Between(old, outside)
	}
	if len(g.p.Env) > 0 {
		answerable := g.p.Choices(g.p.Legal(from.Times(z)))
		forced = forced.Or(m.Written(from).Minus(answerable))
	}
	return forced
}

// fair keeps the states of z that could have a fair path inside it.
func (g *Game) fair(z symbolic.States) symbolic.States {
	if !g.p.Allow.Add {
		return g.p.M.EG(z)
	}
	for _, condition := range g.p.M.Justice() {
		z = g.step(z, z.And(condition.Sources()))
	}
	return z
}

// reach bounds E[p U q].
func (g *Game) reach(p, q symbolic.States) symbolic.States {
	if g.p.Allow.Add {
		return q.Or(g.step(p, q))
	}
	return g.p.M.EU(p, q)
}

// attract bounds A[p U q]. Under fairness a cycle that cannot be cut may be
// unfair and harmless, so the bound is then that of E[p U q].
func (g *Game) attract(p, q symbolic.States) symbolic.States {
	if len(g.p.M.Justice()) > 0 || g.p.Allow.Remove && !g.Contested() {
		return g.reach(p, q)
	}
	for z := q; ; {
		next := z.Or(g.force(p.Minus(z), z))
		if next == z {
			return z
		}
		z = next
	}
}

// shrink returns the greatest fixpoint of step below z.
func shrink(z symbolic.States, step func(symbolic.States) symbolic.States) symbolic.States {
	for {
		next := z.And(step(z))
		if next == z {
			return z
		}
		z = next
	}
}
