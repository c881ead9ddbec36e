package bench

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/amr-bdd/amr-bdd/bench/internal/experiment"
	"github.com/amr-bdd/amr-bdd/bench/internal/process"
	"github.com/amr-bdd/amr-bdd/bench/internal/result"
)

// Cases lists the names of the cases that selectors pick, or without any those of
// the default run. A selector is
//
//	EXPERIMENT/FAMILIES/SIZES/METHODS/OPERATIONS
//
// as in "scaling/lock,jam/4,8/paper". A part that is empty or left off stands for
// the experiment's default, and a case's name is a selector for that case alone.
func Cases(selectors ...string) ([]string, error) {
	cases, err := experiment.Select(selectors, experiment.HasNuSMV())
	var names []string
	for _, c := range cases {
		names = append(names, c.Name())
	}
	return names, err
}

// Options say how to measure.
type Options struct {
	// Command is the path of the amr-bdd executable. Each run is a process of it.
	Command string
	// Timeout and MaxMemory, in bytes, limit each run.
	Timeout   time.Duration
	MaxMemory int64
	// Repeats is the most runs of a case. A case is not repeated once its runs
	// have taken a tenth of Timeout.
	Repeats int

	// Earlier has results that need not be measured again.
	Earlier Results
	// Journal, if not nil, gets each new row as a line of JSON once it is measured.
	Journal io.Writer
	// Starting, if not nil, is told of each case before it is measured, with how
	// many come before it.
	Starting func(name string, done, total int)
}

// Run measures the cases that selectors pick (see Cases), one at a time. A case
// that hits a limit or fails is a row of the results, not an error. With an error,
// the results are those that were complete by then.
func Run(ctx context.Context, options Options, selectors ...string) (*Results, error) {
	results := new(Results)
	if options.Timeout <= 0 || options.MaxMemory <= 0 || options.Repeats <= 0 {
		return results, errors.New("the time limit, the memory limit and the repeats must be above zero")
	}
	cases, err := experiment.Select(selectors, experiment.HasNuSMV())
	if err != nil {
		return results, err
	}
	runner := experiment.Runner{
		Command: options.Command, Repeats: options.Repeats, Earlier: options.Earlier.rows,
		Limits: process.Limits{Time: options.Timeout, Memory: options.MaxMemory},
	}
	defer runner.Close()
	for i, c := range cases {
		row, known := runner.Recall(c)
		if !known {
			if row, err = measure(ctx, &runner, c, options, i, len(cases)); err != nil {
				return results, err
			}
		}
		results.rows = append(results.rows, row)
	}
	return results, nil
}

func measure(ctx context.Context, runner *experiment.Runner, c result.Case, options Options, done, total int) (result.Row, error) {
	if options.Starting != nil {
		options.Starting(c.Name(), done, total)
	}
	row, err := runner.Measure(ctx, c)
	if err != nil || options.Journal == nil {
		return row, err
	}
	return row, row.Write(options.Journal)
}

// Work is the other side of Run, for the cases that have no command of their own.
// The Command of Options must call it when it is started as "bench --worker NAME".
func Work(ctx context.Context, name string, w io.Writer) error { return experiment.Work(ctx, name, w) }
