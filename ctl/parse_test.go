package ctl

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/internal/source"
)

func TestParse(t *testing.T) {
	p, q, r := Atom("p"), Atom("q"), Atom("r")
	declared := []string{"p", "q", "r", "A", "AGEF", "x = 1", "a-1", "tür"}
	for _, c := range []struct {
		text    string
		want    Formula
		printed string
	}{
		{"AG EX p & q", And(Unary(AG, Unary(EX, p)), q), "AG EX p & q"},
		{"AGEX q", Unary(AG, Unary(EX, q)), "AG EX q"},
		{"AGE(p U q)", Unary(AG, Binary(EU, p, q)), "AG E[p U q]"},
		{"p | (q & r)", Or(p, And(q, r)), "p | q & r"},
		{"p->q->r", Binary(OpImplies, p, Binary(OpImplies, q, r)), "p -> q -> r"},
		{"p -> q <-> r", Binary(OpImplies, p, Binary(OpIff, q, r)), "p -> q <-> r"},
		{"p xnor q | r", Or(Binary(OpIff, p, q), r), "(p <-> q) | r"},
		{"p | q xor r", Binary(OpXor, Or(p, q), r), "p | q xor r"},
		{"A [ p W !q ]", Binary(AW, p, Not(q)), "A[p W !q]"},
		{"E[p BU 1..3 q]", Binary(EBU, p, q).Within(1, 3), "E[p BU 1..3 q]"},
		{"ABF 0..2 p -- soon", Unary(ABF, p).Within(0, 2), "ABF 0..2 p"},
		{"A[A U AGEF]", Binary(AU, Atom(`"A"`), Atom(`"AGEF"`)), `A["A" U "AGEF"]`},
		{`!"x = 1" & "p"`, And(Not(Atom(`"x = 1"`)), p), `!"x = 1" & p`},
		{"a-1 | tür", Or(Atom("a-1"), Atom("tür")), "a-1 | tür"},
		{"¬p\u00a0∧ “q” –> TRUE", Binary(OpImplies, And(Not(p), q), True()), "!p & q -> TRUE"},
	} {
		got, err := Parse(c.text, declared)
		if err != nil || got != c.want || got.String() != c.printed {
			t.Errorf("Parse(%q) = %v, %v; want %s", c.text, got, err, c.printed)
		}
	}
}

func TestParseErrors(t *testing.T) {
	for _, c := range []struct {
		text   string
		column int
		want   string
	}{
		{"", 1, "ends where a formula"},
		{"AG haet", 4, "did you mean heat?"},
		{"AG zzz", 4, "the model has heat, p"},
		{"ag p", 1, "write AG"},
		{"G p", 1, "write AG or EG"},
		{"p && p", 3, "write &"},
		{"p U p", 3, "write A[f U g]"},
		{"A[p U p)", 8, `expected "]"`},
		{"A[p]", 4, "U, W or BU"},
		{"(p", 3, `")" should follow`},
		{`p & "q`, 5, "never closed"},
		{"EBF 3..1 p", 5, "larger than the second"},
		{"EBF p", 5, "range of steps"},
		{"EBF 0..99999999999999999999 p", 5, "over the limit"},
		{strings.Repeat("(", 1e6), maxNesting + 1, "nested deeper"},
	} {
		_, err := Parse(c.text, []string{"heat", "p"})
		var e *source.Error
		if !errors.As(err, &e) || e.Column != c.column || !strings.Contains(e.Error(), c.want) {
			t.Errorf("Parse(%.20q): %v; want column %d and %q", c.text, err, c.column, c.want)
		}
	}
}

func TestParseLTL(t *testing.T) {
	p, q := Atom("p"), Atom("q")
	for _, c := range []struct {
		text    string
		want    Formula
		printed string
	}{
		{"GF p", Unary(G, Unary(F, p)), "G F p"},
		{"!p U X q U p & q", And(Binary(U, Binary(U, Not(p), Unary(X, q)), p), q), "!p U X q U p & q"},
		{"p V (q T p)", Binary(V, p, Binary(T, q, p)), "p V (q T p)"},
		{"p S[0,2] H[1,3] q", Binary(BS, p, Unary(BH, q).Within(1, 3)).Within(0, 2), "p S [0,2] H [1,3] q"},
		{"Y Z O (p U [1,1] q)", Unary(Y, Unary(Z, Unary(O, Binary(BU, p, q).Within(1, 1)))), "Y Z O (p U [1,1] q)"},
		{"G G U GO", Binary(U, Unary(G, Atom("G")), Atom("GO")), `G "G" U GO`},
	} {
		got, err := ParseLTL(c.text, []string{"p", "q", "G", "GO"})
		if err != nil || got != c.want || got.String() != c.printed {
			t.Errorf("ParseLTL(%q) = %v, %v; want %s", c.text, got, err, c.printed)
		}
	}
	for text, want := range map[string]string{
		"G AF p": "operators of CTL", "F [2,1] p": "larger than", "F [p": "such as [0,3]", "p R p": "write V", "g p": "write G",
	} {
		if _, err := ParseLTL(text, []string{"p"}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("ParseLTL(%q): %v; want %q", text, err, want)
		}
	}
}

func TestParseStep(t *testing.T) {
	f, err := ParseStep("p & next(!p)", nil)
	if want := And(Atom("p"), Unary(EX, Not(Atom("p")))); err != nil || f != want {
		t.Errorf("got %v, %v; want %v", f, err, want)
	}
	for _, text := range []string{"next(next(p))", "EX p"} {
		if _, err := ParseStep(text, nil); err == nil {
			t.Errorf("%s was accepted", text)
		}
	}
}

func TestStringBracketsComparisons(t *testing.T) {
	f := And(Unary(AG, Atom("a = 1")), Or(Not(Atom("a = 1")), Not(Atom("b[i + 1]"))))
	if got, want := f.String(), "AG a = 1 & (!(a = 1) | !b[i + 1])"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func randomFormula(rng *rand.Rand, depth int, names []string) Formula {
	if depth == 0 {
		return Proposition(names[rng.IntN(len(names))])
	}
	var f Formula
	switch op := Op(rng.IntN(int(EBU) + 1)); op.Arity() {
	case 0:
		return []Formula{False(), True(), randomFormula(rng, 0, names)}[op]
	case 1:
		f = Unary(op, randomFormula(rng, depth-1, names))
	default:
		f = Binary(op, randomFormula(rng, depth-1, names), randomFormula(rng, depth-1, names))
	}
	if from := rng.IntN(3); f.Op().Bounded() {
		f = f.Within(from, from+rng.IntN(3))
	}
	return f
}

func TestRoundTrip(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	names := []string{"p", "q-", "U", "E", "TRUE", "EXAG", "", "a \"b\" “c”\n\\", "1"}
	for range 3000 {
		f := randomFormula(rng, 4, names)
		if g, err := Parse(f.String(), names); err != nil || g != f {
			t.Fatalf("%v read back as %v, %v", f, g, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"AGEX q", `A[p BU 1..2 "x y"] -> !E(p W q)`, "p xnor q <-> ABG 0..1 r"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		first, err := Parse(text, nil)
		if err != nil {
			return
		}
		if second, err := Parse(first.String(), nil); err != nil || second != first {
			t.Errorf("%q printed as %v and read back as %v, %v", text, first, second, err)
		}
	})
}

func TestNegationBracketsAnAtomThatOnlyStartsWithAQuotedName(t *testing.T) {
	for atom, want := range map[string]string{`"a b" = 1`: `!("a b" = 1)`, `"a = \" b"`: `!"a = \" b"`} {
		if got := Not(Atom(atom)).String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
