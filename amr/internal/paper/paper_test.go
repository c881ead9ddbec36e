package paper

import (
	"errors"
	"flag"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/bridge"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/oracle"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

var cases = flag.Int("cases", 1000, "random cases in each property test")

var everything = problem.Allow{Add: true, Remove: true, Relabel: true, States: true}

func newProblem(k *symbolic.Kripke, allow problem.Allow, targets ...symbolic.Spec) *problem.Problem {
	return &problem.Problem{M: k, Targets: targets, Allow: allow, Protected: k.Space().NoSteps()}
}

func ctlSpec(f ctl.Formula) symbolic.Spec { return bridge.Spec(symbolic.CTL, f) }

func abstraction(t testing.TB, p *problem.Problem) *symbolic.Refinement {
	t.Helper()
	r, err := symbolic.Abstract(t.Context(), p.M, p.Targets, p.Kept)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func operationsOf(c problem.Candidate) string {
	var texts []string
	for _, op := range c.Operations {
		texts = append(texts, op.Text)
	}
	return strings.Join(texts, " ")
}

func TestResultsOfThePaper(t *testing.T) {
	for _, c := range []struct {
		file                          string
		refinements, blocks, distance int
		operations                    string
		edit                          func(m *oracle.Structure, s *oracle.State)
		edited                        string
	}{
		{"ado.json", 1, 3, 7, "AddMust(a0, a1)",
			func(m *oracle.Structure, s *oracle.State) { s.Successors = append(s.Successors, m.Index("s10")) },
			"s0 s1 s3 s4 s6 s7 s9"},
		{"afs1.json", 2, 5, 6, "ChangeLabel(a1, !p)",
			func(_ *oracle.Structure, s *oracle.State) { s.Labels = nil },
			"s7 s8 s19 s20 s23 s24"},
	} {
		data, err := os.ReadFile("../../../testdata/" + c.file)
		if err != nil {
			t.Fatal(err)
		}
		m, specs, err := oracle.FromJSON(data)
		if err != nil {
			t.Fatal(err)
		}
		p := newProblem(bridge.Encode(m, bridge.Explicit), everything, ctlSpec(parse(t, specs[0])))
		r := abstraction(t, p)
		got, err := Repair(p, r)
		if err != nil {
			t.Fatal(err)
		}
		if r.Refinements != c.refinements || len(r.KMTS.Blocks().List()) != c.blocks || operationsOf(got) != c.operations ||
			symbolic.Distance(p.M, got.M).Int64() != int64(c.distance) {
			t.Errorf("%s: %d refinements, then %s at a cost of %v", c.file, r.Refinements, operationsOf(got), got.Cost)
		}
		for _, name := range strings.Fields(c.edited) {
			c.edit(m, &m.States[m.Index(name)])
		}
		if d := oracle.Distance(bridge.Decode(bridge.Encode(m, bridge.Explicit)), bridge.Decode(got.M)); d != 0 {
			t.Errorf("%s: the repair is %d edits from the paper's", c.file, d)
		}
	}
}

func parse(t testing.TB, text string) ctl.Formula {
	t.Helper()
	f, err := ctl.Parse(text, nil)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// simpleFormula returns a literal, or one temporal operator over literals.
func simpleFormula(r *rand.Rand) ctl.Formula {
	p, q := oracle.RandomLiteral(r, "p", "q"), oracle.RandomLiteral(r, "p", "q")
	switch op := ctl.AX + ctl.Op(r.IntN(11)); {
	case op.Bounded():
		return p
	case op.Arity() == 2:
		return ctl.Binary(op, p, q)
	default:
		return ctl.Unary(op, p)
	}
}

// Theorem 6.4, for the formulas for which it holds. All of them are satisfiable.
func TestCompleteness(t *testing.T) {
	for seed := range *cases {
		r := oracle.Rand(seed)
		m, style := bridge.Random(r)
		m.States[r.IntN(len(m.States))].Initial = true
		f := simpleFormula(r)
		for range r.IntN(3) {
			f = ctl.Or(f, simpleFormula(r))
		}
		if m.Holds(f) {
			continue
		}
		p := newProblem(bridge.Encode(m, style), everything, ctlSpec(f))
		if _, err := Repair(p, abstraction(t, p)); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

// randomProblem has one or two nested targets, kept specs and side conditions.
func randomProblem(r *rand.Rand, m *oracle.Structure, style bridge.Style) *problem.Problem {
	p := newProblem(bridge.Encode(m, style), everything)
	if r.IntN(2) == 0 {
		p.Allow = problem.Allow{Add: r.IntN(3) > 0, Remove: r.IntN(3) > 0, Relabel: r.IntN(3) == 0, States: r.IntN(2) == 0}
	}
	for range 1 + r.IntN(3) {
		if f := oracle.RandomFormula(r, 1+r.IntN(3), "p", "q"); m.Holds(f) {
			p.Kept = append(p.Kept, ctlSpec(f))
		} else {
			p.Targets = append(p.Targets, ctlSpec(f))
		}
	}
	if sp := p.M.Space(); r.IntN(4) == 0 {
		p.Protected = bridge.Set(sp, r.IntN(len(m.States))).Times(p.M.States())
	}
	if variables := p.M.Space().Variables(); r.IntN(6) == 0 {
		p.Env = variables[len(variables)-1:]
	}
	return p
}

func TestRepairsAreSound(t *testing.T) {
	tried, repaired := 0, 0
	for seed := range *cases {
		r := oracle.Rand(seed)
		m, style := bridge.Random(r)
		p := randomProblem(r, m, style)
		if len(p.Targets) == 0 {
			continue
		}
		tried++
		got, err := Repair(p, abstraction(t, p))
		if err != nil {
			// The search itself must see to all that the final check asks.
			if !errors.Is(err, ErrFailure) || strings.Contains(err.Error(), "propose") {
				t.Fatalf("seed %d: %v", seed, err)
			}
			continue
		}
		if repaired++; style == bridge.Inputs {
			continue // a new step has all inputs, which the oracle cannot say
		}
		before, after := bridge.Decode(p.M), bridge.Decode(got.M)
		for _, spec := range p.Specs() {
			if !after.Holds(spec.Formula) {
				t.Fatalf("seed %d: %s fails after %s", seed, spec.Text, operationsOf(got))
			}
		}
		if before.Total() && !after.Total() || after.Fair().Count() < before.Fair().Count() ||
			got.Cost.Int64() != int64(oracle.ReachableDistance(before, after)) {
			t.Fatalf("seed %d: %s blocks a state, or does not cost %v", seed, operationsOf(got), got.Cost)
		}
		if ops := got.Operations; ops[0].Before != p.M || ops[len(ops)-1].After != got.M {
			t.Fatalf("seed %d: the operations do not lead from the model to its repair", seed)
		}
	}
	t.Logf("repaired %d of %d", repaired, tried)
	if repaired < tried*2/5 {
		t.Errorf("repaired only %d of %d", repaired, tried)
	}
}

func TestInvariantsAndDeadlocks(t *testing.T) {
	repaired := map[int]int{}
	for seed := range *cases {
		r := oracle.Rand(seed)
		m, style := bridge.Random(r)
		k := bridge.Encode(m, style)
		anyState := func() symbolic.States { return bridge.Set(k.Space(), r.IntN(len(m.States))) }
		kind := seed % 3
		spec := []symbolic.Spec{
			bridge.Spec(symbolic.Invar, ctl.Or(oracle.RandomLiteral(r, "p"), oracle.RandomLiteral(r, "q"))),
			{Kind: symbolic.DeadlockFree},
			{Kind: symbolic.Invar, Steps: k.States().Times(k.States()).Minus(anyState().Times(anyState()))},
		}[kind]
		if k.Holds(spec) {
			continue
		}
		p := newProblem(k, everything, spec)
		got, err := Repair(p, abstraction(t, p))
		if err == nil && got.M.Holds(spec) {
			repaired[kind]++
		} else if spec.Steps.IsZero() || strings.Contains(err.Error(), "propose") {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
	if len(repaired) < 3 {
		t.Errorf("repairs by kind of spec: %v", repaired)
	}
}

// Each level of the formula doubles the orders that AND can try, and none works.
func TestSearchEndsAtItsBound(t *testing.T) {
	f := parse(t, "AG p & EF !p")
	for range 40 {
		f = ctl.And(f, ctl.Unary(ctl.EX, ctl.Atom("q")))
	}
	p := newProblem(bridge.Encode(oracle.RandomStructure(oracle.Rand(1), 6, "p", "q"), bridge.Explicit), everything, ctlSpec(f))
	if _, err := Repair(p, abstraction(t, p)); !errors.Is(err, ErrFailure) || !strings.Contains(err.Error(), "bound") {
		t.Errorf("got %v", err)
	}
}

func TestFailureNamesTheTarget(t *testing.T) {
	m := oracle.RandomStructure(oracle.Rand(1), 6, "p")
	p := newProblem(bridge.Encode(m, bridge.Explicit), everything, ctlSpec(parse(t, "AG p & EF !p")))
	r := abstraction(t, p)
	if _, err := Repair(p, r); !errors.Is(err, ErrFailure) || !strings.HasSuffix(err.Error(), "AG p & EF !p") {
		t.Errorf("got %v", err)
	}
	r.Concrete = true
	if _, err := Repair(p, r); !errors.Is(err, ErrConcrete) {
		t.Errorf("after a fall-back got %v", err)
	}
}
