package smv_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/internal/source"
)

// mark stands in a test's input just before the token that is in error.
const mark = "»"

// inMain completes a text that starts inside the module main.
func inMain(text string) string {
	if strings.HasPrefix(strings.TrimPrefix(text, mark), "MODULE") || strings.HasPrefix(text, mark) {
		return text
	}
	return "MODULE main\n" + text
}

// checkError reads a marked text. The error must be at the mark and contain want.
func checkError(t *testing.T, marked, want string) {
	t.Helper()
	before, after, _ := strings.Cut(inMain(marked), mark)
	line, column := source.Inline("", before).Position(len(before))
	_, err := parse(before + after)
	e, ok := errors.AsType[*source.Error](err)
	if !ok || e.Line != line || e.Column != column || !strings.Contains(e.Cause+"\n"+e.Fix, want) {
		t.Errorf("%s\ngot %v\nwant %q at %d:%d", marked, err, want, line, column)
	}
}

func checkErrors(t *testing.T, cases [][2]string) {
	t.Helper()
	for _, c := range cases {
		checkError(t, c[0], c[1])
	}
}

func TestSyntaxErrors(t *testing.T) {
	checkErrors(t, [][2]string{
		{"»", "a model starts with MODULE main"},
		{"»VAR x : boolean;", "a model starts with MODULE main"},
		{"»#define N 3\nMODULE main", "cpp"},
		{"»@TIME_DOMAIN continuous\nMODULE main", "nuXmv"},
		{"VAR x : »real;", "nuXmv"},
		{"VAR x : »integer;", "use a range"},
		{"VAR x : boolean;\n»FUN f : boolean -> boolean;", "nuXmv"},
		{"MODULE main\n»FUN g : boolean -> boolean;", "FUN belongs to nuXmv"},
		{"VAR x : boolean; SPEC x\n»URGENT x", "URGENT belongs to nuXmv"},
		{"VAR m : »array word[2] of boolean;", "array word belongs to nuXmv"},
		{"VAR x : 0..3; INIT x = »floor(x)", "floor() belongs to nuXmv"},
		{"VAR x : 0..3; INIT x < »1.5", "nuXmv"},
		{"VAR x : »bool;", "write boolean"},
		{"VAR x : »boolen;", `did you mean "boolean"`},
		{"VAR x : boolean»\n y : boolean;", "add ; at the end"},
		{"VAR x »:= TRUE;", "under ASSIGN"},
		{"VAR »X : boolean;", "reserved word"},
		{"VAR »count : 0..3;", "reserved word"},
		{"VAR x : {»A, B};", "reserved word"},
		{"VAR x : {a, »G};", "reserved word"},
		{"VAR x : {low, »max};", "reserved word"},
		{"VAR x : boolean;\n»ASSING init(x) := TRUE;", `did you mean "ASSIGN"`},
		{"VAR x : boolean;\n»spec AG x", `did you mean "SPEC"`},
		{"VAR x : boolean; ASSIGN init(x) »= TRUE;", "write := for ="},
		{"VAR x : boolean; ASSIGN next(x) := »case x : FALSE; TRUE : x;\nSPEC x", "no esac"},
		{"VAR x : boolean; y : boolean; ASSIGN next(x) := »case x : FALSE;\nnext(y) := x;", "no esac"},
		{"VAR x : boolean; ASSIGN next(x) := case TRUE : x »esac;", `expected ";"`},
		{"VAR x : boolean; ASSIGN next(x) := case TRUE : x; esac»\nSPEC x", "add ;"},
		{"VAR x : boolean; INIT x &»& x", "write & for &&"},
		{"VAR x : boolean; INIT x =»= x", "write = for =="},
		{"VAR x : boolean; INIT x »∧ x", "write & for ∧"},
		{"VAR x : boolean; »// note", "write -- for //"},
		{"VAR x : boolean; »– a note", "typographic dash"},
		{"VAR gr»ün : boolean;", "ASCII"},
		{"VAR x : boolean; »/-- note", "never closed"},
		{"VAR x : boolean; INIT (x»", "the text ends here"},
		{"VAR x : boolean; TRANS »init(x)", "only on the left"},
		{"VAR x : boolean; SPEC »G x", "LTL"},
		{"VAR x : boolean; SPEC AG (x »U x)", "A[p U q]"},
		{"VAR x : boolean; SPEC A[x »V x]", "U, W or BU"},
		{"VAR x : boolean; SPEC »Ag(x)", `did you mean "AG"`},
		{"VAR x : boolean; LTLSPEC »AG x", "write SPEC"},
		{"VAR x : boolean; COMPUTE »x", "MIN or MAX"},
		{"INIT »max(1) = 1", "two arguments"},
		{"INIT »2147483648 > 0", "at most 2147483647"},
		{"INIT »0ud_3 = 0ud2_3", "needs a width"},
		{"INIT »0ub2_12 = 0ud2_3", "base 2"},
		{"INIT »0ud2_4 = 0ud2_3", "does not fit"},
		{"INIT »0sd2_3 = 0sd2_1", "does not fit"},
		{"INIT »0x10 = 16", "word constant"},
	})
}

