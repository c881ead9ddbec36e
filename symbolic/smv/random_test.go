package smv_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"math/big"
	"testing"

	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/sample"
)

var (
	programs     = flag.Uint64("programs", 500, "random programs for the interpreter")
	firstProgram = flag.Uint64("first-program", 0, "the seed of the first random program")
)

func parse(text string) (*smv.Model, error) {
	return smv.Read(context.Background(), "test.smv", []byte(text), smv.Options{})
}

func TestRandomProgramsAgreeWithTheInterpreter(t *testing.T) {
	rejected := uint64(0)
	for n := range *programs {
		seed := *firstProgram + n
		text, want := sample.Random(seed)
		if !want.Valid {
			rejected++
		}
		if err := agree(text, want); err != nil {
			t.Errorf("seed %d: %v\n%s", seed, err, text)
		}
	}
	t.Logf("%d programs, of which %d are in error", *programs, rejected)
	if rejected == 0 || rejected > *programs/2 {
		t.Error("the generator should make mostly valid programs, and some that are not")
	}
}

// agree reads a program, and says how it differs from its meaning.
func agree(text string, want sample.Meaning) error {
	m, err := parse(text)
	if _, positioned := errors.AsType[*source.Error](err); positioned && !want.Valid {
		return nil
	}
	if err != nil || !want.Valid {
		return fmt.Errorf("valid is %v, but the error is %w", want.Valid, err)
	}
	var faults []error
	count := func(what string, got *big.Int, want int) {
		if got.Int64() != int64(want) {
			faults = append(faults, fmt.Errorf("%v %s, want %d", got, what, want))
		}
	}
	k := m.Kripke()
	if name := leavesType(k); name != "" {
		return fmt.Errorf("%s leaves its type", name)
	}
	count("initial states", k.Initial().Count(), want.Initial)
	count("reachable states", k.Reachable().Count(), want.Reachable)
	count("transitions", k.Transitions(k.Reachable()).Count(), want.Transitions)
	for _, spec := range m.Specs() {
		if spec.Kind == symbolic.CTL {
			count("states satisfy "+spec.Name, k.Sat(spec.Formula).Count(), want.Satisfying[spec.Name])
			faults = append(faults, checkRespelling(m, spec))
		}
	}
	if got := verdicts(m); !maps.Equal(got, want.Verdicts) {
		faults = append(faults, fmt.Errorf("got %v, want %v", got, want.Verdicts))
	}
	return errors.Join(faults...)
}

// checkRespelling reads a spec's text, and its formula's, back in main.
func checkRespelling(m *smv.Model, spec symbolic.Spec) error {
	again, err := m.WithSpecs(context.Background(), spec.Text, spec.Formula.String())
	if err != nil {
		return fmt.Errorf("respelling %s: %w", spec.Name, err)
	}
	for _, added := range again.Specs()[len(m.Specs()):] {
		if again.Kripke().Sat(added.Formula) != m.Kripke().Sat(spec.Formula) {
			return fmt.Errorf("%s does not mean %s", added.Text, spec.Name)
		}
	}
	return nil
}

func verdicts(m *smv.Model) map[string]bool {
	holds := map[string]bool{}
	for _, spec := range m.Specs() {
		if !spec.Skipped() {
			holds[spec.Name] = m.Kripke().Holds(spec)
		}
	}
	return holds
}
