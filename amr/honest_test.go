package amr_test

import (
	"context"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/amr-bdd/amr-bdd/amr"
)

func local(t *testing.T, name string) string {
	t.Helper()
	path, err := filepath.Abs(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// In both, the first move for one spec is cheap but leaves others to mend, and the
// only repairs of one move cut off most of the system.
func TestSeveralSpecsAreMetWithoutLosingTheSystem(t *testing.T) {
	for _, c := range []struct {
		file    string
		options amr.Options
		most    int64
	}{
		{"pedestrians.smv", amr.Options{Env: []string{"press"}, Keep: []string{"AG (ped = walk -> AF ped = flash)"}}, 26},
		{"peterson.smv", amr.Options{}, 20},
	} {
		if f := fix(t, local(t, c.file), c.options); f.ReachableDistance.Int64() > c.most || slices.Contains(f.Vacuous, true) {
			t.Errorf("%s costs %v, want at most %d, and its specs are vacuous as in %v", c.file, f.ReachableDistance, c.most, f.Vacuous)
		}
	}
}

func TestRemovalKeepsOutOfATrapAndNoMore(t *testing.T) {
	f := fix(t, `VAR st : {idle, busy, careless, broken, done}; n : 0..1023;
ASSIGN init(st) := idle; next(n) := st = idle ? 0..1023 : n;
next(st) := case st = idle : busy; st = busy : {done, careless}; st = careless : {broken, done}; st = done : idle; TRUE : broken; esac;
SPEC AF st = done`, amr.Options{Allow: removeOnly})
	if len(f.LostValues) != 1 || f.LostValues[0].Value != "broken" {
		t.Errorf("lost the values %v, want only broken", f.LostValues)
	}
}

func TestStrictAcceptsNoVacuousRepair(t *testing.T) {
	// To cut off asking is one edit; to answer it takes two.
	const model = `VAR st : {idle, asking};
ASSIGN init(st) := idle; next(st) := st = idle ? {idle, asking} : asking;
SPEC AG (st = asking -> AX st = idle)`
	for _, strategy := range []amr.Strategy{amr.Best, amr.Exact} {
		options := amr.Options{Strategy: strategy, Objective: amr.Edits}
		if f := fix(t, model, options); f.Distance.Int64() != 1 || !f.Vacuous[0] {
			t.Errorf("%s: distance %v, vacuous %v; want 1, and the mark", strategy, f.Distance, f.Vacuous)
		}
		options.Strict = true
		if f := fix(t, model, options); f.Distance.Int64() != 2 || f.Vacuous[0] {
			t.Errorf("%s, strict: distance %v, vacuous %v; want 2, and no mark", strategy, f.Distance, f.Vacuous)
		}
		options.Allow = removeOnly
		if result := repair(t, model, options); result.Status != amr.Impossible || !strings.Contains(result.Hint, "without --strict") {
			t.Errorf("%s, strict, by removal: %s, with the hint %q", strategy, result.Status, result.Hint)
		}
	}
}

// aboutToEnd is a context that is always at its deadline, and never ends.
type aboutToEnd struct{ context.Context }

func (aboutToEnd) Deadline() (time.Time, bool) { return time.Now(), true }

func TestAtADeadlineBestReturnsWhatItHas(t *testing.T) {
	result, err := amr.Repair(aboutToEnd{t.Context()}, load(t, local(t, "peterson.smv")), amr.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if f := result.Fix; f == nil || slices.Contains(f.Holds, false) || !strings.Contains(strings.Join(f.Warnings, "\n"), "ran out of time") {
		t.Errorf("%s, with the repair %+v; want one that says it was cut short", result.Status, f)
	}
}

// A formula of Keep is not written to the file, so neither could a new label for it be.
func TestAnAtomThatIsOnlyKeptIsNotRelabelled(t *testing.T) {
	const model = "VAR x : 0..2; ASSIGN init(x) := 0; next(x) := x = 0 ? 1 : x; INVARSPEC next(x) != 1"
	for _, strategy := range []amr.Strategy{amr.Best, amr.Exact} {
		f := fix(t, model, amr.Options{
			Strategy: strategy, Objective: amr.Edits, Keep: []string{"EF x > 0"},
			Allow: amr.Allow{Add: true, Remove: true, Relabel: true, States: true},
		})
		if f.States.Int64() != 2 {
			t.Errorf("%s reaches %v states, want 0 and 2, in\n%s", strategy, f.States, f.Text)
		}
	}
}
