package experiment

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/amr-bdd/amr-bdd/bench/internal/process"
	"github.com/amr-bdd/amr-bdd/bench/internal/result"
)

// The exit statuses of amr-bdd that carry no answer.
const (
	exitUsage = 2
	exitLimit = 3
)

// An answer is the part of the JSON output of check, repair or a worker that the
// benchmarks use.
type answer struct {
	Status            string       `json:"status"`
	States            result.Count `json:"reachable_states"`
	Distance          result.Count `json:"distance"`
	ReachableDistance result.Count `json:"reachable_distance"`
	Optimal           bool         `json:"optimal"`
	AbstractStates    json.Number  `json:"abstract_states,omitempty"`
	Refinements       json.Number  `json:"refinements,omitempty"`
	RepairedOn        string       `json:"repaired_on"`
	Specs             []struct {
		Holds *bool `json:"holds"`
	} `json:"specs"`
	Stats   result.Stats    `json:"stats"`
	Samples []result.Sample `json:"samples"`
	Slips   []result.Slip   `json:"slips"`
}

// interpret completes a row from what its process did.
func interpret(row result.Row, o process.Outcome) result.Row {
	row.Seconds, row.CPUSeconds, row.PeakBytes, row.Runs = o.Wall.Seconds(), o.CPU.Seconds(), o.PeakBytes, 1
	complaint := firstLine(string(o.Stderr))
	switch {
	case errors.Is(o.Killed, process.ErrMemory):
		row.Status = result.OutOfMemory
	case o.Killed != nil, row.Seconds > row.MaxSeconds:
		row.Status = result.Timeout
	case isNuSMV(row.Method):
		return readNuSMV(row, o)
	case o.Exit == exitLimit && strings.Contains(complaint, "memory limit"):
		row.Status = result.OutOfMemory
	case o.Exit == exitLimit:
		row.Status, row.Note = result.TooLarge, complaint
	case o.Exit < 0 || o.Exit >= exitUsage:
		row.Status, row.Note = result.Failed, cmp.Or(complaint, fmt.Sprint("exit status ", o.Exit))
	default:
		return readAnswer(row, o.Stdout)
	}
	// A run that stopped itself says how far it got.
	var a answer
	if json.Unmarshal(o.Stdout, &a) == nil {
		row.Stats = a.Stats
	}
	return row
}

func readAnswer(row result.Row, stdout []byte) result.Row {
	var a answer
	if err := json.Unmarshal(stdout, &a); err != nil {
		row.Status, row.Note = result.Failed, err.Error()
		return row
	}
	if row.States != "" && row.Method != result.Hidden && a.States != row.States {
		row.Status, row.Note = result.Failed, fmt.Sprintf("it counts %s states", a.States)
		return row
	}
	row.Status, row.States, row.Stats, row.Samples = cmp.Or(a.Status, result.Done), a.States, a.Stats, a.Samples
	row.Slips = a.Slips
	row.Distance, row.ReachableDistance, row.RepairedOn = a.Distance, a.ReachableDistance, a.RepairedOn
	row.AbstractStates, row.Refinements, row.Optimal = integer(a.AbstractStates), integer(a.Refinements), a.Optimal
	if row.Method == result.Checker || row.Method == result.Hidden {
		count := map[bool]int{}
		for _, spec := range a.Specs {
			if spec.Holds != nil {
				count[*spec.Holds]++
			}
		}
		row.Verdicts = verdicts(count[true], count[false])
	}
	return row
}

// integer is 0 for a number that is missing.
func integer(number json.Number) int {
	n, _ := number.Int64()
	return int(n)
}

func verdicts(holding, failing int) string { return fmt.Sprintf("%d true, %d false", holding, failing) }

func firstLine(text string) string {
	line, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
	return strings.TrimSpace(line)
}
