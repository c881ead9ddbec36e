package bound

import (
	"os"
	"testing"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

// Random problems check both proofs against the exact strategy, in its package.

var (
	noRelabel  = problem.Allow{Add: true, Remove: true, States: true}
	everything = problem.Allow{Add: true, Remove: true, States: true, Relabel: true}
	removal    = problem.Allow{Remove: true}
)

func pose(t *testing.T, text string, allow problem.Allow) *problem.Problem {
	t.Helper()
	model, err := smv.Read(t.Context(), "m.smv", []byte(text), smv.Options{})
	if err != nil {
		t.Fatal(err)
	}
	k := model.Kripke()
	return &problem.Problem{M: k, Targets: model.Specs(), Allow: allow, Protected: k.Space().NoSteps()}
}

// fork goes from 0 to the chain 1, 2, 3, or to the loop on 4.
const fork = `MODULE main VAR x : 0..4;
ASSIGN init(x) := 0; next(x) := case x = 0 : {1, 4}; x < 3 : x + 1; TRUE : x; esac;
`

func TestLower(t *testing.T) {
	for _, c := range []struct {
		why, spec string
		allow     problem.Allow
		want      int64
	}{
		{"3 goes with two transitions, and 2 needs another", "AG x != 3", noRelabel, 4},
		{"the whole chain goes", "AG x != 3", removal, 7},
		{"a label will do", "AG x != 3", everything, 1},
		{"three states lack a transition to 4", "AG EX x = 4", noRelabel, 3},
		{"two loops wait for ever", "AG AF x = 0", noRelabel, 2},
		{"the loops on 3 and 4 must go", "TRUE INVARSPEC next(x) != x", noRelabel, 2},
		{"two bottom SCCs", "AG EF x = 0", everything, 2},
	} {
		if got := Lower(pose(t, fork+"SPEC "+c.spec, c.allow), 1_000_000); got.Int64() != c.want {
			t.Errorf("%s under %+v: %d, want %d: %s", c.spec, c.allow, got, c.want, c.why)
		}
	}
}

func TestLowerIsTightOnTheLock(t *testing.T) {
	text, err := os.ReadFile("../../../testdata/lock-4.smv")
	if err != nil {
		t.Fatal(err)
	}
	p := pose(t, string(text), noRelabel)
	unsafe := p.M.Reachable().Minus(p.M.Sat(p.Targets[0].Formula.Left()))
	repair, err := p.Candidate(p.M.RemoveSteps(p.M.States().Times(unsafe)))
	if err != nil {
		t.Fatal(err)
	}
	if got := Lower(p, 1_000_000); got.Cmp(repair.Cost) != 0 {
		t.Errorf("the bound is %d, and cutting off the unsafe states costs %d", got, repair.Cost)
	}
}

func TestSatisfiable(t *testing.T) {
	const starves = "AG EX x != 3 & AF x = 3"
	for _, c := range []struct {
		text  string
		allow problem.Allow
		want  bool
	}{
		{"SPEC AG EF x = 0 SPEC EF x = 3", noRelabel, true},
		{"SPEC AG !(x = 3) SPEC EF x = 3", everything, false},
		{"INVARSPEC !(x = 3) SPEC EF x = 3", everything, false},
		{"SPEC EG !(x = 3) SPEC AF x = 3", everything, false},
		{"SPEC EF (x = 1 & x = 2)", noRelabel, false},
		{"SPEC EF (x = 1 & x = 2)", everything, true},
		{"SPEC EG x = 1", noRelabel, false},
		{"SPEC " + starves, noRelabel, false},
		{"FAIRNESS x = 3 SPEC " + starves, noRelabel, true},
	} {
		if p := pose(t, fork+c.text, c.allow); Satisfiable(p, p.Specs()) != c.want {
			t.Errorf("%s under %+v: want %v", c.text, c.allow, c.want)
		}
	}
}
