package smv_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/amr/fix"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/sample"
)

// A change is a text that was found with variables hidden, and what was said of it.
type change struct {
	text   []byte
	specs  []amr.SpecResult
	holds  []bool
	hiding *smv.Abstraction
	// patch says that it is a repair, which keeps the initial states.
	patch bool
}

func TestHiddenRepairsPassTheConcreteCheck(t *testing.T) {
	found := map[bool]int{}
	for n := range *programs / 4 {
		seed := *firstProgram + n
		text, _ := sample.Random(seed)
		m, err := parse(text)
		if err != nil || !repairable(m.Kripke()) {
			continue
		}
		r := rand.New(rand.NewPCG(seed, 14))
		o := amr.Options{Specs: randomFormulas(r, m, "AG (p | q)", "AG (p -> AX q)", "AG (p -> AF q)", "AG EF p", "AG (p -> EX q)"), NoKeep: r.IntN(4) > 0}
		o.Specs = slices.DeleteFunc(o.Specs, func(f string) bool {
			report, err := symbolic.Check(t.Context(), m, symbolic.CheckOptions{Specs: []string{f}, NoTrace: true})
			return err != nil || report.Failures() == 0
		})
		if len(o.Specs) == 0 {
			continue
		}
		o.Specs, o.Allow.Remove = o.Specs[:1], r.IntN(3) == 0
		// A fix takes seconds, so only a longer run, with -programs, comes to any.
		c, err := changeHidden(t, text, randomData(r), o, n >= 125 && n%4 == 0)
		if errors.Is(err, smv.ErrUndecided) {
			continue
		}
		if err == nil {
			err = c.check(t, text, o)
		}
		if err != nil {
			t.Fatalf("seed %d: %v\n%+v\n%s\nbecame\n%s", seed, err, o, text, c.text)
		}
		if last := c.hiding.Rounds[len(c.hiding.Rounds)-1]; len(last.Unknowns) > 0 && c.hiding.Report.Failures() > 0 {
			found[c.patch]++
		}
	}
	if t.Logf("%d repairs and %d fixes with unknowns", found[true], found[false]); found[true] == 0 {
		t.Error("too few")
	}
}

// repairable leaves out the programs on which a search would most likely come to nothing.
func repairable(k *symbolic.Kripke) bool {
	return len(k.Compassion()) == 0 && !k.Initial().IsEmpty() && k.Initial().SubsetOf(k.Live())
}

func changeHidden(t *testing.T, text string, read smv.Options, o amr.Options, edit bool) (change, error) {
	if edit && !o.Allow.Remove {
		r, err := fix.FindHidden(t.Context(), "test.smv", []byte(text), read, fix.Options{Specs: o.Specs, NoKeep: o.NoKeep, MaxEdits: 1})
		if err != nil {
			return change{}, err
		}
		return change{r.Fix.Text, r.Specs, r.Fix.Holds, r.Hiding, r.Fix.Method == fix.Patch}, nil
	}
	r, err := amr.RepairHidden(t.Context(), "test.smv", []byte(text), read, o)
	if err != nil {
		return change{}, err
	}
	return change{r.Fix.Text, r.Specs, r.Fix.Holds, r.Hiding, true}, nil
}

// check holds a change against the concrete models.
func (c change) check(t *testing.T, original string, o amr.Options) error {
	a, b, err := smv.ReadPair(t.Context(), "a.smv", []byte(original), "b.smv", c.text, smv.Options{})
	if err != nil {
		return err
	}
	before, after := a.Kripke(), b.Kripke()
	switch e := symbolic.Diff(before, after); {
	case !after.Reachable().SubsetOf(after.Live()) || after.Initial().IsEmpty():
		return errors.New("a state has no fair path")
	case c.patch && after.Initial() != before.Initial():
		return errors.New("the initial states change")
	case o.Allow.Remove && !e.Added.Or(e.Gained).IsEmpty():
		return errors.New("a step is added")
	}
	holds := func(m *smv.Model, spec symbolic.Spec) bool {
		extended, err := m.WithSpecs(t.Context(), o.Specs...)
		if err != nil {
			t.Fatal(err)
		}
		for _, s := range extended.Specs() {
			if s.Kind == spec.Kind && s.Text == spec.Text {
				return extended.Kripke().Holds(s)
			}
		}
		t.Fatalf("%s has gone", spec.Text)
		return false
	}
	for i, s := range c.specs {
		if !s.Skipped() && (holds(a, s.Spec) != s.Held || holds(b, s.Spec) != c.holds[i] || (s.Target || s.Kept) && !c.holds[i]) {
			return fmt.Errorf("it is wrong that %s goes from %v to %v", s.Text, s.Held, c.holds[i])
		}
	}
	return nil
}
