package smv_test

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aymanbagabas/go-udiff"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

var update = flag.Bool("update", false, "rewrite the expected patches in testdata/patch")

// apply carries out lines such as "remove EXPRESSION" on a model.
func apply(t testing.TB, m symbolic.Model, script string) (symbolic.Model, *symbolic.Kripke) {
	k := m.Kripke()
	all := k.States().Or(k.Spare())
	for line := range strings.Lines(script) {
		verb, argument, _ := strings.Cut(strings.TrimSpace(line), " ")
		if verb == "spec" {
			extended, err := m.WithSpecs(t.Context(), argument)
			if err != nil {
				t.Fatal(err)
			}
			m, k = extended, extended.Kripke()
			continue
		}
		steps, err := m.Steps(t.Context(), argument)
		if err != nil {
			t.Fatal(err)
		}
		undeclared := k.Space().Variables()[len(k.Space().Variables())-1]
		original := all.And(k.Space().States(k.Space().Manager().FromRows(undeclared.Bits, []uint64{0})))
		switch steps = steps.From(k.States()).Into(original); verb {
		case "remove":
			k = k.RemoveSteps(steps)
		case "add":
			born := steps.Targets().Minus(k.States())
			k = k.AddStates(born).AddSteps(steps.Or(k.Written(born).Into(k.States())))
		case "detour": // by way of a state under the fresh variable
			born := all.Minus(original).Pick()
			k = k.AddStates(born).AddSteps(steps.Sources().Times(born).Or(born.Times(steps.Targets())))
		case "relabel":
			k = k.Relabel(steps.Sources(), k.Atoms()[0], true)
		default:
			t.Fatalf("unknown verb %s", verb)
		}
	}
	return m, k
}

func first(t testing.TB, m symbolic.Model, repaired *symbolic.Kripke) *symbolic.Patch {
	p, err := m.Write(t.Context(), repaired, func(*symbolic.Patch) error { return nil })
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// Each archive has a model, edits to it, and the patch and rules that they give.
func TestPatchesReadWell(t *testing.T) {
	paths, _ := filepath.Glob("testdata/patch/*.txtar")
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			archive, err := txtar.ParseFile(path)
			if err != nil {
				t.Fatal(err)
			}
			text := string(archive.Files[0].Data)
			original, err := parse(text)
			if err != nil {
				t.Fatal(err)
			}
			m, repaired := apply(t, original, string(archive.Files[1].Data))
			p := first(t, m, repaired)
			if fault := compare(t, m.(*smv.Model), repaired, p); fault != "" {
				t.Errorf("%s in\n%s", fault, p.Text)
			}
			checkWithNuSMV(t, p)
			got, _ := udiff.ToUnified("old", "new", text, udiff.Lines(text, string(p.Text)), 1)
			for _, rule := range p.Rules {
				got += fmt.Sprintf("%s: %s\n", rule.Kind, rule.Text)
			}
			if want := &archive.Files[2].Data; *update {
				*want = []byte(got)
				if err := os.WriteFile(path, txtar.Format(archive), 0o600); err != nil {
					t.Fatal(err)
				}
			} else if got != string(*want) {
				t.Errorf("got\n%s\nwant\n%s", got, *want)
			}
		})
	}
}

func TestPatchKeepsEncodingAndLineEnds(t *testing.T) {
	const text = "-- Z\xe4hler\r\nMODULE main\r\nVAR x : 0..2;\r\nINIT x = 0 -- no last newline"
	original, err := parse(text)
	if err != nil {
		t.Fatal(err)
	}
	m, repaired := apply(t, original, "remove next(x) = 2")
	want := text + "\r\n\r\n-- Added by amr-bdd\r\nTRANS next(x != 2)\r\n"
	if got := first(t, m, repaired).Text; !bytes.Equal(got, []byte(want)) {
		t.Errorf("got %q", got)
	}
}

func TestNoEditsLeaveTheFileAsItIs(t *testing.T) {
	m, err := readFile(t, "testdata/patch/modules.smv")
	if err != nil {
		t.Fatal(err)
	}
	if got := first(t, m, m.Kripke()).Text; !bytes.Equal(got, m.Source()) {
		t.Errorf("got\n%s", got)
	}
}

// Parity has no short cover, and no word of these models helps with it.
func TestPatchSizeFollowsTheBDD(t *testing.T) {
	for _, c := range []struct{ variables, odd string }{
		{"a : array 0..39 of boolean", "bool(count(" + listOf("a[%d]", 40) + ") mod 2)"},
		{"a : unsigned word[24]; b : signed word[24]", "a + unsigned(b) = 0ud24_77"},
		{"a : -500..3000; b : {" + listOf("v%d", 70) + "}", "(a + 500) mod 7 = 3 xor b in {" + listOf("v%d", 35) + "}"},
	} {
		original, err := parse("MODULE main VAR " + c.variables + ";\nINIT !(" + c.odd + ")")
		if err != nil {
			t.Fatal(err)
		}
		m, repaired := apply(t, original, "remove next("+c.odd+")")
		p, odd := first(t, m, repaired), original.Kripke().Reachable().Minus(repaired.Reachable())
		if fault := compare(t, original, repaired, p); fault != "" || len(p.Text) > 100*odd.Node().Size()+2000 {
			t.Errorf("%s in %d bytes for %d nodes:\n%s", fault, len(p.Text), odd.Node().Size(), p.Text)
		}
		checkWithNuSMV(t, p)
	}
}

func listOf(format string, n int) string {
	items := make([]string, n)
	for i := range items {
		items[i] = fmt.Sprintf(format, i)
	}
	return strings.Join(items, ", ")
}

func TestDescribe(t *testing.T) {
	m, err := readFile(t, "testdata/patch/modules.smv")
	if err != nil {
		t.Fatal(err)
	}
	for expression, want := range map[string]string{
		"a.pc = busy & b.pc = busy":                 "inside > 1",
		"(a.pc = idle | a.pc = busy) & b.pc = idle": "a.pc != waiting & b.pc = idle",
		"a.led.lit & !a.led.lit":                    "FALSE",
	} {
		steps, err := m.Steps(t.Context(), expression)
		if err != nil {
			t.Fatal(err)
		}
		if got := m.Describe(steps.Sources(), m.Kripke().Reachable()); got != want {
			t.Errorf("%s: got %s, want %s", expression, got, want)
		}
	}
}
