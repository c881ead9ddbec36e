package smv_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

func mustParse(t testing.TB, text string) *smv.Model {
	t.Helper()
	m, err := parse(inMain(text))
	if err != nil {
		t.Fatalf("%.500v", err)
	}
	return m
}

// TestMeaning has what the random programs lack. Every spec is true.
func TestMeaning(t *testing.T) {
	for _, c := range []struct{ name, states, text string }{
		{"precedence of CTL", "2", "VAR a : 0..1; b : boolean; INIT b & a = 0 TRANS next(a) = 1 & !next(b) SPEC AG EX a = 1 & b"},
		{"weak until", "1", "VAR p : boolean; INVAR p SPEC A[p W !p] & E[p W !p] & !A[p U !p]"},
		{"the paper's spelling", "2", "VAR q : boolean; INIT !q SPEC AGEX q & EFAG(TRUE) & E(TRUE U q) & !A(TRUE U q)"},
		{"names that look like operators", "4", "VAR AGEX : boolean; W : boolean; INIT AGEX & W SPEC AGEX & A[AGEX W W]"},
		{"integers wrap", "2", "VAR x : 0..1; INIT x = 1 SPEC 2147483647 + x < 0 & 65536 * 65536 = 0 & (x + 65535) * 65536 = 0"},
		{"wide range", "2000000001", "VAR x : -1000000000..1000000000; y : -1000000000..1000000000; ASSIGN y := -x; INVARSPEC x + y = 0 & x mod 7 < 7"},
		{"wide word", "1267650600228229401496703205376", "VAR w : word[100]; v : word[100]; ASSIGN v := w + 0ud100_1; INVARSPEC v - w = 0ud100_1"},
		{"wide sets", "1", "SPEC 5..1000000000 in 0..9 union 10 union 11..1000000000 & !(5..1000000000 in 0..9 union 11..1000000000)"},
		{"bounds from parameters", "4", "VAR s : m(2); MODULE m(n) VAR x : -1..n; INVARSPEC x in -1..n"},
		{"one value", "3", "VAR k : 2..2; x : 0..k; ASSIGN init(k) := 2; SPEC k = 2"},
		{"array of modules", "8", `VAR i : 0..1; c : array 0..1 of cell; INIT c[0].on & !c[1].on
			SPEC c[i].on = (i = 0) MODULE cell VAR on : boolean;`},
		{"array of processes", "4", `VAR p : array 1..2 of process m; SPEC AX !(p[1].x & p[2].x) & EF (p[1].x & p[2].x)
			MODULE m VAR x : boolean; ASSIGN init(x) := FALSE; next(x) := TRUE;`},
		{"whole arrays", "2", `VAR a : array 0..1 of 0..3; b : array 0..1 of 0..3; DEFINE d := [1, 2]; e := [b[1], b[0]];
			ASSIGN init(a) := d; next(a) := e; b := a; SPEC a = d & AX (a != d & a[0] = 2)`},
		{"elements of several types", "1", "CONSTANTS a; DEFINE q := [1, a]; SPEC q[0] + 1 = 2 & q[1] = a"},
		{"a range in a set with a guarded quotient", "3", "VAR x : 0..2; INVARSPEC 1..1 in {x = 0 ? 5 : 5 / x} union 1"},
		{"a signed bit", "1", "SPEC toint(swconst(1, 1)) = -1 & swconst(2, 1) = 0sd1_0 & swconst(3, 1) = swconst(-1, 1)"},
		{"a word as a width", "1", "DEFINE w := 0ud2_3; SPEC uwconst(5, w) = 0ud3_5 & swconst(-1, 0sd3_2) = -0sd2_1"},
		{"an array of sets", "6", "VAR x : 0..3; i : 0..1; DEFINE d := [{1, 2}, 3]; ASSIGN init(x) := d[0]; next(x) := d[i]; SPEC i = 1 -> AX x = 3"},
		{"a guarded index in a spec", "4", "VAR a : array 0..1 of boolean; p : m(a, 1); MODULE m(a, i) SPEC AG (i = 1 | a[i + 1])"},
		{"words that are not reserved", "8", "VAR PRED : {MIRROR, PSLWFF}; FUN : boolean; READ : boolean; SPEC PRED = MIRROR | PRED = PSLWFF"},
		{"signed index", "64", "VAR w : signed word[2]; a : array -2..1 of boolean; INVARSPEC w = -0sd2_1 -> a[w] = a[-1]"},
		{"names of a flat file", "8", `VAR a.b : boolean; x[0] : boolean; "any text" : boolean; CONSTANTS p.q;
			DEFINE a.c := a.b; d := p.q; SPEC a.c = a.b & d = p.q & (x[0] | !x[0])`},
		{"DEFINE through a parameter", "1", "VAR a : m(b); b : n; MODULE m(other) DEFINE other.d := 3; MODULE n SPEC d = 3"},
		{"VAR through a parameter", "2", "VAR a : m(b); b : n; MODULE m(other) VAR other.v : boolean; MODULE n SPEC EX v"},
		{"a set in a bound", "6", "DEFINE k := 3; VAR x : 0..(k in {1, 3} ? 1 : 9); y : 0..(k in 4..5 ? 9 : 2);"},
		{"the preprocessor's output", "4", "# 1 \"a.smv\" 2\nVAR w : Word[2];"},
		{"IN", "1", "VAR s : m; SPEC d IN s MODULE m DEFINE d := TRUE;"},
		{"the selector", "2", `VAR x : boolean; p : process m(x); INIT x TRANS _process_selector_ = p & _process_selector_ != main
			SPEC AX !x MODULE m(x) ASSIGN next(x) := case running : !x; esac;`},
		{"unused DEFINEs", "1", "DEFINE a := 1 / 0; b := case FALSE : 1; esac; SPEC TRUE"},
		{"guarded failures", "3", `VAR x : 0..3; INVAR 3 / x > 0 INVAR x != 0 DEFINE d := x != 0 & 3 / x > 0; TRANS d
			SPEC x != 0 -> 3 / x > 0`},
		{"codes of no value", "9", "VAR x : 0..2; y : {a, b, c}; ASSIGN next(x) := case y = a : 0; y = b : x; y = c : 2 - x; esac; SPEC TRUE"},
		{"next() of what cannot change", "1", "FROZENVAR f : 0..3; INIT f = 1 TRANS 4 / (next(f) - f + 1) = 4 INVARSPEC next(f) = 1"},
		{"compassion", "2", "VAR x : boolean; COMPASSION (x, !x) SPEC x -> EG x"},
	} {
		t.Run(c.name, func(t *testing.T) {
			m := mustParse(t, c.text)
			if got := m.Kripke().Reachable().Count().String(); got != c.states {
				t.Errorf("%s states, want %s", got, c.states)
			}
			for _, spec := range m.Specs() {
				if !m.Kripke().Holds(spec) {
					t.Errorf("%s fails", spec.Text)
				}
			}
		})
	}
}

