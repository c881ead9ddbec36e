package amr_test

import (
	"flag"
	"fmt"
	"slices"
	"testing"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/oracle"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/kripke"
)

var scale = flag.Int("scale", 1, "run this many times as many seeded cases")

// A trial is a seeded problem, in the oracle's terms and as a user would pose it.
type trial struct {
	seed    int
	m       *oracle.Structure
	rules   oracle.Rules
	text    string
	options amr.Options
	read    func(testing.TB, string) symbolic.Model
	// decode returns the structure that a repair stands for.
	decode func(*testing.T, *amr.Fix) *oracle.Structure
}

func (c trial) String() string {
	return fmt.Sprintf("seed %d, %+v\n%s", c.seed, c.options, c.text)
}

// newTrial poses the rules: the first spec is the target, and the rest are kept.
func newTrial(seed int, m *oracle.Structure, rules oracle.Rules) (c trial, specs []string) {
	for _, f := range rules.Specs {
		specs = append(specs, f.String())
	}
	c = trial{seed: seed, m: m, rules: rules, options: amr.Options{
		Only:      []string{"1"},
		Allow:     amr.Allow{Add: rules.Add, Remove: rules.Remove, Relabel: rules.Relabel, States: rules.NewStates > 0},
		Objective: amr.Edits,
	}}
	if rules.Reachable {
		c.options.Objective = amr.Reachable
	}
	return c, specs
}

func jsonTrial(seed int, m *oracle.Structure, rules oracle.Rules) trial {
	c, specs := newTrial(seed, m, rules)
	c.text = m.JSON(specs...)
	for _, pair := range rules.Protected {
		c.options.Protect = append(c.options.Protect, m.States[pair[0]].Name+"->"+m.States[pair[1]].Name)
	}
	c.read = func(t testing.TB, text string) symbolic.Model {
		model, err := kripke.Read(t.Context(), "m.json", []byte(text))
		if err != nil {
			t.Fatalf("%v\n%v", err, c)
		}
		return model
	}
	c.decode = func(t *testing.T, fix *amr.Fix) *oracle.Structure {
		repaired, _, err := oracle.FromJSON(fix.Text)
		if err != nil {
			t.Fatalf("%v\n%v", err, c)
		}
		return repaired
	}
	return c
}

func randomTrial(seed, maxStates int) trial {
	r := oracle.Rand(seed)
	m := oracle.RandomStructure(r, 2+r.IntN(maxStates-1), "p", "q")
	return jsonTrial(seed, m, oracle.RandomRules(r, m, 1+r.IntN(3)))
}

// An answer is a result whose repairs the oracle has checked.
type answer struct {
	*amr.Result
	repairs []*oracle.Structure
	costs   []int
}

func (c trial) ask(t *testing.T, strategy amr.Strategy) answer {
	t.Helper()
	c.options.Strategy = strategy
	result, err := amr.Repair(t.Context(), c.read(t, c.text), c.options)
	if err != nil {
		t.Fatalf("%v\n%v", err, c)
	}
	a := answer{Result: result}
	if repaired := result.Status == amr.Repaired; repaired != (result.Fix != nil) || repaired == (result.Reason != "") {
		t.Fatalf("status %s with the reason %q\n%v", result.Status, result.Reason, c)
	}
	for _, fix := range result.Alternatives {
		repaired := c.decode(t, fix)
		if fault := c.fault(repaired, fix); fault != "" {
			t.Fatalf("%s\n%v\nbecame\n%s", fault, c, fix.Text)
		}
		a.repairs, a.costs = append(a.repairs, repaired), append(a.costs, c.rules.Cost(c.m, repaired))
	}
	return a
}

