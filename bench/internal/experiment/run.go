package experiment

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/amr-bdd/amr-bdd/bench/internal/family"
	"github.com/amr-bdd/amr-bdd/bench/internal/process"
	"github.com/amr-bdd/amr-bdd/bench/internal/result"
)

// A Runner measures cases, one process at a time.
type Runner struct {
	Command string // the amr-bdd executable
	Limits  process.Limits
	Repeats int
	Earlier []result.Row

	dir     string        // for the generated models
	model   string        // the one that is there now
	limited []result.Case // those that hit a limit
}

// seed is that of every random model, so that results can be merged.
const seed = 1

// grace is how long a process may overrun its own time limit before it is killed.
const grace = 2 * time.Second

// Close removes the generated models.
func (r *Runner) Close() {
	_ = os.RemoveAll(r.dir) // the results stand even if a temporary file stays
}

// Recall returns an earlier row for a case, if these limits could not improve it.
func (r *Runner) Recall(c result.Case) (result.Row, bool) {
	i := slices.IndexFunc(r.Earlier, func(row result.Row) bool { return row.Case == c && r.settles(row) })
	if i < 0 {
		return result.Row{}, false
	}
	r.note(r.Earlier[i])
	return r.Earlier[i], true
}

// Measure runs a case. An error says that the sweep cannot go on.
func (r *Runner) Measure(ctx context.Context, c result.Case) (result.Row, error) {
	row, err := r.measure(ctx, c)
	r.note(row)
	return row, err
}

func (r *Runner) note(row result.Row) {
	if row.Limited() {
		r.limited = append(r.limited, row.Case)
	}
}

func (r *Runner) settles(row result.Row) bool {
	noLooser := r.Limits.Time.Seconds() <= row.MaxSeconds && r.Limits.Memory <= row.MaxBytes
	return row.Finished() || noLooser && (row.Status == result.Timeout || row.Status == result.OutOfMemory)
}

// measure repeats a case until it has enough runs, or they have taken a tenth of
// the time limit, and returns the median run.
func (r *Runner) measure(ctx context.Context, c result.Case) (result.Row, error) {
	blank := r.foresee(c)
	if blank.Status != "" {
		return blank, nil
	}
	command, err := r.command(ctx, c)
	if refusal := (*refusedModel)(nil); errors.As(err, &refusal) {
		blank.Status, blank.Note = result.TooLarge, refusal.reason
		return blank, nil
	} else if err != nil {
		return blank, err
	}
	limits := r.Limits
	if !isNuSMV(c.Method) && c.Method != result.Explicit {
		limits.Time += grace
	}
	var runs []result.Row
	for spent := time.Duration(0); len(runs) == 0 || len(runs) < r.Repeats && spent < r.Limits.Time/10; {
		outcome, err := process.Run(ctx, limits, command...)
		if err != nil {
			return blank, err
		}
		run := interpret(blank, outcome)
		if !run.Finished() {
			return run, nil
		}
		runs, spent = append(runs, run), spent+outcome.Wall
	}
	slices.SortFunc(runs, func(a, b result.Row) int { return cmp.Compare(a.Seconds, b.Seconds) })
	median := runs[len(runs)/2]
	median.Runs = len(runs)
	return median, nil
}

