package family

import (
	"bytes"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/bench/internal/explicit"
)

var everything = amr.Allow{Add: true, Remove: true, Relabel: true, States: true}

// members runs a test on the smallest few members of each family.
func members(t *testing.T, few int, test func(t *testing.T, m Model)) {
	t.Helper()
	for _, f := range All() {
		for n := f.Min; n < f.Min+few && n <= f.MaxExplicit; n++ {
			t.Run(fmt.Sprint(f.Name, n), func(t *testing.T) { test(t, f.build(n, 1)) })
		}
	}
}

func member(t *testing.T, name string, n int) Model {
	t.Helper()
	f, err := Find(name)
	if err != nil {
		t.Fatal(err)
	}
	m, err := f.Model(n, 1)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func smvOf(t *testing.T, m Model) []byte {
	t.Helper()
	var text bytes.Buffer
	if err := m.WriteSMV(&text); err != nil {
		t.Fatal(err)
	}
	return text.Bytes()
}

func jsonOf(t *testing.T, m Model) []byte {
	t.Helper()
	var text bytes.Buffer
	if err := WriteJSON(&text, m); err != nil {
		t.Fatal(err)
	}
	return text.Bytes()
}

func wantCount(t *testing.T, what string, got, want *big.Int) {
	t.Helper()
	if got.Cmp(want) != 0 {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func TestTheExamplesAreMembers(t *testing.T) {
	for file, got := range map[string][]byte{
		"lock-4.smv": smvOf(t, lock(4)), "jam-4.smv": smvOf(t, jam(4)), "mac-32.smv": smvOf(t, datapath{macSMV, 32}),
		"ado.json": jsonOf(t, door(3)), "afs1.json": jsonOf(t, afs1Ext(0, 0)),
	} {
		want, err := os.ReadFile(filepath.Join("../../../testdata", file))
		if err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s differs (%v):\n%s", file, err, got)
		}
	}
}

func TestClosedFormsCountTheSystem(t *testing.T) {
	members(t, 4, func(t *testing.T, m Model) {
		successors, transitions := successorsOf(m.System()), 0
		for _, next := range successors {
			transitions += len(next)
		}
		wantCount(t, "states", number(len(successors)), m.Facts().States)
		wantCount(t, "transitions", number(transitions), m.Facts().Transitions)
	})
}

func TestTable1Sizes(t *testing.T) {
	for n, states := range []int{26, 30, 34, 38} {
		wantCount(t, "states", afs1Ext(n, 0).Facts().States, number(states))
	}
}

// The baseline relabels each state that violates AG over atoms, which is minimal.
// Elsewhere it may pay more than the closed form, but never less.
func TestBaselineRepairsEveryFamily(t *testing.T) {
	members(t, 4, func(t *testing.T, m Model) {
		r, err := explicit.Repair(t.Context(), m.System(), everything)
		if err != nil || r.Status != amr.Repaired {
			t.Fatalf("got %+v, %v", r, err)
		}
		least := m.Facts().Relabelling
		switch m.(type) {
		case lock, afs, graph:
			wantCount(t, "distance", number(r.ReachableDistance), least)
		default:
			if least != nil && least.Cmp(number(r.ReachableDistance)) > 0 {
				t.Errorf("distance %d is below the least, %v", r.ReachableDistance, least)
			}
		}
	})
}

func TestTheLargestExplicitSizeFitsItsCodes(t *testing.T) {
	for _, name := range []string{"lock", "jam", "afs", "ring", "bus", "pipeline"} {
		f, _ := Find(name)
		system := member(t, name, f.MaxExplicit).System()
		s := system.Initial[0]
		for i := range 5000 {
			steps, seen := system.Next(s, nil), map[uint64]bool{}
			for _, step := range steps {
				seen[step.To] = true
			}
			if len(seen) != len(steps) {
				t.Fatalf("%s: state %x has two steps to one code", name, s)
			}
			s = steps[i*i%len(steps)].To
		}
	}
}

func TestRandomFollowsItsSeed(t *testing.T) {
	a, again, b := jsonOf(t, random(30, 1)), jsonOf(t, random(30, 1)), jsonOf(t, random(30, 2))
	if !bytes.Equal(a, again) || bytes.Equal(a, b) {
		t.Error("a seed does not decide the model")
	}
}

func TestJSONIsRefusedWhereItDoesNotFit(t *testing.T) {
	for reason, m := range map[string]Model{"fairness": ring(3), "no explicit form": datapath{macSMV, 2}, "transitions": lock(200)} {
		var text bytes.Buffer
		if err := WriteJSON(&text, m); err == nil || !strings.Contains(err.Error(), reason) || text.Len() > 0 {
			t.Errorf("got %v and %d bytes, want a word on %s", err, text.Len(), reason)
		}
	}
}

func BenchmarkBaseline(b *testing.B) {
	for _, m := range []Model{lock(13), jam(10), afs(5), ring(16), bus(16), pipeline(13)} {
		b.Run(fmt.Sprintf("%T", m), func(b *testing.B) {
			for b.Loop() {
				if _, err := explicit.Repair(b.Context(), m.System(), everything); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(m.Facts().Transitions.Int64()), "ns/transition")
		})
	}
}
