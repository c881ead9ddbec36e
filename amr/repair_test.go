package amr_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/kripke"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

// load reads the model in a file, or the SMV text of a module main.
func load(t testing.TB, model string) symbolic.Model {
	t.Helper()
	name, data, err := "m.smv", []byte("MODULE main\n"+model+"\n"), error(nil)
	if !strings.ContainsAny(model, ":;") {
		if name = model; !filepath.IsAbs(name) {
			name = filepath.Join("..", "testdata", name)
		}
		if data, err = os.ReadFile(name); err != nil {
			t.Fatal(err)
		}
	}
	var m symbolic.Model
	if filepath.Ext(name) == ".json" {
		m, err = kripke.Read(t.Context(), name, data)
	} else {
		m, err = smv.Read(t.Context(), name, data, smv.Options{})
	}
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func repair(t testing.TB, model string, options amr.Options) *amr.Result {
	t.Helper()
	result, err := amr.Repair(t.Context(), load(t, model), options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func fix(t testing.TB, model string, options amr.Options) *amr.Fix {
	t.Helper()
	result := repair(t, model, options)
	if result.Status != amr.Repaired {
		t.Fatalf("%s: %s", result.Status, result.Reason)
	}
	return result.Fix
}

var removeOnly = amr.Allow{Remove: true}

const (
	// counter counts from 0 to 3 and stays there.
	counter = "VAR x : 0..3; ASSIGN init(x) := 0; next(x) := x < 3 ? x + 1 : 3;\n"
	// drift may stay at 0, or pass through the forbidden 1.
	drift = "VAR x : 0..3; ASSIGN init(x) := 0; next(x) := x < 3 ? {x, x + 1} : 3; SPEC AG x != 1"
	// pump has a fault, an input, that breaks it if it is on.
	pump = `IVAR fault : boolean; VAR st : {off, on, broken};
ASSIGN init(st) := off;
next(st) := case st = on & fault : broken; st = broken : broken; TRUE : {off, on}; esac;
SPEC AG st != broken
`
)

func TestKnownRepairs(t *testing.T) {
	for _, c := range []struct {
		name, model string
		options     amr.Options
		want        string // d, the reachable distance, and the states after
	}{
		{"door opener", "ado.json", amr.Options{}, "3 3 11"},
		{"door opener as in the paper", "ado.json", amr.Options{Strategy: amr.Paper}, "7 7 11"},
		{"door opener gutted", "ado.json", amr.Options{Objective: amr.Edits, Allow: amr.Allow{Add: true, Remove: true}}, "3 29 2"},
		{"AFS1", "afs1.json", amr.Options{}, "6 6 26"},
		{"jam", "jam-4.smv", amr.Options{}, "1 1 256"},
		{"a new state", counter + "VAR y : boolean; ASSIGN init(y) := FALSE; next(y) := y; SPEC EF y", amr.Options{}, "3 3 5"},
		{"a bypass saves what lies behind", counter + "INVARSPEC x != 1", amr.Options{}, "2 4 3"},
		{"an invariant of steps", "VAR b : boolean; INVARSPEC b -> next(b)", amr.Options{}, "1 1 2"},
		{"a step into an unused value", "VAR x : 0..2; ASSIGN init(x) := 0; next(x) := 0; INVARSPEC x = 0 -> next(x = 2)", amr.Options{}, "4 4 2"},
		{"no transition only to save states", drift, amr.Options{}, "1 9 1"},
		{"unless cost is all", drift, amr.Options{Alternatives: 2}, "2 5 3"},
		{"a deadlock", "VAR x : 0..1; INIT x = 0 TRANS x = 0", amr.Options{DeadlockFree: true}, "1 1 2"},
		{"a fault is cut", pump, amr.Options{Allow: removeOnly}, "1 3 2"},
		{"a protected fault is avoided", pump, amr.Options{Allow: removeOnly, Protect: []string{"st = on & fault"}}, "1 7 1"},
		{"the environment's fault is avoided", pump, amr.Options{Allow: removeOnly, Env: []string{"fault"}}, "1 7 1"},
		{"a kept spec steers", counter + "SPEC AG x != 2", amr.Options{Keep: []string{"AX x = 1", "EF x = 3"}}, "2 4 3"},
	} {
		t.Run(c.name, func(t *testing.T) {
			f := fix(t, c.model, c.options)
			if got := fmt.Sprint(f.Distance, f.ReachableDistance, f.States); got != c.want {
				t.Errorf("got %s, want %s, in\n%s", got, c.want, f.Text)
			}
		})
	}
}

func TestRemovalKeepsTheLargestSafeSet(t *testing.T) {
	for model, want := range map[string]int64{"jam-4.smv": 3 * 3 * 3 * 3, "lock-4.smv": 16 + 4*8} {
		if got := fix(t, model, amr.Options{Allow: removeOnly}).States; got.Int64() != want {
			t.Errorf("%s keeps %v states, want %d", model, got, want)
		}
	}
}

func TestARedirectedStepSkipsAhead(t *testing.T) {
	f := fix(t, "VAR x : 0..3; ASSIGN init(x) := 0; next(x) := (x + 1) mod 4; SPEC AG x < 3", amr.Options{})
	if again := repair(t, strings.TrimPrefix(string(f.Text), "MODULE main"), amr.Options{Specs: []string{"AG AF x = 0"}}); again.Status != amr.Holds {
		t.Errorf("the counter no longer wraps:\n%s", f.Text)
	}
}

func TestOneWrongAssignmentIsAmendedAlone(t *testing.T) {
	f := fix(t, `IVAR push : boolean; VAR n : 0..3; tick : boolean;
ASSIGN init(n) := 0; next(n) := push & n < 3 ? n + 1 : n;
init(tick) := FALSE; next(tick) := !tick;
SPEC AG n < 3`, amr.Options{Env: []string{"push"}})
	if !bytes.Contains(f.Text, []byte("next(tick) := !tick;")) {
		t.Errorf("the clock was tampered with:\n%s", f.Text)
	}
}

func TestAttackIsARunOfProtectedSteps(t *testing.T) {
	result := repair(t, counter+"SPEC AG x < 2", amr.Options{Protect: []string{"next(x) > x"}})
	var run []string
	for _, step := range result.Attack {
		run = append(run, step.Sources().Valuation()[0].Value+">"+step.Targets().Valuation()[0].Value)
	}
	if got := strings.Join(run, " "); got != "0>1 1>2" {
		t.Errorf("%s, with the attack %q, want 0>1 1>2", result.Status, got)
	}
}

func TestLossesAreTold(t *testing.T) {
	f := fix(t, pump+"SPEC AG (st = broken -> AX st = broken) LTLSPEC G TRUE", amr.Options{Allow: removeOnly})
	if len(f.LostValues) != 1 || f.LostValues[0].Value != "broken" {
		t.Errorf("lost values %v, want broken", f.LostValues)
	}
	if got := fmt.Sprint(f.KeptStates, f.KeptTransitions); got != "2 4" {
		t.Errorf("kept states and transitions %s, want 2 4", got)
	}
	if len(f.Warnings) != 1 || !strings.Contains(f.Warnings[0], "premise st = broken cannot happen") {
		t.Errorf("warnings %q, want only that of the premise", f.Warnings)
	}
	f = fix(t, counter+"SPEC AG EF x = 0 PSLSPEC always x = 3", amr.Options{})
	if len(f.Warnings) != 1 || !strings.Contains(f.Warnings[0], "PSL specs are unchecked") {
		t.Errorf("warnings %q, want that of PSL", f.Warnings)
	}
}

func TestAPremiseIsWorthKeeping(t *testing.T) {
	// To cut off asking costs 3; to answer it costs 4.
	const model = `VAR st : {idle, asking, served};
ASSIGN init(st) := idle;
next(st) := case st = idle : {idle, asking}; st = asking : asking; TRUE : idle; esac;
SPEC AG (st = asking -> AF st = served)`
	if f := fix(t, model, amr.Options{}); len(f.Warnings) > 0 || f.States.Int64() != 3 {
		t.Errorf("%v states and warnings %q in\n%s", f.States, f.Warnings, f.Text)
	}
	if f := fix(t, model, amr.Options{Objective: amr.Edits}); f.Distance.Int64() != 1 || len(f.Warnings) != 1 {
		t.Errorf("the edits objective gave distance %v and warnings %q", f.Distance, f.Warnings)
	}
}

func TestBadOptionsAreErrors(t *testing.T) {
	for want, options := range map[string]amr.Options{
		`unknown strategy "fast"`:       {Strategy: "fast"},
		`unknown objective "small"`:     {Objective: "small"},
		"cannot pick repair 3 of 2":     {Alternatives: 2, Pick: 3},
		"has no spec 2":                 {Only: []string{"2"}},
		"cannot keep AG st = off":       {Keep: []string{"AG st = off"}},
		`did you mean "fault"`:          {Env: []string{"falt"}},
		"alternatives are counted from": {Pick: -1},
	} {
		if _, err := amr.Repair(t.Context(), load(t, pump), options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestRepairStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := amr.Repair(ctx, load(t, "jam-4.smv"), amr.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func TestGoroutinesRepairAtOnceAndAlike(t *testing.T) {
	for _, file := range []string{"ado.json", "jam-4.smv", "crossing.smv"} {
		var texts [2][]byte
		var wg sync.WaitGroup
		for i := range texts {
			model := load(t, file)
			wg.Go(func() {
				if result, err := amr.Repair(t.Context(), model, amr.Options{}); err == nil && result.Fix != nil {
					texts[i] = result.Fix.Text
				}
			})
		}
		wg.Wait()
		if len(texts[0]) == 0 || !bytes.Equal(texts[0], texts[1]) {
			t.Errorf("%s became\n%s\nand\n%s", file, texts[0], texts[1])
		}
	}
}

func BenchmarkDoorOpener(b *testing.B) {
	for b.Loop() {
		fix(b, "ado.json", amr.Options{})
	}
}
