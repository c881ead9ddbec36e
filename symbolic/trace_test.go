package symbolic_test

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/bridge"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/oracle"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// An evidence is a run, seen only through the values of formulas along it.
type evidence struct {
	last, loop int
	value      func(at int, f ctl.Formula) bool
}

// claimsPath reports whether a formula in positive normal form has an E on top.
func claimsPath(f ctl.Formula) bool {
	if op := f.Op(); op == ctl.OpAnd || op == ctl.OpOr {
		return claimsPath(f.Left()) || claimsPath(f.Right())
	}
	return f.Op().Temporal() && !f.Op().Universal()
}

// proves reports whether the whole rest of the run, from one position, shows a
// formula in positive normal form. It may take an E on trust only beside another.
func (e evidence) proves(at int, f ctl.Formula) bool {
	if !claimsPath(f) {
		return at == e.last && e.loop < 0 && e.value(at, f)
	}
	l, r := f.Left(), f.Right()
	switch f.Op() {
	case ctl.OpOr:
		return e.proves(at, l) || e.proves(at, r)
	case ctl.OpAnd:
		return claimsPath(l) && e.value(at, r) && e.proves(at, l) || claimsPath(r) && e.value(at, l) && e.proves(at, r)
	case ctl.EX:
		return at < e.last && e.proves(at+1, l)
	case ctl.EF:
		return e.until(at, ctl.True(), l)
	case ctl.EU:
		return e.until(at, l, r)
	case ctl.EG:
		return e.always(at, l)
	default:
		return e.until(at, l, r) || e.always(at, l)
	}
}

func (e evidence) until(at int, p, q ctl.Formula) bool {
	for ; !e.proves(at, q); at++ {
		if at == e.last || !e.value(at, p) {
			return false
		}
	}
	return true
}

func (e evidence) always(from int, p ctl.Formula) bool {
	for at := from; at <= e.last; at++ {
		if !e.value(at, p) {
			return false
		}
	}
	return e.loop >= from
}

// supports checks that the run proves a claim, and that its facts are true.
func (e evidence) supports(t *symbolic.Trace, claim ctl.Formula) error {
	if !e.proves(0, claim.PNF()) {
		return fmt.Errorf("the run does not show %v", claim)
	}
	for _, fact := range t.Facts {
		if e.value(fact.At, fact.Formula) != fact.Holds {
			return fmt.Errorf("%v is not %t at step %d", fact.Formula, fact.Holds, fact.At)
		}
	}
	return nil
}

// replay checks that a trace is a run of k in single steps, and fair if a lasso.
func replay(k *symbolic.Kripke, t *symbolic.Trace) error {
	if t == nil || len(t.States) != len(t.Steps)+1 || !t.States[0].SubsetOf(k.Initial()) {
		return errors.New("there is no trace from an initial state")
	}
	for i, s := range t.States {
		if s.IsEmpty() || s != s.Pick() {
			return fmt.Errorf("state %d is not one state", i)
		}
	}
	for i, step := range t.Steps {
		if step.IsEmpty() || !step.Minus(k.Steps(t.States[i], t.States[i+1])).IsEmpty() {
			return fmt.Errorf("step %d is no step of the model", i+1)
		}
	}
	if t.Loop < 0 {
		return nil
	}
	if t.Loop >= len(t.Steps) || t.States[t.Loop] != t.States[len(t.Steps)] {
		return errors.New("the loop does not close")
	}
	for i, condition := range k.Justice() {
		if !slices.ContainsFunc(t.Steps[t.Loop:], func(step symbolic.Relation) bool { return step.Minus(condition).IsEmpty() }) {
			return fmt.Errorf("the loop misses justice condition %d", i)
		}
	}
	return nil
}

// explicitRun returns a trace as indexes, if it is a fair run of the oracle's.
func explicitRun(m *oracle.Structure, k *symbolic.Kripke, t *symbolic.Trace) ([]int, error) {
	if err := replay(k, t); err != nil {
		return nil, err
	}
	var run []int
	for i, state := range t.States {
		run = append(run, bridge.Indexes(k.Space(), state)...)
		if i == 0 && !m.States[run[0]].Initial || i > 0 && !slices.Contains(m.States[run[i-1]].Successors, run[i]) {
			return nil, fmt.Errorf("%v is no run", run)
		}
	}
	for _, set := range m.Justice {
		if t.Loop >= 0 && !slices.ContainsFunc(run[t.Loop:], func(s int) bool { return slices.Contains(set, s) }) {
			return nil, fmt.Errorf("the loop of %v misses %v", run, set)
		}
	}
	return run, nil
}

func explicitEvidence(m *oracle.Structure, run []int, loop int) evidence {
	fair := m.Fair()
	return evidence{len(run) - 1, loop, func(at int, f ctl.Formula) bool { return fair[run[at]] && m.Sat(f)[run[at]] }}
}

// hidesPath reports whether unrolling f would bring its operand's E to the top,
// though f itself is an A, which a trace only states; or would leave no E at all.
func hidesPath(f ctl.Formula) bool {
	from, to := f.Bounds()
	nested := !f.Left().IsZero() && !f.Left().Propositional() || !f.Right().IsZero() && !f.Right().Propositional()
	return f.Op().Bounded() && (to == 0 || nested && (from == 0 || f.Op().Arity() == 2))
}

