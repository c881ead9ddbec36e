// Package process times a whole process under limits.
package process

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"time"
)

// Limits are where a process is killed.
type Limits struct {
	Time time.Duration
	// Memory is resident bytes. It is watched only where there is a /proc.
	Memory int64
}

// The limits that a process can hit.
var (
	ErrTime   = errors.New("the time limit was hit")
	ErrMemory = errors.New("the memory limit was hit")
)

// An Outcome is what a process did.
type Outcome struct {
	Stdout, Stderr []byte
	Exit           int
	Killed         error // ErrTime, ErrMemory or nil
	Wall, CPU      time.Duration
	PeakBytes      int64 // 0 where the system does not tell
}

// Run runs a command to its end. An error says that it could not be started, or
// that ctx ended.
func Run(ctx context.Context, limits Limits, command ...string) (Outcome, error) {
	limited, kill := context.WithCancelCause(ctx)
	defer kill(nil)
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(limited, command[0], command[1:]...)
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = &stdout, &stderr, time.Second

	start := time.Now()
	if err := cmd.Start(); err != nil {
		return Outcome{}, err
	}
	go watch(limited, cmd.Process.Pid, limits, kill)
	err := cmd.Wait()
	wall, state := time.Since(start), cmd.ProcessState
	if ctx.Err() != nil {
		return Outcome{}, context.Cause(ctx)
	}
	if state == nil {
		return Outcome{}, err
	}
	return Outcome{
		Stdout: stdout.Bytes(), Stderr: stderr.Bytes(), Exit: state.ExitCode(), Killed: context.Cause(limited),
		Wall: wall, CPU: state.UserTime() + state.SystemTime(), PeakBytes: peakBytes(state),
	}, nil
}

func watch(ctx context.Context, pid int, limits Limits, kill context.CancelCauseFunc) {
	deadline, tick := time.After(limits.Time), time.Tick(50*time.Millisecond)
	for {
		select {
		case <-ctx.Done():
			return
		case <-deadline:
			kill(ErrTime)
		case <-tick:
			if residentBytes(pid) > limits.Memory {
				kill(ErrMemory)
			}
		}
	}
}

// residentBytes is 0 if it cannot be told.
func residentBytes(pid int) int64 {
	statm, err := os.ReadFile(fmt.Sprintf("/proc/%d/statm", pid))
	if err != nil {
		return 0
	}
	var size, resident int64
	if _, err := fmt.Sscan(string(statm), &size, &resident); err != nil {
		return 0
	}
	return resident * int64(os.Getpagesize())
}