// fault says why a structure is not the repair that fix reports, or is "".
func (c trial) fault(repaired *oracle.Structure, fix *amr.Fix) string {
	d, allow := oracle.Compare(c.m, repaired), c.options.Allow
	initial := func(m *oracle.Structure) (names []string) {
		for _, s := range m.States {
			if s.Initial {
				names = append(names, s.Name)
			}
		}
		return names
	}
	lost := func(pair [2]int) bool {
		return !repaired.HasTransition(c.m.States[pair[0]].Name, c.m.States[pair[1]].Name)
	}
	for _, name := range repaired.Names(repaired.Reachable()) {
		if s := c.m.Index(name); !repaired.Fair()[repaired.Index(name)] && (s < 0 || c.m.Fair()[s]) {
			return name + " has no fair path"
		}
	}
	switch {
	case !repaired.Total():
		return "a state has no successor"
	case !repaired.Holds(c.rules.Specs...):
		return "a spec fails"
	case !slices.Equal(initial(c.m), initial(repaired)):
		return "the initial states changed"
	case !allow.Add && d.TransitionsAdded > 0, !allow.Remove && d.TransitionsRemoved > 0,
		!allow.Relabel && d.Relabelled > 0, !allow.States && d.StatesAdded+d.StatesRemoved > 0:
		return fmt.Sprintf("the edits %+v are not allowed", d)
	case slices.ContainsFunc(c.rules.Protected, lost):
		return "a protected transition is gone"
	case fix.Distance.Int64() != int64(oracle.Distance(c.m, repaired)):
		return fmt.Sprintf("the distance is not %d", fix.Distance)
	case fix.ReachableDistance.Int64() != int64(oracle.ReachableDistance(c.m, repaired)):
		return fmt.Sprintf("the reachable distance is not %d", fix.ReachableDistance)
	case fix.States.Int64() != int64(repaired.Reachable().Count()):
		return fmt.Sprintf("the reachable states are not %d", fix.States)
	}
	return ""
}

// checkClaims fails if a repair of the given cost contradicts what a says is proved.
func (c trial) checkClaims(t *testing.T, a answer, cost int) {
	t.Helper()
	switch {
	case a.Status == amr.Impossible:
		t.Errorf("%s says impossible (%s), but a repair costs %d\n%v", a.Strategy, a.Reason, cost, c)
	case a.LowerBound.Int64() > int64(cost):
		t.Errorf("%s gives the lower bound %d, but a repair costs %d\n%v", a.Strategy, a.LowerBound, cost, c)
	case a.Fix != nil && a.Fix.Optimal && a.costs[0] > cost:
		t.Errorf("%s calls %d optimal, but a repair costs %d\n%v", a.Strategy, a.costs[0], cost, c)
	}
}

// A score counts how best did on the problems that exact could repair.
type score struct{ possible, repaired, minimal int }

// compare runs the three strategies, and checks each against the others.
func (c trial) compare(t *testing.T, s *score) (exact answer) {
	t.Helper()
	paper, best, exact := c.ask(t, amr.Paper), c.ask(t, amr.Best), c.ask(t, amr.Exact)
	for _, cost := range slices.Concat(paper.costs, best.costs, exact.costs) {
		for _, a := range []answer{paper, best, exact} {
			c.checkClaims(t, a, cost)
		}
	}
	for _, pair := range [][2]answer{{best, paper}, {exact, best}} {
		if a, b := pair[0], pair[1]; b.Fix != nil && (a.Fix == nil || a.costs[0] > b.costs[0]) {
			t.Errorf("%s costs %v (%s), but %s %v\n%v", a.Strategy, a.costs, a.Reason, b.Strategy, b.costs, c)
		}
	}
	if exact.Fix == nil {
		return exact
	}
	if s.possible++; best.Fix != nil {
		s.repaired++
	}
	if slices.Equal(best.costs, exact.costs) {
		s.minimal++
	} else if *scale > 1 {
		t.Logf("best costs %v, exact %v by %+v\n%v", best.costs, exact.costs, oracle.Compare(c.m, exact.repairs[0]), c)
	}
	return exact
}

func (s score) check(t *testing.T) {
	t.Helper()
	t.Logf("of %d problems with a repair, best repairs %d, and %d minimally", s.possible, s.repaired, s.minimal)
	if s.possible == 0 || 100*s.repaired < 99*s.possible || 100*s.minimal < 90*s.possible {
		t.Error("best should repair 99%, and 90% minimally")
	}
}

// checkExhaustively compares exact's answer with the oracle's, where that is quick.
func (c trial) checkExhaustively(t *testing.T, exact answer) {
	t.Helper()
	limit, rules := 3, c.rules
	if !rules.Add {
		limit = 100
	}
	if exact.Fix != nil {
		limit = min(exact.costs[0], limit+2)
	}
	rules.NewStates *= 2
	repaired, cost := oracle.Minimal(c.m, rules, limit)
	switch {
	case repaired != nil && (exact.Fix == nil || exact.costs[0] != cost || !exact.Fix.Optimal):
		t.Errorf("exact is %s at %v, but the minimum is %d\n%v", exact.Status, exact.costs, cost, c)
	case repaired == nil && exact.Fix != nil && exact.costs[0] <= limit:
		t.Errorf("exact costs %v, but the oracle finds no repair\n%v", exact.costs, c)
	case exact.Status == amr.NotFound && (!rules.Add || rules.NewStates == 0):
		t.Errorf("exact neither repairs nor refutes: %s\n%v", exact.Reason, c)
	}
}

