package limit

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"strings"
	"syscall"
	"time"

	"github.com/amr-bdd/amr-bdd/bdd"
)

// Limits are those of one run. Zero is no limit.
type Limits struct {
	Time   time.Duration
	Memory Size
}

// ErrInterrupted is the cause of a run that a signal ended.
var ErrInterrupted = errors.New("interrupted")

// A Bug is a panic that was caught.
type Bug struct {
	Value string
	Where string // the function that raised it, with its file and line
}

func (b *Bug) Error() string {
	return fmt.Sprintf("internal error: %s (in %s)\n  this is a bug in amr-bdd, not in your model; please report it with the model and the command", b.Value, b.Where)
}

// Interruptible returns a context that Ctrl-C or SIGTERM ends, with the cause
// ErrInterrupted. Until stop is called they do not kill the process, so a file
// that is being written is finished.
func Interruptible() (ctx context.Context, stop func()) {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		select {
		case <-signals:
			cancel(ErrInterrupted)
			signal.Stop(signals) // a second one kills, should the output be blocked
		case <-ctx.Done():
		}
	}()
	return ctx, func() { signal.Stop(signals); cancel(nil) }
}

// Recover turns a panic into an error, when it is deferred.
func Recover(err *error) {
	value := recover()
	if value == nil {
		return
	}
	if e, ok := value.(error); ok && errors.Is(e, bdd.ErrMemory) {
		*err = e
		return
	}
	*err = &Bug{Value: fmt.Sprint(value), Where: panicSite()}
}

// panicSite returns the frame under the first of the panics now in flight.
func panicSite() string {
	var pcs [256]uintptr
	frames := runtime.CallersFrames(pcs[:runtime.Callers(0, pcs[:])])
	site, wanted := "an unknown place", false
	for more := true; more; {
		var f runtime.Frame
		f, more = frames.Next()
		if strings.HasPrefix(f.Function, "runtime.") {
			wanted = wanted || f.Function == "runtime.gopanic"
		} else if wanted {
			base := func(path string) string { return path[strings.LastIndexByte(path, '/')+1:] }
			site, wanted = fmt.Sprintf("%s, %s:%d", base(f.Function), base(f.File), f.Line), false
		}
	}
	return site
}

// grace is how long work may take, past its time limit, to hand in what it has.
const grace = 320 * time.Millisecond

// Run calls work under the limits. It returns within a second of the end of the
// context even if work does not, and then leaves work running: so work must
// write nothing, and the process must exit soon after.
func Run[T any](ctx context.Context, l Limits, work func(context.Context) (T, error)) (T, error) {
	if l.Time > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, l.Time)
		defer cancel()
	}
	if l.Memory > 0 {
		defer debug.SetMemoryLimit(debug.SetMemoryLimit(int64(l.Memory) / 10 * 9))
		var cancel context.CancelFunc
		ctx, cancel = bdd.WithMemoryLimit(ctx, int64(l.Memory))
		defer cancel()
	}
	type result struct {
		value T
		err   error
	}
	done := make(chan result, 1)
	go func() {
		var r result
		defer func() { done <- r }()
		defer Recover(&r.err)
		r.value, r.err = work(ctx)
	}()
	var r result
	select {
	case r = <-done:
	case <-ctx.Done():
		wait := grace
		if !errors.Is(context.Cause(ctx), context.DeadlineExceeded) {
			wait /= 4
		}
		select {
		case r = <-done:
		case <-time.After(wait):
			r.err = context.Cause(ctx)
		}
	}
	if cause := context.Cause(ctx); errors.Is(cause, ErrInterrupted) || cause != nil && errors.Is(r.err, context.Canceled) {
		r.err = cause
	}
	return r.value, r.err
}
