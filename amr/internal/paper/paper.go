// Package paper is the method of "Abstract Model Repair" by Chatzieleftheriou,
// Bonakdarpour, Katsaros and Smolka: the seven basic repair operations of
// section 5.2 and the twelve algorithms of section 6, under their own names.
//
// Every operation edits a KMTS and its concrete structure together. A nil model
// is the paper's FAILURE, and an operation on it fails too.
package paper

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/internal/progress"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// The errors of Repair.
var (
	// ErrFailure is wrapped by an error that says why AbstractRepair failed.
	ErrFailure = errors.New("the paper's algorithms find no repair")
	// ErrConcrete says that there is no KMTS on which the targets are decided.
	ErrConcrete = errors.New("the abstraction does not decide the targets")
)

// The bounds on a search. A move is an operation or a call of abstractRepair.
const (
	baseMoves     = 4000
	movesPerBlock = 40
	maxWork       = 150_000_000 // in units of bdd.Manager.Work
	maxNewBlocks  = 16
	maxOrders     = 4 // in which to try the targets, and the initial blocks
)

// A search is what the models of one run share.
type search struct {
	*problem.Problem
	moves, maxMoves int
	// stuckOn is the first target that could not be repaired.
	stuckOn string
}

// move counts one move, and reports whether the bound allows it.
func (x *search) move() bool {
	progress.From(x.M.Space().Manager().Context()).Tick()
	x.moves++
	return x.moves <= x.maxMoves
}

// Repair is steps 3 and 4 of the repair process (section 5.1). It repairs the
// KMTS of r, an abstraction of p.M that decides the targets that fail, and
// returns the concrete structure that results. Call it inside Space.Run.
func Repair(p *problem.Problem, r *symbolic.Refinement) (problem.Candidate, error) {
	if r.Concrete {
		return problem.Candidate{}, ErrConcrete
	}
	m := newModel(p, r.KMTS)
	var repaired *model
	finished := p.M.Space().Manager().Try(maxWork, func() { repaired = m.repairTargets() })
	switch {
	case repaired != nil:
	case !finished || m.moves > m.maxMoves:
		return problem.Candidate{}, fmt.Errorf("%w within their bound on work", ErrFailure)
	default:
		return problem.Candidate{}, fmt.Errorf("%w of %s", ErrFailure, m.stuckOn)
	}
	candidate, err := p.Candidate(repaired.Concrete())
	if err != nil {
		return candidate, fmt.Errorf("%w: in the one that they propose, %w", ErrFailure, err)
	}
	candidate.Operations, candidate.Abstract = repaired.operations, true
	return candidate, nil
}

// repairTargets repairs each target that does not hold, with the other specs as
// constraints. If they stand in the way, it lets them break and repairs them too.
func (m *model) repairTargets() *model {
	var c constraints
	var failing, holding []task
	for i, spec := range m.Specs() {
		t := task{specHolds(spec), func(m *model, c constraints) *model {
			repaired := m.repairSpec(spec, c)
			if repaired == nil {
				m.stuckOn = cmp.Or(m.stuckOn, spec.Text)
			}
			return repaired
		}}
		if i < len(m.Targets) && !t.done(m) {
			failing = append(failing, t)
		} else {
			holding, c = append(holding, t), c.and(t.done)
		}
	}
	repaired := inTurn(m, c, failing)
	if repaired == nil && len(holding) > 0 {
		repaired = inTurn(m, nil, append(failing, holding...))
	}
	return repaired.withoutUnusedBlocks()
}

// repairSpec makes a spec hold. For CTL that takes every live initial block.
func (m *model) repairSpec(spec symbolic.Spec, c constraints) *model {
	d := m.Demand(spec)
	switch {
	case d.Paths != nil:
		return nil // the paper has no algorithm for it
	case d.Initial.IsZero():
		return repairInvariant(m, spec, c)
	}
	f := d.Initial.PNF()
	var tasks []task
	for _, s := range m.Initial().And(m.Live()).List() {
		tasks = append(tasks, task{holdsAt(s, f), func(m *model, c constraints) *model {
			return abstractRepair(m, s, f, c)
		}})
	}
	return inTurn(m, c, tasks)
}

// A task is one of several things to make true.
type task struct {
	done   constraint
	repair func(*model, constraints) *model
}

// inTurn does each task with the earlier ones as constraints. One that fails
// for their sake goes first in the next attempt.
func inTurn(m *model, c constraints, tasks []task) *model {
	for range maxOrders {
		repaired, earlier := m, c
		failed := slices.IndexFunc(tasks, func(t task) bool {
			if !t.done(repaired) {
				repaired = t.repair(repaired, earlier)
			}
			earlier = earlier.and(t.done)
			return repaired == nil
		})
		if failed <= 0 {
			return repaired
		}
		tasks = slices.Concat(tasks[failed:failed+1], tasks[:failed], tasks[failed+1:])
	}
	return nil
}
