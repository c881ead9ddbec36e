package circuit

import (
	"context"
	"errors"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/amr-bdd/amr-bdd/internal/budget"
	"github.com/amr-bdd/amr-bdd/internal/sat"
)

// A Point gives a value to each input, and so to each bit. An input that is made
// later is false.
type Point struct {
	g      *Graph
	values []bool // by gate
}

// Holds returns the value of b.
func (p *Point) Holds(b Bit) bool {
	for len(p.values) <= int(b.l/2) {
		n := p.g.gates[len(p.values)]
		p.values = append(p.values, !n.isInput() && p.value(n.a) && p.value(n.b))
	}
	return p.value(b.l)
}

func (p *Point) value(l literal) bool { return p.values[l/2] != (l&1 == 1) }

// point returns the point at which the chosen inputs among some gates are true.
func (g *Graph) point(cone []int, chosen func(gate int) bool) *Point {
	p := &Point{g, make([]bool, len(g.gates))}
	for _, i := range cone {
		p.values[i] = g.gates[i].isInput() && chosen(i)
	}
	for i, n := range g.gates {
		if !n.isInput() {
			p.values[i] = p.value(n.a) && p.value(n.b)
		}
	}
	return p
}

// Satisfy returns a point at which goal is true, or nil if there is none. It fails
// if ctx ends.
func (g *Graph) Satisfy(ctx context.Context, goal Bit) (*Point, error) {
	if goal.IsFalse() {
		return nil, nil
	}
	cone := g.cone(goal)
	if p := g.simulate(ctx, cone, goal); p != nil {
		return p, nil
	}
	return g.solve(ctx, cone, goal)
}

// cone lists in order the gates that goal reads.
func (g *Graph) cone(goal Bit) []int {
	var cone []int
	read := make([]bool, goal.l/2+1)
	read[goal.l/2] = true
	for i := len(read) - 1; i > 0; i-- {
		if n := g.gates[i]; read[i] {
			if cone = append(cone, i); !n.isInput() {
				read[n.a/2], read[n.b/2] = true, true
			}
		}
	}
	slices.Reverse(cone)
	return cone
}

// simulatedWidths has, for each round of simulation, how many of a number's bits
// are random. Small numbers come first: they are easier to read, and to make equal.
var simulatedWidths = []literal{0, 1, 1, 2, 2, 4, 8, math.MaxInt32, math.MaxInt32}

// simulate tries 64 random points in each round.
func (g *Graph) simulate(ctx context.Context, cone []int, goal Bit) *Point {
	random, words := rand.New(rand.NewPCG(1, 1)), make([]uint64, goal.l/2+1)
	word := func(l literal) uint64 { return words[l/2] ^ -uint64(l&1) }
	budget.Spend(ctx, int64(len(g.gates)/16+len(cone)))
	for _, width := range simulatedWidths {
		for _, i := range cone {
			switch n := g.gates[i]; {
			case !n.isInput():
				words[i] = word(n.a) & word(n.b)
			case n.b < width:
				words[i] = random.Uint64()
			}
		}
		if hits := word(goal.l); hits != 0 {
			return g.point(cone, func(i int) bool { return words[i]>>bits.TrailingZeros64(hits)&1 == 1 })
		}
	}
	return nil
}

// WorkPerGate is what it costs to hand a gate to the solver.
const WorkPerGate = 20

func (g *Graph) solve(ctx context.Context, cone []int, goal Bit) (*Point, error) {
	budget.Spend(ctx, WorkPerGate*int64(len(cone)))
	cnf, lits := sat.New(ctx), make([]sat.Lit, goal.l/2+1)
	lit := func(l literal) sat.Lit { return lits[l/2] * sat.Bool(l&1 == 0) }
	// What the goal forces is fixed first, so that the formula folds as it is made.
	forced := g.forced(goal)
	for _, i := range cone {
		n := g.gates[i]
		if n.isInput() {
			lits[i] = cnf.Var()
		} else {
			lits[i] = cnf.And(lit(n.a), lit(n.b))
		}
		for _, l := range []literal{literal(2 * i), literal(2*i + 1)} {
			if forced[l] {
				cnf.Add(lit(l))
			}
		}
	}
	model, err := cnf.Solve(nil, func(sat.Model) ([]sat.Clause, error) { return nil, nil })
	if model == nil {
		return nil, err
	}
	p := g.point(cone, func(i int) bool { return model.Holds(lits[i]) })
	if !p.Holds(goal) {
		return nil, errors.New("the SAT solver gave a model that is none")
	}
	return p, nil
}

// forced returns goal and the conjuncts that it is made of.
func (g *Graph) forced(goal Bit) map[literal]bool {
	forced := map[literal]bool{}
	for todo := []literal{goal.l}; len(todo) > 0; {
		l := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if n := g.gates[l/2]; !forced[l] && l&1 == 0 && !n.isInput() {
			todo = append(todo, n.a, n.b)
		}
		forced[l] = true
	}
	return forced
}
