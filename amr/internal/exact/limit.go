package exact

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/english"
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

// ErrTooLarge is wrapped by the errors for a problem past what Solve takes.
var ErrTooLarge = errors.New("too large for the exact strategy")

func tooLarge(size string) error { return fmt.Errorf("%w: %s", ErrTooLarge, size) }

// Fits returns an ErrTooLarge if Solve would refuse p. It enumerates nothing.
func Fits(p *problem.Problem) error {
	own := ownStates(p)
	states := own.Count()
	size, limit := english.Count(states, "state"), big.NewInt(maxTransitions)
	if states.Cmp(limit) > 0 {
		return tooLarge(fmt.Sprintf("the model has %s, and the limit is %s", size, english.Count(limit, "possible transition")))
	}
	transitions := new(big.Int).Mul(states, states)
	if !p.Allow.Add {
		transitions = p.M.Transitions(own).Count()
	}
	size = fmt.Sprintf("a repair of %s has %s, and the limit", size, english.Count(transitions, "possible transition"))
	if n := operators(p); room(n) < maxTransitions {
		size, limit = fmt.Sprintf("%s for %d temporal operators", size, n), big.NewInt(room(n))
	}
	if transitions.Cmp(limit) <= 0 {
		return nil
	}
	size += " is " + english.Number(limit)
	if p.Allow.Add {
		size += " (every pair of states counts, unless no transition may be added)"
	}
	return tooLarge(size)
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
	for _, d := range p.Demands() {
		all = slices.Concat(all, d.Initial.Subformulas(), d.Always.Subformulas())
	}
	for _, f := range pathFormulas(p) {
		for _, atom := range slices.DeleteFunc(f.Atoms(), p.OfStep) {
			all = append(all, ctl.Atom(atom))
		}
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
