package smv_test

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/internal/testsupport/nusmv"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/sample"
)

var refereed = flag.Int("nusmv-programs", 200, "random programs for NuSMV")

// An answer is a verdict for each spec by name and a count of states, or else a complaint.
type answer struct {
	holds     map[string]bool
	states    int64
	complaint string
}

func (a answer) same(b answer) bool {
	return a.complaint == "" && b.complaint == "" && a.states == b.states && maps.Equal(a.holds, b.holds)
}

func ourAnswer(text string) answer {
	m, err := parse(text)
	if err != nil {
		return answer{complaint: err.Error()}
	}
	return answer{holds: verdicts(m), states: m.Kripke().Reachable().Count().Int64()}
}

const questions = "go; check_ctlspec; check_invar; check_ltlspec; show_property; print_reachable_states\n"

var (
	// Its ordering heuristic crashes on some words.
	nusmvFlags   = []string{"-int", "-dcx", "-bdd_soh", "none"}
	nusmvVerdict = regexp.MustCompile(`\[(?:CTL|LTL|Invar) +(True|False) +\S+ +(\S+?)\]`)
	nusmvStates  = regexp.MustCompile(`reachable states: (\S+)`)
	nusmvChatter = regexp.MustCompile(`(?m)^(\*\*\*|WARNING).*\n|^\n`)
)

func nusmvAnswer(out string) answer {
	count := nusmvStates.FindStringSubmatch(out)
	if count == nil {
		return answer{complaint: nusmvChatter.ReplaceAllString(strings.ReplaceAll(out, "NuSMV > ", ""), "") + "."}
	}
	rounded, _ := strconv.ParseFloat(count[1], 64)
	a := answer{holds: map[string]bool{}, states: int64(rounded)}
	for _, match := range nusmvVerdict.FindAllStringSubmatch(out, -1) {
		a.holds[match[2]] = match[1] == "True"
	}
	return a
}

func askNuSMV(t *testing.T, text string) answer {
	out, err := nusmv.Run(t, []byte(text), "set on_failure_script_quits\n"+questions+"quit\n", nusmvFlags...)
	if err != nil {
		out += err.Error()
	}
	return nusmvAnswer(out)
}

// askAtOnce asks one NuSMV about several programs, since starting it takes most
// of the time. An error in one may spoil the answers for the rest.
func askAtOnce(t *testing.T, texts []string) []answer {
	const mark = "next-program"
	var script strings.Builder
	folder := t.TempDir()
	for i, text := range texts {
		path := filepath.Join(folder, strconv.Itoa(i))
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		fmt.Fprintf(&script, "reset\necho %s\nread_model -i %q; %s", mark, path, questions)
	}
	out, _ := nusmv.Run(t, nil, script.String()+"quit\n", nusmvFlags...)
	parts, answers := append(strings.Split(out, mark)[1:], make([]string, len(texts))...), make([]answer, len(texts))
	for i := range answers {
		answers[i] = nusmvAnswer(parts[i])
	}
	return answers
}

// nusmvFaults are the complaints of NuSMV about programs that its manual allows.
var nusmvFaults = []struct {
	name    string
	pattern *regexp.Regexp
}{
	{"NuSMV crashes", regexp.MustCompile(`Assertion|signal: `)},
	{"NuSMV rejects a guarded division by zero", regexp.MustCompile(`Division by zero: `)},
	{"NuSMV cannot build its tableau", regexp.MustCompile(`during tableau construction|Problems in Tableau generation`)},
	{"NuSMV loses a name in a subscript in a module's INVARSPEC", regexp.MustCompile(`" undefined`)},
}

var missingValue = regexp.MustCompile(`not exhaustive|division by zero|the index is|the shift is`)

const agreed, bothReject = "same answers", "both reject"

// relate names the way in which two answers relate, or returns "" if it is not a known one.
func relate(ours, theirs answer, valid bool) string {
	switch {
	case ours.same(theirs):
		return agreed
	case ours.complaint != "" && theirs.complaint != "" && !valid:
		return bothReject
	case !valid && ours.complaint != "" && theirs.states == 0:
		return "NuSMV overlooks an error beside a false INIT or INVAR"
	case !valid && missingValue.MatchString(ours.complaint), ours.complaint == "" && strings.Contains(theirs.complaint, "not exhaustive"):
		// Whether NuSMV excuses a missing value can depend on how it simplifies.
		return "differ on a missing value"
	}
	for _, fault := range nusmvFaults {
		if ours.complaint == "" && fault.pattern.MatchString(theirs.complaint) {
			return fault.name
		}
	}
	return ""
}

func TestRandomProgramsAgreeWithNuSMV(t *testing.T) {
	referee(t, *refereed, 30, func(seed uint64) (string, bool) {
		text, meaning := sample.Random(seed)
		return text, meaning.Valid
	})
}

// NuSMV fails more often with LTL, mostly on atoms that it folds to constants.
func TestRandomLTLAgreesWithNuSMV(t *testing.T) { referee(t, *refereed/2, 7, sample.Linear) }

// referee compares the answers on n programs of a generator. One in rare may differ
// in a known way.
func referee(t *testing.T, n, rare int, program func(seed uint64) (text string, valid bool)) {
	var seeds []uint64
	for seed := *firstProgram; len(seeds) < n; seed++ {
		if !sample.Extended(seed) {
			seeds = append(seeds, seed)
		}
	}
	outcomes, answered := map[string]int{}, map[bool]int{}
	for batch := range slices.Chunk(seeds, 25) {
		texts, valid := make([]string, len(batch)), make([]bool, len(batch))
		for i, seed := range batch {
			texts[i], valid[i] = program(seed)
		}
		for i, theirs := range askAtOnce(t, texts) {
			ours := ourAnswer(texts[i])
			if !ours.same(theirs) {
				theirs = askNuSMV(t, texts[i])
			}
			for _, holds := range theirs.holds {
				answered[holds]++
			}
			outcome := relate(ours, theirs, valid[i])
			if outcomes[outcome]++; outcome == "" {
				t.Errorf("seed %d: we say %.300q, and NuSMV says %.300q", batch[i], fmt.Sprint(ours), fmt.Sprint(theirs))
			} else if outcome != agreed && outcome != bothReject {
				t.Logf("seed %d: %s: %.200q", batch[i], outcome, ours.complaint+theirs.complaint)
			}
		}
	}
	t.Log(outcomes, "with the verdicts", answered)
	if known := len(seeds) - outcomes[agreed] - outcomes[bothReject]; known*rare > len(seeds) {
		t.Error("the known differences should be rare")
	}
}
