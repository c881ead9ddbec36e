// Package control works out what a repair is able to bring about, given the
// edits it may make and the moves that belong to the environment. It is the
// game of supervisory control, played on sets of states.
package control

import (
	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// A Game is a repair problem, seen as the repair against the environment.
type Game struct {
	p *problem.Problem
	// fixed has the protected transitions of M.
	fixed    symbolic.Relation
	possible map[query]symbolic.States
}

// New returns the game of p.
func New(p *problem.Problem) *Game {
	g := &Game{p: p, fixed: p.Protected, possible: map[query]symbolic.States{}}
	if !p.Protected.IsEmpty() {
		all := p.M.States()
		g.fixed = p.M.Steps(all, all).And(p.Protected).Transitions()
	}
	return g
}

// Fixed returns the transitions of M that have a protected step.
func (g *Game) Fixed() symbolic.Relation { return g.fixed }

// Contested reports whether the environment has any moves of its own.
func (g *Game) Contested() bool { return len(g.p.Env) > 0 || !g.fixed.IsEmpty() }

// dead returns the states of M that have no fair path, and so need none.
func (g *Game) dead() symbolic.States { return g.p.M.States().Minus(g.p.M.Live()) }

// Keep returns the states of from that removals alone can keep inside z, while
// leaving them a successor and the environment all its choices.
func (g *Game) Keep(k *symbolic.Kripke, from, z symbolic.States) symbolic.States {
	kept := k.PreIn(from, z).Or(from.And(g.p.M.Blocked()).And(k.Blocked()))
	return kept.Minus(g.escapes(k, kept, z).Sources())
}

// escapes returns the steps out of z that the states of from cannot lose
// unless they gain others.
func (g *Game) escapes(k *symbolic.Kripke, from, z symbolic.States) symbolic.Relation {
	outside := k.States().Minus(z)
	if !g.p.Allow.Remove {
		return k.Between(from, outside)
	}
	escapes := g.fixed.From(from).Into(outside)
	if len(g.p.Env) > 0 {
		forced := k.Steps(from, outside).Minus(g.p.Choices(k.Steps(from, z)))
		escapes = escapes.Or(forced)
	}
	return escapes
}

// Safe returns the largest subset of z in which removals alone can keep k for
// ever, or until it comes to exit, with no state losing its last fair path.
func (g *Game) Safe(k *symbolic.Kripke, z, exit symbolic.States) symbolic.States {
	return shrink(z.Or(exit), func(z symbolic.States) symbolic.States {
		inner := z.Minus(exit)
		viable := k.EG(inner).Or(k.EU(inner, exit)).Or(g.dead())
		return g.Keep(k, inner.And(viable), z).Or(exit)
	})
}

// Sustainable returns the states of z, a set of reachable states, that may stay in a
// repair which reaches no other state of M.
func (g *Game) Sustainable(z symbolic.States) symbolic.States {
	m := g.p.M
	if !g.p.Allow.Add {
		return g.Safe(m, z, m.Space().NoStates())
	}
	// A new transition can stand in for any but a protected one.
	return shrink(z, func(z symbolic.States) symbolic.States {
		return z.Minus(g.fixed.From(z).Into(m.States().Minus(z)).Sources())
	})
}
