package amr_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/oracle"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

// A controller is three counters that each go round their values, and wait for
// the others or for the environment on the way.
type controller struct {
	// interleaved lets one counter move at a time, under fair scheduling.
	// Otherwise all move at once, and read the environment's variable go.
	interleaved bool
	branches    [3][]branch // for each counter, one for each of its values
}

// A branch says where a counter goes from one value, and when.
type branch struct {
	guard string
	to    int
}

func randomController(r *rand.Rand) controller {
	c := controller{interleaved: r.IntN(2) == 0}
	for v := range c.branches {
		c.branches[v] = make([]branch, 2+r.IntN(3))
	}
	for v, branches := range c.branches {
		for i := range branches {
			branches[i] = branch{c.randomGuard(r, v), (i + 1) % len(branches)}
		}
	}
	return c
}

func (c controller) randomAtom(r *rand.Rand, v int) string {
	return fmt.Sprintf("x%d = %d", v, r.IntN(len(c.branches[v])))
}

func (c controller) randomGuard(r *rand.Rand, v int) string {
	other := c.randomAtom(r, (v+1+r.IntN(2))%3)
	guards := []string{"TRUE", other, "!(" + other + ")", "!(" + other + ")", "go"}
	if c.interleaved {
		guards = guards[:4]
	}
	return guards[r.IntN(len(guards))]
}

// mutated returns c with another guard or another target in one branch.
func (c controller) mutated(r *rand.Rand) controller {
	v := r.IntN(3)
	c.branches[v] = slices.Clone(c.branches[v])
	if b := &c.branches[v][r.IntN(len(c.branches[v]))]; r.IntN(3) == 0 {
		b.to = r.IntN(len(c.branches[v]))
	} else {
		b.guard = c.randomGuard(r, v)
	}
	return c
}

func (c controller) randomSpec(r *rand.Rand) string {
	v := r.IntN(3)
	p, q := c.randomAtom(r, v), c.randomAtom(r, (v+1+r.IntN(2))%3)
	return []string{"AG (" + p + " -> !(" + q + "))", "AG (" + p + " -> AF " + q + ")", "AG (" + p + " -> EF " + q + ")"}[r.IntN(5)/2]
}

func (c controller) text(specs []string) string {
	text := "MODULE main\nVAR go : boolean;\n"
	if c.interleaved {
		text = "MODULE main\nIVAR turn : 0..2;\nFAIRNESS turn = 0 FAIRNESS turn = 1 FAIRNESS turn = 2\n"
	}
	for v, branches := range c.branches {
		text += fmt.Sprintf("VAR x%d : 0..%d;\nASSIGN init(x%[1]d) := 0;\nnext(x%[1]d) := case\n", v, len(branches)-1)
		if c.interleaved {
			text += fmt.Sprintf("  turn != %d : x%[1]d;\n", v)
		}
		for i, b := range branches {
			text += fmt.Sprintf("  x%d = %d & %s : %d;\n", v, i, b.guard, b.to)
		}
		text += fmt.Sprintf("  TRUE : x%d;\nesac;\n", v)
	}
	return text + "SPEC " + strings.Join(specs, "\nSPEC ") + "\n"
}

// A mutant is a controller with one wrong branch, and specs of which some fail.
// The right controller meets them all, none vacuously, so it is a repair.
type mutant struct {
	text    string
	options amr.Options
	undo    int64 // the reachable distance to the right controller
}

func randomMutant(t testing.TB, seed int) mutant {
	for r := oracle.Rand(seed); ; {
		c := randomController(r)
		var specs []string
		for range 24 {
			specs = append(specs, c.randomSpec(r))
		}
		slip := c.mutated(r)
		right, wrong, err := smv.ReadPair(t.Context(), "right.smv", []byte(c.text(specs)), "wrong.smv", []byte(slip.text(specs)), smv.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var failing, holding []string
		for i, spec := range right.Specs() {
			switch {
			case !right.Kripke().Holds(spec) || len(right.Kripke().VacuousPremises(spec)) > 0:
			case wrong.Kripke().Holds(spec):
				holding = append(holding, specs[i])
			default:
				failing = append(failing, specs[i])
			}
		}
		if len(failing) == 0 || right.Kripke().Reachable().Count().Int64() < 10 {
			continue
		}
		m := mutant{
			text: slip.text(slices.Concat(failing[:min(2, len(failing))], holding[:min(2, len(holding))])),
			undo: symbolic.ReachableDistance(wrong.Kripke(), right.Kripke()).Int64(),
		}
		if !c.interleaved {
			m.options.Env = []string{"go"}
		}
		return m
	}
}

// To undo the slip is one repair, so none that best returns should cost much more.
func TestBestIsNoWorseThanUndoingASlip(t *testing.T) {
	for seed := range 12 * *scale {
		m := randomMutant(t, seed)
		m.options.Strict = seed%2 == 0
		f := fix(t, strings.TrimPrefix(m.text, "MODULE main"), m.options)
		if f.ReachableDistance.Int64() > 2*m.undo+2 || m.options.Strict && slices.Contains(f.Vacuous, true) {
			t.Errorf("seed %d: the cost is %v where undoing costs %d, with the warnings %q, in\n%s", seed, f.ReachableDistance, m.undo, f.Warnings, f.Text)
		}
	}
}
