package bdd

import (
	"math/big"
	"testing"
)

// step returns a random product, mostly of the kind that is done in one pass,
// and what it means in plainer operations.
func (g *game) step(whole bool) (p Product, image func(f, relation, within Node) Node, next VarSet) {
	var upper, lower []Var
	for v := Var(1); v < tableVars; v += 2 {
		if g.IntN(4) > 0 {
			upper, lower = append(upper, v), append(lower, v+1)
		}
	}
	up, down, quantified := g.m.Renaming(lower, upper), g.m.Renaming(upper, lower), upper
	backward := g.IntN(2) == 0
	if backward {
		quantified = lower
	}
	if !whole {
		quantified = g.someVars()
	}
	vs := g.m.VarSet(append([]Var{0}, quantified...)...)
	next = g.m.VarSet(append(lower, 0)...)
	if backward {
		return g.m.NewProduct(down, vs, Renaming{}), func(f, r, within Node) Node { return f.Rename(down).AndExists(r, vs).And(within) }, next
	}
	return g.m.NewProduct(Renaming{}, vs, up), func(f, r, within Node) Node { return f.AndExists(r, vs).Rename(up).And(within) }, next
}

func TestImageAndClosure(t *testing.T) {
	g, onePass := newGame(7), 0
	for i := range 3000 {
		if i == 2700 {
			g.m.SetOrder(g.someVars())
		}
		p, image, next := g.step(i%3 > 0)
		f, relation, within := g.fresh().f.And(g.fresh().f), g.fresh().f.And(g.fresh().f), g.fresh().f.Or(g.fresh().f)
		if i%5 > 0 {
			f, within = f.Restrict(g.m.Cube(next.vars, make([]bool, len(next.vars)))), within.Restrict(g.m.Cube(next.vars, make([]bool, len(next.vars))))
		}
		if f.Image(p, relation, within) != image(f, relation, within) {
			t.Fatalf("case %d: Image is wrong", i)
		}
		closed := f
		for old := (Node{}); closed != old; {
			old, closed = closed, closed.Or(image(closed, relation, within))
		}
		if f.Closure(p, relation, within) != closed {
			t.Fatalf("case %d: Closure is wrong", i)
		}
		if !p.p.levels.Unfit {
			onePass++
		}
	}
	if onePass < 1000 {
		t.Errorf("only %d cases were done in one pass", onePass)
	}
}

// A word whose neighbouring bits may swap reaches all the words with as many
// ones. That takes more nodes than the table has left.
func TestClosureOutlastsItsTable(t *testing.T) {
	const n = 128
	m := New()
	var x, next []Var
	for range n {
		pair := m.NewVars(2)
		x, next = append(x, pair[0]), append(next, pair[1])
	}
	swaps, start := m.False(), make([]bool, n)
	for i := range n - 1 {
		swapped := append([]Var{}, x...)
		swapped[i], swapped[i+1], start[i] = x[i+1], x[i], i < n/2
		swaps = swaps.Or(equality(m, swapped, next))
	}
	for i := 0; m.k.Slots()-m.used > m.k.Slots()/16+200; i++ {
		m.FromRows(x[:64], []uint64{uint64(i) * 0x9e3779b97f4a7c15})
	}
	from, epoch := m.Cube(x, start), m.epoch
	reached := from.Closure(m.NewProduct(Renaming{}, m.VarSet(x...), m.Renaming(next, x)), swaps, m.True())
	if got := reached.Count(m.VarSet(x...)); got.Cmp(new(big.Int).Binomial(n, n/2)) != 0 || m.epoch == epoch {
		t.Errorf("%v words after %d collections, want %d choose half after some", got, m.epoch-epoch, n)
	}
}
