package process

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"testing"
	"time"
)

// TestMain lets the test binary stand in for the processes that are measured.
func TestMain(m *testing.M) {
	switch os.Args[len(os.Args)-1] {
	case "child-talks":
		fmt.Print("out")
		fmt.Fprint(os.Stderr, "err")
		os.Exit(3)
	case "child-grows":
		ballast := make([]byte, 128<<20)
		for i := 0; i < len(ballast); i += 1024 {
			ballast[i] = 1
		}
		time.Sleep(time.Minute)
		runtime.KeepAlive(ballast)
	case "child-sleeps":
		time.Sleep(time.Minute)
	default:
		m.Run()
	}
}

var ample = Limits{Time: time.Minute, Memory: 1 << 40}

func TestOutputAndStatus(t *testing.T) {
	o, err := Run(t.Context(), ample, os.Args[0], "child-talks")
	if err != nil || string(o.Stdout) != "out" || string(o.Stderr) != "err" || o.Exit != 3 || o.Killed != nil || o.Wall <= 0 {
		t.Errorf("got %+v, %v", o, err)
	}
}

func TestTimeLimit(t *testing.T) {
	o, err := Run(t.Context(), Limits{Time: 20 * time.Millisecond, Memory: ample.Memory}, os.Args[0], "child-sleeps")
	if err != nil || !errors.Is(o.Killed, ErrTime) {
		t.Errorf("got %+v, %v", o, err)
	}
}

func TestMemoryLimit(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("memory is watched through /proc")
	}
	const limit = 96 << 20
	o, err := Run(t.Context(), Limits{Time: ample.Time, Memory: limit}, os.Args[0], "child-grows")
	if err != nil || !errors.Is(o.Killed, ErrMemory) || o.PeakBytes < limit*9/10 {
		t.Errorf("got %+v, %v", o, err)
	}
}

func TestAnEndedContextIsAnError(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if _, err := Run(ctx, ample, os.Args[0], "child-sleeps"); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}
