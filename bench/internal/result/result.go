// Package result has the cases of the benchmarks and what was measured of them,
// and keeps that in files of JSON lines.
package result

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/amr-bdd/amr-bdd/internal/source"
)

// The experiments.
const (
	Table1  = "table1"  // the paper's Table 1
	Scaling = "scaling" // all methods under the same operations
	Repair  = "repair"  // large models, with no flags
	Check   = "check"   // checking, beside NuSMV
	LTL     = "ltl"     // the same with LTL specs, on files
	Width   = "width"   // checking a datapath, with variables hidden and without
	Input   = "json"    // large explicit input
	Quality = "quality" // small random problems, beside their minimum
	Slips   = "slips"   // faults seeded into correct models
)

// The methods.
const (
	Explicit     = "explicit"
	Paper        = "paper"
	Best         = "best"
	Exact        = "exact"
	Fix          = "fix"
	Checker      = "check"
	Hidden       = "hidden"
	NuSMV        = "nusmv"
	NuSMVDynamic = "nusmv-dynamic"
)

// The statuses, besides those of a repair.
const (
	Done        = "done"
	Timeout     = "timeout"
	OutOfMemory = "out-of-memory"
	TooLarge    = "too-large" // the method refuses it
	Skipped     = "skipped"   // a smaller size hit a limit
	Failed      = "error"
)

// A Case is one method on one model: a family's member, or else a file.
type Case struct {
	Experiment string `json:"experiment"`
	Family     string `json:"family"`
	N          int    `json:"n"`
	File       string `json:"file,omitempty"`
	Method     string `json:"method"`
	// Allow lists the operations as the flag does, or is empty for the
	// experiment's own.
	Allow string `json:"allow,omitempty"`
}

// Name spells the case as a selector that selects nothing else.
func (c Case) Name() string {
	parts := []string{c.Experiment, c.Family, strconv.Itoa(c.N), c.Method}
	if c.File != "" {
		parts = []string{c.Experiment, c.File, c.Method}
	}
	if c.Allow != "" {
		parts = append(parts, strings.ReplaceAll(c.Allow, ",", "+"))
	}
	return strings.Join(parts, "/")
}

// Series is what c has in common with the same method at other sizes.
func (c Case) Series() Case {
	c.N = 0
	return c
}

// A Count is a decimal number of any size, or empty for none.
type Count string

// MarshalJSON writes no count as null.
func (c Count) MarshalJSON() ([]byte, error) {
	if c == "" {
		return []byte("null"), nil
	}
	return json.Marshal(string(c))
}

// UnmarshalText admits only digits.
func (c *Count) UnmarshalText(text []byte) error {
	if strings.Trim(string(text), "0123456789") != "" {
		return fmt.Errorf("%q is no count", text)
	}
	*c = Count(text)
	return nil
}

// A Row is what was measured of a case: the run with the median time.
type Row struct {
	Case
	Status string `json:"status"`
	Note   string `json:"note,omitempty"`

	Seconds    float64 `json:"seconds"` // of the whole process
	CPUSeconds float64 `json:"cpu_seconds"`
	PeakBytes  int64   `json:"peak_bytes"`
	Runs       int     `json:"runs"`
	// The limits that it ran under.
	MaxSeconds float64 `json:"max_seconds"`
	MaxBytes   int64   `json:"max_bytes"`

	States            Count `json:"states"`
	Distance          Count `json:"distance"`
	ReachableDistance Count `json:"reachable_distance,omitempty"`
	// Least is the least reachable distance, from the family's closed form.
	Least Count `json:"least_distance,omitempty"`
	// Optimal says that the method itself proved its repair minimal.
	Optimal bool `json:"optimal,omitempty"`

	AbstractStates int    `json:"abstract_states,omitempty"`
	Refinements    int    `json:"refinements,omitempty"`
	RepairedOn     string `json:"repaired_on,omitempty"`
	Stats

	// Verdicts counts the true and the false specs of a check.
	Verdicts string `json:"verdicts,omitempty"`
	// Samples has the problems of a quality case, in order of their seeds.
	Samples []Sample `json:"samples,omitempty"`
	// Slips has those that were seeded into the model of a slips case.
	Slips []Slip `json:"slips,omitempty"`
}

// Stats say where a process spent its time.
type Stats struct {
	Phases    []Phase `json:"phases,omitempty"`
	PeakNodes int     `json:"peak_nodes,omitempty"`
}

// A Phase is a part of a run.
type Phase struct {
	Name    string  `json:"name"`
	Seconds float64 `json:"seconds"`
}

// A Sample is how a strategy did on one small problem.
type Sample struct {
	Cost int `json:"cost,omitempty"` // 0 without a repair
	// Proved says that the cost is minimal, or that there is no repair.
	Proved  bool    `json:"proved,omitempty"`
	Seconds float64 `json:"seconds"`
}

// A Slip is how a method did on a model with a fault seeded into it.
type Slip struct {
	Edits int `json:"edits"` // that were seeded
	// Method is how the first answer was made, as fix says it, or empty without one.
	Method  string `json:"method,omitempty"`
	Answers int    `json:"answers"`
	// Rank is that of the answer that restores the correct model, from 1, or 0.
	Rank         int     `json:"rank,omitempty"`
	Seconds      float64 `json:"seconds"`
	CheckSeconds float64 `json:"check_seconds"`
}

// Limited reports whether the case was too much for its method.
func (r Row) Limited() bool {
	return slices.Contains([]string{Timeout, OutOfMemory, TooLarge, Skipped}, r.Status)
}

// Finished reports whether the method came to an answer.
func (r Row) Finished() bool { return r.Status != "" && r.Status != Failed && !r.Limited() }

// Write writes the row as one line, in one call.
func (r Row) Write(w io.Writer) error {
	return json.NewEncoder(w).Encode(struct {
		Name string `json:"case"`
		Row
	}{r.Name(), r})
}

// Read reads a file of rows.
func Read(name string, data []byte) ([]Row, error) {
	file, err := source.Decode(name, data)
	if err != nil {
		return nil, err
	}
	var rows []Row
	offset := 0
	for line := range strings.Lines(file.Text) {
		var row Row
		switch err := json.Unmarshal([]byte(line), &row); {
		case strings.TrimSpace(line) == "":
		case err != nil || row.Experiment == "" || row.Method == "" || row.Status == "":
			return nil, file.Errorf(offset, "this line is not a row of results: %s", fault(err)).
				WithFix("give a file that bench wrote as jsonl; delete a line that was cut short")
		default:
			rows = append(rows, row)
		}
		offset += len(line)
	}
	return rows, nil
}

// fault says what is wrong with a line, given the error of decoding it, if any.
func fault(err error) string {
	mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err)
	switch {
	case err == nil:
		return `it lacks "experiment", "method" or "status"`
	case ok && mistyped.Field != "":
		return fmt.Sprintf("%q cannot be the %s there", mistyped.Field[strings.LastIndexByte(mistyped.Field, '.')+1:], mistyped.Value)
	case ok:
		return "it is not an object"
	default:
		return err.Error()
	}
}

// Merge keeps one row for each case: the last, except that an answer is never
// given up for the lack of one.
func Merge(rows []Row) []Row {
	var merged []Row
	place := map[Case]int{}
	for _, row := range rows {
		i, seen := place[row.Case]
		switch {
		case !seen:
			place[row.Case] = len(merged)
			merged = append(merged, row)
		case row.Finished() || !merged[i].Finished():
			merged[i] = row
		}
	}
	return merged
}
