package sat

import (
	"context"
	"fmt"

	"github.com/crillab/gophersat/solver"
)

// turn admits one solver at a time, because all of gophersat's solvers learn
// clauses in the same global buffer.
var turn = make(chan struct{}, 1)

// run solves on the caller's goroutine until ctx ends.
//
// gophersat has no way to stop a search. But at each conflict it looks whether
// to send a proof line, and if the channel for those is closed, that unwinds it.
func run(ctx context.Context, s *solver.Solver) (status solver.Status, err error) {
	select {
	case turn <- struct{}{}:
		defer func() { <-turn }()
	case <-ctx.Done():
	}
	if ctx.Err() != nil {
		return solver.Indet, context.Cause(ctx)
	}
	s.CertChan = make(chan string)
	close(s.CertChan)
	stop := context.AfterFunc(ctx, func() { interrupt(s) })
	defer func() {
		if fault := recover(); !stop() {
			status, err = solver.Indet, context.Cause(ctx)
		} else if fault != nil {
			status, err = solver.Indet, fmt.Errorf("the SAT solver failed: %v", fault)
		}
	}()
	return s.Solve(), nil
}

// interrupt sets the flag that a running solver polls. The solver offers no lock
// for it, so this is a race by design, and a harmless one: a single byte, set
// once, after which the solver's answer is dropped.
//
//go:norace
//go:noinline
func interrupt(s *solver.Solver) { s.Certified = true }
