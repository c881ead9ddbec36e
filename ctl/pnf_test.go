package ctl_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/oracle"
)

func parse(t *testing.T, text string) ctl.Formula {
	t.Helper()
	f, err := ctl.Parse(text, nil)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestPNF(t *testing.T) {
	for text, want := range map[string]string{
		"!AG (p -> AF q)": "EF (p & EG !q)",
		"!A[p U q]":       "E[!q W !p & !q]",
		"!E[p W q]":       "A[!q U !p & !q]",
		"!(p <-> q)":      "p & !q | !p & q",
		"!!!TRUE":         "FALSE",
		"EBF 1..2 p":      "EX (p | EX p)",
		"!ABG 0..1 p":     "!p | EX !p",
		"A[p BU 1..2 q]":  "p & AX (q | p & AX q)",
	} {
		if got := parse(t, text).PNF().String(); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestPNFKeepsTheMeaning(t *testing.T) {
	rng := oracle.Rand(1)
	for range 2000 {
		m := oracle.RandomStructure(rng, 2+rng.IntN(6), "p", "q")
		f := ctl.Not(oracle.RandomFormula(rng, 3, "p", "q"))
		normal := f.PNF()
		if !slices.Equal(m.Sat(f), m.Sat(normal)) {
			t.Fatalf("%v and %v differ on\n%s", f, normal, m.JSON())
		}
		for _, g := range normal.Subformulas() {
			if op := g.Op(); op == ctl.OpNot && g.Left().Op() != ctl.OpAtom || op > ctl.OpOr && !op.Temporal() || op.Bounded() {
				t.Fatalf("the normal form of %v contains %v", f, g)
			}
		}
	}
}

func TestPNFSharesNestedEquivalences(t *testing.T) {
	const n = 200
	if size := len(parse(t, strings.Repeat("p <-> ", n)+"q").PNF().Subformulas()); size > 8*n {
		t.Errorf("%d subformulas", size)
	}
}