func TestNameErrors(t *testing.T) {
	checkErrors(t, [][2]string{
		{"MODULE »top", "no module main"},
		{"MODULE main(»a)", "cannot have parameters"},
		{"MODULE main MODULE m\nMODULE »m", "twice, here and on line 1"},
		{"VAR x : boolean;\nDEFINE »x := TRUE;", "twice, here and on line 2"},
		{"VAR c : {red, green}; »red : boolean;", "symbolic constant"},
		{"VAR c : {red, green}; s : m; MODULE m VAR red : boolean; INIT »red", "ambiguous"},
		{"VAR c : {red, green}; s : m(c); MODULE m(red) INIT »red = green", "ambiguous"},
		{"VAR a : 0..3; INIT »a-1 = 0", "write a - 1"},
		{"VAR a : boolean; INIT »a->a", "put a space after a"},
		{"VAR a : boolean; INIT a-- »note", "before the comment"},
		{"VAR ready : boolean; SPEC AG »raedy", `did you mean "ready"`},
		{"VAR x : boolean; INIT x = »true", `did you mean "TRUE"`},
		{"VAR x : boolean; LTLSPEC G »y", "not declared"},
		{"DEFINE unused := »y;", "not declared"},
		{"VAR x : boolean; s : m; MODULE m INIT »x", "as a parameter"},
		{"VAR s : m; INIT »s.stat MODULE m VAR state : boolean;", `did you mean "state"`},
		{"VAR s : m; INIT »s MODULE m", "module instance"},
		{"VAR s : array 0..1 of m; INIT »s = s MODULE m", "array of module instances"},
		{"VAR x : boolean; INIT »x.y", "not a module instance"},
		{"VAR s : »m(1); MODULE m", "is given 1"},
		{"IVAR s : »m; MODULE m", "under VAR"},
		{"VAR x : boolean; FAIRNESS »running", "process"},
		{"VAR p : process m; MODULE m VAR »running : boolean;", "reserved"},
		{"SPEC NAME a := TRUE SPEC NAME »a := TRUE", "two specs"},
		{"VAR s : m; MODULE m VAR t : n; MODULE n VAR u : »m;", "contains itself"},
		{"ISA m MODULE m ISA »m", "contains itself"},
		{"DEFINE a := b; b := !»a;", "in terms of itself"},
		{"VAR s : m(»s.p); MODULE m(p) INIT p", "in terms of itself"},
	})
}

