package bdd

import (
	"context"
	"math"
)

const unlimited = math.MaxInt64

// A scope is one call of Run or Try. Its operations unwind to it by a panic
// whose value is the scope.
type scope struct {
	ctx      context.Context
	done     <-chan struct{} // nil if an outer scope watches ctx
	deadline int64           // in work
}

// Context returns the context of the innermost Run, or else context.Background().
func (m *Manager) Context() context.Context {
	if len(m.scopes) == 0 {
		return context.Background()
	}
	return m.scopes[len(m.scopes)-1].ctx
}

// Run calls fn and returns its error. If ctx ends first, the next operation
// inside fn does not return: fn is unwound as by a panic, and Run returns
// context.Cause(ctx). The manager and its nodes stay valid. Calls nest.
// A long operation is cut short too.
func (m *Manager) Run(ctx context.Context, fn func() error) (err error) {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	s := &scope{ctx: ctx, deadline: unlimited}
	if ctx.Done() != m.Context().Done() {
		s.done = ctx.Done()
	}
	if !m.within(s, func() { err = fn() }) {
		return context.Cause(ctx)
	}
	return err
}

// within runs fn in the scope s, and reports whether it ran to its end.
func (m *Manager) within(s *scope, fn func()) (finished bool) {
	depth := len(m.scopes)
	m.scopes = append(m.scopes, s)
	defer func() {
		m.scopes = m.scopes[:depth]
		if r := recover(); r != nil && r != s {
			panic(r)
		}
	}()
	fn()
	return true
}

// ended returns the outermost scope whose context has ended, or nil.
func (m *Manager) ended() *scope {
	for _, s := range m.scopes {
		if s.done == nil {
			continue
		}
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
	m.readMeter()
	m.report()
	m.checkContexts()
	for _, s := range m.scopes {
		if m.work > s.deadline {
			panic(s)
		}
	}
}
