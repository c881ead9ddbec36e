package budget

import "context"

// A Task is a job that runs only while it is given work, and waits in between. So
// two jobs can take turns or keep pace, and neither has to start again.
type Task struct {
	grants chan int64
	paused chan struct{}
	done   chan struct{}
	cancel context.CancelFunc
	fault  any  // the job's panic
	busy   bool // the job has been granted work, and not been waited for
}

// NewTask returns the task of a job, whose context ends with ctx. Call Stop in the end.
func NewTask(ctx context.Context, job func(context.Context)) *Task {
	t := &Task{grants: make(chan int64), paused: make(chan struct{}), done: make(chan struct{})}
	ctx, t.cancel = context.WithCancel(ctx)
	var granted int64
	wait := func() {
		select {
		case work := <-t.grants:
			granted += work
		case <-ctx.Done():
		}
	}
	go func() {
		defer close(t.done)
		defer func() { t.fault = recover() }()
		if wait(); ctx.Err() != nil {
			return
		}
		job(Watch(ctx, func(total int64) {
			for total > granted && ctx.Err() == nil {
				select {
				case t.paused <- struct{}{}:
					wait()
				case <-ctx.Done():
				}
			}
		}))
	}()
	return t
}

// Resume lets the job do some more work, and reports whether it has ended.
func (t *Task) Resume(work int64) (done bool) {
	t.Grant(work)
	return t.Wait()
}

// Grant lets the job do some more work while the caller goes on. Wait must follow it.
func (t *Task) Grant(work int64) {
	select {
	case t.grants <- work:
	case <-t.done:
	}
	t.busy = true
}

// Wait returns once the job has done the work of the last Grant, and reports whether it
// has ended.
func (t *Task) Wait() (done bool) {
	if !t.busy {
		return false
	}
	select {
	case <-t.paused:
		t.busy = false
		return false
	case <-t.done:
		return true
	}
}

// Stop ends the job's context, and waits for the job. If that panicked, so does Stop.
func (t *Task) Stop() {
	t.cancel()
	if <-t.done; t.fault != nil {
		panic(t.fault)
	}
}
