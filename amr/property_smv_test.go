package amr_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/nusmv"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/oracle"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

// smvText spells m as a variable s with one value to spare. Its transitions are
// nondeterministic assignments, or picked by an input, or constraints.
func smvText(m *oracle.Structure, specs []string, style int) string {
	set := func(states []int) string {
		var names []string
		for _, s := range states {
			names = append(names, m.States[s].Name)
		}
		return "{" + strings.Join(names, ", ") + "}"
	}
	where := func(test func(oracle.State) bool) string {
		names := []string{"FALSE"}
		for _, s := range m.States {
			if test(s) {
				names = append(names, "s = "+s.Name)
			}
		}
		return strings.Join(names, " | ")
	}
	text := fmt.Sprintf("MODULE main\nVAR s : {%s, spare};\nINIT %s\n",
		strings.Join(m.Names(m.Reachable()), ", "), where(func(s oracle.State) bool { return s.Initial }))
	for _, p := range m.Propositions {
		text += fmt.Sprintf("DEFINE %s := %s;\n", p, where(func(s oracle.State) bool { return slices.Contains(s.Labels, p) }))
	}
	var cases, picked, constraints string
	for _, s := range m.States {
		cases += fmt.Sprintf("  s = %s : %s;\n", s.Name, set(s.Successors))
		constraints += fmt.Sprintf("TRANS s = %s -> next(s) in %s\n", s.Name, set(s.Successors))
		for i, t := range s.Successors {
			picked += fmt.Sprintf("  s = %s & pick mod %d = %d : %s;\n", s.Name, len(s.Successors), i, m.States[t].Name)
		}
	}
	const assign = "ASSIGN next(s) := case\n%s  TRUE : s;\nesac;\n"
	text += []string{fmt.Sprintf(assign, cases), "IVAR pick : 0..2;\n" + fmt.Sprintf(assign, picked), constraints}[style]
	for _, states := range m.Justice {
		text += "FAIRNESS s in " + set(states) + "\n"
	}
	return text + "SPEC " + strings.Join(specs, "\nSPEC ") + "\n"
}

// explicitly returns m with the part that k reaches written over it.
func explicitly(m *oracle.Structure, k *symbolic.Kripke) *oracle.Structure {
	repaired := m.Clone()
	each := func(states symbolic.States, visit func(s symbolic.States, index int)) {
		for ; !states.IsEmpty(); states = states.Minus(states.Pick()) {
			var values []string
			for _, a := range states.Valuation() {
				values = append(values, a.Value)
			}
			name := strings.Join(values, " ")
			if repaired.Index(name) < 0 {
				// A new state is as fair as the one whose value of s it has.
				for j, members := range repaired.Justice {
					if slices.Contains(members, m.Index(values[0])) {
						repaired.Justice[j] = append(members, len(repaired.States))
					}
				}
				repaired.States = append(repaired.States, oracle.State{Name: name})
			}
			visit(states.Pick(), repaired.Index(name))
		}
	}
	each(k.Reachable(), func(s symbolic.States, i int) {
		state := repaired.States[i]
		state.Initial, state.Successors = s.Meets(k.Initial()), nil
		each(k.Post(s), func(_ symbolic.States, t int) { state.Successors = append(state.Successors, t) })
		for _, p := range m.Propositions {
			if k.Label(p).IsZero() { // no spec has it
				continue
			}
			if state.Labels = slices.DeleteFunc(state.Labels, func(q string) bool { return q == p }); s.Meets(k.Label(p)) {
				state.Labels = append(state.Labels, p)
			}
		}
		repaired.States[i] = state
	})
	return repaired
}

func smvTrial(seed int) trial {
	r := oracle.Rand(seed)
	m := oracle.RandomStructure(r, 2+r.IntN(6), "p", "q").ReachablePart()
	if m.Justice = oracle.RandomJustice(r, len(m.States), r.IntN(3)); !m.Fair()[0] {
		m.Justice = nil
	}
	rules := oracle.RandomRules(r, m, 1+r.IntN(3))
	c, specs := newTrial(seed, m, rules)
	c.text = smvText(m, specs, seed%3)
	for _, pair := range rules.Protected {
		c.options.Protect = append(c.options.Protect,
			fmt.Sprintf("s = %s & next(s) = %s", m.States[pair[0]].Name, m.States[pair[1]].Name))
	}
	c.read = func(t testing.TB, text string) symbolic.Model {
		model, err := smv.Read(t.Context(), "m.smv", []byte(text), smv.Options{})
		if err != nil {
			t.Fatalf("%v\n%v", err, c)
		}
		return model
	}
	c.decode = func(_ *testing.T, fix *amr.Fix) *oracle.Structure { return explicitly(m, fix.Kripke) }
	return c
}

func TestRandomFairSMVModels(t *testing.T) {
	var s score
	for seed := range 100 * *scale {
		c := smvTrial(seed)
		exact := c.compare(t, &s)
		// The oracle's new states have free labels, which valuations do not.
		if len(c.m.States) <= 4 && c.rules.NewStates == 0 {
			c.checkExhaustively(t, exact)
		}
	}
	s.check(t)
}

func TestNuSMVConfirmsRandomRepairs(t *testing.T) {
	confirmed := 0
	for seed := range 60 * *scale {
		c := smvTrial(seed)
		if strings.Contains(c.text, " W ") { // NuSMV has no weak until
			continue
		}
		fix := c.ask(t, []amr.Strategy{amr.Exact, amr.Best}[seed%2]).Fix
		if fix == nil {
			continue
		}
		if out := nusmv.Check(t, fix.Text); !strings.Contains(out, "is true") || strings.Contains(out, "is false") {
			t.Errorf("%v\nbecame\n%s\nof which NuSMV says\n%s", c, fix.Text, out)
		}
		confirmed++
	}
	if confirmed < 10 {
		t.Errorf("only %d repairs were put to NuSMV", confirmed)
	}
}
