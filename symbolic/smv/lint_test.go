package smv_test

import (
	"context"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/sample"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// warningsOf checks a model, whose text starts on line 1, and returns its warnings of some kinds.
func warningsOf(t *testing.T, text string, options symbolic.CheckOptions, kinds ...symbolic.WarningKind) (texts []string) {
	t.Helper()
	m, err := parse("MODULE main " + text)
	if err != nil {
		t.Fatal(err)
	}
	report, err := symbolic.Check(context.Background(), m, options)
	if err != nil {
		t.Fatal(err)
	}
	for _, w := range report.Warnings {
		if named := regexp.MustCompile(fmt.Sprintf(`\blines? %d\b`, w.Line)).MatchString(w.Text); named != (w.Line > 0) {
			t.Errorf("%q has the line %d", w.Text, w.Line)
		}
		if slices.Contains(kinds, w.Kind) {
			texts = append(texts, w.Text)
		}
	}
	return texts
}

// wantWarnings takes texts, each followed by its warnings, one a line.
func wantWarnings(t *testing.T, kinds []symbolic.WarningKind, before string, cases ...string) {
	t.Helper()
	for c := range slices.Chunk(cases, 2) {
		if got := strings.Join(warningsOf(t, before+c[0], symbolic.CheckOptions{}, kinds...), "\n"); got != c[1] {
			t.Errorf("%s\n got: %s\nwant: %s", c[0], got, c[1])
		}
	}
}

var textKinds = []symbolic.WarningKind{symbolic.DeadBranchWarning, symbolic.ConstantComparisonWarning}

func TestDeadBranches(t *testing.T) {
	wantWarnings(t, textKinds, "VAR n : 0..2; b : boolean; INIT n = 0 ASSIGN ",
		"next(n) := case n < 2 : 1;\n n = 1 : 2; TRUE : 0; esac;",
		`line 2: the branch "n = 1 : 2" never fires: "n < 2 : 1" on line 1 comes first`,
		"next(n) := case b : 1;\n !b : 2;\n n = 1 : 0; esac;",
		`line 3: the branch "n = 1 : 0" never fires: 2 branches on lines 1 and 2 come first`,
		"next(n) := case TRUE : 1;\n TRUE : 2; esac;",
		`line 2: the branch "TRUE : 2" never fires: "TRUE : 1" on line 1 comes first`,
		"next(n) := b ? (!b ? 1 : 2) : 0;",
		`line 1: the branch "!b ? 1" never fires: its condition cannot be true there`,
		"next(n) := case n = 0 : 0;\n n = 1 : 2;\n n = 2 : (b ? 0 : 1); esac;",
		`line 2: the branch "n = 1 : 2" never fires in a state that is reached, like 1 more of its case on line 3`,
		"init(b) := case n = 1 : TRUE; TRUE : FALSE; esac;",
		`line 1: the branch "n = 1 : TRUE" never fires in a state that is reached`,
		"next(n) := case n = 0 : 1; n = 1 : 2; n = 2 : 0;\n n != 0 & n != 1 & n != 2 : 0; esac;", // the spare code
		`line 2: the branch "n != 0 & n != 1 & n != 2 : 0" never fires: its condition cannot be true there`,
		"next(n) := case n > 2 : 1; TRUE : 0; esac;",
		"line 1: n > 2 is always false: n is of type 0..2",
		"next(n) := 0; VAR p : m(n = 1); q : m(n = 2); MODULE m(c)\n DEFINE d := c ? 1 : 0; VAR x : 0..1; ASSIGN next(x) := d;",
		`line 2: the branch "c ? 1" never fires in a state that is reached`,

		"next(n) := 0; VAR p : m(n = 1); q : m(n = 0); MODULE m(c) VAR x : 0..1; ASSIGN next(x) := c ? 1 : 0;", "",
		"next(n) := case b : 1; !b : 2; TRUE : 0; esac;", "",
		"next(n) := case FALSE : 1; bug & b : 2; !bug : 0; b : 1; esac; DEFINE bug := FALSE;", "",
		"INVAR case n = 2 : FALSE; TRUE : TRUE; esac", "",
		"next(n) := 0; TRANS case next(n) = 2 : FALSE; TRUE : TRUE; esac", "",
		"next(b) := d; next(n) := 0; TRANS next(d) | TRUE DEFINE d := n = 1 ? b : !b;", "",
	)
}

// Turning a dead branch off must change nothing, unless it was there for
// valuations that are not reached.
func TestDeadBranchesOfRandomProgramsDoNothing(t *testing.T) {
	oneBranchALine, checked := strings.NewReplacer("-- note; esac", "", "case ", "case\n", "; ", ";\n"), 0
	for seed := range *programs / 5 {
		text, _ := sample.Random(seed)
		text = oneBranchALine.Replace(text)
		m, err := parse(text)
		if err != nil {
			continue
		}
		for _, w := range m.Lint(false) {
			start := len(strings.Join(strings.SplitAfter(text, "\n")[:max(w.Line-1, 0)], ""))
			condition, _, _ := strings.Cut(text[start:], " : ")
			e, err := syntax.ParseExpr(source.Inline("condition", condition))
			if err != nil || !strings.Contains(w.Text, `the branch "`+e.String()+" : ") {
				continue
			}
			off := text[:start] + "FALSE" + text[start+len(condition):]
			a, b, err := smv.ReadPair(t.Context(), "a", []byte(text), "b", []byte(off), smv.Options{})
			if err != nil {
				continue
			}
			k, all := a.Kripke(), a.Kripke().Reachable()
			if checked++; b.Kripke().Reachable() != all || b.Kripke().Steps(all, all) != k.Steps(all, all) || !maps.Equal(verdicts(a), verdicts(b)) {
				t.Errorf("seed %d: wrong that %s\n%s", seed, w.Text, text)
			}
		}
	}
	if checked < 30 {
		t.Errorf("only %d branches were checked", checked)
	}
}

func TestConstantComparisons(t *testing.T) {
	wantWarnings(t, textKinds, "VAR n : 0..3; car : {red, green}; ped : {walk, wait}; w : signed word[3]; b : boolean;\n",
		"SPEC AG car != walk", "line 2: car != walk is always true: car is of type {red, green}",
		"TRANS b | next(car) = ped", "line 2: next(car) = ped is always false: next(car) is in {red, green}, and ped is of type {walk, wait}",
		"INVARSPEC n + 1 <= 4", "line 2: n + 1 <= 4 is always true: n + 1 is in 1..4",
		"INVARSPEC n in 0..3", "line 2: n in 0..3 is always true: n is of type 0..3",
		"FAIRNESS b | car in {walk, wait}", "line 2: car in {walk, wait} is always false: car is of type {red, green}",
		"INVARSPEC w > 0sd3_3", "line 2: w > 0sd3_3 is always false: w is of type signed word[3]",
		"DEFINE d := b ? 1 : 3;\nSPEC EF d = 2", "line 3: d = 2 is always false: d is in {1, 3}",
		"SPEC n >= 0 & n <= 3", "line 2: n >= 0 is always true: n is of type 0..3\nline 2: n <= 3 is always true: n is of type 0..3",
		"VAR p : m(n, 4); q : m(n, 5); MODULE m(x, k) SPEC x = k", "line 2: x = k is always false: x is of type 0..3",
		"SPEC n = 4 | n = 5 | n = 6 | n = 7 | n = 8 |\n n = 9 |\n n = 10",
		"line 2: n = 4 is always false: n is of type 0..3\nline 2: n = 5 is always false: n is of type 0..3\n"+
			"line 2: n = 6 is always false: n is of type 0..3\nline 2: n = 7 is always false: n is of type 0..3\n"+
			"line 2: n = 8 is always false: n is of type 0..3\n2 more comparisons are constant on lines 3 and 4",

		"VAR p : m(n, 4); q : m(n, 3); MODULE m(x, k) SPEC x = k", "",
		"SPEC 0 <= n & n <= 2 SPEC n + 1 < 1 | n + 1 > 2", "",
		"TRANS next(car) in {green, red}", "",
		"DEFINE size := 3; sum := n + n; SPEC size = 2 | sum = 2 * n", "",
	)
}

func TestClashingInitialConditions(t *testing.T) {
	const none = "the model has no initial state, so every spec holds vacuously; "
	wantWarnings(t, []symbolic.WarningKind{symbolic.NoInitialWarning}, "VAR g : 0..2; h : 0..2;\n",
		"INIT g = 0 & h = 0\nINIT h < 2\nINIT g = 1 & h = 0", none+"INIT g = 1 on line 4 clashes with INIT g = 0 on line 2",
		"ASSIGN init(g) := 1;\nh := g;\nINVAR h != 1", none+"INVAR h != 1 on line 4 clashes with h := g on line 3 and init(g) := 1 on line 2",
		"INIT g != 0\nINIT g != 1 & g != 2", none+"INIT g != 2 on line 3 clashes with INIT g != 1 on line 3 and INIT g != 0 on line 2",
		"INIT h = 0\nINIT g > 2", none+"INIT g > 2 on line 3 is true in no state",
		"VAR p : m(g, 1); q : m(g, 2); MODULE m(x, k)\nINIT x = k", none+"INIT g = 2 on line 3 clashes with INIT g = 1 on line 3",
		"INIT g = 0", "",
	)
}

func TestUnfairStates(t *testing.T) {
	wantWarnings(t, []symbolic.WarningKind{symbolic.UnfairStatesWarning, symbolic.NoFairPathWarning},
		"VAR ev : {start, lock, pay, quit}; ASSIGN init(ev) := start; "+
			"next(ev) := case ev = start : {lock, quit}; ev = lock : pay; ev = pay : lock; TRUE : quit; esac;\n",
		"FAIRNESS ev != start\nFAIRNESS ev = pay SPEC EF ev = pay SPEC A[ev != quit U ev = lock]",
		"the fairness constraint on line 3 leaves no fair path from 1 reachable state (ev = quit), which CTL specs ignore; that hides a violation of spec 2",
		"FAIRNESS ev = pay\nFAIRNESS ev = quit",
		"there is no fair path from any initial state, so every CTL spec holds vacuously; "+
			"the fairness constraints on lines 2 and 3 together leave no fair path from 4 reachable states, which CTL specs ignore",
		"FAIRNESS ev = pay LTLSPEC ev != quit U ev = lock LTLSPEC F G ev != quit LTLSPEC F G ev != start",
		"the fairness constraint on line 2 leaves no fair path from 1 reachable state (ev = quit), which LTL and CTL specs ignore; that hides violations of specs 1 and 2",
		"FAIRNESS ev = pay TRANS ev != quit", "", // a deadlock
		"FAIRNESS ev != lock", "",
	)
}

func TestNoTraceSkipsTheCostlyWarnings(t *testing.T) {
	const text = "VAR n : 0..2; ASSIGN next(n) := case n < 2 : {n, 2}; n = 1 : 2; TRUE : 2; esac; INIT n = 0 FAIRNESS n = 0 SPEC n != 3"
	kinds := append([]symbolic.WarningKind{symbolic.UnfairStatesWarning}, textKinds...)
	all := warningsOf(t, text, symbolic.CheckOptions{Specs: []string{"n < 0"}}, kinds...)
	if len(all) != 4 || !slices.Contains(all, "n < 0 is always false: n is of type 0..2") {
		t.Errorf("got %q", all)
	}
	if got := warningsOf(t, text, symbolic.CheckOptions{NoTrace: true}, kinds...); len(got) != 1 || !strings.Contains(got[0], "n != 3") {
		t.Errorf("without traces, got %q", got)
	}
}

func TestAnInvariantOnStepsCanBeVacuous(t *testing.T) {
	m := mustParse(t, `IVAR i : 0..2; VAR n : 0..2; ASSIGN init(n) := 0; next(n) := min(i, 1);
		INVARSPEC n = 2 -> next(n) = 2 INVARSPEC i > 1 & i != 2 -> FALSE INVARSPEC n = 1 & i = 0 -> next(n) = 0`)
	report, err := symbolic.Check(t.Context(), m, symbolic.CheckOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for i, v := range report.Verdicts {
		if !v.Holds || v.Vacuous != (i < 2) || len(report.Warnings) != 2 {
			t.Errorf("%s: holds is %v and vacuous %v, with the warnings %v", v.Text, v.Holds, v.Vacuous, report.Warnings)
		}
	}
}

func TestConstantComparisonsWithVariablesHidden(t *testing.T) {
	const text = "MODULE main VAR n : 0..2; w : word[32]; ASSIGN next(w) := w * w;\nSPEC AG n != 3"
	a, err := smv.Hide(t.Context(), "test.smv", []byte(text), smv.Options{}, smv.HideOptions{})
	if err != nil || len(a.Report.Warnings) != 1 || a.Report.Warnings[0].Line != 2 {
		t.Errorf("got %v and %v", a, err)
	}
}