// With -scale 10 -v, this also lists the cases in which best misses the minimum.
func TestRandomStructures(t *testing.T) {
	var s score
	for seed := range 300 * *scale {
		c := randomTrial(seed, []int{4, 12}[seed%2])
		if exact := c.compare(t, &s); len(c.m.States) <= 4 {
			c.checkExhaustively(t, exact)
		}
	}
	s.check(t)
}

func TestSingleOperatorsAreAlwaysRepaired(t *testing.T) {
	operators := []ctl.Op{ctl.AX, ctl.EX, ctl.AF, ctl.EF, ctl.AG, ctl.EG, ctl.AU, ctl.EU, ctl.AW, ctl.EW}
	for seed := range 500 * *scale {
		r := oracle.Rand(seed)
		single := func() ctl.Formula {
			op, literal := operators[r.IntN(len(operators))], oracle.RandomLiteral(r, "p", "q")
			if op.Arity() == 1 {
				return ctl.Unary(op, literal)
			}
			return ctl.Binary(op, oracle.RandomLiteral(r, "p", "q"), literal)
		}
		m, f := oracle.RandomStructure(r, 2+r.IntN(11), "p", "q"), single()
		if seed%2 == 0 {
			f = ctl.Or(f, single())
		}
		if m.Holds(f) {
			continue
		}
		c := jsonTrial(seed, m, oracle.Rules{Specs: []ctl.Formula{f}, Add: true, Remove: true, Relabel: true, NewStates: 1})
		for _, strategy := range []amr.Strategy{amr.Paper, amr.Best} {
			if a := c.ask(t, strategy); a.Status != amr.Repaired {
				t.Errorf("%s: %s, %s\n%v", strategy, a.Status, a.Reason, c)
			}
		}
	}
}

// editsOf lists the edits that turn a into b, in words.
func editsOf(a, b *oracle.Structure) (edits []string) {
	for _, pair := range [][2]*oracle.Structure{{a, b}, {b, a}} {
		m, other := pair[0], pair[1]
		for _, s := range m.States {
			for _, t := range s.Successors {
				if to := m.States[t].Name; !other.HasTransition(s.Name, to) {
					edits = append(edits, s.Name+"->"+to)
				}
			}
			for _, p := range s.Labels {
				if t := other.Index(s.Name); t < 0 || !slices.Contains(other.States[t].Labels, p) {
					edits = append(edits, s.Name+":"+p)
				}
			}
		}
	}
	return edits
}

func TestAlternativesDifferAndAscend(t *testing.T) {
	several := 0
	for seed := range 30 * *scale {
		c := randomTrial(seed, 6)
		c.options.Alternatives, c.options.MaxNewStates = 3, 1
		for _, strategy := range []amr.Strategy{amr.Best, amr.Exact} {
			a := c.ask(t, strategy)
			if len(a.costs) > 3 || !slices.IsSorted(a.costs) {
				t.Errorf("%s lists the costs %v\n%v", strategy, a.costs, c)
			}
			for i := range a.repairs {
				for j := range a.repairs {
					some, all := editsOf(c.m, a.repairs[i]), editsOf(c.m, a.repairs[j])
					if i != j && !slices.ContainsFunc(some, func(e string) bool { return !slices.Contains(all, e) }) {
						t.Errorf("%s lists both %v and %v\n%v", strategy, some, all, c)
					}
				}
			}
			if last := len(a.repairs); last > 1 {
				several++
				picking := c
				picking.options.Pick = last
				if got, want := picking.ask(t, strategy).Fix.Text, a.Alternatives[last-1].Text; !slices.Equal(got, want) {
					t.Errorf("%s picks\n%s\nand not\n%s\n%v", strategy, got, want, c)
				}
			}
		}
	}
	if several < 10 {
		t.Errorf("only %d answers had alternatives", several)
	}
}
