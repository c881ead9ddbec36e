package amr_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/nusmv"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/oracle"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

// withLTL returns a seeded problem, on JSON or SMV, with an LTL formula as its target,
// or else as one more spec to keep.
func withLTL(t *testing.T, seed int, target bool) trial {
	c := randomTrial(seed, 4)
	if seed%2 == 0 {
		c = smvTrial(seed)
	}
	r := oracle.Rand(-seed)
	for range 20 {
		f := oracle.RandomLTL(r, 2+r.IntN(2), "p", "q")
		if !f.Linear() {
			continue
		}
		model, _, err := symbolic.Selection{LTL: []string{f.String()}}.Apply(t.Context(), c.read(t, c.text))
		if err != nil {
			t.Fatal(err)
		}
		switch holds := model.Kripke().Holds(model.Specs()[len(model.Specs())-1]); {
		case target && !holds:
			c.options.Only, c.options.LTL, c.rules.Specs[0] = nil, []string{f.String()}, f
			return c
		case !target && holds:
			c.options.KeepLTL, c.rules.Specs = []string{f.String()}, append(c.rules.Specs, f)
			return c
		}
	}
	return c
}

func TestRandomLTLTargets(t *testing.T) {
	outcomes, missed := map[amr.Status]int{}, 0
	for seed := range 30 * *scale {
		c := withLTL(t, seed, true)
		a := c.ask(t, amr.Best)
		outcomes[a.Status]++
		if a.Fix != nil && seed%2 == 0 && nusmv.Installed() && !strings.Contains(c.text, " W ") {
			out, err := nusmv.Run(t, a.Fix.Text, "", "-dcx", "-is")
			if err != nil || c.options.LTL != nil && !strings.Contains(out, "is true") || strings.Contains(out, "is false") {
				t.Errorf("%v\nbecame\n%s\nof which NuSMV says\n%s", c, a.Fix.Text, out)
			}
		}
		if rules := c.rules; len(c.m.States) <= 3 {
			rules.NewStates *= seed % 2 // the oracle's new states have free labels, which valuations do not
			if repaired, cost := oracle.Minimal(c.m, rules, 3); repaired != nil {
				if c.checkClaims(t, a, cost); a.Fix == nil {
					missed++
					t.Logf("no repair was found, but one costs %d\n%v", cost, c)
				}
			}
		}
	}
	t.Log(outcomes)
	if 50*missed > outcomes[amr.Repaired] || outcomes[amr.Impossible] == 0 {
		t.Errorf("got %v, and missed %d small repairs; want some proofs, and at most 2%% missed", outcomes, missed)
	}
}

func TestEveryStrategyKeepsRandomLTL(t *testing.T) {
	var s score
	for seed := range 40 * *scale {
		c := withLTL(t, seed, false)
		if exact := c.compare(t, &s); len(c.m.States) <= 3 && c.rules.NewStates == 0 {
			c.checkExhaustively(t, exact)
		}
	}
	s.check(t)
}

const sink = `VAR s : {idle, busy, down};
	ASSIGN init(s) := idle; next(s) := case s = idle : {busy, down}; s = busy : idle; TRUE : down; esac;
	SPEC AG EF s = idle `

func TestLTLSpecsAreKept(t *testing.T) {
	for _, spec := range []string{
		"LTLSPEC G (s = down -> X s != idle)",
		"LTLSPEC G (s = idle -> Z s != down)",
		"LTLSPEC G (s = down -> next(s) != idle)",
		"COMPASSION (s = idle, s = busy) LTLSPEC G (s = down -> X s != idle)",
	} {
		for _, strategy := range []amr.Strategy{amr.Best, amr.Paper, amr.Exact} {
			f := fix(t, sink+spec, amr.Options{Strategy: strategy, Allow: amr.Allow{Add: true, Remove: strategy == amr.Paper}})
			if !slices.Equal(f.Holds, []bool{true, true}) || strategy != amr.Paper && !strings.Contains(f.Rules[0].Text, "s = busy") {
				t.Errorf("%s by %s: verdicts %v after %+v", spec, strategy, f.Holds, f.Rules)
			}
		}
	}
}

func TestTheCrossingKeepsItsLTLSpec(t *testing.T) {
	result := repair(t, "pedestrians.smv", amr.Options{Only: []string{"safe"}})
	if last := len(result.Specs) - 1; result.Specs[last].Kind != symbolic.LTL || !result.Specs[last].Kept || !result.Fix.Holds[last] {
		t.Errorf("got %+v, with the verdicts %v", result.Specs[last], result.Fix.Holds)
	}
}

