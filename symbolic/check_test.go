package symbolic_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/progress"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/corpus"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

// checked checks an SMV text, and fails unless every trace shows what it claims.
func checked(t *testing.T, text string, options symbolic.CheckOptions) *symbolic.Report {
	t.Helper()
	model, err := smv.Read(t.Context(), "model.smv", []byte(text), smv.Options{})
	if err != nil {
		t.Fatal(err)
	}
	report, err := symbolic.Check(t.Context(), model, options)
	if err != nil {
		t.Fatal(err)
	}
	k := report.Model.Kripke()
	for _, v := range report.Verdicts {
		if v.Trace != nil || v.Fails() && !options.NoTrace {
			if err := shows(k, v); err != nil {
				t.Errorf("%s: %v", v.Text, err)
			}
		}
	}
	for _, w := range report.Warnings {
		if w.Kind == symbolic.DeadlockWarning && !options.NoTrace {
			if err := shows(k, symbolic.Verdict{Spec: symbolic.Spec{Kind: symbolic.DeadlockFree}, Trace: w.Trace}); err != nil {
				t.Errorf("deadlock: %v", err)
			}
		}
	}
	return report
}

// shows replays a verdict's trace on the steps of k.
func shows(k *symbolic.Kripke, v symbolic.Verdict) error {
	t := v.Trace
	if err := replay(k, t); err != nil {
		return err
	}
	last := len(t.Steps)
	var shown bool
	switch {
	case v.Kind == symbolic.CTL:
		claim := v.Formula
		if !v.Holds {
			claim = ctl.Not(claim)
		}
		if slices.ContainsFunc(claim.Subformulas(), hidesPath) {
			return nil
		}
		return evidence{last, t.Loop, func(at int, f ctl.Formula) bool { return k.Sat(f).Meets(t.States[at]) }}.supports(t, claim)
	case v.Kind == symbolic.DeadlockFree:
		shown = k.Post(t.States[last]).IsEmpty()
	case v.Steps.IsZero():
		shown = !k.Where(v.Formula).Meets(t.States[last])
	default:
		shown = last > 0 && !v.Steps.Meets(t.Steps[last-1])
	}
	if !shown {
		return errors.New("the trace does not end in a violation")
	}
	return nil
}

func TestWarningsNameTheTraps(t *testing.T) {
	const counter = "VAR x : 0..3; ASSIGN init(x) := 0; next(x) := x = 2 ? 0 : (x + 1) mod 4; "
	for _, c := range []struct{ model, want string }{
		{counter + "SPEC AG (x = 1 -> AX x = 2)", ""},
		{counter + "SPEC AG (x = 3 -> AX x = 2)", "vacuous-premise"},
		{counter + "INVARSPEC x = 3 -> FALSE", "vacuous-premise"},
		{counter + "SPEC x = 1 -> AX x = 1", "vacuous-premise"},
		{counter + "COMPASSION (x = 0, x = 1) SPEC AG x < 3", "reader"},
		{counter + "FAIRNESS x = 3 SPEC AG (x = 0 -> FALSE)", "no-fair-path"},
		{"VAR x : 0..3; INIT FALSE SPEC FALSE", "no-initial-state"},
		{"VAR x : 0..3; INIT x = 0 TRANS x < 2 & (next(x) = 0 | next(x) = x + 1) SPEC AG x < 2", "deadlock"},
		{"VAR x : 0..3; INIT x = 0 TRANS next(x) = x + 1 SPEC FALSE", "deadlock no-fair-path"},
		{"VAR x : 0..3; TRANS next(x) = x FAIRNESS x = 0 SPEC x = 0", "unfair-initial-states"},
	} {
		for _, noTrace := range []bool{false, true} {
			report := checked(t, "MODULE main "+c.model, symbolic.CheckOptions{NoTrace: noTrace})
			var kinds []string
			for _, w := range report.Warnings {
				kinds = append(kinds, string(w.Kind))
			}
			if got := strings.Join(kinds, " "); got != c.want || report.Failures() > 0 {
				t.Errorf("%s: %d failures and the warnings %q, want none and %q", c.model, report.Failures(), got, c.want)
			}
		}
	}
}

