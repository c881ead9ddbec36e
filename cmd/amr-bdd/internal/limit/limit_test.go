package limit

import (
	"context"
	"errors"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestSizes(t *testing.T) {
	for text, want := range map[string]Size{
		"4GiB": 4 << 30, "4g": 4 << 30, "1.5 MiB": 3 << 19, "500MB": 5e8, "1000": 1000, "0": 0,
		"": -1, "GiB": -1, "-1G": -1, "NaN": -1, "1e30": -1, "4 gigs": -1,
	} {
		got := Size(-1)
		if err := got.Set(text); got != want || (err != nil) != (want < 0) {
			t.Errorf("%q is %d (%v), want %d", text, got, err, want)
		}
	}
	if got := Size(3 << 19).String(); got != "1.5MiB" {
		t.Errorf("got %s", got)
	}
}

func TestWorkThatIgnoresItsLimitIsLeftBehind(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		release, start := make(chan int), time.Now()
		defer close(release)
		_, err := Run(t.Context(), Limits{Time: 2 * time.Second}, func(context.Context) (int, error) { return <-release, nil })
		if took := time.Since(start); !errors.Is(err, context.DeadlineExceeded) || took >= 3*time.Second {
			t.Errorf("got %v after %v", err, took)
		}
	})
}

func TestWorkMayHandInItsBestAtTheLimit(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		got, err := Run(t.Context(), Limits{Time: time.Second}, func(ctx context.Context) (string, error) {
			<-ctx.Done()
			time.Sleep(grace / 2)
			return "best", nil
		})
		if got != "best" || err != nil {
			t.Errorf("got %q, %v", got, err)
		}
	})
}

func TestAnInterruptWinsOverAResult(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	_, err := Run(ctx, Limits{}, func(context.Context) (int, error) { cancel(ErrInterrupted); return 1, nil })
	if !errors.Is(err, ErrInterrupted) {
		t.Errorf("got %v", err)
	}
}

func third(list []int) int { return list[2] }

func TestAPanicBecomesABugReport(t *testing.T) {
	_, err := Run(t.Context(), Limits{}, func(context.Context) (int, error) { return third(nil), nil })
	bug, ok := errors.AsType[*Bug](err)
	if !ok || !strings.Contains(bug.Value, "index out of range") || !strings.HasPrefix(bug.Where, "limit.third, limit_test.go:") {
		t.Errorf("got %v", err)
	}
}
