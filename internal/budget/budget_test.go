package budget

import (
	"context"
	"errors"
	"testing"
)

func TestInnerWorkCountsOutside(t *testing.T) {
	var seen int64
	outer := Watch(t.Context(), func(total int64) { seen = total })
	inner, cancel := Limit(outer, 10)
	defer cancel()
	Spend(outer, 100)
	if Spend(inner, 10); inner.Err() != nil || seen != 110 {
		t.Fatalf("at the limit: %v, and %d seen outside", inner.Err(), seen)
	}
	if Spend(inner, 1); !errors.Is(context.Cause(inner), ErrSpent) || outer.Err() != nil {
		t.Errorf("past the limit: %v inside, %v outside", context.Cause(inner), outer.Err())
	}
}

func TestTaskWorksOnlyInItsTurns(t *testing.T) {
	steps := 0
	task := NewTask(t.Context(), func(ctx context.Context) {
		for ; steps < 10 && ctx.Err() == nil; steps++ {
			Spend(ctx, 10)
		}
	})
	defer task.Stop()
	for _, want := range []int{3, 7} {
		if done := task.Resume(35); done || steps != want {
			t.Fatalf("after a turn: done is %v after %d steps, want %d", done, steps, want)
		}
	}
	if !task.Resume(35) || steps != 10 {
		t.Errorf("the job has not ended after %d steps", steps)
	}
}

func TestTaskWorksBesideItsCaller(t *testing.T) {
	steps, begun := 0, make(chan struct{})
	task := NewTask(t.Context(), func(ctx context.Context) {
		for <-begun; ctx.Err() == nil; steps++ {
			Spend(ctx, 10)
		}
	})
	defer task.Stop()
	if task.Wait() {
		t.Fatal("the job has ended without any work")
	}
	task.Grant(35)
	close(begun)
	if done := task.Wait(); done || steps != 3 {
		t.Errorf("done is %v after %d steps, want 3", done, steps)
	}
}

func TestStopPassesOnAPanic(t *testing.T) {
	task := NewTask(t.Context(), func(context.Context) { panic("bug") })
	defer func() {
		if fault := recover(); fault != "bug" {
			t.Errorf("recovered %v", fault)
		}
	}()
	task.Resume(1)
	task.Stop()
}
