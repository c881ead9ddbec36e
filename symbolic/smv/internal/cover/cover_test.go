package cover

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/bdd"
)

var plenty = Effort{Cost: 1e5, Work: 1e8}

// vocabulary has a variable of each kind, and then n Booleans.
func vocabulary(n int) *Vocabulary {
	m := bdd.New()
	declare := func(name string, t Type, size int64, values ...string) Variable {
		return Variable{
			Name: name, Type: t, Tense: Present, Size: big.NewInt(size), Bits: m.NewVars(big.NewInt(size - 1).BitLen()),
			Format: func(code *big.Int) string {
				if values != nil {
					return values[code.Int64()]
				}
				return code.String()
			},
		}
	}
	variables := []Variable{
		declare("pc", Enumeration, 5, "a", "b", "c", "d", "e"), declare("n", Range, 1000), declare("k", Range, 6),
	}
	for i := range n {
		variables = append(variables, declare(fmt.Sprint("b", i), Boolean, 2))
	}
	return New(m, variables)
}

func TestShortFormsAreFound(t *testing.T) {
	voc := vocabulary(3)
	pc, n, k := voc.variables[0], voc.variables[1], voc.variables[2]
	is := func(v *Variable, code int64) *Expr { return v.equals(big.NewInt(code)) }
	b := func(i int) *Expr { return is(voc.variables[3+i], 1) }
	odd := Literal("odd", "!odd", b(0).node.Xor(b(1).node).Xor(b(2).node), Present)
	voc.Add(odd)
	for want, e := range map[string]*Expr{
		"pc != c":                      is(pc, 2).Not(),
		"pc in {b, d} & b1":            And(Or(is(pc, 1), is(pc, 3)), b(1)),
		"n in 100..731":                And(n.atLeast(big.NewInt(100)), n.atMost(big.NewInt(731))),
		"n >= 517 & k = 2":             And(n.atLeast(big.NewInt(517)), is(k, 2)),
		"pc = a & !odd":                And(odd.Not(), is(pc, 0)),
		"pc = e & k = 0 & (b0 | !b2)":  And(is(pc, 4), is(k, 0), Or(b(0), b(2).Not())),
		"(pc = a & b0) | (k = 3 & b1)": Or(And(is(pc, 0), b(0)), And(is(k, 3), b(1))),
	} {
		on := e.Node(voc.m)
		if got := voc.Separate(on, on.Not(), plenty); got.String() != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
}

func TestWhatDoesNotMatterIsLeftOut(t *testing.T) {
	voc := vocabulary(3)
	x, y, z := voc.m.Var(voc.variables[3].Bits[0]), voc.m.Var(voc.variables[4].Bits[0]), voc.m.Var(voc.variables[5].Bits[0])
	if got := voc.Separate(voc.m.And(x, y, z), y.Not(), plenty).String(); got != "b1" {
		t.Errorf("got %s", got)
	}
}

func TestRandomSetsAreSeparated(t *testing.T) {
	rng, voc := rand.New(rand.NewPCG(1, 1)), vocabulary(3)
	valid := voc.m.And(mapped(voc.variables, (*Variable).valid)...)
	random := func() bdd.Node {
		set := voc.m.False()
		for range 1 + rng.IntN(4) {
			k := valid
			for range 1 + rng.IntN(3) {
				v := voc.variables[rng.IntN(len(voc.variables))]
				k = k.And(v.upTo(big.NewInt(rng.Int64N(v.Size.Int64()))).Xor([]bdd.Node{voc.m.True(), voc.m.False()}[rng.IntN(2)]))
			}
			set = set.Or(k)
		}
		return set
	}
	for range 150 {
		on := random()
		off := random().Diff(on)
		drawn, _ := voc.Diagram(on, off, func() string { return "d" })
		for _, e := range []*Expr{voc.Separate(on, off, plenty), drawn} {
			if e == nil || e.Node(voc.m).And(on.Or(off)) != on {
				t.Fatalf("%v does not separate the sets", e)
			}
		}
	}
}

func TestParityNeedsADiagram(t *testing.T) {
	const n = 40
	voc := vocabulary(n)
	odd := voc.m.False()
	for _, v := range voc.variables[3:] {
		odd = odd.Xor(voc.m.Var(v.Bits[0]))
	}
	if e := voc.Separate(odd, odd.Not(), Effort{Cost: 1000, Work: 1e8}); e != nil {
		t.Errorf("found %v", e)
	}
	if _, definitions := voc.Diagram(odd, odd.Not(), func() string { return "d" }); len(definitions) > 2*n {
		t.Errorf("%d definitions", len(definitions))
	}
}

func TestLongCube(t *testing.T) {
	const n = 200
	voc := vocabulary(n)
	all := voc.m.And(mapped(voc.variables[3:], func(v *Variable) bdd.Node { return voc.m.Var(v.Bits[0]) })...)
	if got := voc.Separate(all, all.Not(), plenty).String(); strings.Count(got, " & ") != n-1 || !strings.HasPrefix(got, "b0 & b1 & ") {
		t.Errorf("got %s", got)
	}
}
