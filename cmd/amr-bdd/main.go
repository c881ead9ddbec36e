// Amr-bdd checks a model against CTL specs, and repairs it where they fail.
//
// Run "amr-bdd help" for the commands; docs/commands.md is the reference.
package main

import (
	"context"
	"errors"
	"os"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/limit"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/text"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/view"
	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

// The exit statuses.
const (
	exitOK          = 0   // the specs hold, or were repaired
	exitFails       = 1   // a spec fails, or there is no repair
	exitBadInput    = 2   // or bad usage
	exitLimit       = 3   // on time, memory or size
	exitBug         = 70  // EX_SOFTWARE
	exitInterrupted = 130 // as a shell reports Ctrl-C
)

func main() {
	limit.SpareAddressSpace()
	limit.PrepareHeap()
	os.Exit(run(os.Args[1:]))
}

// commands is the table of commands, in the order of the help.
func commands() []command {
	return []command{
		checkCommand(), fixCommand(), repairCommand(), abstractCommand(), distanceCommand(),
		genCommand(), benchCommand(), versionCommand(), helpCommand(),
	}
}

func run(args []string) int {
	ctx, stop := limit.Interruptible()
	defer stop()
	status, err := dispatch(ctx, args)
	if err == nil {
		return status
	}
	return fail(err, asksForJSON(args), &view.Common{})
}

// fail reports an error, in the object too if there is to be one, and returns
// the exit status.
func fail(err error, json bool, object view.Object) int {
	status, e := classify(err)
	prefix := "amr-bdd: "
	if _, bare := err.(*source.Error); bare {
		prefix = "" // editors look for file:line:column at the start of the line
	}
	text.NewPrinter(os.Stderr).Error(prefix, err.Error())
	if object.Shared().Error = e; json {
		_ = view.WriteJSON(os.Stdout, object) // the status says already that the run failed
	}
	return status
}

func classify(err error) (status int, e *view.Error) {
	e = &view.Error{Kind: "input", Message: err.Error()}
	status = exitBadInput
	if at, ok := errors.AsType[*source.Error](err); ok {
		e.Message, e.File, e.Line, e.Column, e.Fix = at.Cause, at.File, at.Line, at.Column, at.Fix
	}
	_, usage := errors.AsType[usageError](err)
	_, bug := errors.AsType[*limit.Bug](err)
	switch {
	case usage:
		e.Kind = "usage"
	case bug:
		e.Kind, status = "internal", exitBug
	case errors.Is(err, limit.ErrInterrupted), errors.Is(err, context.Canceled):
		e.Kind, status = "interrupt", exitInterrupted
	case errors.Is(err, context.DeadlineExceeded), errors.Is(err, bdd.ErrMemory), errors.Is(err, amr.ErrTooLarge), errors.Is(err, smv.ErrUndecided):
		e.Kind, status = "limit", exitLimit
	}
	return status, e
}

// verdictStatus is the exit status for specs that hold, or do not.
func verdictStatus(ok bool) int {
	if ok {
		return exitOK
	}
	return exitFails
}
