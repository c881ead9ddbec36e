package patch

import (
	"fmt"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/cover"
)

const mostMoves = 8

// joinable reports whether some laws may all read the new input. A checker has
// to join them into one relation before it can forget that input.
func (m *Model) joinable(laws []*law) bool {
	const mostNodes, workPerNode = 20_000, 100
	small := false
	m.bdds().Try(mostNodes*workPerNode, func() {
		joined := m.bdds().True()
		for _, l := range slices.Backward(laws) {
			if joined = joined.And(l.node); joined.Size() > mostNodes {
				return
			}
		}
		small = true
	})
	return small
}

// A move is some of the added steps, in which each assignment that they break
// has one outcome.
type move struct {
	steps    symbolic.Relation
	outcomes map[*law]outcome // a constraint that yields has one that is always true
}

// planMoves splits the added steps into moves, or returns nil if a few will not do.
func (a *armSheet) planMoves() (moves []move) {
	if !a.joinable(a.broken) {
		return nil
	}
	for rest := a.add; !rest.IsEmpty(); rest = rest.Minus(moves[len(moves)-1].steps) {
		if len(moves) == mostMoves {
			return nil
		}
		moves = append(moves, a.moveAmong(rest))
	}
	return moves
}

// armMoves is the choice style: a new input picks one of the moves, or none, so
// that the variables change together. It returns the steps that then leave the
// change's region.
func (a *armSheet) armMoves(moves []move) symbolic.Relation {
	// A move that is all there is to do needs no choosing, and replaces the old steps.
	anyNext, forced := a.varSet(a.bits().next), a.bdds().False()
	var optional []move
	loosened := a.space().NoSteps()
	for _, m := range moves {
		where := m.steps.Node().Exists(anyNext)
		if a.change.steps.Minus(m.steps).Node().Intersects(where) {
			optional = append(optional, m)
			continue
		}
		loosened, forced = loosened.Or(a.armMove(m, "", a.bdds().True())), forced.Or(where)
	}
	loosened = loosened.Or(a.Kripke.Written(a.region).Minus(a.space().Relation(forced)))
	if len(optional) == 0 {
		return loosened
	}
	input, domain := a.prefix+"choice", "boolean"
	if len(optional) > 1 {
		domain = fmt.Sprintf("0..%d", len(optional))
	}
	a.inputs = append(a.inputs, input+" : "+domain+"; -- picks the new transitions")
	for i, m := range optional {
		chosen := input
		if len(optional) > 1 {
			chosen = fmt.Sprintf("%s = %d", input, i+1)
		}
		loosened = loosened.Or(a.armMove(m, chosen, forced))
	}
	return loosened
}

// moveAmong returns a move that makes many of some steps, and at least the first.
func (a *armSheet) moveAmong(steps symbolic.Relation) move {
	sp, bits := a.space(), a.bits()
	all := slices.Concat(bits.state, bits.next, bits.input)
	first := a.bdds().Cube(all, steps.Node().Pick(all))
	m := move{steps, map[*law]outcome{}}
	for _, l := range a.broken {
		options := []outcome{{node: a.bdds().True()}}
		if l.constraint == nil {
			v := a.variable(l.variable)
			options = []outcome{a.becomes(v, first.Pick(v.Next)), a.stays(v)}
		}
		best := sp.NoSteps()
		if first.SubsetOf(l.node) {
			best = m.steps.And(sp.Relation(l.node))
		}
		for _, o := range options {
			made := m.steps.And(sp.Relation(loosen(l, arm{guard{node: a.bdds().True()}, o})))
			if first.SubsetOf(made.Node()) && made.Count().Cmp(best.Count()) > 0 {
				best, m.outcomes[l] = made, o
			}
		}
		m.steps = best
	}
	return m
}

// armMove gives a move its arms and its guard, which includes chosen unless that
// is "", and holds in no part of avoid but the move's own. It returns their steps.
func (a *armSheet) armMove(m move, chosen string, avoid bdd.Node) symbolic.Relation {
	always := a.bdds().True()
	var conjuncts []bdd.Node
	for _, l := range a.laws {
		if o, ok := m.outcomes[l]; ok {
			conjuncts = append(conjuncts, loosen(l, arm{guard{node: always}, o}))
		} else {
			conjuncts = append(conjuncts, l.node)
		}
	}
	anyNext := a.varSet(a.bits().next)
	on := m.steps.Node().Exists(anyNext)
	// The guard may also hold where the move makes only steps that are wanted.
	off := a.reachable.Node().And(a.space().Inputs().Node())
	if wanted, ok := a.allSteps(); ok && !avoid.IsTrue() {
		a.bdds().Try(workForSteps, func() {
			off = a.stepsUnder(conjuncts, a.reachable).Minus(wanted).Node().Exists(anyNext).Or(avoid.And(off))
		})
	}
	c := a.express(on, off.Diff(on))
	g := guard{node: c.Node(a.bdds())}
	if chosen != "" {
		c.Expr = cover.And(cover.Literal(chosen, "!("+chosen+")", always, cover.Present), c.Expr)
	}
	g.name = a.define("guard", c)
	for l, o := range m.outcomes {
		if l.constraint != nil {
			a.excuses[l] = either(a.excuses[l], g.name)
		} else {
			a.arms[l] = append(a.arms[l], arm{g, o})
		}
	}
	return a.stepsUnder(conjuncts, a.region).And(a.space().Relation(g.node))
}
