package smv_test

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/corpus"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/nusmv"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/sample"
)

var edits = flag.Uint64("edits", 8, "random edits of each model in testdata/patch; random programs get six times as many")

// An editor makes random edits of every kind.
type editor struct {
	*rand.Rand
	*symbolic.Kripke
}

// some returns a part of a set, which is either a few points or all those that
// agree with one on a few bits.
func (e *editor) some(set bdd.Node, inputs, next bool) bdd.Node {
	m := e.Space().Manager()
	var bits []bdd.Var
	for _, v := range e.Space().Variables() {
		if v.Kind != symbolic.InputVariable || inputs {
			bits = append(bits, v.Bits...)
		}
		if next {
			bits = append(bits, v.Next...)
		}
	}
	part := m.False()
	for range 1 + e.IntN(2) {
		narrowed, fixed := set, []int{len(bits), len(bits), min(len(bits), 1+e.IntN(4))}[e.IntN(3)]
		for _, i := range e.Perm(len(bits))[:fixed] {
			if half := narrowed.And(m.Literal(bits[i], e.IntN(2) == 0)); !half.IsFalse() {
				narrowed = half
			}
		}
		part = part.Or(narrowed)
	}
	return part
}

func (e *editor) states(of symbolic.States) symbolic.States {
	return e.Space().States(e.some(of.Node(), false, false))
}

// link adds steps, under all inputs or only some, that leave frozen variables alone.
func (e *editor) link(from, to symbolic.States) {
	sp, steps := e.Space(), from.Times(to)
	for _, v := range sp.Variables() {
		if v.Kind == symbolic.FrozenVariable {
			steps = steps.And(sp.Unchanged(v))
		}
	}
	if e.IntN(4) == 0 {
		steps = sp.Relation(e.some(steps.And(sp.Inputs()).Node(), true, false))
	}
	e.Kripke = e.AddSteps(steps)
}

func (e *editor) edit() {
	sp, reachable := e.Space(), e.Reachable()
	switch e.IntN(8) {
	case 0, 1:
		e.Kripke = e.RemoveSteps(sp.Relation(e.some(e.Transitions(reachable).Node(), false, true)))
	case 2:
		e.Kripke = e.RemoveSteps(sp.Relation(e.some(e.Steps(reachable, reachable).Node(), true, true)))
	case 3, 4:
		e.link(e.states(reachable), e.states(reachable).Pick())
	case 5:
		e.link(e.states(reachable), e.states(reachable))
	case 6:
		spare := e.Spare()
		if fresh := sp.Variables()[len(sp.Variables())-1]; e.IntN(2) == 0 {
			spare = spare.And(sp.States(sp.Manager().FromRows(fresh.Bits, []uint64{0})))
		}
		born := e.states(spare).Pick()
		e.Kripke = e.AddStates(born).AddSteps(e.Written(born).Into(e.states(e.States())))
		e.link(e.states(reachable), born)
		e.link(born, e.states(reachable).Pick())
	default:
		if atoms := e.Atoms(); len(atoms) > 0 {
			e.Kripke = e.Relabel(e.states(reachable), atoms[e.IntN(len(atoms))], e.IntN(2) == 0)
		}
	}
}

// checkDrafts edits a model at random, and checks every rendering of the result.
func checkDrafts(t *testing.T, m *smv.Model, seed uint64, referee bool) {
	e := &editor{rand.New(rand.NewPCG(seed, 0)), m.Kripke()}
	for range 1 + e.IntN(3) {
		e.edit()
	}
	var last *symbolic.Patch
	rejected := errors.New("rejected, to see the next rendering")
	_, err := m.Write(t.Context(), e.Kripke, func(p *symbolic.Patch) error {
		last = p
		if fault := compare(t, m, e.Kripke, p); fault != "" {
			t.Errorf("seed %d: %s in\n%s", seed, fault, p.Text)
		} else if referee {
			checkWithNuSMV(t, p)
		}
		return rejected
	})
	if !errors.Is(err, rejected) {
		t.Errorf("seed %d: %v\n%s", seed, err, m.Source())
	} else if all := e.Reachable(); last.Kripke.Steps(all, all) != e.Steps(all, all) {
		t.Errorf("seed %d: the last rendering has other inputs:\n%s", seed, last.Text)
	}
}

