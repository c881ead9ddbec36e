package kripke_test

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/internal/testsupport/oracle"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// write returns the patch for repaired, having checked that it reads back as that.
func write(t *testing.T, m symbolic.Model, repaired *symbolic.Kripke) *symbolic.Patch {
	t.Helper()
	patch, err := m.Write(t.Context(), repaired, func(*symbolic.Patch) error { return nil })
	if err != nil {
		t.Fatalf("%v, writing\n%s", err, m.Source())
	}
	if symbolic.Distance(repaired, patch.Kripke).Sign() != 0 {
		t.Fatalf("not the repaired structure:\n%s", patch.Text)
	}
	return patch
}

func TestWriteChangesOnlyWhatItMust(t *testing.T) {
	m, err := read(t, strings.ReplaceAll(door, "\n", "\r\n")).WithSpecs(t.Context(), "EF open", "AGEF !open")
	if err != nil {
		t.Fatal(err)
	}
	k := m.Kripke()
	shut, fresh := k.Initial(), k.Spare().Pick()
	ajar := k.Post(shut).Minus(shut)
	stuck := k.States().Minus(shut).Minus(ajar)
	patch := write(t, m, k.AddStates(fresh).Relabel(k.States(), "open", false).
		Rewire(shut.Loops(), stuck.Times(fresh).Or(fresh.Times(shut))))
	want := `{
  "states": {"shut": [], "ajar": [], "stuck": [], "new1": []},
  "initial": ["shut"],
  "transitions": {
    "shut": ["ajar"],
    "ajar": ["shut", "stuck"],
    "stuck": ["stuck", "new1"],
    "new1": ["shut"]
  },
  "specs": ["AG EF !open", "EF open"],
  "propositions": ["open"]
}`
	if string(patch.Text) != strings.ReplaceAll(want, "\n", "\r\n") {
		t.Errorf("got\n%s", patch.Text)
	}
	var rules []string
	for _, rule := range patch.Rules {
		rules = append(rules, rule.Text)
	}
	want = "add the state new1; make open false in ajar, stuck; remove the transition from shut to shut; " +
		"add the transition from stuck to new1; add the transition from new1 to shut"
	if got := strings.Join(rules, "; "); got != want {
		t.Errorf("got the rules %s", got)
	}
}

func TestRandomEditsInEveryLayout(t *testing.T) {
	rng := oracle.Rand(2)
	for i := range 300 {
		before := oracle.RandomStructure(rng, 2+rng.IntN(30), "p", "a b")
		var text bytes.Buffer
		layouts := []func([]byte) error{
			func(b []byte) error { _, err := text.Write(b); return err },
			func(b []byte) error { return json.Compact(&text, b) },
			func(b []byte) error { return json.Indent(&text, b, "", "\t") },
		}
		if err := layouts[i%3]([]byte(before.JSON())); err != nil {
			t.Fatal(err)
		}
		m := read(t, text.String())
		k := m.Kripke()
		some := func(of symbolic.States) symbolic.States {
			for rest := of; !rest.IsEmpty(); rest = rest.Minus(rest.Pick()) {
				if rng.IntN(3) > 0 {
					of = of.Minus(rest.Pick())
				}
			}
			return of
		}
		r := k.RemoveStates(some(k.States().Minus(k.Initial()))).AddStates(some(k.Spare()))
		r = r.Rewire(some(r.States()).Times(some(r.States())), some(r.States()).Times(some(r.States())))
		r = r.AddSteps(r.Blocked().Loops()).Relabel(some(r.States()), `"a b"`, i%2 == 0)
		after, _, err := oracle.FromJSON(write(t, m, r).Text)
		if err != nil || int64(oracle.Distance(before, after)) != symbolic.Distance(k, r).Int64() {
			t.Fatalf("case %d: the oracle reads another structure, or %v", i, err)
		}
	}
}
