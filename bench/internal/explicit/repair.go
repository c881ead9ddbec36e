package explicit

import (
	"context"
	"errors"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/progress"
)

// A Result says how a repair ended. The distances are 0 without one.
type Result struct {
	Status                      amr.Status
	States                      int
	Distance, ReachableDistance int
}

// Repair builds the state space of a system, checks its specs, and repairs those
// that fail while it keeps the others. The result has passed the final check.
func Repair(ctx context.Context, system System, allow amr.Allow) (Result, error) {
	specs, err := system.formulas()
	if err != nil {
		return Result{}, err
	}
	leave := progress.Phase(ctx, "explore")
	m, err := explore(ctx, system)
	leave()
	if err != nil {
		return Result{}, err
	}
	n, err := repairSpecs(ctx, m, specs, allow)
	if err != nil {
		return Result{}, err
	}
	result := Result{Status: amr.Repaired, States: m.states.count()}
	switch n {
	case m:
		result.Status = amr.Holds
	case nil:
		result.Status = amr.NotFound
	default:
		defer progress.Phase(ctx, "verify")()
		result.Distance = distance(m, n, m.states, n.states)
		result.ReachableDistance = distance(m, n, m.reachable(), n.reachable())
	}
	return result, nil
}

func (system System) formulas() ([]ctl.Formula, error) {
	var names []string
	for _, atom := range system.Atoms {
		names = append(names, atom.Name)
	}
	var specs []ctl.Formula
	for _, text := range system.Specs {
		f, err := ctl.Parse(text, names)
		if err != nil {
			return nil, err
		}
		specs = append(specs, f.PNF())
	}
	return specs, nil
}

// repairSpecs returns m if its specs hold, else a checked repair, else nil. Each
// target is repaired with the kept specs and the earlier targets as constraints.
func repairSpecs(ctx context.Context, m *kripke, specs []ctl.Formula, allow amr.Allow) (*kripke, error) {
	leave := progress.Phase(ctx, "check")
	var kept constraints
	var targets []ctl.Formula
	for _, f := range specs {
		if m.holds(m.initial, f) {
			kept = kept.with(m.initial, f)
		} else {
			targets = append(targets, f)
		}
	}
	leave()

	defer progress.Phase(ctx, "repair")()
	r, n := repairer{ctx, m, allow}, m
	for _, f := range targets {
		if n = r.repair(n, m.initial, f, kept); n == nil {
			return nil, context.Cause(ctx)
		}
		kept = kept.with(m.initial, f)
	}
	if !r.viable(n) || !kept.holdIn(n) {
		return nil, errors.New("the baseline's repair fails the final check")
	}
	return n, nil
}

// constraints are the paper's C: formulas, each with the states where it holds.
type constraints []constraint

type constraint struct {
	at set
	f  ctl.Formula
}

func (c constraints) with(at set, f ctl.Formula) constraints {
	return append(slices.Clip(c), constraint{at, f})
}

func (c constraints) holdIn(m *kripke) bool {
	return !slices.ContainsFunc(c, func(k constraint) bool { return !m.holds(k.at, k.f) })
}

// A repairer runs the paper's algorithms. Each returns nil for FAILURE, and
// takes nil for a structure whose repair has failed already.
type repairer struct {
	ctx      context.Context
	original *kripke
	allow    amr.Allow
}

// viable reports whether no reachable state has lost its last fair path. None
// can lose its last successor: the only algorithm that removes gives it another.
func (r repairer) viable(m *kripke) bool {
	return !m.justice || m.reachable().minus(m.live()).subsetOf(r.original.not(r.original.live()))
}

// accept returns m if it keeps the constraints.
func (r repairer) accept(m *kripke, c constraints) *kripke {
	if m == nil || !r.viable(m) || !c.holdIn(m) {
		return nil
	}
	return m
}

// maxRounds bounds the repetition of a repair whose edits undo each other.
const maxRounds = 8

// repair is AbstractRepair (Algorithm 1) for all the states of at.
func (r repairer) repair(m *kripke, at set, f ctl.Formula, c constraints) *kripke {
	for round := 0; m != nil && r.ctx.Err() == nil; round++ {
		if m.holds(at, f) {
			return m
		}
		if round == maxRounds {
			break
		}
		if f.Op() == ctl.AG {
			m = r.repair(m, m.forward(at, m.states), f.Left(), c)
		} else {
			m = r.primitive(m, m.failing(at, f), f, c)
		}
	}
	return nil
}

// cheaper is the paper's MinimallyChanged.
func (r repairer) cheaper(a, b *kripke) *kripke {
	cost := func(n *kripke) int { return distance(r.original, n, r.original.states, n.states) }
	if a == nil || b != nil && cost(b) < cost(a) {
		return b
	}
	return a
}