func TestTypeErrors(t *testing.T) {
	checkErrors(t, [][2]string{
		{"VAR x : boolean; ASSIGN init(x) := »1;", "write TRUE for 1"},
		{"VAR x : boolean; INIT x = »0", "write FALSE for 0"},
		{"VAR x : 0..1; ASSIGN next(x) := case x = 0 : 1; »1 : 0; esac;", "write TRUE for 1"},
		{"VAR x : boolean; ASSIGN next(x) := »x ? 1 : x;", "write TRUE for 1"},
		{"VAR x : boolean; ASSIGN next(x) := »{0, 1};", "not booleans"},
		{"VAR x : boolean; INIT »x + 1 = 1", "toint"},
		{"VAR x : 0..3; INIT !»x = 1", "!(x = ...)"},
		{"VAR x : {a, b}; INIT x = »1", "symbolic constant"},
		{"VAR x : {a, 1}; INIT »x < 2", "expected type integer"},
		{"VAR x : {a, 1}; y : 0..1; ASSIGN y := »x;", "expected type integer"},
		{"VAR x : 0..3; INIT »x = {1, 2}", "with in"},
		{"VAR x : boolean; INIT »{x, TRUE}", "set of boolean"},
		{"VAR x : {a, »a};", "listed twice"},
		{"VAR x : {»TRUE, FALSE};", "as boolean"},
		{"VAR x : »3..1;", "empty"},
		{"VAR x : 0..3; y : 0..»x;", "constant"},
		{"VAR w : word[»0];", "from 1 to"},
		{"VAR w : word[4]; INIT w = »3", "uwconst(3, 4)"},
		{"VAR w : word[4]; v : word[3]; INIT w + »v = w", "resize"},
		{"VAR w : word[4]; INIT bool(»w)", "word[1]"},
		{"VAR w : word[4]; INIT bool(»w[0])", "w[0:0]"},
		{"VAR w : word[4]; INIT bool(w[»4:4])", "its bits are [3:0]"},
		{"VAR w : word[4]; INIT w << »5 = w", "0 to 4 bits"},
		{"VAR w : word[4]; INIT »unsigned(w) = w", "already"},
		{"VAR w : word[32]; INIT »toint(w) = 0", "32 bits"},
		{"VAR w : word[2]; INIT w in {»w, w}", "set cannot hold"},
		{"INIT swconst(»-2, 1) = 0sd1_0", "does not fit"},
		{"INIT swconst(»2, 2) = 0sd2_0", "does not fit"},
		{"VAR a : array 0..2 of boolean; SPEC AG »a[3]", "the index 3 is outside the array's range 0..2"},
		{"INIT uwconst(»4, 2) = 0ud2_0", "does not fit"},
		{"VAR a : array 0..2 of boolean; INIT FALSE & a[»3]", "outside the array's range 0..2"},
		{"VAR a : array 0..2 of boolean; INIT a[»TRUE]", "an integer or a word"},
		{"DEFINE d := »[[1, 2, 3], [1, 2]];", "one type"},
		{"VAR x : boolean; DEFINE d := »AG x;", "temporal operator"},
		{"VAR x : boolean; SPEC x = (»EX x)", "temporal operator"},
		{"VAR x : boolean; SPEC EBF »2..1 x", "empty"},
		{"VAR x : boolean; INIT x & »next(x)", "next() cannot be used in INIT"},
		{"VAR x : boolean; TRANS next(»next(x))", "cannot be used in next()"},
		{"VAR x : boolean; DEFINE d := next(x);\nSPEC AG »d", "next() on line 2"},
		{"IVAR i : boolean; SPEC AG »i", "input variable i"},
		{"IVAR i : boolean; INVAR »i", "input variable i"},
		{"IVAR i : boolean; TRANS next(»i)", "input variable i"},
		{"VAR p : process m; SPEC AG »p.running MODULE m", "choice of process"},
	})
}

func TestAssignmentErrors(t *testing.T) {
	checkErrors(t, [][2]string{
		{"VAR x : boolean; ASSIGN init(x) := TRUE;\n»init(x) := TRUE;", "init(x) is assigned twice, here and on line 2"},
		{"VAR x : boolean; ASSIGN next(x) := x; »x := TRUE;", "use either"},
		{"VAR x : boolean; a : m(x); b : m(x); MODULE m(x) ASSIGN »next(x) := x;", "instances a and b"},
		{"VAR x : boolean; y : boolean; ASSIGN »x := y; y := !x;", "x depends on y depends on x"},
		{"VAR x : boolean; y : boolean; DEFINE d := x; ASSIGN »init(x) := y; y := d;", "init(x) depends on y"},
		{"VAR x : boolean; y : boolean; ASSIGN »next(x) := next(y); next(y) := next(!x);", "next(x) depends on next(y)"},
		{"DEFINE d := TRUE; ASSIGN init(»d) := TRUE;", "not a variable"},
		{"IVAR i : boolean; ASSIGN next(»i) := TRUE;", "input variable"},
		{"FROZENVAR f : boolean; ASSIGN next(»f) := TRUE;", "frozen"},
		{"VAR a : array 0..1 of boolean; i : 0..1; ASSIGN next(»a[i]) := TRUE;", "must be a constant"},
	})
}

