// Package progress carries, in a context, where a long computation has got to.
// The computation writes, and any other goroutine may read.
package progress

import (
	"context"
	"slices"
	"sync"
	"time"
)

// A Tracker records phases, iterations and BDD nodes. A nil Tracker records
// nothing, so that no caller has to ask whether anyone is watching.
type Tracker struct {
	mu     sync.Mutex
	status Status
	since  time.Time
}

// Status is a Tracker's reading at one moment.
type Status struct {
	Phase     string
	Iteration int // of fixpoints and searches, since the phase began
	// Tried and Left count the candidates of a search through a list.
	Tried, Left int
	Nodes       int
	PeakNodes   int
	Phases      []PhaseTime // in order of first entry
}

// PhaseTime is the time spent in a phase, without the phases inside it.
type PhaseTime struct {
	Name string
	Time time.Duration
}

type key struct{}

// With returns a context that reports to t.
func With(ctx context.Context, t *Tracker) context.Context {
	return context.WithValue(ctx, key{}, t)
}

// From returns the Tracker of ctx, or nil.
func From(ctx context.Context) *Tracker {
	t, _ := ctx.Value(key{}).(*Tracker)
	return t
}

// Phase enters a phase, and returns the function that leaves it.
func Phase(ctx context.Context, name string) (leave func()) {
	t := From(ctx)
	if t == nil {
		return func() {}
	}
	outer := t.enter(name)
	return func() {
		// An interrupted run keeps its phase, to say how far it got.
		if ctx.Err() == nil {
			t.enter(outer)
		}
	}
}

func (t *Tracker) enter(name string) (outer string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.book()
	outer, t.status.Phase, t.status.Iteration = t.status.Phase, name, 0
	return outer
}

// book adds the time since the last call to the current phase.
func (t *Tracker) book() {
	s, now := &t.status, time.Now()
	if s.Phase != "" {
		i := slices.IndexFunc(s.Phases, func(p PhaseTime) bool { return p.Name == s.Phase })
		if i < 0 {
			i, s.Phases = len(s.Phases), append(s.Phases, PhaseTime{Name: s.Phase})
		}
		s.Phases[i].Time += now.Sub(t.since)
	}
	t.since = now
}

// Tick counts one iteration.
func (t *Tracker) Tick() {
	if t == nil {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.status.Iteration++
}

// SetCandidates records how many have been tried, and how many are in line.
func (t *Tracker) SetCandidates(tried, left int) {
	if t == nil {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.status.Tried, t.status.Left = tried, left
}

// SetNodes records the number of BDD nodes in use.
func (t *Tracker) SetNodes(n int) {
	if t == nil {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.status.Nodes, t.status.PeakNodes = n, max(n, t.status.PeakNodes)
}

// Status returns the current reading.
func (t *Tracker) Status() Status {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.book()
	s := t.status
	s.Phases = slices.Clone(s.Phases)
	return s
}
