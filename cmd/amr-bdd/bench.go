package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime/debug"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/spf13/pflag"

	"github.com/amr-bdd/amr-bdd/bench"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/files"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/limit"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/page"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/text"
	"github.com/amr-bdd/amr-bdd/internal/source"
)

const benchAbout = `Bench times each case in a process of its own, and prints the medians. CASES is

  EXPERIMENT/FAMILIES/SIZES/METHODS/OPERATIONS

where a part that is empty or left off stands for the default. The experiments are:

  table1   the paper's Table 1
  scaling  explicit, paper, best and exact under the same operations
  repair   large models, with no flags
  check    checking beside NuSMV; check/PATH takes your own file or folder
  ltl      ltl/PATH is the same, with the LTL specs too
  json     large explicit input
  quality  paper, best and exact on small random problems
  slips    fix and repair on faults seeded into correct models; slips/PATH takes your own`

func benchCommand() command {
	return command{
		name: "bench", operands: []string{"[CASES...]"},
		summary: "measure speed, scale and the quality of repairs",
		about:   benchAbout,
		examples: []example{
			{"bench --report bench.html", "the default cases, in under two minutes, with plots"},
			{"bench scaling/lock,jam/4,8,12/explicit,paper", "twelve cases"},
			{"bench check/my-models --timeout 1m", "a folder of models, beside NuSMV"},
			{"bench repair/lock/64,128,256 --timeout 2m --results lock.jsonl", "a sweep that can resume"},
			{"bench --merge lock.jsonl jam.jsonl --format markdown", "the results of several runs"},
		},
		define: func(flags *pflag.FlagSet) action {
			b := &benchRun{format: "table", memory: 4 << 30}
			flags.Var(oneOf(&b.format, "table", "markdown", "csv", "jsonl"), "format", "how to print the results")
			flags.StringVar(&b.report, "report", "", "write a self-contained HTML page with plots to `FILE`")
			flags.IntVar(&b.options.Repeats, "repeats", 3, "run a case `N` times, or until a tenth of the time limit is spent")
			flags.DurationVar(&b.options.Timeout, "timeout", 5*time.Second, "stop each run after this `TIME`")
			flags.Var(&b.memory, "max-memory", "stop each run at this much memory")
			flags.StringVar(&b.journal, "results", "", "add each result to `FILE`, and skip the cases that it has")
			flags.BoolVar(&b.list, "list", false, "print the names of the cases, and run nothing")
			flags.BoolVar(&b.merge, "merge", false, "take the arguments for files of results, and run nothing")
			flags.BoolVar(&b.worker, "worker", false, "")
			flags.Lookup("worker").Hidden = true
			return b.run
		},
	}
}

type benchRun struct {
	options                 bench.Options
	memory                  limit.Size
	format, report, journal string
	list, merge, worker     bool
}

func (b *benchRun) run(ctx context.Context, operands []string) (int, error) {
	if err := b.check(operands); err != nil {
		return 0, err
	}
	switch {
	case b.worker:
		debug.SetMemoryLimit(int64(b.memory) / 10 * 9)
		return exitOK, bench.Work(ctx, operands[0], os.Stdout)
	case b.merge:
		results := new(bench.Results)
		for _, path := range operands {
			if err := mergeFile(results, path); err != nil {
				return 0, err
			}
		}
		return exitOK, b.show(ctx, results)
	}
	names, err := bench.Cases(operands...)
	if err != nil {
		return 0, usageError{err}
	}
	if b.list {
		return say(strings.Join(names, "\n") + "\n")
	}
	results, err := b.measure(ctx, operands)
	if err != nil {
		b.report = "" // a run that is stopped writes no page, but prints what it has
	}
	return exitOK, errors.Join(b.show(ctx, results), err)
}

func (b *benchRun) check(operands []string) error {
	kept := []string{b.journal}
	if b.merge {
		kept = operands
	}
	switch {
	case b.options.Repeats < 1 || b.options.Timeout <= 0 || b.memory <= 0:
		return usagef("--repeats, --timeout and --max-memory must be above zero")
	case (b.merge || b.worker) && len(operands) == 0:
		return usagef("--merge needs files of results, as in: amr-bdd bench --merge a.jsonl b.jsonl")
	case b.merge && (b.list || b.journal != ""):
		return usagef("--merge runs nothing, so it takes neither --list nor --results")
	case files.IsStdout(b.journal):
		return usagef("--results needs a file; for standard output, use --format jsonl")
	case b.report == "" || files.IsStdout(b.report):
		return nil
	case slices.ContainsFunc(kept, func(path string) bool { return path != "" && files.Same(path, b.report) }):
		return usagef("--report %s would overwrite the results", b.report)
	default:
		return files.Writable(b.report)
	}
}

func mergeFile(results *bench.Results, path string) error {
	input, err := files.Read(path)
	if err != nil {
		return err
	}
	return merge(results, input)
}

// merge adds a file's results, and warns if its encoding had to be guessed.
func merge(results *bench.Results, input files.Input) error {
	if file, err := source.Decode(input.Name, input.Data); err == nil {
		for _, warning := range file.Guess() {
			text.NewPrinter(os.Stderr).Warning(warning)
		}
	}
	return results.Merge(input.Name, input.Data)
}

// measure returns the results that are complete, even beside an error.
func (b *benchRun) measure(ctx context.Context, selectors []string) (results *bench.Results, err error) {
	results, options := new(bench.Results), b.options
	options.MaxMemory = int64(b.memory)
	if options.Command, err = os.Executable(); err != nil {
		return results, err
	}
	if b.journal != "" {
		var journal *os.File
		if journal, err = openJournal(b.journal, &options.Earlier); err != nil {
			return results, err
		}
		defer func() { err = errors.Join(err, journal.Close()) }()
		options.Journal = journal
	}
	var position atomic.Pointer[string]
	position.Store(new(string))
	options.Starting = func(name string, done, total int) {
		position.Store(new(fmt.Sprintf("case %d of %d: %s", done+1, total, name)))
	}
	defer text.Watch(os.Stderr, func() string { return *position.Load() })()
	return bench.Run(ctx, options, selectors...)
}

// openJournal reads a file of results, if there is one, and opens it for more.
func openJournal(path string, earlier *bench.Results) (*os.File, error) {
	data, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	if err := merge(earlier, files.Input{Name: path, Data: data}); err != nil {
		return nil, err
	}
	// An editor or a shell may have changed the encoding or dropped the last line
	// end, and new lines must fit.
	if len(data) > 0 && (data[0] != '{' || data[len(data)-1] != '\n') {
		var plain strings.Builder
		if err := earlier.WriteJSONL(&plain); err != nil {
			return nil, err
		}
		if err := files.Write(path, []byte(plain.String())); err != nil {
			return nil, err
		}
	}
	return os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
}

func (b *benchRun) show(ctx context.Context, results *bench.Results) error {
	if b.report != "" {
		html, err := page.Bench(ctx, results)
		if err == nil {
			err = files.Write(b.report, html)
		}
		if err != nil || files.IsStdout(b.report) {
			return err
		}
	}
	p := text.NewPrinter(os.Stdout)
	switch b.format {
	case "csv":
		return results.WriteCSV(os.Stdout)
	case "jsonl":
		return results.WriteJSONL(os.Stdout)
	case "markdown":
		p.Markdown(results.Tables())
	default:
		p.Bench(results.Tables())
	}
	return p.Err()
}
