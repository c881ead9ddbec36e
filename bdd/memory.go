package bdd

import (
	"context"
	"errors"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/amr-bdd/amr-bdd/bdd/internal/kernel"
)

// ErrMemory is the cause of a context that ended at its memory limit.
var ErrMemory = errors.New("memory limit reached")

const memoryPoll = 20 * time.Millisecond

type memoryKey struct{}

type memoryLimit struct {
	bytes  int64
	cancel context.CancelCauseFunc
}

// WithMemoryLimit returns a context that ends, with the cause ErrMemory, when
// the process needs more than that many bytes. A manager that runs under it
// also keeps its table within the limit.
func WithMemoryLimit(ctx context.Context, bytes int64) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	limit := memoryLimit{bytes, cancel}
	go limit.watch(ctx)
	return context.WithValue(ctx, memoryKey{}, limit), func() { cancel(nil) }
}

func (l memoryLimit) watch(ctx context.Context) {
	tick := time.NewTicker(memoryPoll)
	defer tick.Stop()
	for ctx.Err() == nil {
		if memoryHeld() > l.bytes {
			if debug.FreeOSMemory(); memoryHeld() > l.bytes {
				l.cancel(ErrMemory)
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

// affordable returns the table size nearest to want that the memory limit
// allows. If that is less than least, it ends the run.
func (m *Manager) affordable(want, least int) int {
	if limit, ok := m.Context().Value(memoryKey{}).(memoryLimit); ok {
		// The rest is for the copy made at a collection, and for the program.
		most := roundUp(int(min(limit.bytes/4*3/kernel.SlotBytes, kernel.MaxSlots))+1) / 2
		if most < least {
			limit.cancel(ErrMemory)
			m.checkContexts()
		}
		want = max(min(want, most), least)
	}
	if least > kernel.MaxSlots {
		panic(ErrMemory)
	}
	return min(want, kernel.MaxSlots)
}

// spareBytes returns the memory that the memo of a table may take beyond its share.
func (m *Manager) spareBytes(slots int) int64 {
	const ample = 256 << 20
	if limit, ok := m.Context().Value(memoryKey{}).(memoryLimit); ok {
		return max(0, min(ample, limit.bytes/4*3-int64(slots)*kernel.SlotBytes))
	}
	return ample
}
