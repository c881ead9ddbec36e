package paper

import (
	"errors"
	"slices"
	"testing"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

// smvProblem returns the problem of making all the specs of a model hold.
func smvProblem(t testing.TB, text string, allow problem.Allow) (*problem.Problem, symbolic.Model) {
	t.Helper()
	model, err := smv.Read(t.Context(), "model.smv", []byte(text), smv.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return newProblem(model.Kripke(), allow, model.Specs()...), model
}

func TestSideConditions(t *testing.T) {
	const stuck = "MODULE main\nVAR x : 0..3;\nASSIGN init(x) := 0; next(x) := x = 0 ? 1 : x;\n"
	const fork = "MODULE main\nIVAR fault : boolean;\nVAR x : 0..3;\n" +
		"ASSIGN init(x) := 0; next(x) := case x = 0 : {0, 1}; x = 1 & fault : 2; TRUE : 0; esac;\nSPEC AG x != 2\n"
	steps := problem.Allow{Add: true, Remove: true, States: true}
	for _, c := range []struct {
		name, model  string
		allow        problem.Allow
		protect, env string
		operations   string // empty for FAILURE
		distance     int64
	}{
		{name: "an unused valuation that fits", model: stuck + "SPEC EX x = 3", allow: steps,
			operations: "AddState(a1) AddMay(a1, a1) AddMust(a0, a1)", distance: 4},
		{name: "no new states", model: stuck + "SPEC EX x = 3", allow: problem.Allow{Add: true, Remove: true}},
		{name: "a new state for each frozen value", model: stuck + "FROZENVAR f : boolean;\nSPEC EX x = 3", allow: steps,
			operations: "AddState(a1) AddMust(a1, a1) AddMust(a0, a1)", distance: 8},
		{name: "a target for each frozen value", model: stuck + "FROZENVAR f : boolean;\nSPEC AG EF x = 0", allow: steps,
			operations: "AddMust(a0, a1)", distance: 2},
		{name: "frozen for good", model: stuck + "FROZENVAR f : boolean;\nSPEC EF f", allow: steps},
		{name: "cut off", model: fork, allow: problem.Allow{Remove: true}, operations: "RemoveMust(a2, a0)", distance: 1},
		{name: "cut off earlier for what is protected", model: fork, allow: problem.Allow{Remove: true},
			protect: "x = 1 & fault", operations: "RemoveMust(a1, a2)", distance: 1},
		{name: "cut off earlier for the environment", model: fork, allow: problem.Allow{Remove: true},
			env: "fault", operations: "RemoveMust(a1, a2)", distance: 1},
		{name: "no fair path to spare", model: fork + "FAIRNESS x = 2", allow: steps},
		{name: "break a cycle", model: "MODULE main\nVAR x : 0..1;\nASSIGN init(x) := 0; next(x) := {x, 1};\nSPEC AF x = 1",
			allow: problem.Allow{Remove: true}, operations: "RemoveMust(a0, a0)", distance: 1},
	} {
		t.Run(c.name, func(t *testing.T) {
			p, model := smvProblem(t, c.model, c.allow)
			if c.protect != "" {
				var err error
				if p.Protected, err = model.Steps(t.Context(), c.protect); err != nil {
					t.Fatal(err)
				}
			}
			p.Env = slices.DeleteFunc(slices.Clone(p.M.Space().Variables()), func(v *symbolic.Variable) bool { return v.Name != c.env })
			got, err := Repair(p, abstraction(t, p))
			if c.operations == "" {
				if !errors.Is(err, ErrFailure) {
					t.Fatalf("got %s and %v, want a failure", operationsOf(got), err)
				}
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			if d := symbolic.Distance(p.M, got.M).Int64(); operationsOf(got) != c.operations || d != c.distance {
				t.Errorf("got %s with d = %d, want %s with d = %d", operationsOf(got), d, c.operations, c.distance)
			}
		})
	}
}