func TestSkippedLTLIsNotKept(t *testing.T) {
	model, err := smv.Read(t.Context(), "m.smv", []byte("MODULE main "+sink+"LTLSPEC G (s = down -> G s = down)"), smv.Options{SkipLTL: true})
	if err != nil {
		t.Fatal(err)
	}
	result, err := amr.Repair(t.Context(), model, amr.Options{})
	if err != nil || result.Fix == nil || !result.Specs[1].Skipped() || result.Fix.ReachableDistance.Int64() != 1 ||
		!strings.Contains(strings.Join(result.Fix.Warnings, ""), "LTL specs are unchecked") {
		t.Errorf("got %+v, %v; want one new transition, and a warning", result, err)
	}
}

func TestCompassionIsNotDefeated(t *testing.T) {
	// Cutting the way to 2 would leave no fair path, and make the spec true.
	const model = "VAR x : 0..2; ASSIGN init(x) := 0; next(x) := x = 0 ? {1, 2} : 0; COMPASSION (x = 0, x = 2) LTLSPEC G x != 2"
	if result := repair(t, model, amr.Options{Only: []string{"1"}, Allow: removeOnly}); result.Status != amr.Impossible {
		t.Errorf("%s, want impossible", result.Status)
	}
}

func TestSomeSpecsNeedMemory(t *testing.T) {
	const model = "VAR a : boolean; ASSIGN init(a) := FALSE; LTLSPEC X !a & F G a"
	if f := fix(t, model, amr.Options{}); !f.Holds[0] || f.States.Int64() != 3 {
		t.Errorf("%d states after\n%s", f.States, f.Text)
	}
	if result := repair(t, model, amr.Options{Only: []string{"1"}, Allow: amr.Allow{Add: true, Remove: true}}); result.Fix != nil {
		t.Errorf("repaired without a new state:\n%s", result.Fix.Text)
	}
}

func TestLTLRefusalsHaveAProof(t *testing.T) {
	const model = "VAR e : boolean; x : boolean; ASSIGN init(x) := FALSE; next(x) := x; "
	for _, c := range []struct {
		specs   string
		options amr.Options
		want    string
	}{
		{"LTLSPEC F G x & G F !x", amr.Options{}, "is unsatisfiable"},
		{"LTLSPEC F (x & H x)", amr.Options{}, "no edits of the allowed kinds"},
		{"LTLSPEC x U X e & x", amr.Options{}, "in an initial state's own labels"},
		{"LTLSPEC F G x", amr.Options{Allow: removeOnly}, "no edits of the allowed kinds"},
		{"LTLSPEC F G e | F G !e", amr.Options{Allow: amr.Allow{Add: true}}, "none of its steps may be removed"},
		{"LTLSPEC F G e", amr.Options{Protect: []string{"next(e) != e"}}, "the environment can force"},
		{"LTLSPEC F G x LTLSPEC F G !x", amr.Options{}, "contradicts the kept spec F G !x"},
		{"LTLSPEC F G x SPEC AG !x", amr.Options{}, "contradicts the kept spec AG !x"},
		{"LTLSPEC F (e & X x)", amr.Options{Env: []string{"e"}}, "the environment can force"},
	} {
		c.options.Only = []string{"1"}
		if result := repair(t, model+c.specs, c.options); result.Status != amr.Impossible || !strings.Contains(result.Reason, c.want) {
			t.Errorf("%s: %s, %s; want %q", c.specs, result.Status, result.Reason, c.want)
		}
	}
}

func TestDefaultTargetsFallBack(t *testing.T) {
	for _, c := range []struct {
		spec     string
		strategy amr.Strategy
		targeted bool
	}{
		{"F G s != down", amr.Best, true},
		{"F G s != down", amr.Paper, false},
		{"F G s != down", amr.Exact, false},
		{"G F s != down", amr.Exact, true},
		{"G s = busy", amr.Best, false},
	} {
		result := repair(t, sink+"LTLSPEC "+c.spec, amr.Options{Strategy: c.strategy})
		if result.Status != amr.Repaired || result.Specs[1].Target != c.targeted || c.targeted != (len(result.Warnings) == 0) {
			t.Errorf("%s by %s: %s, with %+v and %q", c.spec, c.strategy, result.Status, result.Specs[1], result.Warnings)
		}
	}
	for want, options := range map[error]amr.Options{
		amr.ErrNoTwin:   {Strategy: amr.Paper, Only: []string{"1"}},
		amr.ErrNoTarget: {},
	} {
		if _, err := amr.Repair(t.Context(), load(t, "VAR a : boolean; LTLSPEC a & F G a LTLSPEC G TRUE"), options); !errors.Is(err, want) {
			t.Errorf("%+v: %v, want %v", options, err, want)
		}
	}
}
