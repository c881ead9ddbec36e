package symbolic_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/ltl"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/bridge"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/corpus"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/oracle"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

var ltlCases = flag.Int("ltl-cases", 500, "the number of seeded structures for LTL")

// randomLinear returns a small structure, a third of the time with compassion and a
// third with an atom of steps, and the atoms to use with it.
func randomLinear(r *rand.Rand) (*oracle.Structure, bridge.Style, []string) {
	n, style, atoms := 2+r.IntN(4), bridge.Style(r.IntN(3)), []string{"p", "q"}
	m := oracle.RandomStructure(r, n, atoms...)
	m.Justice = oracle.RandomJustice(r, n, max(0, r.IntN(5)-2))
	for range max(0, r.IntN(6)-3) {
		m.Compassion = append(m.Compassion, [2][]int(oracle.RandomJustice(r, n, 2)))
	}
	if style != bridge.Explicit && r.IntN(5) == 0 {
		m.States[r.IntN(n)].Successors = nil
	}
	if r.IntN(3) == 0 {
		m.StepLabels, atoms = map[string][][2]int{"e": nil}, append(atoms, "e")
		for range n * n / 2 {
			m.StepLabels["e"] = append(m.StepLabels["e"], [2]int{r.IntN(n), r.IntN(n)})
		}
	}
	return m, style, atoms
}

// replayLTL returns what is wrong with a counterexample of f, by the definitions alone.
func replayLTL(m *oracle.Structure, k *symbolic.Kripke, f ctl.Formula, run *symbolic.Trace) error {
	if run == nil {
		return errors.New("there is no counterexample")
	}
	var path []int
	for i, s := range run.States {
		path = append(path, bridge.Indexes(k.Space(), s)...)
		if len(path) != i+1 || i == 0 && !m.States[path[0]].Initial ||
			i > 0 && (!slices.Contains(m.States[path[i-1]].Successors, path[i]) || !k.Steps(run.States[i-1], s).Meets(run.Steps[i-1])) {
			return fmt.Errorf("%v is no run", path)
		}
	}
	// A finite path must show the violation however it goes on.
	var lassos []oracle.Lasso
	for more := len(m.States); lassos == nil && more <= 2*len(m.States); more++ {
		lassos = slices.Collect(m.Lassos(path, len(path)+more))
	}
	if last := len(path) - 1; run.Loop >= 0 {
		if lassos = []oracle.Lasso{{States: path[:last], Loop: run.Loop}}; path[last] != path[run.Loop] || !m.IsFair(lassos[0]) {
			return fmt.Errorf("%v from %d on is no fair loop", path, run.Loop)
		}
	}
	if len(lassos) == 0 {
		return fmt.Errorf("%v has no fair way on", path)
	}
	for _, l := range lassos {
		if m.TrueAt(l, 0, f) {
			return fmt.Errorf("the spec is true on %v, which the run %v stands for", l, path)
		}
		for _, fact := range run.Facts {
			if m.TrueAt(l, fact.At, fact.Formula) != fact.Holds {
				return fmt.Errorf("the fact %v is wrong on %v", fact, l)
			}
		}
	}
	return nil
}

// A state passes only if no short lasso refutes it, and fails only with a run that replays.
func TestLTLAgreesWithTheOracle(t *testing.T) {
	seen := map[string]int{}
	for seed := range *ltlCases {
		r := oracle.Rand(seed)
		m, style, atoms := randomLinear(r)
		k, f := bridge.Encode(m, style), oracle.RandomLTL(r, 1+r.IntN(4), atoms...)
		spec := bridge.Spec(symbolic.LTL, f)
		bad := k.Violations(spec)
		if k.Holds(spec) != bad.IsEmpty() || !bad.SubsetOf(k.Initial()) || f.Linear() && k.Initial().And(k.Live()).Minus(k.Sat(f)) != bad {
			t.Fatalf("seed %d: Holds, Violations and Sat differ on %s", seed, f)
		}
		for _, s := range bridge.Indexes(k.Space(), k.Initial()) {
			if one := bridge.Set(k.Space(), s); !bad.Meets(one) && m.Refutes(s, f) {
				t.Fatalf("seed %d: %s passes in state %d of %+v", seed, f, s, m)
			} else if bad.Meets(one) {
				from := k.WithLabel("here", one)
				run := from.Counterexample(bridge.Spec(symbolic.LTL, ctl.Binary(ctl.OpImplies, ctl.Atom("here"), f)))
				if run != nil {
					run.Facts = slices.DeleteFunc(run.Facts, func(fact symbolic.Fact) bool { return slices.Contains(fact.Formula.Atoms(), "here") })
				}
				if err := errors.Join(replayLTL(m, k, f, run), replayLTL(m, k, f, k.Counterexample(spec))); err != nil || run.States[0] != one {
					t.Fatalf("seed %d: %s in state %d of %+v: %v", seed, f, s, m, err)
				}
				seen[fmt.Sprint("lasso ", run.Loop >= 0)]++
			}
		}
		_, rest := ltl.Split(f, m.Compassion != nil, func(atom string) bool { return atom == "e" })
		seen[fmt.Sprint("twin ", rest == nil, " holds ", bad.IsEmpty())]++
	}
	if len(seen) != 6 {
		t.Errorf("some kind of case never came up: %v", seen)
	}
}