// compare returns what is wrong with a patch, or "".
func compare(t *testing.T, m *smv.Model, want *symbolic.Kripke, p *symbolic.Patch) string {
	all, distance := want.Reachable(), symbolic.Distance(m.Kripke(), want)
	switch got := p.Kripke; {
	case got.Initial() != want.Initial() || got.Reachable() != all || got.Transitions(all) != want.Transitions(all):
		return "other transitions"
	case leavesType(got) != "":
		return "a value outside its type"
	case !got.Steps(all, all).Minus(want.Steps(all, all)).IsEmpty():
		return "more inputs"
	case symbolic.Distance(m.Kripke(), got).Cmp(distance) != 0:
		return "another distance"
	}
	for _, atom := range want.Atoms() {
		if p.Kripke.Label(atom).And(all) != want.Label(atom).And(all) {
			return "another label " + atom
		}
	}
	for _, spec := range m.Specs() {
		if !slices.ContainsFunc(p.Specs, func(s symbolic.Spec) bool { return s.Formula == spec.Formula && s.Steps == spec.Steps }) {
			return "no spec " + spec.Text
		}
	}
	a, b, err := smv.ReadPair(t.Context(), "a", m.Source(), "b", p.Text, smv.Options{})
	if err != nil || symbolic.Distance(a.Kripke(), b.Kripke()).Cmp(distance) != 0 {
		return fmt.Sprintf("another distance between the files, or %v", err)
	}
	told := want.Space().NoSteps()
	for _, rule := range p.Rules {
		told = told.Or(rule.Steps.Transitions())
	}
	changes := symbolic.Diff(m.Kripke(), want)
	if untold := changes.Added.Minus(changes.Added.From(changes.AddedStates)).Or(changes.Removed).Minus(told); !untold.IsEmpty() {
		return "a transition without a rule"
	}
	return ""
}

func checkWithNuSMV(t *testing.T, p *symbolic.Patch) {
	if !nusmv.Installed() {
		return
	}
	want := map[string]bool{}
	for _, spec := range p.Specs {
		if !spec.Skipped() && spec.Name != "" {
			want[spec.Name] = p.Kripke.Holds(spec)
		}
	}
	a := askNuSMV(t, string(p.Text))
	maps.DeleteFunc(a.holds, func(name string, _ bool) bool { return name == "N/A" })
	if !agrees(p.Kripke.Reachable().Count(), fmt.Sprint(a.states)) || !maps.Equal(a.holds, want) {
		t.Errorf("NuSMV finds %d states and %v, not %v and %v. %s\n%s", a.states, a.holds, p.Kripke.Reachable().Count(), want, a.complaint, p.Text)
	}
}

func TestRandomEditsOfEveryStyleOfModel(t *testing.T) {
	paths, _ := filepath.Glob("testdata/patch/*.smv")
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			m, err := readFile(t, path)
			if err != nil {
				t.Fatal(err)
			}
			for seed := range *edits {
				checkDrafts(t, m, seed, seed%4 == 0)
			}
		})
	}
}

func TestRandomEditsOfRandomPrograms(t *testing.T) {
	for seed := range 6 * *edits {
		text, meaning := sample.Random(seed)
		if m, err := parse(text); err == nil && meaning.Reachable > 0 {
			checkDrafts(t, m, seed, seed%4 == 0)
		}
	}
}

func TestRandomEditsOfTheCorpus(t *testing.T) {
	for _, a := range corpus.Answers(t) {
		const quick = 0.02
		if !a.Quick() || *a.Seconds.Default > quick {
			continue
		}
		t.Run(a.File, func(t *testing.T) {
			m, err := readFile(t, a.Path)
			if err != nil {
				t.Fatal(err)
			}
			for seed := range *edits / 8 {
				checkDrafts(t, m, seed+uint64(len(a.File)), true)
			}
		})
	}
}
