package exact

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

const (
	// maxTransitions caps the transitions that a repair could have.
	maxTransitions = 100_000
	// maxEncoding caps those transitions times the temporal operators of the specs.
	maxEncoding = 2_000_000
	// maxClasses caps the kinds of step that inputs and side conditions tell apart.
	maxClasses = 4096
	// maxCandidates caps the valuations that are tried as new states.
	maxCandidates = 128
	// maxCounter caps the clauses that count the cost.
	maxCounter = 8_000_000
)

// A TooLargeError says that a problem is past what Solve takes.
type TooLargeError struct {
	// Size says how large the problem is and where the limit lies.
	Size string
	// Adding says that it might fit if no transitions could be added.
	Adding bool
}

func (e *TooLargeError) Error() string {
	alternative := "use --strategy best"
	if e.Adding {
		alternative += ", or leave add out of --allow"
	}
	return fmt.Sprintf("too large for --strategy exact: %s; %s", e.Size, alternative)
}

// Fits returns a *TooLargeError if Solve would refuse p. It enumerates nothing.
func Fits(p *problem.Problem) error {
	own := ownStates(p)
	states, transitions := own.Count(), new(big.Int)
	switch {
	case states.Cmp(big.NewInt(maxTransitions)) > 0:
		return &TooLargeError{Size: fmt.Sprintf("the model has %.6g states, and the limit is %d possible transitions",
			new(big.Float).SetInt(states), maxTransitions)}
	case p.Allow.Add:
		transitions.Mul(states, states)
	default:
		transitions = p.M.Transitions(own).Count()
	}
	size := fmt.Sprintf("%d states have %d possible transitions", states, transitions)
	if transitions.Int64() > maxTransitions {
		return &TooLargeError{fmt.Sprintf("%s, and the limit is %d", size, maxTransitions), p.Allow.Add}
	}
	if n := operators(p); transitions.Int64() > room(n) {
		return &TooLargeError{fmt.Sprintf("%s, and the limit for %d temporal operators is %d", size, n, room(n)), p.Allow.Add}
	}
	return nil
}

// room returns the most possible transitions for so many temporal operators.
func room(operators int64) int64 { return min(maxTransitions, maxEncoding/max(1, operators)) }

// operators counts the temporal operators of p's specs, a bounded one per step.
func operators(p *problem.Problem) int64 {
	var n int64
	for _, f := range subformulas(p) {
		if _, steps := f.Bounds(); f.Op().Temporal() {
			n += int64(min(max(1, steps), maxEncoding+1))
		}
	}
	return n
}

// subformulas lists those of all of p's specs, once each.
func subformulas(p *problem.Problem) []ctl.Formula {
	var all []ctl.Formula
	seen := map[ctl.Formula]bool{}
	for _, spec := range p.Specs() {
		all = append(all, spec.Formula.Subformulas()...)
	}
	return slices.DeleteFunc(all, func(f ctl.Formula) bool {
		repeated := seen[f]
		seen[f] = true
		return repeated
	})
}

// ownStates returns the states of the model that a repair could reach.
func ownStates(p *problem.Problem) symbolic.States {
	if p.Allow.Add {
		return p.M.States()
	}
	return p.M.Reachable()
}