func TestCTLBoundsAnLTLFormula(t *testing.T) {
	for seed := range *ltlCases {
		r := oracle.Rand(seed)
		m, style, atoms := randomLinear(r)
		m.Compassion = nil
		k, f := bridge.Encode(m, style), oracle.RandomLTL(r, 1+r.IntN(3), atoms...)
		if seed%5 == 0 {
			again := func(g ctl.Formula) ctl.Formula { return ctl.Unary(ctl.G, ctl.Unary(ctl.F, g)) }
			f = ctl.Binary(ctl.OpImplies, again(oracle.RandomLTL(r, r.IntN(2), atoms...)), again(oracle.RandomLTL(r, r.IntN(2), atoms...)))
		}
		ofStep := func(atom string) bool { return atom == "e" }
		stronger, weaker := ltl.Stronger(f, ofStep), ltl.Weaker(f, ofStep)
		if !k.Sat(stronger).SubsetOf(k.Sat(f)) || !k.Sat(f).SubsetOf(k.Sat(weaker)) {
			t.Fatalf("seed %d: %s does not lie between %s and %s", seed, f, stronger, weaker)
		}
	}
}

func TestAbstractionDecidesLTL(t *testing.T) {
	for seed := range *ltlCases / 5 {
		r := oracle.Rand(seed)
		m, style, atoms := randomLinear(r)
		k, spec := bridge.Encode(m, style), bridge.Spec(symbolic.LTL, oracle.RandomLTL(r, 1+r.IntN(3), atoms...))
		if got, err := symbolic.Abstract(t.Context(), k, []symbolic.Spec{spec}, nil); err != nil || got.Holds[0] != k.Holds(spec) {
			t.Fatalf("seed %d: %s: %+v, %v", seed, spec.Text, got, err)
		}
	}
}

func TestLTLReusesItsVariables(t *testing.T) {
	report := checked(t, "MODULE main VAR a : boolean; b : boolean; LTLSPEC F G a | G (b -> O a U X X X X X X b)", symbolic.CheckOptions{})
	k, spec := report.Model.Kripke(), report.Verdicts[0].Spec
	m := k.Space().Manager()
	before, sp := len(m.Order()), symbolic.NewSpace(m, k.Space().Variables())
	d := symbolic.Definition{Space: sp, Valuations: sp.States(m.True()), Initial: sp.States(k.Initial().Node()), Labels: map[string]symbolic.States{}}
	for _, atom := range k.Atoms() {
		d.Labels[atom] = sp.States(k.Label(atom).Node())
	}
	if got := symbolic.NewKripke(d).Violations(spec); got.Node() != k.Violations(spec).Node() || got.IsEmpty() || len(m.Order()) != before {
		t.Errorf("another space has %v violations and %d variables, want %v and %d", got.Count(), len(m.Order()), k.Violations(spec).Count(), before)
	}
}

func TestVacuousLTLSpecs(t *testing.T) {
	const model = "MODULE main IVAR i : boolean; VAR x : 0..3; ASSIGN init(x) := 0; next(x) := x < 2 & i ? x + 1 : x; "
	for specs, want := range map[string]string{
		"LTLSPEC G (x = 3 -> F G x = 0)":                         "the premise x = 3 is never reachable",
		"LTLSPEC G (i & next(x) < x -> X x = 0)":                 "the premise i & next(x) < x is never reachable",
		"LTLSPEC x = 1 -> F x = 2":                               "is a G missing?",
		"LTLSPEC G x > 0 -> F x = 3":                             "the premise G x > 0 is false on every fair path",
		"COMPASSION (TRUE, x = 3) LTLSPEC F x = 3":               "no path from an initial state is fair under COMPASSION",
		"COMPASSION (x = 0, x = 1) LTLSPEC G (x = 0 -> F x > 0)": "",
		"LTLSPEC G F i -> F G x = 2":                             "",
	} {
		report := checked(t, model+specs, symbolic.CheckOptions{})
		told := slices.ContainsFunc(report.Warnings, func(w symbolic.Warning) bool { return strings.Contains(w.Text, want) })
		if v := report.Verdicts[0]; !v.Holds || v.Vacuous != (want != "") || told != v.Vacuous {
			t.Errorf("%s: holds %t, vacuous %t, with %v; want %q", specs, v.Holds, v.Vacuous, report.Warnings, want)
		}
	}
}

func TestCorpusLTL(t *testing.T) {
	answers, err := os.ReadFile(corpus.Path(t, "expected-ltl.jsonl"))
	if err != nil {
		t.Fatal(err)
	}
	for line := range bytes.Lines(answers) {
		var want struct {
			File        string
			True, False int
		}
		if err := json.Unmarshal(line, &want); err != nil {
			t.Fatal(err)
		}
		text, err := os.ReadFile(corpus.Path(t, want.File))
		if err != nil {
			t.Fatal(err)
		}
		model, err := smv.Read(t.Context(), want.File, text, smv.Options{})
		if err != nil {
			t.Fatal(err)
		}
		got := map[bool]int{}
		for _, spec := range model.Specs() {
			if spec.Kind == symbolic.LTL {
				got[model.Kripke().Holds(spec)]++
			}
		}
		if got[true] != want.True || got[false] != want.False {
			t.Errorf("%s: got %v, want %+v", want.File, got, want)
		}
	}
}
