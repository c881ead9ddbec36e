package patch

import (
	"fmt"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/cover"
)

const mostMoves = 8

// joinable reports whether some clauses may all read the new input. A checker has
// to join them into one relation before it can forget that input.
func (m *Model) joinable(clauses []*clause) bool {
	const mostNodes, workPerNode = 20_000, 100
	small := false
	m.bdds().Try(mostNodes*workPerNode, func() {
		joined := m.bdds().True()
		for _, cl := range slices.Backward(clauses) {
			if joined = joined.And(cl.node); joined.Size() > mostNodes {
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
	outcomes map[*clause]outcome // a constraint that is waived has one that is always true
}

// planMoves splits the added steps into moves, or returns nil if a few will not do.
func (b *branchBuilder) planMoves() (moves []move) {
	if !b.joinable(b.broken) {
		return nil
	}
	for rest := b.add; !rest.IsEmpty(); rest = rest.Minus(moves[len(moves)-1].steps) {
		if len(moves) == mostMoves {
			return nil
		}
		moves = append(moves, b.moveAmong(rest))
	}
	return moves
}

// writeMoves is the choice style: a new input picks one of the moves, or none, so
// that the variables change together. It returns the steps that then leave the
// change's region.
func (b *branchBuilder) writeMoves(moves []move) symbolic.Relation {
	// A move that is all there is to do needs no choosing, and replaces the old steps.
	anyNext, forced := b.varSet(b.bits().next), b.bdds().False()
	var optional []move
	loosened := b.space().NoSteps()
	for _, m := range moves {
		where := m.steps.Node().Exists(anyNext)
		if b.change.steps.Minus(m.steps).Node().Intersects(where) {
			optional = append(optional, m)
			continue
		}
		loosened, forced = loosened.Or(b.writeMove(m, "", b.bdds().True())), forced.Or(where)
	}
	loosened = loosened.Or(b.Kripke.Written(b.region).Minus(b.space().Relation(forced)))
	if len(optional) == 0 {
		return loosened
	}
	input, domain := b.prefix+"choice", "boolean"
	if len(optional) > 1 {
		domain = fmt.Sprintf("0..%d", len(optional))
	}
	b.inputs = append(b.inputs, input+" : "+domain+"; -- picks the new transitions")
	for i, m := range optional {
		chosen := input
		if len(optional) > 1 {
			chosen = fmt.Sprintf("%s = %d", input, i+1)
		}
		loosened = loosened.Or(b.writeMove(m, chosen, forced))
	}
	return loosened
}

// moveAmong returns a move that makes many of some steps, and at least the first.
func (b *branchBuilder) moveAmong(steps symbolic.Relation) move {
	sp, bits := b.space(), b.bits()
	all := slices.Concat(bits.state, bits.next, bits.input)
	first := b.bdds().Cube(all, steps.Node().Pick(all))
	m := move{steps, map[*clause]outcome{}}
	for _, cl := range b.broken {
		options := []outcome{{node: b.bdds().True()}}
		if cl.constraint == nil {
			v := b.variable(cl.variable)
			options = []outcome{b.becomes(v, first.Pick(v.Next)), b.stays(v)}
		}
		best := sp.NoSteps()
		if first.SubsetOf(cl.node) {
			best = m.steps.And(sp.Relation(cl.node))
		}
		for _, o := range options {
			made := m.steps.And(sp.Relation(loosen(cl, branch{guard{node: b.bdds().True()}, o})))
			if first.SubsetOf(made.Node()) && made.Count().Cmp(best.Count()) > 0 {
				best, m.outcomes[cl] = made, o
			}
		}
		m.steps = best
	}
	return m
}

// writeMove gives a move its branches and its guard, which includes chosen unless that
// is "", and holds in no part of avoid but the move's own. It returns their steps.
func (b *branchBuilder) writeMove(m move, chosen string, avoid bdd.Node) symbolic.Relation {
	always := b.bdds().True()
	var conjuncts []bdd.Node
	for _, cl := range b.clauses {
		if o, ok := m.outcomes[cl]; ok {
			conjuncts = append(conjuncts, loosen(cl, branch{guard{node: always}, o}))
		} else {
			conjuncts = append(conjuncts, cl.node)
		}
	}
	anyNext := b.varSet(b.bits().next)
	on := m.steps.Node().Exists(anyNext)
	// The guard may also hold where the move makes only steps that are wanted.
	off := b.reachable.Node().And(b.space().Inputs().Node())
	if wanted, ok := b.allSteps(); ok && !avoid.IsTrue() {
		b.bdds().Try(workForSteps, func() {
			off = b.stepsUnder(conjuncts, b.reachable).Minus(wanted).Node().Exists(anyNext).Or(avoid.And(off))
		})
	}
	c := b.express(on, off.Diff(on))
	g := guard{node: c.Node(b.bdds())}
	if chosen != "" {
		c.Expr = cover.And(cover.Literal(chosen, "!("+chosen+")", always, cover.Present), c.Expr)
	}
	g.name = b.define("guard", c)
	for cl, o := range m.outcomes {
		if cl.constraint != nil {
			b.waivers[cl] = either(b.waivers[cl], g.name)
		} else {
			b.branches[cl] = append(b.branches[cl], branch{g, o})
		}
	}
	return b.stepsUnder(conjuncts, b.region).And(b.space().Relation(g.node))
}
