package bdd

import (
	"math/rand/v2"
	"slices"
	"testing"
)

const tableVars = 7

// A table is a truth table. Variable 0 is the most significant bit of a row.
type table [1 << tableVars]bool

func bit(v Var) int { return 1 << (tableVars - 1 - v) }

func tabulate(f func(row int) bool) (t table) {
	for row := range t {
		t[row] = f(row)
	}
	return t
}

func (t table) rows() (rows []uint64) {
	for row, holds := range t {
		if holds {
			rows = append(rows, uint64(row))
		}
	}
	return rows
}

func (t table) exists(vars []Var) table {
	for _, v := range vars {
		t = tabulate(func(r int) bool { return t[r] || t[r^bit(v)] })
	}
	return t
}

func (t table) not() table { return tabulate(func(r int) bool { return !t[r] }) }

// A twin is one function, both ways.
type twin struct {
	f Node
	t table
}

// A game plays random operations on BDDs and on truth tables.
type game struct {
	*rand.Rand
	m    *Manager
	vars []Var
	pool []twin
}

func newGame(seed uint64) *game {
	g := &game{Rand: rand.New(rand.NewPCG(seed, 1)), m: New()}
	for range tableVars {
		g.vars = append(g.vars, g.m.NewVars(1)...)
	}
	for range 24 {
		g.pool = append(g.pool, g.fresh())
	}
	return g
}

func (g *game) fresh() twin {
	density := g.Float64()
	t := tabulate(func(int) bool { return g.Float64() < density })
	return twin{g.m.FromRows(g.vars, t.rows()), t}
}

func (g *game) someVars() []Var {
	vars := slices.Clone(g.vars)
	g.Shuffle(len(vars), func(i, j int) { vars[i], vars[j] = vars[j], vars[i] })
	return vars[:g.IntN(len(vars)+1)]
}

func (g *game) any() twin { return g.pool[g.IntN(len(g.pool))] }

func (g *game) play() twin {
	a, b, c, vars := g.any(), g.any(), g.any(), g.someVars()
	both := tabulate(func(r int) bool { return a.t[r] && b.t[r] })
	switch g.IntN(16) {
	case 0:
		return twin{a.f.Not(), a.t.not()}
	case 1:
		return twin{a.f.And(b.f), both}
	case 2:
		return twin{g.m.Or(a.f, b.f, c.f), tabulate(func(r int) bool { return a.t[r] || b.t[r] || c.t[r] })}
	case 3:
		return twin{a.f.Xor(b.f), tabulate(func(r int) bool { return a.t[r] != b.t[r] })}
	case 4:
		return twin{a.f.Iff(b.f), tabulate(func(r int) bool { return a.t[r] == b.t[r] })}
	case 5:
		return twin{a.f.Implies(b.f), tabulate(func(r int) bool { return !a.t[r] || b.t[r] })}
	case 6:
		return twin{a.f.Diff(b.f), tabulate(func(r int) bool { return a.t[r] && !b.t[r] })}
	case 7:
		return twin{a.f.Ite(b.f, c.f), tabulate(func(r int) bool { return both[r] || !a.t[r] && c.t[r] })}
	case 8:
		return twin{a.f.AndExists(b.f, g.m.VarSet(vars...)), both.exists(vars)}
	case 9:
		return twin{a.f.Forall(g.m.VarSet(vars...)), a.t.not().exists(vars).not()}
	case 10:
		return twin{a.f.Restrict(b.f).And(b.f), both}
	case 11:
		return g.cofactor(a, vars)
	case 12, 13:
		return g.rename(a, vars)
	}
	return g.fresh()
}

func (g *game) cofactor(a twin, vars []Var) twin {
	values, mask, ones := make([]bool, len(vars)), 0, 0
	for i, v := range vars {
		mask |= bit(v)
		if values[i] = g.IntN(2) == 0; values[i] {
			ones |= bit(v)
		}
	}
	return twin{a.f.Restrict(g.m.Cube(vars, values)), tabulate(func(r int) bool { return a.t[r&^mask|ones] })}
}

// rename tries swaps, shifts and merges, near and far.
func (g *game) rename(a twin, from []Var) twin {
	to := make([]Var, len(from))
	for i, v := range from {
		to[i] = [...]Var{min(v^1, tableVars-1), from[len(from)-1-i], Var(g.IntN(tableVars))}[len(from)%3]
	}
	return twin{a.f.Rename(g.m.Renaming(from, to)), tabulate(func(r int) bool {
		source := r
		for i, v := range from {
			if source &^= bit(v); r&bit(to[i]) != 0 {
				source |= bit(v)
			}
		}
		return a.t[source]
	})}
}

func (g *game) verify(t *testing.T, x twin) {
	t.Helper()
	rows := x.t.rows()
	if got := x.f.Rows(g.vars); !slices.Equal(got, rows) {
		t.Fatalf("Rows = %v, want %v", got, rows)
	}
	if got := x.f.Count(g.m.VarSet(g.vars...)); got.Int64() != int64(len(rows)) {
		t.Fatalf("Count = %v, want %d", got, len(rows))
	}
	support := slices.DeleteFunc(slices.Clone(g.vars), func(v Var) bool { return x.t.exists([]Var{v}) == x.t })
	if got := x.f.Support(); !slices.Equal(got, support) {
		t.Fatalf("Support = %v, want %v", got, support)
	}
	if v, low, high := x.f.Top(); v >= 0 && g.m.Var(v).Ite(high, low) != x.f {
		t.Fatal("Top does not decompose the function")
	}
	if got, want := x.f.Size(), len(subfunctions(x.f, map[Node]bool{})); got != want {
		t.Fatalf("Size = %d, want %d", got, want)
	}
	vars := g.someVars()
	if got, want := x.f.Pick(vars), x.t.least(vars); !slices.Equal(got, want) || (got == nil) != (rows == nil) {
		t.Fatalf("Pick(%v) = %v, want %v", vars, got, want)
	}
	y := g.any()
	both := tabulate(func(r int) bool { return x.t[r] && y.t[r] })
	if !slices.Equal(y.f.Select(g.vars, rows), both.rows()) {
		t.Fatal("Select disagrees with the tables")
	}
	if (x.f == y.f) != (x.t == y.t) || x.f.SubsetOf(y.f) != (both == x.t) || x.f.Intersects(y.f) != (both != table{}) {
		t.Fatal("==, SubsetOf or Intersects disagrees with the tables")
	}
}

func subfunctions(f Node, seen map[Node]bool) map[Node]bool {
	if v, low, high := f.Top(); v >= 0 && !seen[f] {
		seen[f] = true
		subfunctions(low, subfunctions(high, seen))
	}
	return seen
}

func (t table) least(vars []Var) (values []bool) {
	if t == (table{}) {
		return nil
	}
	for _, v := range vars {
		low := tabulate(func(r int) bool { return t[r] && r&bit(v) == 0 })
		if values = append(values, low == table{}); low != (table{}) {
			t = low
		}
	}
	return values
}

func TestAgainstTruthTables(t *testing.T) {
	for seed := range uint64(3) {
		g := newGame(seed)
		g.m.AutoReorder(seed%2 == 0)
		for step := range 1000 {
			x := g.play()
			g.verify(t, x)
			g.pool[g.IntN(len(g.pool))] = x
			switch step % 500 {
			case 300:
				g.m.SetOrder(g.someVars())
			case 400:
				g.m.NewTopVars(g.IntN(30))
				g.m.NewVars(g.IntN(60))
			}
		}
		for _, x := range g.pool {
			g.verify(t, x)
		}
	}
}