func TestCheckCountsAndExplains(t *testing.T) {
	report := checked(t, `MODULE main
		IVAR up : boolean;
		VAR x : 0..7;
		ASSIGN init(x) := {0, 1, 6}; next(x) := up & x < 4 ? x + 1 : x;
		SPEC AG x != 3
		SPEC EF x >= 4
		INVARSPEC x != 4
		INVARSPEC x = 2 -> !up
		INVARSPEC next(x) <= 3 | x = 6
		SPEC AF x >= 4
		SPEC AG x < 7
		LTLSPEC G x < 7`, symbolic.CheckOptions{Witness: true, States: true, DeadlockFree: true})
	var got []string
	for _, v := range report.Verdicts {
		steps := -1
		if v.Trace != nil {
			steps = len(v.Trace.Steps)
		}
		got = append(got, fmt.Sprint(v.Number, v.Holds, v.FailingInitial, v.Satisfying, steps))
	}
	want := []string{ // number, holds, failing initial states, satisfying states, steps
		"1 false 2 2 2", "2 true 0 6 0", "3 false 2 5 3", "4 false 2 5 2", "5 false 2 4 3",
		"6 false 2 2 1", "7 true 0 6 -1", "8 true 0 6 -1", "9 true 0 6 -1",
	}
	if !slices.Equal(got, want) || report.Reachable.Int64() != 6 || report.Initial.Int64() != 3 || report.Failures() != 5 {
		t.Errorf("got %q with %v states, want %q with 6", got, report.Reachable, want)
	}
}

func TestAFairLoopRunsEveryProcess(t *testing.T) {
	report := checked(t, `MODULE idle VAR b : boolean; ASSIGN init(b) := FALSE; next(b) := b; FAIRNESS running
		MODULE main VAR p : process idle; q : process idle; SPEC AF p.b`, symbolic.CheckOptions{})
	trace := report.Verdicts[0].Trace
	var running []string
	for _, step := range trace.Steps[trace.Loop:] {
		running = append(running, step.Inputs()[0].Value)
	}
	if slices.Sort(running); !slices.Equal(running, []string{"p", "q"}) {
		t.Errorf("the loop runs %v", running)
	}
}

func TestALassoAtTheEndOfALongChain(t *testing.T) {
	report := checked(t, `MODULE main VAR x : 0..300; ASSIGN init(x) := 0; next(x) := x < 300 ? x + 1 : 298;
		SPEC AF FALSE`, symbolic.CheckOptions{})
	if trace := report.Verdicts[0].Trace; trace.Loop != 298 || len(trace.Steps) != 301 {
		t.Errorf("%d steps with a loop from %d, want 301 and 298", len(trace.Steps), trace.Loop)
	}
}

// untilTracing is a context that ends when the search for traces begins.
type untilTracing struct {
	context.Context
	tracker *progress.Tracker
	cancel  context.CancelFunc
}

func (c untilTracing) Value(key any) any {
	if c.tracker.Status().Phase == "trace" {
		c.cancel()
	}
	return c.Context.Value(key)
}

func TestVerdictsSurviveTheEndOfTheContext(t *testing.T) {
	model, tracker := counter(t, 500, "AG !p"), &progress.Tracker{}
	ctx, cancel := context.WithCancel(progress.With(t.Context(), tracker))
	defer cancel()
	report, err := symbolic.Check(untilTracing{ctx, tracker, cancel}, model, symbolic.CheckOptions{})
	if !errors.Is(err, context.Canceled) || report == nil || report.Failures() != 1 || report.Verdicts[0].Trace != nil {
		t.Errorf("got %+v and %v, want a verdict without its trace", report, err)
	}
}

func TestTracesOfTheCorpus(t *testing.T) {
	failures := 0
	for _, answer := range corpus.Answers(t) {
		if !answer.Quick() || *answer.Seconds.Default >= 0.2 {
			continue
		}
		t.Run(answer.File, func(t *testing.T) {
			text, err := os.ReadFile(answer.Path)
			if err != nil {
				t.Fatal(err)
			}
			failures += checked(t, string(text), symbolic.CheckOptions{Witness: true}).Failures()
		})
	}
	if failures == 0 {
		t.Error("no spec failed, so no counterexample was replayed")
	}
}
