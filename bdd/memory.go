package bdd

import (
	"context"
	"errors"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"sync"
	"time"
	"weak"

	"github.com/amr-bdd/amr-bdd/bdd/internal/kernel"
)

// ErrMemory is the cause of a context that ended at its memory limit.
var ErrMemory = errors.New("memory limit reached")

const memoryPoll = 20 * time.Millisecond

type memoryKey struct{}

type memoryLimit struct {
	bytes  int64
	cancel context.CancelCauseFunc

	mu     sync.Mutex
	tables map[weak.Pointer[Manager]]int64 // the bytes that each manager has taken
	spare  []*memoryLimit                  // of the jobs that end when memory is short
}

func newMemoryLimit(ctx context.Context, bytes int64) (context.Context, *memoryLimit) {
	ctx, cancel := context.WithCancelCause(ctx)
	limit := &memoryLimit{bytes: bytes, cancel: cancel, tables: map[weak.Pointer[Manager]]int64{}}
	return context.WithValue(ctx, memoryKey{}, limit), limit
}

// WithMemoryLimit returns a context that ends, with the cause ErrMemory, when
// the process needs more than that many bytes. The managers that run under it
// also keep their tables, taken together, within the limit.
func WithMemoryLimit(ctx context.Context, bytes int64) (context.Context, context.CancelFunc) {
	ctx, limit := newMemoryLimit(ctx, bytes)
	go limit.watch(ctx)
	return ctx, func() { limit.cancel(nil) }
}

// WithSpareMemory returns a context for a job that runs beside others, and that can be
// done without. Its managers share a quarter of the memory limit of ctx. It ends, with
// the cause ErrMemory, if they need more or once the others need half. The others'
// tables are as large as they would be without it, so their work is the same.
func WithSpareMemory(ctx context.Context) (context.Context, context.CancelFunc) {
	whole, ok := ctx.Value(memoryKey{}).(*memoryLimit)
	if !ok {
		return context.WithCancel(ctx)
	}
	ctx, part := newMemoryLimit(ctx, whole.bytes/4)
	whole.mu.Lock()
	defer whole.mu.Unlock()
	whole.spare = append(whole.spare, part)
	return ctx, func() {
		part.cancel(nil)
		whole.mu.Lock()
		defer whole.mu.Unlock()
		whole.spare = slices.DeleteFunc(whole.spare, func(l *memoryLimit) bool { return l == part })
	}
}

// endSpare ends the jobs that run in spare memory, and reports whether there were any.
// The caller holds l.mu.
func (l *memoryLimit) endSpare() bool {
	had := len(l.spare) > 0
	for _, part := range l.spare {
		part.cancel(ErrMemory)
	}
	l.spare = nil
	return had
}

func (l *memoryLimit) watch(ctx context.Context) {
	tick := time.NewTicker(memoryPoll)
	defer tick.Stop()
	for ctx.Err() == nil {
		if memoryHeld() > l.bytes {
			if debug.FreeOSMemory(); memoryHeld() > l.bytes {
				l.mu.Lock()
				if !l.endSpare() {
					l.cancel(ErrMemory)
				}
				l.mu.Unlock()
			}
		}
		select {
		case <-ctx.Done():
		case <-tick.C:
		}
	}
}

// memoryHeld returns the bytes that Go has taken from the system and not given back.
func memoryHeld() int64 {
	s := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(s)
	return int64(s[0].Value.Uint64() - s[1].Value.Uint64())
}

// room returns the bytes that the other managers leave for the table of m. The
// caller holds l.mu.
func (l *memoryLimit) room(m *Manager) int64 {
	// The rest is for the copy made at a collection, and for the program.
	room := l.bytes / 4 * 3
	for owner, bytes := range l.tables {
		switch owner.Value() {
		case nil:
			delete(l.tables, owner)
		case m:
		default:
			room -= bytes
		}
	}
	return max(room, 0)
}

// affordable returns the table size nearest to want that the memory limit
// allows. If that is less than least, it ends the run.
func (m *Manager) affordable(want, least int) int {
	if limit, ok := m.Context().Value(memoryKey{}).(*memoryLimit); ok {
		limit.mu.Lock()
		defer limit.mu.Unlock()
		most := roundUp(int(min(limit.room(m)/kernel.SlotBytes, kernel.MaxSlots))+1) / 2
		if most < least {
			limit.cancel(ErrMemory)
			m.checkContexts()
		}
		want = max(min(want, most), least)
		limit.tables[weak.Make(m)] = int64(roundUp(want)) * kernel.SlotBytes
		if limit.room(nil) < limit.bytes/4 {
			limit.endSpare()
		}
	}
	if least > kernel.MaxSlots {
		panic(ErrMemory)
	}
	return min(want, kernel.MaxSlots)
}

// spareBytes returns the memory that the memo of a table may take beyond its share.
func (m *Manager) spareBytes(slots int) int64 {
	const ample = 256 << 20
	if limit, ok := m.Context().Value(memoryKey{}).(*memoryLimit); ok {
		limit.mu.Lock()
		defer limit.mu.Unlock()
		return max(0, min(ample, limit.room(m)-int64(slots)*kernel.SlotBytes))
	}
	return ample
}