func TestTracesProveTheirClaims(t *testing.T) {
	var counterexamples, witnesses, lassos int
	for seed := range *structures {
		r := oracle.Rand(seed)
		m, style := bridge.Random(r)
		k := bridge.Encode(m, style)
		for range 4 {
			f := randomFormula(r)
			if slices.ContainsFunc(f.Subformulas(), hidesPath) {
				continue
			}
			spec := bridge.Spec(symbolic.CTL, f)
			trace, other, claim, count := k.Counterexample(spec), k.Witness(spec), ctl.Not(f), &counterexamples
			if m.Holds(f) {
				trace, other, claim, count = other, trace, f, &witnesses
			}
			if other != nil {
				t.Fatalf("seed %d: %v has a trace against its verdict", seed, f)
			}
			if trace == nil && claim == f && (!claimsPath(f.PNF()) || !k.Initial().Meets(k.Live())) {
				continue
			}
			run, err := explicitRun(m, k, trace)
			if err == nil {
				err = explicitEvidence(m, run, trace.Loop).supports(trace, claim)
			}
			if err != nil {
				t.Fatalf("seed %d: %v: run %v: %v", seed, f, run, err)
			}
			if *count++; trace.Loop >= 0 {
				lassos++
			}
		}
	}
	if min(counterexamples, witnesses, lassos) < *structures/10 {
		t.Errorf("only %d counterexamples, %d witnesses and %d lassos", counterexamples, witnesses, lassos)
	}
}

// shorterProof looks among all the paths that extend run, up to a length.
func shorterProof(m *oracle.Structure, run []int, steps int, claim ctl.Formula) []int {
	if steps < 0 {
		return nil
	}
	if explicitEvidence(m, run, -1).proves(0, claim) {
		return run
	}
	for _, next := range m.States[run[len(run)-1]].Successors {
		if found := shorterProof(m, append(slices.Clip(run), next), steps-1, claim); found != nil {
			return found
		}
	}
	return nil
}

func TestSafetyCounterexamplesAreShortest(t *testing.T) {
	longest := 0
	for _, text := range []string{
		"AG (p | q)", "AG (p -> AX q)", "AG (p -> AG (p | q))", "AG (p | q) & AG (q -> AX AX p)",
		"A[p | q W !p & q]", "!E[p U q & EF (!p & !q)]", "ABG 2..4 (p | q)",
	} {
		f, err := ctl.Parse(text, nil)
		if err != nil {
			t.Fatal(err)
		}
		for seed := range *structures / 5 {
			m, style := bridge.Random(oracle.Rand(seed))
			trace := bridge.Encode(m, style).Counterexample(bridge.Spec(symbolic.CTL, f))
			for s, state := range m.States {
				if trace == nil || !state.Initial {
					continue
				}
				longest = max(longest, len(trace.Steps))
				if run := shorterProof(m, []int{s}, len(trace.Steps)-1, ctl.Not(f).PNF()); run != nil || trace.Loop >= 0 {
					t.Fatalf("seed %d: %s: %d steps, but %v is enough", seed, text, len(trace.Steps), run)
				}
			}
		}
	}
	if longest < 4 {
		t.Errorf("the longest counterexample had only %d steps", longest)
	}
}

// depthOf returns the fewest steps from an initial state to a bad one, or -1.
func depthOf(m *oracle.Structure, bad func(s int) bool) int {
	var layer []int
	for s, state := range m.States {
		if state.Initial {
			layer = append(layer, s)
		}
	}
	for depth := range len(m.States) {
		if slices.ContainsFunc(layer, bad) {
			return depth
		}
		for _, s := range layer {
			layer = append(layer, m.States[s].Successors...)
		}
		slices.Sort(layer)
		layer = slices.Compact(layer)
	}
	return -1
}

func TestInvariantsAndDeadlocksGetShortestPaths(t *testing.T) {
	found := map[symbolic.SpecKind]int{}
	for seed := range *structures {
		r := oracle.Rand(seed)
		m, style := bridge.Random(r)
		k, f := bridge.Encode(m, style), ctl.Or(oracle.RandomLiteral(r, "p"), oracle.RandomLiteral(r, "q"))
		good := m.Sat(f)
		for _, c := range []struct {
			spec symbolic.Spec
			bad  func(s int) bool
		}{
			{bridge.Spec(symbolic.Invar, f), func(s int) bool { return !good[s] }},
			{symbolic.Spec{Kind: symbolic.DeadlockFree}, func(s int) bool { return len(m.States[s].Successors) == 0 }},
		} {
			trace, depth := k.Counterexample(c.spec), depthOf(m, c.bad)
			if trace == nil && depth < 0 {
				continue
			}
			if run, err := explicitRun(m, k, trace); err != nil || len(run) != depth+1 || !c.bad(run[depth]) {
				t.Fatalf("seed %d: %s: run %v, want %d steps: %v", seed, c.spec.Kind, run, depth, err)
			}
			found[c.spec.Kind]++
		}
	}
	if len(found) != 2 {
		t.Errorf("violations by kind: %v", found)
	}
}
