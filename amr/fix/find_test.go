package fix_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/amr/fix"
	"github.com/amr-bdd/amr-bdd/internal/progress"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/nusmv"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

func file(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name + ".smv")
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func read(t testing.TB, text string) *smv.Model {
	t.Helper()
	model, err := smv.Read(t.Context(), "m.smv", []byte(text), smv.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return model
}

func find(t testing.TB, text string, options fix.Options) *fix.Result {
	t.Helper()
	result, err := fix.Find(t.Context(), read(t, text), options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// confirm checks a fixed text afresh, and by NuSMV if that is there.
func confirm(t *testing.T, text []byte) {
	t.Helper()
	report, err := symbolic.Check(t.Context(), read(t, string(text)), symbolic.CheckOptions{NoTrace: true})
	if err != nil || report.Failures() > 0 {
		t.Errorf("a spec fails (%v) in\n%s", err, text)
	}
	if nusmv.Installed() {
		if out, err := nusmv.Run(t, text, "", "-dcx"); err != nil || strings.Contains(out, "is false") || !strings.Contains(out, "is true") {
			t.Errorf("NuSMV (%v) says\n%s\nof\n%s", err, out, text)
		}
	}
}

func summary(f *fix.Fix) string {
	var edits []string
	for _, e := range f.Edits {
		edits = append(edits, fmt.Sprintf("%d %s: %s", e.Line, e.Kind, strings.TrimSpace(e.New)))
	}
	return strings.Join(edits, "; ")
}

func TestTheFirstFixIsTheAuthors(t *testing.T) {
	for name, want := range map[string][]string{
		"light":     {"14 comparison: >="},
		"peterson":  {"10 variable: other", "20 variable: other"},
		"crossing":  {"29 off-by-one: 2", "24 add-conjunct: car = red & t = 3 & ped = dont"},
		"shadowed":  {"4 constant: attic"},
		"unfair":    {"3 add-fairness: FAIRNESS running"},
		"conjunct":  {"11 add-conjunct: pc = waiting & !busy"},
		"stale":     {"8 drop-conjunct: "},
		"uninit":    {"6 add-assignment: init(n) := 0;"},
		"frame":     {"5 add-conjunct: next(lit) = !lit & next(open) = open"},
		"starved":   {"7 add-fairness: FAIRNESS !lost"},
		"twice":     {"7 constant: FALSE; 8 constant: FALSE"},
		"lingers":   {"12 add-fairness: FAIRNESS st != inside"},
		"guard":     {"8 insert-branch: empty & !fill : rest;"},
		"next":      {"6 add-next: next(x)"},
		"arguments": {"9 swap-args: press, reset"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			result := find(t, file(t, name), fix.Options{Alternatives: 3})
			if result.Status != amr.Repaired {
				t.Fatalf("%s: %s", result.Status, result.Reason)
			}
			if got := summary(result.Fix); !slices.Contains(want, got) || len(result.Fix.Warnings) > 0 {
				t.Errorf("got %q with the warnings %q, want one of %q", got, result.Fix.Warnings, want)
			}
			if e := result.Fix.Edits[0]; len(result.Suspects) == 0 || result.Suspects[0].In != e.In {
				t.Errorf("the suspects are %v, and the fix is in %s", result.Suspects, e.In)
			}
			for _, f := range result.Alternatives {
				confirm(t, f.Text)
			}
		})
	}
}

func TestAContrastTellsAnAlternativeFromTheFirst(t *testing.T) {
	contrasts := 0
	for _, name := range []string{"light", "peterson", "shadowed", "twice"} {
		result := find(t, file(t, name), fix.Options{Alternatives: 10})
		for _, f := range result.Alternatives[1:] {
			if f.Contrast == nil {
				continue
			}
			contrasts++
			for text, want := range map[string]bool{string(result.Fix.Text): true, string(f.Text): false} {
				report, err := symbolic.Check(t.Context(), read(t, text), symbolic.CheckOptions{Specs: []string{f.Contrast.Spec}})
				if err != nil || report.Verdicts[0].Holds != want {
					t.Errorf("%s should be %t (%v) of\n%s", f.Contrast.Spec, want, err, text)
				}
			}
			has, lacks := f.Kripke, result.Fix.Kripke
			if f.Contrast.OfFirst {
				has, lacks = lacks, has
			}
			if !runs(has, f.Contrast.Run) || runs(lacks, f.Contrast.Run) {
				t.Errorf("%s: the run for %s is not of one fix alone", name, f.Contrast.Spec)
			}
		}
	}
	if contrasts < 8 {
		t.Errorf("only %d contrasts", contrasts)
	}
}

func runs(k *symbolic.Kripke, t *symbolic.Trace) bool {
	return t.States[0].Meets(k.Initial()) &&
		!slices.ContainsFunc(t.Steps, func(step symbolic.Relation) bool { return !k.Written(step.Sources()).Meets(step) })
}

func TestPickAndAlternativesDoNotChangeTheRanking(t *testing.T) {
	all := find(t, file(t, "light"), fix.Options{Alternatives: 50}).Alternatives
	for i, want := range all {
		if got := find(t, file(t, "light"), fix.Options{Pick: i + 1}).Fix; !bytes.Equal(got.Text, want.Text) {
			t.Errorf("pick %d is %s, and alternative %[1]d is %[3]s", i+1, summary(got), summary(want))
		}
	}
	if result := find(t, file(t, "light"), fix.Options{Pick: len(all) + 1}); result.Status != amr.NotFound || result.Fix != nil {
		t.Errorf("a pick past the end gives %s", result.Status)
	}
}

func TestNoFixBreaksASideCondition(t *testing.T) {
	const text = `MODULE main VAR ask : boolean; hot : boolean;
ASSIGN init(ask) := FALSE; init(hot) := FALSE;
  next(ask) := {FALSE, TRUE};
  next(hot) := ask | hot;
SPEC AG (hot -> AF !hot)`
	for name, c := range map[string]struct {
		options fix.Options
		spec    string // that then holds after every fix
	}{
		"env":      {fix.Options{Env: []string{"ask"}}, "AG (EX ask & EX !ask)"},
		"protect":  {fix.Options{Protect: []string{"ask & !hot"}}, "AG (ask & !hot -> EX hot)"},
		"strict":   {fix.Options{Strict: true}, "EF hot"},
		"keep":     {fix.Options{Keep: []string{"EF (ask & hot)"}}, "EF (ask & hot)"},
		"keep-ltl": {fix.Options{KeepLTL: []string{"G (ask & !hot -> X hot)"}}, "AG (ask & !hot -> AX hot)"},
	} {
		breaks := func(options fix.Options) bool {
			options.Alternatives = 50
			result := find(t, text, options)
			if result.Fix == nil {
				t.Fatalf("%s: %s", name, result.Reason)
			}
			return slices.ContainsFunc(result.Alternatives, func(f *fix.Fix) bool {
				report, err := symbolic.Check(t.Context(), read(t, string(f.Text)), symbolic.CheckOptions{Specs: []string{c.spec}})
				return err != nil || report.Failures() > 0
			})
		}
		if breaks(c.options) || !breaks(fix.Options{}) {
			t.Errorf("%s: %s should hold after every fix with the option, and not without", name, c.spec)
		}
	}
}

func TestNoFixWinsByADeadlockOrByAssumingItsGoal(t *testing.T) {
	const text = `MODULE main VAR n : 0..3; INIT n = 0
TRANS next(n) = n | next(n) = n + 1 & n < 3
SPEC AG n < 3 SPEC AF n = 1`
	result := find(t, text, fix.Options{Alternatives: 50})
	for _, f := range result.Alternatives {
		k := read(t, string(f.Text)).Kripke()
		if k.Initial().IsEmpty() || !k.Reachable().SubsetOf(k.Live()) || strings.Contains(string(f.Text), "FAIRNESS n = 1") {
			t.Errorf("%s is no fix", summary(f))
		}
	}
	if len(result.Alternatives) == 0 {
		t.Error(result.Reason)
	}
}

func TestFreedomFromDeadlockIsATarget(t *testing.T) {
	const text = "MODULE main VAR n : 0..2; INIT n = 0\nTRANS (n < 2 -> next(n) = n + 1) & (n = 2 -> next(n) = 3)"
	result := find(t, text, fix.Options{DeadlockFree: true})
	if k := read(t, string(result.Fix.Text)).Kripke(); result.Fix.Method != fix.Source || !k.Blocked().IsEmpty() {
		t.Errorf("%s leaves a deadlock, or is no edit", summary(result.Fix))
	}
}

func TestAddedTargetsAreWrittenAndKeptOnesAreNot(t *testing.T) {
	text, _, _ := strings.Cut(file(t, "light"), "SPEC")
	result := find(t, text, fix.Options{LTL: []string{"G (light = red -> F light = green)"}, Keep: []string{"EF walk"}})
	if got := string(result.Fix.Text); summary(result.Fix) != "14 comparison: >=" || !strings.Contains(got, "LTLSPEC") || strings.Contains(got, "EF walk") {
		t.Errorf("got\n%s", got)
	}
	confirm(t, result.Fix.Text)
}

func TestAtConfinesTheEdits(t *testing.T) {
	for at, line := range map[string]int{"turn": 20, "19-22": 20, "10": 10, "p0.pc": 10} {
		for _, f := range find(t, file(t, "peterson"), fix.Options{At: []string{at}}).Alternatives {
			if len(f.Edits) != 1 || f.Edits[0].Line != line {
				t.Errorf("at %s: %s", at, summary(f))
			}
		}
	}
	if result := find(t, file(t, "light"), fix.Options{At: []string{"1-3"}}); result.Status != amr.NotFound || result.Repair != nil {
		t.Errorf("where there is nothing to edit: %s", result.Status)
	}
	for at, want := range map[string]string{"timr": `did you mean "timer"`, "99": "no line 99", "5-3": "no range", "0": "no line 0"} {
		if _, err := fix.Find(t.Context(), read(t, file(t, "light")), fix.Options{At: []string{at}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("at %s: %v, want %q", at, err, want)
		}
	}
}

func TestMaxEditsIsALimit(t *testing.T) {
	if result := find(t, file(t, "twice"), fix.Options{MaxEdits: 1, At: []string{"7-8"}}); result.Fix != nil || len(result.Suspects) < 2 {
		t.Errorf("%s, with the suspects %v", result.Status, result.Suspects)
	}
}

func TestASpecThatStandsInTheWayIsNamed(t *testing.T) {
	result := find(t, file(t, "light")+"SPEC AG (light = red -> AX light = red)\nSPEC EF light = red", fix.Options{})
	if result.Fix != nil || result.TradeOff == nil {
		t.Fatalf("%s, and no trade-off", result.Status)
	}
	if got := summary(result.TradeOff); got != "14 comparison: >=" || !slices.Equal(result.TradeOff.Holds, []bool{true, true, true, false, true}) {
		t.Errorf("%s, after which %v", got, result.TradeOff.Holds)
	}
}

func TestAFalseLTLSpecIsNotPassedOver(t *testing.T) {
	const text = "MODULE main VAR x : boolean; SPEC EF x LTLSPEC G !x"
	if result := find(t, text, fix.Options{}); result.Fix != nil {
		t.Errorf("%s, by %q", result.Status, summary(result.Fix))
	}
}

func TestTheFileKeepsItsEncodingAndLineEnds(t *testing.T) {
	encode := func(text string) string {
		data := []byte{0xff, 0xfe}
		for _, unit := range utf16.Encode([]rune("-- é\n" + strings.ReplaceAll(text, "\n", "\r\n"))) {
			data = append(data, byte(unit), byte(unit>>8))
		}
		return strings.Replace(string(data), "\xe9\x00\n", "\xe9\x00\r\x00\n", 1)
	}
	want := encode(string(find(t, file(t, "guard"), fix.Options{}).Fix.Text))
	if got := find(t, encode(file(t, "guard")), fix.Options{}).Fix.Text; string(got) != want {
		t.Errorf("got %q\nwant %q", got, want)
	}
}

// endsAfter is a context whose deadline passes once some candidates have been tried.
type endsAfter struct {
	context.Context
	cancel  context.CancelCauseFunc
	tracker *progress.Tracker
	tried   int
}

func (c endsAfter) Value(key any) any {
	if c.tracker.Status().Tried >= c.tried {
		c.cancel(context.DeadlineExceeded)
	}
	return c.Context.Value(key)
}

func TestADeadlineGivesTheBestSoFar(t *testing.T) {
	all, stopped := find(t, file(t, "light"), fix.Options{}).Tried, 0
	for tried := 0; tried < all; tried += all / 8 {
		tracker := &progress.Tracker{}
		ctx, cancel := context.WithCancelCause(progress.With(t.Context(), tracker))
		switch result, err := fix.Find(endsAfter{ctx, cancel, tracker, tried}, read(t, file(t, "light")), fix.Options{}); {
		case err != nil && !errors.Is(err, context.DeadlineExceeded):
			t.Error(err)
		case err == nil && result.Stopped:
			stopped++
			confirm(t, result.Fix.Text)
		}
		cancel(nil)
	}
	if stopped == 0 {
		t.Error("no run was stopped with a fix in hand")
	}
}

func TestNoFixEmptiesAnAtom(t *testing.T) {
	const text = `MODULE main VAR st : {a, b, c}; DEFINE ok := st = a | st = b;
ASSIGN init(st) := a; next(st) := case st = a : b; TRUE : c; esac;
SPEC AG ok`
	for _, f := range find(t, text, fix.Options{Alternatives: 50, At: []string{"ok"}}).Alternatives {
		t.Errorf("%s makes ok true of every state", summary(f))
	}
	if result := find(t, text, fix.Options{}); result.Fix.Edits[0].In != "next(st)" {
		t.Errorf("got %s", summary(result.Fix))
	}
}
