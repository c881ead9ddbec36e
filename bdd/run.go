package bdd

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"sync/atomic"
	"time"
)

const (
	unlimited = math.MaxInt64
	// grace is how long Run waits for an operation to stop by itself.
	grace = 50 * time.Millisecond
)

// control is the state of the calls of Run and Try under way.
type control struct {
	scopes []*scope
	stray  *worker // abandoned, and perhaps still in the kernel
}

// A scope is one call of Run or Try. Its operations unwind to it by a panic
// whose value is the scope.
type scope struct {
	ctx      context.Context
	done     <-chan struct{} // nil if an outer scope watches ctx
	deadline int64           // in work
	worker   *worker         // nil on the caller's own goroutine
}

// A worker is a goroutine that Run can walk away from while it is in the kernel.
type worker struct {
	state atomic.Int32
	left  chan struct{} // closed when, abandoned, it has left the kernel
}

// The states of a worker.
const (
	outside int32 = iota
	inKernel
	abandoned
)

// Context returns the context of the innermost Run, or else context.Background().
func (m *Manager) Context() context.Context {
	if len(m.scopes) == 0 {
		return context.Background()
	}
	return m.scopes[len(m.scopes)-1].ctx
}

func (m *Manager) worker() *worker {
	if len(m.scopes) == 0 {
		return nil
	}
	return m.scopes[len(m.scopes)-1].worker
}

// Run calls fn and returns its error. If ctx ends first, the next operation
// inside fn does not return: fn is unwound as by a panic, and Run returns
// context.Cause(ctx). The manager and its nodes stay valid. Calls nest.
//
// Run returns promptly even from inside one long operation. That operation
// then runs on in the background until it ends or fills its table; only then
// do fn's deferred calls run, so they must not use the manager.
func (m *Manager) Run(ctx context.Context, fn func() error) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	s := &scope{ctx: ctx, deadline: unlimited, worker: m.worker()}
	var err error
	run := func() bool { return m.within(s, func() { err = fn() }) }
	if ctx.Done() != nil && ctx.Done() != m.Context().Done() {
		s.done, s.worker = ctx.Done(), &worker{left: make(chan struct{})}
		if !m.supervise(s, run) {
			return context.Cause(ctx)
		}
	} else {
		run()
	}
	return err
}

// within runs fn in the scope s, and reports whether it ran to its end.
func (m *Manager) within(s *scope, fn func()) (finished bool) {
	depth := len(m.scopes)
	m.scopes = append(m.scopes, s)
	defer func() {
		if s.worker != nil && s.worker.state.Load() == abandoned {
			return // the manager is no longer ours
		}
		m.scopes = m.scopes[:depth]
		if r := recover(); r != nil && r != s {
			panic(r)
		}
	}()
	fn()
	return true
}

// supervise calls run on the worker of s and returns its result, or false if
// it had to abandon the worker. A panic or Goexit there happens again here.
func (m *Manager) supervise(s *scope, run func() bool) bool {
	depth := len(m.scopes)
	outcome := make(chan func() bool, 1)
	go func() {
		result := func() bool { runtime.Goexit(); return false }
		defer func() {
			if r := recover(); r != nil {
				if err, ok := r.(runtime.Error); ok {
					r = fmt.Errorf("%w\n\n%s", err, debug.Stack())
				}
				result = func() bool { panic(r) }
			}
			outcome <- result
		}()
		finished := run()
		result = func() bool { return finished }
	}()
	done, patience := s.done, (<-chan time.Time)(nil)
	for {
		select {
		case result := <-outcome:
			return result()
		case <-done:
			done, patience = nil, time.After(grace)
		case <-patience:
			if s.worker.state.CompareAndSwap(inKernel, abandoned) {
				m.scopes, m.stray = m.scopes[:depth], s.worker
				return false
			}
			patience = time.After(grace)
		}
	}
}

// attempt runs op in the kernel, and reports whether the table had room for it.
func (m *Manager) attempt(op func()) bool {
	k, w := m.k, m.worker()
	if w != nil {
		w.state.Store(inKernel)
		defer func() {
			if !w.state.CompareAndSwap(inKernel, outside) {
				close(w.left)
				runtime.Goexit()
			}
		}()
	}
	return k.Attempt(op)
}

// settle makes the kernel ready, after an operation was abandoned or a
// collection interrupted.
func (m *Manager) settle() {
	if m.stray != nil {
		<-m.stray.left
		m.stray = nil
	}
	if m.pending != nil {
		m.pending()
	}
}

// ended returns the outermost scope whose context has ended, or nil.
func (m *Manager) ended() *scope {
	for _, s := range m.scopes {
		select {
		case <-s.done:
			return s
		default:
		}
	}
	return nil
}

// checkContexts unwinds if a context has ended.
func (m *Manager) checkContexts() {
	if s := m.ended(); s != nil {
		panic(s)
	}
}

// checkLimits unwinds if a context has ended or a budget is spent.
func (m *Manager) checkLimits() {
	m.report()
	m.checkContexts()
	for _, s := range m.scopes {
		if m.work > s.deadline {
			panic(s)
		}
	}
}
