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
