package smv_test

import (
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/symbolic/smv"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/sample"
)

func TestFirstOrderPutsWhatChoosesOnTop(t *testing.T) {
	const flags = "MODULE main VAR p : boolean; q : boolean; r : boolean; s : boolean; "
	const array, cells = "MODULE main VAR a : array 0..4 of 0..4; ", "a[0] a[1] a[2] a[3] a[4]"
	for name, c := range map[string]struct{ text, want string }{
		"a turn": {"MODULE m(go) VAR x : boolean; ASSIGN next(x) := go xor x; MODULE main VAR z : boolean; " +
			"a : m(t = 0); b : m(t = 1); c : m(t = 2); d : m(t = 3); t : 0..3;", "z t a.x b.x c.x d.x"},
		"few readers": {flags + "t : boolean; ASSIGN next(p) := t; next(q) := t; next(r) := t; init(s) := t;", "p q r s t"},
		"the most read first": {flags + "t : boolean; u : boolean; ASSIGN next(p) := t & u; next(q) := t | u; " +
			"next(r) := t xor u; next(s) := u -> t; next(t) := u;", "u t p q r s"},
		"all read all": {flags + "ASSIGN next(p) := s & r & q & p; next(q) := s | r | q | p; " +
			"next(r) := s xor r xor q xor p; next(s) := s -> r -> q -> p;", "p q r s"},
		"declared later":  {array + "x : boolean; i : 0..4; y : boolean; INVARSPEC a[(i + 1) mod 5] = 0", "x i " + cells + " y"},
		"declared before": {"MODULE main VAR i : 0..4; x : boolean; a : array 0..4 of 0..4; INVAR a[i] = 0", "i x " + cells},
		"constant":        {array + "i : 0..4; INVAR a[1] = i", cells + " i"},
		"from the array":  {array + "i : 0..4; INVAR a[a[0]] = i", cells + " i"},
		"only tested":     {array + "x : boolean; INVAR a[x ? 1 : 2] = 0", cells + " x"},
		"a short array":   {"MODULE main VAR a : array 0..1 of boolean; i : 0..1; INVAR a[i]", "a[0] a[1] i"},
		"through another": {array + "b : array 0..4 of 0..4; i : 0..4; INVAR a[b[i]] = 0", "i b[0] b[1] b[2] b[3] b[4] " + cells},
		"two dimensions": {"MODULE main VAR a : array 0..1 of array 0..2 of boolean; i : 0..1; j : 0..2; INVAR a[i][j]",
			"i j a[0][0] a[0][1] a[0][2] a[1][0] a[1][1] a[1][2]"},
		"cells in modules": {"MODULE m VAR x : boolean; y : boolean; MODULE main VAR c : array 0..4 of m; i : 0..4; INVAR c[i].x",
			"i c[0].x c[0].y c[1].x c[1].y c[2].x c[2].y c[3].x c[3].y c[4].x c[4].y"},
	} {
		m, err := smv.Read(t.Context(), "test.smv", []byte(c.text), smv.Options{})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if got := strings.Join(strings.Fields(string(m.Order())), " "); got != c.want {
			t.Errorf("%s: the order is %q, want %q", name, got, c.want)
		}
	}
}

func TestSecondOrderLaysAMemoryOutByBit(t *testing.T) {
	const cells = "MODULE main\nVAR a : 0..3; b : 0..3; c : 0..3; d : 0..3; e : 0..3; at : 0..1; go : boolean;\n"
	const byBit = "at go a.0 b.0 c.0 d.0 e.0 a.1 b.1 c.1 d.1 e.1"
	for name, c := range map[string]struct{ text, want string }{
		"assignments": {cells + `ASSIGN init(a) := e + 0 = 1 ? 0 : 1; next(b) := go ? a : b; next(c) := at = 1 ? b : c;
			next(d) := c; next(e) := d;`, byBit},
		"a TRANS":          {cells + "TRANS (go -> next(b) = a & next(c) = b) & (at = 0 -> next(d) = c & next(e) = d & next(a) = 0)", byBit},
		"a spec joins two": {cells + "ASSIGN next(b) := go & at = 0 ? a : b; next(d) := c; next(e) := d; INVARSPEC b = e & a != 3", byBit},
		"a tested cell":    {cells + "ASSIGN next(b) := a; next(c) := b; next(d) := c; next(e) := c = 2 ? d : e;", ""},
		"an error":         {cells + "ASSIGN next(b) := f;", ""},
		"Booleans": {`MODULE main
			VAR x : array 0..1 of boolean; y : array 0..1 of boolean; z : array 0..1 of boolean;
			  v : array 0..1 of boolean; w : array 0..1 of boolean; go : boolean;
			TRANS go -> (next(y[0]) <-> x[0]) & (next(z[0]) <-> y[0]) & (next(v[0]) <-> z[0]) & (next(w[0]) <-> v[0])
			TRANS go -> (next(y[1]) <-> x[1]) & (next(z[1]) <-> y[1]) & (next(v[1]) <-> z[1]) & (next(w[1]) <-> v[1]) & !next(x[1])`,
			"go x[0] y[0] z[0] v[0] w[0] x[1] y[1] z[1] v[1] w[1]"},
	} {
		if got := strings.Join(strings.Fields(string(smv.SecondOrder(t.Context(), "test.smv", []byte(c.text)))), " "); got != c.want {
			t.Errorf("%s: the order is %q, want %q", name, got, c.want)
		}
	}
}

func TestRandomProgramsMeanTheSameInTheSecondOrder(t *testing.T) {
	const memory = "MODULE line\nVAR c0 : 0..2; c1 : 0..2; c2 : 0..2; c3 : 0..2; c4 : 0..2;\n" +
		"ASSIGN c0 := 1; c1 := c0; c2 := c1; c3 := c2; c4 := c3;\n"
	for seed := range *programs / 2 {
		text, want := sample.Random(seed)
		if !want.Valid {
			continue
		}
		// The memory has one state, and makes sure that there is a second order.
		data := []byte(memory + strings.Replace(text, "MODULE main", "MODULE main VAR memory : line;", 1))
		order := smv.SecondOrder(t.Context(), "test.smv", data)
		m, err := smv.Read(t.Context(), "test.smv", data, smv.Options{Order: order, OrderName: "second.ord"})
		if order == nil || err != nil {
			t.Fatalf("seed %d: order %q, error %v\n%s", seed, order, err, data)
		}
		if warnings := strings.Join(m.Warnings(), "\n"); strings.Contains(warnings, "second.ord") {
			t.Errorf("seed %d: %s", seed, warnings)
		}
		if got := m.Kripke().Reachable().Count(); got.Int64() != int64(want.Reachable) {
			t.Errorf("seed %d: %v reachable states, want %d", seed, got, want.Reachable)
		}
	}
}