func TestSpecsAreListedInFileOrder(t *testing.T) {
	m := mustParse(t, `MODULE cell(on, limit)
VAR n : 0..3;
SPEC NAME low := AG (on -> (n) <= limit)
MODULE main
VAR go : boolean; a : cell(go, 2); b : cell(!go, a.n);
LTLSPEC G (go -> F [0,2] !go U go) -- a note
PSLSPEC always {go; !go}[*] |-> eventually! go;
INVARSPEC next(go) | (go ? a.n : b.n) < 2
COMPUTE MIN[go, EX !go]
SPEC EF (go ? a.n = 1 : FALSE)`)
	var got []string
	for _, spec := range m.Specs() {
		got = append(got, fmt.Sprintf("%d %s %s: %s", spec.Line, spec.Kind, spec.Name, spec.Text))
	}
	want := []string{
		"3 ctl a.low: AG (go -> a.n <= 2)",
		"3 ctl b.low: AG (b.on -> b.n <= a.n)",
		"6 ltl : G (go -> F [0,2] !go U go)",
		"7 psl : always {go; !go}[*] |-> eventually! go",
		"8 invar : next(go) | (go ? a.n : b.n) < 2",
		"9 compute : MIN[go, EX !go]",
		"10 ctl : EF (go ? a.n = 1 : FALSE)",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
	if got, want := m.Kripke().Atoms(), []string{"(go ? a.n = 1 : FALSE)", "a.n <= 2", "b.n <= a.n", "b.on", "go"}; !slices.Equal(got, want) {
		t.Errorf("atoms %q, want %q", got, want)
	}
}

func TestWithSpecsLeavesTheModelAlone(t *testing.T) {
	m := mustParse(t, "VAR x : 0..3; SPEC x < 4")
	extended, err := m.WithSpecs(context.Background(), "EF x = 2")
	if err != nil {
		t.Fatal(err)
	}
	added := extended.Specs()[1]
	if added.Line != 0 || !extended.Kripke().Holds(added) || len(m.Specs()) != 1 || len(m.Kripke().Atoms()) != 1 {
		t.Errorf("added %+v; the model has %v", added, m.Kripke().Atoms())
	}
}

func TestInvariantsOnStepsIgnoreDeadlockedStates(t *testing.T) {
	for condition, want := range map[string]bool{
		"x": false, "x & next(x)": true, "x & (i | !i)": true, "x & next(TRUE)": false, "next(f)": false,
	} {
		m := mustParse(t, "IVAR i : boolean; VAR x : boolean; FROZENVAR f : boolean; TRANS FALSE INVARSPEC "+condition)
		if got := m.Kripke().Holds(m.Specs()[0]); got != want {
			t.Errorf("INVARSPEC %s is %v", condition, got)
		}
	}
}

func TestSteps(t *testing.T) {
	m := mustParse(t, "IVAR up : boolean; VAR x : 0..2; ASSIGN next(x) := up ? min(x + 1, 2) : 0;")
	chosen, err := m.Steps(context.Background(), "up & next(x) > x")
	if err != nil {
		t.Fatal(err)
	}
	k := m.Kripke()
	if got := k.Steps(k.States(), k.States()).And(chosen).Count(); got.Int64() != 2 {
		t.Errorf("%v transitions, want 2", got)
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const clean = "-- café\nMODULE main\nVAR x : -1..2; \"a b\" : boolean;\nINIT x = -1 TRANS next(x) >= x\nSPEC AG (x = 2 -> AX x - 1 = 1)\n"
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
	legacy, _ := charmap.Windows1252.NewEncoder().String(clean)
	for name, text := range map[string]string{
		"BOM": "\ufeff" + clean, "UTF-16": utf16, "Windows-1252": legacy,
		"CRLF": strings.ReplaceAll(clean, "\n", "\r\n"), "CR": strings.ReplaceAll(clean, "\n", "\r"),
		"tabs": strings.ReplaceAll(clean, " ", "\t"), "no last newline": strings.TrimSpace(clean),
		"slides": strings.NewReplacer(" ", "\u00a0", "-1", "−1", "->", "–>", " - ", " – ", `"a`, "“a", `b"`, "b”").Replace(clean),
	} {
		m, err := parse(text)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		spec := m.Specs()[0]
		if m.Kripke().Reachable().Count().Int64() != 8 || !m.Kripke().Holds(spec) || spec.Line != 5 || spec.Text != "AG (x = 2 -> AX x - 1 = 1)" {
			t.Errorf("%s: %v states, spec %+v", name, m.Kripke().Reachable().Count(), spec)
		}
	}
	checkError(t, "VAR\u00a0x\u00a0:\u00a0−1..2; INIT\u00a0»y", "not declared")
}

func TestReadPair(t *testing.T) {
	const cycle = "ASSIGN init(x) := 0; next(x) := (x + 1) mod 3;"
	for _, c := range []struct {
		name, a, b string
		distance   int64
	}{
		{"same", "VAR x : 0..2;" + cycle, "VAR x : {2, 0, 1};" + cycle, 0},
		{"wider range", "VAR x : 0..2;" + cycle, "VAR x : -5..20; INIT x = 0 TRANS next(x) = (x + 1) mod 4", 4},
		{"one value of several", "VAR x : 1..1; ASSIGN next(x) := 1;", "VAR x : 0..2; INVAR x = 1", 0},
		{"a range as a value", "VAR x : 1..3; ASSIGN next(x) := 1..3;", "VAR x : 0..4; INVAR x in {1, 2, 3}", 0},
		{"overlapping ranges", "VAR x : 0..2;", "VAR x : 1..3;", 12},
		{"other symbols", "VAR x : {a, b};", "VAR x : {1, b};", 8},
		{"a variable is pinned", "VAR x : 0..2;" + cycle, "VAR y : 1..3; x : 0..2;" + cycle + "init(y) := 2; next(y) := y;", 0},
		{"and may move", "VAR x : boolean; INVAR x", "VAR x : boolean; y : boolean; INVAR x INIT y", 4},
		{"an input is projected away", "VAR x : boolean;", "IVAR i : 0..2; VAR x : boolean; ASSIGN next(x) := i = 2;", 0},
		{"with its range", "VAR x : boolean; TRANS next(x)", "IVAR i : 0..2; VAR x : boolean; TRANS next(x) = i in 0..2", 0},
		{"a shared input counts", "IVAR i : boolean; VAR x : boolean; TRANS next(x) = i", "IVAR i : boolean; VAR x : boolean; TRANS next(x) = !i", 4},
	} {
		for _, texts := range [][2]string{{c.a, c.b}, {c.b, c.a}} {
			a, b, err := smv.ReadPair(context.Background(), "a", []byte(inMain(texts[0])), "b", []byte(inMain(texts[1])), smv.Options{})
			if err != nil {
				t.Fatalf("%s: %v", c.name, err)
			}
			if got := symbolic.ReachableDistance(a.Kripke(), b.Kripke()); got.Int64() != c.distance {
				t.Errorf("%s: distance %v, want %d", c.name, got, c.distance)
			}
		}
	}
	_, _, err := smv.ReadPair(context.Background(), "a", []byte(inMain("VAR x : boolean;")), "b", []byte(inMain("VAR x : 0..1;")), smv.Options{})
	if err == nil || !strings.Contains(err.Error(), "b:2:5: x is of type 0..1 here and of type boolean") {
		t.Errorf("got %v", err)
	}
}

func TestOrderFiles(t *testing.T) {
	const text = "MODULE main IVAR i : boolean; VAR a : array 0..1 of boolean; x : 0..7; w : word[2]; k : 1..1; INIT x = 5"
	for _, c := range []struct{ file, order, warnings string }{
		{"w -- note\r\nx\r\n/-- i --/ a[1] a[0] i k", "w x a[1] a[0] i", ""},
		{"\ufeffx.2 w.0 x i w a[0] x.0 a[1]", "x.2 w.0 x.1 i w.1 a[0] x.0 a[1]", ""},
		{"x ghost a x.3 x w i a[1]", "x w i a[1] a[0]", "does not have, which is ignored: ghost, a, x.3|go last: a[0]"},
	} {
		order := []byte(c.file)
		for range 2 { // what is written reads back
			m, err := smv.Read(context.Background(), "test.smv", []byte(text), smv.Options{Order: order, OrderName: "test.ord"})
			if err != nil {
				t.Fatal(err)
			}
			if got := strings.Join(strings.Fields(string(m.Order())), " "); got != c.order || m.Kripke().Initial().Count().Int64() != 16 {
				t.Errorf("%q: order %s, want %s", order, got, c.order)
			}
			want := strings.FieldsFunc(c.warnings, func(r rune) bool { return r == '|' })
			if !slices.EqualFunc(m.Warnings(), want, strings.HasSuffix) {
				t.Errorf("%q: warnings %q", order, m.Warnings())
			}
			order, c.warnings = m.Order(), ""
		}
	}
	_, err := smv.Read(context.Background(), "test.smv", []byte(text), smv.Options{Order: []byte("x\nw, i"), OrderName: "test.ord"})
	if err == nil || !strings.HasPrefix(err.Error(), "test.ord:2:2: expected a name") {
		t.Errorf("got %v", err)
	}
}

func TestReadingStopsAtTheDeadline(t *testing.T) {
	ctx, cancel := context.WithTimeout(context.Background(), 50*time.Millisecond)
	defer cancel()
	const multiplier = "MODULE main VAR a : word[48]; b : word[48]; c : word[48]; ASSIGN c := a * b;"
	if _, err := smv.Read(ctx, "test.smv", []byte(multiplier), smv.Options{}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

// repeat joins n copies of a format, which gets i and i + 1.
func repeat(n int, format, separator string) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = fmt.Sprintf(format+"%.0[3]s", i, i+1, "")
	}
	return strings.Join(parts, separator)
}

// longModels grow linearly with n, each in its own way.
var longModels = []struct {
	name string
	text func(n int) string
}{
	{"conjunction", func(n int) string {
		return "VAR x : 0..1000000; TRANS " + repeat(n, "(x != %d | next(x) = %d)", " & ")
	}},
	{"defines", func(n int) string {
		return fmt.Sprintf("VAR x : boolean; INIT d0 DEFINE d%d := x;\n", n) + repeat(n, "d%d := d%d & (x | d%[2]d);", "\n")
	}},
	{"case", func(n int) string {
		return "VAR x : 0..1000000; ASSIGN next(x) := case " + repeat(n, "x = %d : %d;", "\n") + " TRUE : 0; esac;"
	}},
	{"conditionals", func(n int) string {
		return "VAR x : 0..1000000; ASSIGN next(x) := " + repeat(n, "x = %d ? %d", " : ") + " : 0;"
	}},
	{"enumeration", func(n int) string {
		return "VAR x : {" + repeat(n+1, "s%d", ", ") + "}; ASSIGN next(x) := case " + repeat(n, "x = s%d : s%d;", "\n") + " TRUE : x; esac;"
	}},
	{"instances", func(n int) string {
		return "VAR " + repeat(n, "c%d : cell(c%d.on);", "\n") + fmt.Sprintf("c%d : cell(TRUE);", n) +
			"MODULE cell(left) VAR on : boolean; ASSIGN init(on) := FALSE; next(on) := left;"
	}},
	{"count", func(n int) string {
		return fmt.Sprintf("VAR b : array 0..%d of boolean; INVARSPEC count(%s) <= 1", n, repeat(n, "b[%d]", ", "))
	}},
	{"specs", func(n int) string { return "VAR x : 0..1000000;\n" + repeat(n, "SPEC AG (x = %d -> EX x = %d)", "\n") }},
}

func TestWorkGrowsLinearly(t *testing.T) {
	for _, model := range longModels {
		work := func(n int) int64 { return mustParse(t, model.text(n)).Kripke().Space().Manager().Work() }
		if small, large := work(200), work(2000); large > 30*small {
			t.Errorf("%s: work grows from %d to %d for ten times the text", model.name, small, large)
		}
	}
}

func TestUnusedDefinesCostNothing(t *testing.T) {
	const words = "VAR a : word[48]; b : word[48];"
	work := func(text string) int64 { return mustParse(t, text).Kripke().Space().Manager().Work() }
	if with, without := work(words+"DEFINE d := a * b;"), work(words); with != without {
		t.Errorf("work %d with the DEFINE, and %d without", with, without)
	}
}

func BenchmarkRead(b *testing.B) {
	for _, model := range longModels {
		for _, n := range []int{5000, 50000} {
			b.Run(fmt.Sprint(model.name, "/", n), func(b *testing.B) {
				text := model.text(n)
				b.SetBytes(int64(len(text)))
				for b.Loop() {
					mustParse(b, text)
				}
			})
		}
	}
}
