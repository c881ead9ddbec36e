package amr_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/oracle"
)

// A pressed context is always about to end and never does, so a test of what
// happens near a deadline does not depend on the machine's speed.
type pressed struct{ context.Context }

func (pressed) Deadline() (time.Time, bool) { return time.Now().Add(20 * time.Millisecond), true }

// costly returns a problem with an easy repair and a proof far out of reach.
func costly(states int) trial {
	m := oracle.RandomStructure(oracle.Rand(1), states, "q")
	f := ctl.Unary(ctl.AG, ctl.Unary(ctl.EX, ctl.Atom("q")))
	c := jsonTrial(1, m, oracle.Rules{Specs: []ctl.Formula{f}, Add: true, Remove: true, Relabel: true, Reachable: true})
	c.options.Strategy = amr.Exact
	return c
}

func TestExactReturnsWhatItHasAtTheDeadline(t *testing.T) {
	c := costly(120)
	result, err := amr.Repair(pressed{t.Context()}, c.read(t, c.text), c.options)
	if err != nil || result.Status != amr.Repaired {
		t.Fatalf("%+v, error %v", result, err)
	}
	fix := result.Fix
	if fault := c.fault(c.decode(t, fix), fix); fault != "" {
		t.Error(fault)
	}
	late := func(warning string) bool { return strings.Contains(warning, "out of time") }
	if fix.Optimal || !slices.ContainsFunc(fix.Warnings, late) {
		t.Errorf("optimal is %v, with the warnings %q", fix.Optimal, fix.Warnings)
	}
}

func TestExactRefusesALargeModel(t *testing.T) {
	c := costly(317)
	if _, err := amr.Repair(t.Context(), c.read(t, c.text), c.options); !errors.Is(err, amr.ErrTooLarge) {
		t.Errorf("error %v", err)
	}
}

// BenchmarkExactOnTwentyStates reports the share of random cases, with every edit
// allowed, that end in an optimal repair or a proof of none within 10 s.
func BenchmarkExactOnTwentyStates(b *testing.B) {
	proved, seed := 0, 0
	for ; b.Loop(); seed++ {
		r := oracle.Rand(seed)
		m := oracle.RandomStructure(r, 20, "p", "q")
		c := jsonTrial(seed, m, oracle.RandomRules(r, m, 1+seed%3))
		c.options.Strategy, c.options.Allow = amr.Exact, amr.Allow{}
		ctx, cancel := context.WithTimeout(b.Context(), 10*time.Second)
		result, err := amr.Repair(ctx, c.read(b, c.text), c.options)
		cancel()
		if err == nil && (result.Status == amr.Impossible || result.Fix != nil && result.Fix.Optimal) {
			proved++
		}
	}
	b.ReportMetric(100*float64(proved)/float64(seed), "%proved")
}
