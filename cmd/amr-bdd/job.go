package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/pprof"
	"slices"
	"sync/atomic"
	"time"

	"github.com/spf13/pflag"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/files"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/limit"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/text"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/view"
	"github.com/amr-bdd/amr-bdd/internal/progress"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// A job is the run of a command that reads models, with the flags that all of
// those share. Its work only computes an outcome. The job writes that afterwards,
// so a run that is stopped leaves no file behind.
type job struct {
	json, stats bool
	skipLTL     bool
	noCount     bool
	counting    atomic.Bool // the output has figures that --no-count would spare
	limits      limit.Limits
	memoryFrom  string // what set the memory limit, if the user did not
	order       string
	outputs     outputs
	lines       bool
}

// An outcome is all that a job has to show and to write.
type outcome struct {
	status int
	object view.Object
	// tell writes the object for people. Aside, if set, follows the warnings.
	tell, aside func(*text.Printer)
	files       []file
	changed     []byte // the model's new text, if it has one
	// pictures, if set, draws with the BDDs of space once the work is done.
	pictures illustrator
	space    *symbolic.Space
	drawn    []file
}

// A work computes an outcome. Beside an error it may have a partial one.
type work func(ctx context.Context, models []string) (*outcome, error)

// define declares the shared flags, and returns the action that does the work.
func (j *job) define(flags *pflag.FlagSet, w work) action {
	flags.BoolVar(&j.skipLTL, "skip-ltl", false, "list the LTL specs as skipped, and do not check, keep or repair them")
	flags.BoolVar(&j.json, "json", false, "print one JSON object instead of text")
	flags.DurationVar(&j.limits.Time, "timeout", 0, "stop after this `TIME`, such as 30s")
	flags.Var(&j.limits.Memory, "max-memory", "stop at this much memory, such as 4GiB (default: 90% of the machine's)")
	flags.StringVar(&j.order, "order", "", "start from the variable order in `FILE`, a NuSMV .ord file")
	flags.StringVar(&j.outputs.order, "write-order", "", "write the final variable order to `FILE`")
	flags.BoolVar(&j.stats, "stats", false, "show where the time went")
	flags.StringVar(&j.outputs.profile, "cpuprofile", "", "write a profile for go tool pprof to `FILE`")
	return func(ctx context.Context, models []string) (int, error) {
		if j.skipLTL && (flags.Changed("ltl") || flags.Changed("keep-ltl")) {
			return 0, usagef("--skip-ltl leaves LTL out, so it cannot go with --ltl or --keep-ltl")
		}
		if j.limits.Time < 0 {
			return 0, usagef("--timeout cannot be negative")
		}
		if !flags.Changed("max-memory") {
			j.limits.Memory, j.memoryFrom = limit.DefaultMemory(), "90% of the memory that there is"
		}
		if room, ulimit := limit.Room(); room > 0 && (j.limits.Memory == 0 || room < j.limits.Memory) {
			j.limits.Memory, j.memoryFrom = room, "all that fits under "+ulimit
		}
		if err := j.outputs.check(flags, models, j.order, j.json); err != nil {
			return 0, err
		}
		return j.run(ctx, func(ctx context.Context) (*outcome, error) { return w(ctx, models) })
	}
}

func (j *job) run(ctx context.Context, w func(context.Context) (*outcome, error)) (int, error) {
	var profile bytes.Buffer
	if j.outputs.profile != "" {
		if err := pprof.StartCPUProfile(&profile); err != nil {
			return 0, err
		}
	}
	tracker, start := &progress.Tracker{}, time.Now()
	position := func() string { return text.Position(tracker.Status(), time.Since(start)) }
	stopWatching := text.Watch(os.Stderr, position)
	ctx = progress.With(ctx, tracker)
	out, err := limit.Run(ctx, j.limits, w)
	if err == nil && out.pictures != nil {
		err = j.illustrate(ctx, out, time.Since(start))
	}
	stopWatching()
	if out == nil {
		out = &outcome{object: &view.Common{}}
	}
	if err != nil {
		out.files, out.drawn, err = nil, nil, j.explain(err, position(), tracker.Status().Phase)
	}
	if j.outputs.profile != "" {
		pprof.StopCPUProfile()
		out.files = append(out.files, file{j.outputs.profile, profile.Bytes()})
	}
	if j.stats {
		out.object.Shared().Stats = newStats(tracker.Status(), time.Since(start))
	}
	return j.deliver(out, err)
}

// A stoppedError says what ended a run, and how far it got.
type stoppedError struct {
	cause error
	text  string
}

func (e stoppedError) Error() string { return e.text }
func (e stoppedError) Unwrap() error { return e.cause }

func (j *job) explain(err error, position, phase string) error {
	if what := j.stoppedBy(err); what != "" {
		text := fmt.Sprintf("%s (%s)", what, position)
		if j.counting.Load() && slices.Contains(beforeSearch, phase) && !errors.Is(err, limit.ErrInterrupted) {
			text += "; counting states takes the whole model, so try --no-count"
		}
		return stoppedError{err, text}
	}
	return advise(err)
}

// stoppedBy names the limit or the signal behind an error, or returns "".
func (j *job) stoppedBy(err error) string {
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return fmt.Sprintf("the time limit of %s was hit", j.limits.Time)
	case errors.Is(err, bdd.ErrMemory) && j.memoryFrom != "":
		return fmt.Sprintf("the memory limit of %s was hit, which is %s", j.limits.Memory, j.memoryFrom)
	case errors.Is(err, bdd.ErrMemory):
		return fmt.Sprintf("the memory limit of %s was hit", j.limits.Memory)
	case errors.Is(err, limit.ErrInterrupted):
		return "interrupted"
	default:
		return ""
	}
}

func newStats(s progress.Status, elapsed time.Duration) *view.Stats {
	stats := &view.Stats{Seconds: elapsed.Seconds(), PeakNodes: s.PeakNodes, Phases: []view.Phase{}}
	for _, phase := range s.Phases {
		stats.Phases = append(stats.Phases, view.Phase{Name: phase.Name, Seconds: phase.Time.Seconds()})
	}
	return stats
}

// deliver writes the files, then the result, then warnings and the error. The
// result is shown even if a picture cannot be written.
func (j *job) deliver(out *outcome, err error) (int, error) {
	for _, f := range out.files {
		if err := files.Write(f.path, f.data); err != nil {
			return 0, err
		}
	}
	for _, f := range out.drawn {
		err = errors.Join(err, files.Write(f.path, f.data))
	}
	common, stdout, stderr := out.object.Shared(), text.NewPrinter(os.Stdout), text.NewPrinter(os.Stderr)
	if err != nil {
		_, common.Error = classify(err)
	}
	if j.outputs.takeStdout {
		stdout = stderr
	}
	if !j.json && out.tell != nil {
		out.tell(stdout)
	}
	for _, warning := range common.Warnings {
		stderr.Warning(warning)
	}
	if !j.json && out.aside != nil {
		out.aside(stderr)
	}
	if !j.json && j.stats {
		stderr.Stats(common.Stats)
	}
	switch {
	case err != nil:
		return fail(err, j.json, out.object), nil
	case j.json:
		return out.status, view.WriteJSON(os.Stdout, out.object)
	default:
		return out.status, stdout.Err()
	}
}
