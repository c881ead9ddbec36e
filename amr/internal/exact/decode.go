package exact

import (
	"fmt"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/internal/sat"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// A solution is a checked repair with the edits that make it.
type solution struct {
	problem.Candidate
	edits map[edit]bool
}

// decode returns the repair that a model of the encoding stands for.
func (e *encoding) decode(p *problem.Problem, m sat.Model) (*solution, error) {
	found := &solution{edits: map[edit]bool{}}
	k := e.rewired(p.M, m)
	var flips []edit
	for _, c := range e.changes {
		if !m.Holds(c.made) {
			continue
		}
		if found.edits[c.edit] = true; c.atom != "" {
			k, flips = e.relabelled(k, c.edit, true), append(flips, c.edit)
		}
	}
	var err error
	if found.Candidate, err = p.Candidate(k); err != nil {
		return nil, fmt.Errorf("internal error: the SAT solver's model is no repair: %w", err)
	}
	// A second label in a state costs nothing, so the solver may flip it idly.
	for _, flip := range slices.Backward(flips) {
		if c, err := p.Candidate(e.relabelled(found.M, flip, false)); err == nil {
			found.Candidate = c
			delete(found.edits, flip)
		}
	}
	return found, nil
}

// rewired returns k with the states and steps of the model.
func (e *encoding) rewired(k *symbolic.Kripke, m sat.Model) *symbolic.Kripke {
	sp := k.Space()
	reached, remove, add := sp.NoStates(), sp.NoSteps(), sp.NoSteps()
	for s, arcs := range e.graph {
		if !m.Holds(e.reached[s]) {
			continue
		}
		if s >= e.own {
			reached = reached.Or(e.states[s].valuation)
		}
		for _, a := range arcs {
			if m.Holds(a.on) == a.present {
				continue
			}
			steps := e.states[s].valuation.Times(e.states[a.to].valuation).And(a.steps)
			if a.present {
				remove = remove.Or(steps)
			} else {
				add = add.Or(steps)
			}
		}
	}
	return k.AddStates(reached).Rewire(remove, add)
}

// relabelled returns k with a label flipped, or as it was in the instance.
func (e *encoding) relabelled(k *symbolic.Kripke, flip edit, flipped bool) *symbolic.Kripke {
	s := e.states[flip.from]
	return k.Relabel(s.valuation, flip.atom, s.labels[flip.atom] != flipped)
}
