// Package budget carries, in a context, the count of the work that BDD managers
// and SAT solvers do. A unit is very roughly 100 ns. Unlike time, the count is
// the same on every run, and so is whatever it decides.
package budget

import (
	"context"
	"errors"
	"sync"
)

// ErrSpent is the cause of the end of a context that Limit made.
var ErrSpent = errors.New("the budget of work is spent")

type key struct{}

type meter struct {
	outer *meter
	mu    sync.Mutex
	total int64
	watch func(total int64)
}

// Watch returns a context under which watch is told the total each time that
// work is done. The work waits for it to return.
func Watch(ctx context.Context, watch func(total int64)) context.Context {
	outer, _ := ctx.Value(key{}).(*meter)
	return context.WithValue(ctx, key{}, &meter{outer: outer, watch: watch})
}

// Limit returns a context that ends once more than some work is done under it.
func Limit(ctx context.Context, work int64) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	return Watch(ctx, func(total int64) {
		if total > work {
			cancel(ErrSpent)
		}
	}), func() { cancel(nil) }
}

// Spend records work that was done under ctx.
func Spend(ctx context.Context, work int64) {
	for m, _ := ctx.Value(key{}).(*meter); m != nil; m = m.outer {
		m.add(work)
	}
}

func (m *meter) add(work int64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.total += work
	m.watch(m.total)
}
