package exact

import (
	"context"
	"errors"
	"flag"
	"os"
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/amr/internal/bound"
	"github.com/amr-bdd/amr-bdd/amr/internal/control"
	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/amr/internal/refusal"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/oracle"
	"github.com/amr-bdd/amr-bdd/symbolic/kripke"
)

var scale = flag.Int("scale", 1, "run this many times as many seeded cases")

// pose returns the problem that the oracle's rules describe.
func pose(t *testing.T, m *oracle.Structure, rules oracle.Rules) *problem.Problem {
	t.Helper()
	var texts []string
	for _, f := range rules.Specs {
		texts = append(texts, f.String())
	}
	model, err := kripke.Read(t.Context(), "m.json", []byte(m.JSON(texts...)))
	if err != nil {
		t.Fatal(err)
	}
	p := &problem.Problem{
		M: model.Kripke(), Targets: model.Specs(), CountEdits: !rules.Reachable,
		Allow:     problem.Allow{Add: rules.Add, Remove: rules.Remove, Relabel: rules.Relabel, States: rules.NewStates > 0},
		Protected: model.Kripke().Space().NoSteps(),
	}
	for _, pair := range rules.Protected {
		steps, err := model.Steps(t.Context(), m.States[pair[0]].Name+"->"+m.States[pair[1]].Name)
		if err != nil {
			t.Fatal(err)
		}
		p.Protected = p.Protected.Or(steps)
	}
	return p
}

func solve(t *testing.T, p *problem.Problem, o Options) Outcome {
	t.Helper()
	out, err := Solve(t.Context(), p, nil, o)
	if err != nil || !out.Finished {
		t.Fatalf("finished %v, error %v", out.Finished, err)
	}
	return out
}

func TestEqualsExhaustiveSearch(t *testing.T) {
	for seed := range 600 * *scale {
		r := oracle.Rand(seed)
		n := 2 + r.IntN(4)
		m := oracle.RandomStructure(r, n, []string{"p", "q"}[:1+r.IntN(2)]...)
		rules := oracle.RandomRules(r, m, 1+r.IntN(3))
		out := solve(t, pose(t, m, rules), Options{MaxNewStates: 1})
		// The oracle cannot afford to prove that there is no repair at any cost.
		limit, got := 3, 0
		if len(out.Repairs) > 0 {
			got = int(out.Repairs[0].Cost.Int64())
			limit = got
		} else if !rules.Add {
			limit = 100
		}
		if rules.Add && limit > 5 && n > 3 {
			continue
		}
		if _, want := oracle.Minimal(m, rules, limit); got != want || out.Impossible && want > 0 {
			t.Errorf("seed %d: cost %d, want %d (0 is none) under %+v\n%s", seed, got, want, rules, m.JSON())
		}
	}
}

// checkCheapProofs compares what is proved on BDDs with what the search found. It
// reports whether they gave a tight bound above 1, and whether a refusal.
func checkCheapProofs(t *testing.T, seed int, p *problem.Problem, out Outcome) (tight, refused bool) {
	t.Helper()
	lower, proof := bound.Lower(p, 1_000_000), refusal.Prove(p, control.New(p), nil, 1_000_000)
	if len(out.Repairs) == 0 {
		return false, proof != nil
	}
	cost := out.Repairs[0].Cost
	if proof != nil || lower.Cmp(cost) > 0 {
		t.Errorf("seed %d: a repair costs %d, but the bound is %d and the refusal %+v", seed, cost, lower, proof)
	}
	return lower.Cmp(cost) == 0 && cost.Int64() > 1, false
}

func TestCheapProofsAreNeverContradicted(t *testing.T) {
	tight, refused := 0, 0
	for seed := range 500 * *scale {
		r := oracle.Rand(seed)
		m := oracle.RandomStructure(r, 3+r.IntN(6), "p", "q")
		p := pose(t, m, oracle.RandomRules(r, m, 1+r.IntN(3)))
		switch isTight, isRefused := checkCheapProofs(t, seed, p, solve(t, p, Options{MaxNewStates: 2})); {
		case isTight:
			tight++
		case isRefused:
			refused++
		}
	}
	if tight < 20 || refused < 20 {
		t.Errorf("only %d bounds above 1 are tight, and %d problems refused", tight, refused)
	}
}

func paperModel(t *testing.T, name string) (*oracle.Structure, oracle.Rules) {
	t.Helper()
	data, err := os.ReadFile("../../../testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	m, specs, err := oracle.FromJSON(data)
	if err != nil {
		t.Fatal(err)
	}
	f, err := ctl.Parse(specs[0], nil)
	if err != nil {
		t.Fatal(err)
	}
	return m, everything(f)
}

func everything(specs ...ctl.Formula) oracle.Rules {
	return oracle.Rules{Specs: specs, Add: true, Remove: true, Relabel: true, NewStates: 1, Reachable: true}
}

func TestThePapersModels(t *testing.T) {
	for name, want := range map[string]int64{"ado.json": 3, "afs1.json": 6} {
		m, rules := paperModel(t, name)
		out := solve(t, pose(t, m, rules), Options{MaxNewStates: 4})
		if len(out.Repairs) != 1 || out.Repairs[0].Cost.Int64() != want || out.LowerBound.Int64() != want {
			t.Errorf("%s: %+v, want a proved %d", name, out, want)
		}
	}
}

func TestTheCapOnNewStatesVoidsProofs(t *testing.T) {
	m := &oracle.Structure{Propositions: []string{"p", "q"}, States: []oracle.State{{Name: "s", Initial: true, Successors: []int{0}}}}
	f, err := ctl.Parse("EF (p & !q) & EF (q & !p)", nil)
	if err != nil {
		t.Fatal(err)
	}
	p := pose(t, m, oracle.Rules{Specs: []ctl.Formula{f}, Add: true, NewStates: 1})
	if out := solve(t, p, Options{MaxNewStates: 1}); len(out.Repairs) > 0 || out.Impossible || out.LowerBound.Int64() != 5 {
		t.Errorf("with one new state: %+v", out)
	}
	if out := solve(t, p, Options{MaxNewStates: 2}); len(out.Repairs) != 1 || out.Repairs[0].Cost.Int64() != 5 {
		t.Errorf("with two: %+v", out)
	}
}

func TestAnEndedContextProvesNothing(t *testing.T) {
	m, rules := paperModel(t, "ado.json")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	out, err := Solve(ctx, pose(t, m, rules), nil, Options{MaxNewStates: 4})
	if err != nil || out.Finished || out.Impossible || out.LowerBound.Int64() != 1 {
		t.Errorf("%+v, error %v", out, err)
	}
}

func TestRefusesALargeModel(t *testing.T) {
	m := oracle.RandomStructure(oracle.Rand(0), 400, "p")
	p := pose(t, m, everything(ctl.False()))
	err := Fits(p)
	if !errors.Is(err, ErrTooLarge) ||
		!strings.Contains(err.Error(), "400 states") || !strings.Contains(err.Error(), "160,000 possible transitions") {
		t.Errorf("error %v", err)
	}
	if p.Allow.Add = false; Fits(p) != nil {
		t.Errorf("without add: %v", Fits(p))
	}
}
