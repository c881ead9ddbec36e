package kripke_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/internal/testsupport/oracle"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/kripke"
)

const door = `{
  "states": {"shut": [], "ajar": ["open"], "stuck": ["open"]},
  "initial": ["shut"],
  "transitions": {
    "shut": ["shut", "ajar"],
    "ajar": ["shut", "stuck"],
    "stuck": ["stuck"]
  },
  "specs": ["AG EF !open"]
}`

func read(t testing.TB, text string) symbolic.Model {
	t.Helper()
	m, err := kripke.Read(t.Context(), "m.json", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestErrors(t *testing.T) {
	for _, c := range []struct{ old, new, position, want string }{
		{door, "", "1:1", "the file ends"},
		{door, strings.Repeat("[", 1e6), "1:1", "expected an object"},
		{`"specs"`, `"spec"`, "9:3", `did you mean "specs"?`},
		{`"specs"`, `"initial"`, "9:3", "on line 3 already"},
		{`"stuck": ["stuck"]`, `"ajar": ["stuck"]`, "7:5", `duplicate key "ajar"`},
		{`["stuck"]`, `["stuck"],`, "7:23", "trailing comma"},
		{`["shut", "ajar"],`, `["shut", "ajar"]`, "5:29", "missing comma"},
		{`["stuck"]`, `["stuk"]`, "7:15", `did you mean "stuck"?`},
		{`["stuck"]`, `[]`, "7:5", `"stuck" has no successor`},
		{",\n    \"stuck\": [\"stuck\"]", "", "2:44", `"stuck" has no successor`},
		{`["stuck"]`, `[2]`, "7:15", "double quotes"},
		{`["stuck"]`, `["stuck]`, "7:15", "not closed"},
		{`["stuck"]`, `["\q"]`, "7:15", "bad escape"},
		{`["shut"],`, `[],`, "3:14", "no initial state"},
		{`["shut"],`, `"shut",`, "3:14", "a list of states"},
		{`"initial": ["shut"],`, `// none`, "3:3", "no comments"},
		{`"initial": ["shut"],`, ``, "1:1", `has no "initial"`},
		{`"initial"`, `"propositions": ["Open"], "initial"`, "2:35", `unknown proposition "open"`},
		{`!open`, `!opn`, "9:21", "did you mean open?"},
		{"]\n}", "]\n}}", "10:2", "the end of the file"},
	} {
		_, err := kripke.Read(t.Context(), "m.json", []byte(strings.Replace(door, c.old, c.new, 1)))
		if err == nil || !strings.HasPrefix(err.Error(), "m.json:"+c.position+":") || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %.20s: got %v, want %s and %q", c.new, err, c.position, c.want)
		}
	}
}

func TestTextFromSlides(t *testing.T) {
	pasted := strings.NewReplacer(`["`, "[“", `"]`, "”]", `", "`, "”,\u00a0“").Replace(door)
	a, b, err := kripke.ReadPair(t.Context(), "a", []byte(door), "b", []byte(pasted))
	if err != nil || symbolic.Distance(a.Kripke(), b.Kripke()).Sign() != 0 || a.Specs()[0] != b.Specs()[0] {
		t.Errorf("misread, or %v:\n%s", err, pasted)
	}
}

func TestReadPairAgreesWithTheOracle(t *testing.T) {
	rng := oracle.Rand(1)
	for range 200 {
		x, y := oracle.RandomStructure(rng, 2+rng.IntN(20), "p", "q"), oracle.RandomStructure(rng, 2+rng.IntN(20), "r", "p")
		a, b, err := kripke.ReadPair(t.Context(), "a", []byte(x.JSON()), "b", []byte(y.JSON()))
		if err != nil {
			t.Fatal(err)
		}
		if got, want := symbolic.Distance(a.Kripke(), b.Kripke()).Int64(), oracle.Distance(x, y); got != int64(want) {
			t.Fatalf("distance %d, want %d, between\n%s%s", got, want, x.JSON(), y.JSON())
		}
	}
}

func TestSteps(t *testing.T) {
	m := read(t, door)
	all := m.Kripke().Transitions(m.Kripke().States())
	for expression, want := range map[string]string{
		"ajar->stuck": "1", " shut –> ajar ": "1", "*->shut": "2", "ajar->*": "2",
		"open & next(!open)": "1", "open -> next(open)": "4", "open xor next(open)": "2",
		"shut->stuck": "the successors of shut are shut, ajar", "shut->ajr": `did you mean "ajar"?`,
		"shutt->ajar": `did you mean "shut"?`, "shut->new1": `unknown state "new1"`, "next(opn)": "did you mean open?",
	} {
		steps, err := m.Steps(t.Context(), expression)
		got := fmt.Sprint(err)
		if err == nil {
			got = steps.And(all).Count().String()
		}
		if got != want && (len(want) == 1 || !strings.Contains(got, want)) {
			t.Errorf("%s: got %s, want %s", expression, got, want)
		}
	}
}

func TestDescribe(t *testing.T) {
	m := read(t, door)
	k := m.Kripke()
	for want, set := range map[string]symbolic.States{"!open": k.Initial(), "{shut, ajar}": k.Post(k.Initial()), "TRUE": k.States()} {
		if got := m.Describe(set, k.States()); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte(door))
	f.Add([]byte(`{"propositions":["a b"],"states":{"\u00e9":["a b"]},"initial":["é"],"transitions":{“é”:["é"]},"specs":["EX \"a b\""]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := kripke.Read(t.Context(), "m.json", data)
		if err != nil {
			return
		}
		k := m.Kripke()
		write(t, m, k.AddSteps(k.States().Times(k.Initial())))
	})
}

func BenchmarkRead(b *testing.B) {
	for _, n := range []int{1e4, 1e5} {
		rng, s := oracle.Rand(1), kripke.Structure{States: make([]kripke.State, n)}
		for i := range s.States {
			s.States[i] = kripke.State{Name: fmt.Sprint("s", i), Initial: i == 0, Labels: []string{"p"}[:rng.IntN(2)]}
			for range 5 {
				s.States[i].Successors = append(s.States[i].Successors, fmt.Sprint("s", rng.IntN(n)))
			}
		}
		text := string(s.JSON())
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				read(b, text)
			}
		})
	}
}
