package smv_test

import (
	"context"
	"errors"
	"flag"
	"maps"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/internal/oracle/nusmv"
	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/sample"
)

var (
	programs     = flag.Uint64("programs", 500, "random programs for the interpreter; NuSMV gets a fifth as many")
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
		m, err := parse(text)
		if _, positioned := errors.AsType[*source.Error](err); positioned && !want.Valid {
			rejected++
			continue
		}
		if err != nil || !want.Valid {
			t.Fatalf("seed %d: got error %v, but valid is %v\n%s", seed, err, want.Valid, text)
		}
		count := func(what string, got *big.Int, want int) {
			if got.Int64() != int64(want) {
				t.Fatalf("seed %d: %v %s, want %d\n%s", seed, got, what, want, text)
			}
		}
		k := m.Kripke()
		count("initial states", k.Initial().Count(), want.Initial)
		count("reachable states", k.Reachable().Count(), want.Reachable)
		count("transitions", k.Transitions(k.Reachable()).Count(), want.Transitions)
		for _, spec := range m.Specs() {
			if spec.Kind == symbolic.CTL {
				count("states satisfy "+spec.Name, k.Sat(spec.Formula).Count(), want.Satisfying[spec.Name])
				checkRespelling(t, m, spec)
			}
		}
		if got := verdicts(m); !maps.Equal(got, want.Verdicts) {
			t.Fatalf("seed %d: got %v, want %v\n%s", seed, got, want.Verdicts, text)
		}
	}
	t.Logf("%d programs, of which %d are in error", *programs, rejected)
	if rejected == 0 || rejected > *programs/2 {
		t.Error("the generator should make mostly valid programs, and some that are not")
	}
}

// checkRespelling reads a spec's text, and its formula's, back in main.
func checkRespelling(t *testing.T, m *smv.Model, spec symbolic.Spec) {
	again, err := m.WithSpecs(context.Background(), spec.Text, spec.Formula.String())
	if err != nil {
		t.Fatalf("%v\n%s", err, m.Source())
	}
	for _, added := range again.Specs()[len(m.Specs()):] {
		if again.Kripke().Sat(added.Formula) != m.Kripke().Sat(spec.Formula) {
			t.Fatalf("%s does not mean %s\n%s", added.Text, spec.Name, m.Source())
		}
	}
}

func verdicts(m *smv.Model) map[string]bool {
	holds := map[string]bool{}
	for _, spec := range m.Specs() {
		holds[spec.Name] = m.Kripke().Holds(spec)
	}
	return holds
}

var (
	nusmvVerdict = regexp.MustCompile(`\[(?:CTL|Invar) +(True|False) +\S+ +(\S+?)\]`)
	nusmvStates  = regexp.MustCompile(`reachable states: (\S+)`)
	// NuSMV rejects a constant divisor of zero in a branch that is never taken,
	// loses a parameter in the subscript of an array DEFINE in an INVARSPEC, and
	// now and then fails an assertion of its own.
	nusmvOnly = regexp.MustCompile(`Division by zero: |Assertion|"(given|shared|up\.\S+)" undefined`)
)

// askNuSMV returns NuSMV's verdicts by name and its count of states, or else its complaint.
func askNuSMV(t *testing.T, text string) (holds map[string]bool, states int64, complaint string) {
	const script = "set on_failure_script_quits\ngo; check_ctlspec; check_invar; show_property; print_reachable_states\nquit\n"
	// Its ordering heuristic crashes on some words. A rejection shows in the output.
	out, _ := nusmv.Run(t, []byte(text), script, "-int", "-dcx", "-bdd_soh", "none")
	count := nusmvStates.FindStringSubmatch(out)
	if count == nil {
		return nil, 0, regexp.MustCompile(`(?m)^\*\*\*.*\n|^\n`).ReplaceAllString(out, "")
	}
	holds = map[string]bool{}
	for _, match := range nusmvVerdict.FindAllStringSubmatch(out, -1) {
		holds[match[2]] = match[1] == "True"
	}
	rounded, _ := strconv.ParseFloat(count[1], 64)
	return holds, int64(rounded), ""
}

func TestRandomProgramsAgreeWithNuSMV(t *testing.T) {
	outcomes := map[string]int{}
	for n := range *programs / 5 {
		seed := *firstProgram + n
		text, meaning := sample.Random(seed)
		want, states, complaint := askNuSMV(t, text)
		switch m, err := parse(text); {
		case err != nil && complaint != "":
			outcomes["both reject"]++
		case err == nil && nusmvOnly.MatchString(complaint):
			outcomes["only NuSMV rejects"]++
		case err != nil && !meaning.Valid, err == nil && strings.Contains(complaint, "not exhaustive"):
			// Whether NuSMV excuses a missing value can depend on how it simplifies.
			outcomes["differ on a missing value"]++
		case err != nil || complaint != "":
			t.Errorf("seed %d: we say %.300v, and NuSMV says %.300q", seed, err, complaint)
		case m.Kripke().Reachable().Count().Int64() != states || !maps.Equal(verdicts(m), want):
			t.Errorf("seed %d: got %v states and %v, want %d and %v", seed, m.Kripke().Reachable().Count(), verdicts(m), states, want)
		default:
			outcomes["same answers"]++
		}
	}
	t.Log(outcomes)
	if outcomes["differ on a missing value"]*100 > outcomes["same answers"] || outcomes["only NuSMV rejects"]*20 > outcomes["same answers"] {
		t.Error("the known differences should be rare")
	}
}