func TestEvaluationErrors(t *testing.T) {
	checkErrors(t, [][2]string{
		{"VAR x : 0..3; INVAR x < 3 ASSIGN next(x) := »x + 1;", "next(x) would be 4 when x = 3, outside its type 0..3"},
		{"VAR x : -2..2; ASSIGN next(x) := »x * 2;", "would be -4 when x = -2"},
		{"VAR x : 0..3; ASSIGN init(x) := »0..5;", "would be 5"},
		{"VAR x : {0, 1, 3}; ASSIGN init(x) := »0..3;", "would be 2"},
		{"VAR x : {a, b}; y : {a, b, c}; ASSIGN x := »y;", "x would be c when y = c"},
		{"VAR x : {a, b, c}; y : boolean; ASSIGN next(x) := »case x = a : b; x = b : c; y : a; esac;", "no condition holds when x = c, y = FALSE"},
		{"VAR x : 0..2; DEFINE d := case x = 0 : 0; TRUE : »case x = 1 : 1; esac; esac; SPEC AG d < 2", "when x = 2"},
		{"VAR x : 0..3; TRANS x != 0 & »3 / x > 0", "division by zero when x = 0"},
		{"VAR x : 0..3; TRANS »3 mod next(x) > 0", "when next(x) = 0"},
		{"VAR x : 0..3; SPEC x != 0 -> AX »3 / x > 0", "division by zero"},
		{"VAR w : signed word[2]; INVARSPEC »w / w = w", "when w = 0sd2_0"},
		{"VAR w : word[2]; INIT (»w << w) = w", "when w = 0ud2_3"},
		{"VAR w : word[2]; n : -1..1; INIT (»w >> n) = w", "when n = -1"},
		{"VAR a : array 0..2 of boolean; i : 0..3; FAIRNESS »a[i]", "range 0..2 when i = 3"},
		{"VAR i : 0..1; DEFINE a := [1, »1 / 0]; INIT a[i] = 1", "division by zero when i = 1"},
	})
}

func TestLimits(t *testing.T) {
	chain := func(n int, format string) string { return repeat(n, format, "") }
	for _, c := range [][2]string{
		{"INIT " + strings.Repeat("(", 1e6), "levels deep"},
		{"INIT " + strings.Repeat("!", 1e6), "levels deep"},
		{"INIT 0" + strings.Repeat(" - 1", 2e5), "levels deep"},
		{"SPEC " + strings.Repeat("AG", 2e5) + " TRUE", "levels deep"},
		{"VAR a : " + strings.Repeat("array 0..0 of ", 2000) + "boolean;", "nested more than 1000"},
		{"VAR a : array 1..1000000000 of boolean;", "more than 100000 elements"},
		{"VAR a : array 1..1000 of array 1..1000 of boolean;", "more than 100000 elements"},
		{"VAR a : array 1..1000 of word[1000];", "more than 500000 bits"},
		{"VAR " + strings.Repeat("a", 1e5) + " : array 1..100000 of boolean;", "more than 2000000"},
		{"VAR a : array 1..100000 of {" + repeat(1000, "s%d", ", ") + "};", "more than 2000000"},
		{"SPEC EBF 0..1000000000 TRUE", "more than 100000 steps"},
		{"VAR w : word[1000000000];", "from 1 to 4096 bits"},
		{"VAR s : m0;" + chain(2000, " MODULE m%d VAR s : m%d;"), "nested more than 1000"},
		{"VAR s : m0;" + chain(40, " MODULE m%d VAR s : m%d; t : m%[2]d;") + " MODULE m40", "more than 100000 module instances"},
		{"ISA m0" + chain(40, " MODULE m%d ISA m%d ISA m%[2]d") + " MODULE m40", "more than 2000000"},
		{chain(110000, "DEFINE d%d := !d%d;\n") + "DEFINE d110000 := TRUE;", "with its DEFINEs expanded"},
	} {
		_, err := parse(inMain(c[0]))
		if e, ok := errors.AsType[*source.Error](err); !ok || !strings.Contains(e.Cause, c[1]) {
			t.Errorf("%.60s: got %.300v, want %q", c[0], err, c[1])
		}
	}
}

func TestErrorsInAddedFormulas(t *testing.T) {
	m := mustParse(t, "IVAR i : boolean; VAR x : 0..3; s : m(nowhere); MODULE m(p)")
	for formula, want := range map[string]string{
		"AG y": "y is not declared", "AG i": "input variable", "AG x": "expected type boolean",
		"AG 1 / x = 1": "division by zero", "AG (x = 1": "ends here", "x = 1 x": "end of the formula", "s.p": "nowhere",
	} {
		for range 2 { // an error leaves nothing behind
			if _, err := m.WithSpecs(context.Background(), formula); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s: got %v, want %q", formula, err, want)
			}
		}
	}
}