// foresee fills in what is known of a case before it runs, and its status too if
// there is no use in running it.
func (r *Runner) foresee(c result.Case) result.Row {
	row := result.Row{Case: c, MaxSeconds: r.Limits.Time.Seconds(), MaxBytes: r.Limits.Memory}
	if i := slices.IndexFunc(r.limited, func(l result.Case) bool { return l.Series() == c.Series() && l.N < c.N }); i >= 0 {
		row.Status, row.Note = result.Skipped, fmt.Sprintf("N = %d was too much already", r.limited[i].N)
	}
	f, err := family.Find(c.Family)
	if err != nil || c.Experiment == result.Slips {
		return row // a file, random problems, or a family's member that has been changed
	}
	facts := f.Facts(c.N, seed)
	if facts.States == nil {
		if c.Method == result.Explicit {
			row.Status, row.Note = result.TooLarge, "it has no explicit form"
		}
		return row
	}
	row.States = result.Count(facts.States.String())
	if least := leastDistance(facts, c); least != nil {
		row.Least = result.Count(least.String())
	}
	const bytesPerTransition = 4
	fits := c.N <= f.MaxExplicit && facts.Transitions.Cmp(big.NewInt(r.Limits.Memory/bytesPerTransition)) <= 0
	if c.Method == result.Explicit && !fits {
		row.Status, row.Note = result.TooLarge, "its transitions alone would pass the memory limit"
	}
	return row
}

func leastDistance(facts family.Facts, c result.Case) *big.Int {
	byDefault := allowDefault
	if c.Method == result.Paper {
		byDefault = allowAll
	}
	if c.Method == result.Checker || isNuSMV(c.Method) {
		return nil
	}
	return map[string]*big.Int{
		allowAll: facts.Relabelling, allowDefault: facts.Repair, allowRemove: facts.Removal,
	}[cmp.Or(operations(c), byDefault)]
}

// command returns the process that a case times: the one that a user would start,
// or else a worker.
func (r *Runner) command(ctx context.Context, c result.Case) ([]string, error) {
	memory := strconv.FormatInt(r.Limits.Memory, 10)
	if c.Method == result.Explicit || c.Experiment == result.Quality || c.Experiment == result.Slips {
		return []string{r.Command, "bench", "--worker", c.Name(), "--max-memory", memory}, nil
	}
	file, err := r.file(ctx, c)
	if err != nil {
		return nil, err
	}
	if isNuSMV(c.Method) {
		return nusmvCommand(c, file), nil
	}
	command := []string{r.Command, "check", file, "--no-trace"}
	if c.Experiment == result.Check {
		command = append(command, "--skip-ltl") // as NuSMV does there
	}
	if c.Method == result.Hidden {
		command = append(command, "--no-count")
	} else if c.Method != result.Checker {
		command = []string{r.Command, "repair", file, "--strategy", c.Method}
		if allow := operations(c); allow != "" {
			command = append(command, "--allow", allow)
		}
	}
	return append(command, "--json", "--stats", "--timeout", r.Limits.Time.String(), "--max-memory", memory), nil
}

// A refusedModel is one that gen will not write in the format that was asked for.
type refusedModel struct{ reason string }

func (e *refusedModel) Error() string { return e.reason }

// file returns the path of a case's model. Another process writes it, since on
// Linux a child's peak memory is never below its parent's.
func (r *Runner) file(ctx context.Context, c result.Case) (string, error) {
	if c.File != "" {
		return filepath.Abs(c.File)
	}
	if r.dir == "" {
		var err error
		if r.dir, err = os.MkdirTemp("", "amr-bdd-bench"); err != nil {
			return "", err
		}
	}
	format := "smv"
	if c.Experiment == result.Table1 || c.Experiment == result.Input {
		format = "json"
	}
	path, model := filepath.Join(r.dir, "model."+format), fmt.Sprint(c.Family, " ", c.N, format)
	if r.model == model {
		return path, nil
	}
	r.model = ""
	file, err := os.Create(path)
	if err != nil {
		return "", err
	}
	var stderr strings.Builder
	gen := exec.CommandContext(ctx, r.Command, "gen", c.Family, strconv.Itoa(c.N), "--format", format, "--seed", strconv.Itoa(seed))
	gen.Stdout, gen.Stderr = file, &stderr
	switch err := errors.Join(gen.Run(), file.Close()); {
	case ctx.Err() != nil:
		return "", context.Cause(ctx)
	case gen.ProcessState.ExitCode() == exitUsage:
		return "", &refusedModel{firstLine(stderr.String())}
	case err != nil:
		return "", err
	}
	r.model = model
	return path, nil
}
