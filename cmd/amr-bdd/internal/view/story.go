package view

import (
	"fmt"
	"strings"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/internal/english"
)

// Size gives the size of the model before the repair.
func (r *Repair) Size() string {
	if r.States.IsZero() {
		return r.uncounted()
	}
	if r.Transitions.IsZero() {
		return r.States.Of("reachable state")
	}
	return r.States.Of("reachable state") + ", " + r.Transitions.Of("transition")
}

// Headline says in a sentence how the repair ended.
func (r *Repair) Headline() string {
	switch r.Status {
	case amr.Holds:
		return "Nothing to repair: every target holds"
	case amr.Impossible:
		return "No repair is possible"
	case amr.NotFound:
		return "No repair was found"
	default:
		return fmt.Sprintf("Repaired by strategy %s, on the %s model", r.Strategy, *r.RepairedOn)
	}
}

// Abstraction says how the targets were decided, or is empty.
func (r *Repair) Abstraction() string {
	if r.AbstractStates.IsZero() {
		return ""
	}
	return refinementSummary(r.AbstractStates, r.Refinements, r.DecidedOn)
}

// Figures gives what a repair costs and what it keeps.
func (r *Repair) Figures() []Figure {
	if r.Distance.IsZero() {
		return nil
	}
	distance, reachable := Figure{"distance", r.Distance.String(), ""}, Figure{"reachable distance", r.ReachableDistance.String(), ""}
	objective := &reachable
	if r.Objective == amr.Edits {
		objective = &distance
	}
	if r.Optimal {
		objective.Note = "proved minimal"
	} else if !r.LowerBound.IsZero() {
		objective.Note = "no repair costs less than " + r.LowerBound.String()
	}
	return []Figure{
		distance, reachable,
		change("states", r.States, r.StatesAfter, r.KeptStates),
		change("transitions", r.Transitions, r.TransitionsAfter, r.KeptTransitions),
	}
}

func change(name string, before, after, kept Count) Figure {
	return Figure{name, before.String() + " -> " + after.String(), english.Share(kept.N, before.N) + " kept"}
}

// Effect says how much a rule stands for, and what it does to the counterexamples.
func (r *Repair) Effect(rule Rule) string {
	var parts []string
	if rule.States.Above(0) {
		parts = append(parts, rule.States.Of("state"))
	}
	if rule.Transitions.Above(0) {
		parts = append(parts, rule.Transitions.Of("transition"))
	}
	traced := 0
	for _, spec := range r.Specs {
		if spec.Counterexample != nil {
			traced++
		}
	}
	for _, touch := range rule.Touches {
		verb, whose := "acts in state", "the counterexample"
		if touch.Stops {
			verb = "stops step"
		}
		if traced > 1 {
			whose = fmt.Sprintf("spec %d's counterexample", touch.Spec)
		}
		parts = append(parts, fmt.Sprintf("%s %d of %s", verb, touch.Step, whose))
	}
	return strings.Join(parts, "; ")
}

// Touched lists the steps of a spec's counterexample that rules refer to.
func (r *Repair) Touched(spec int) []int {
	var steps []int
	for _, rule := range r.Rules {
		for _, touch := range rule.Touches {
			if touch.Spec == spec {
				steps = append(steps, touch.Step)
			}
		}
	}
	return steps
}

// Role says what became of a spec in a repair, or is empty if it was skipped.
func (s RepairedSpec) Role() string {
	switch {
	case s.Holds == nil:
		return ""
	case s.Vacuous && !*s.Held:
		return "repaired, but vacuously"
	case s.Vacuous:
		return "only vacuously"
	case *s.Holds && !*s.Held:
		return "repaired"
	case *s.Holds && (s.Kept || s.Target):
		return "kept"
	case *s.Holds:
		return "as before"
	case *s.Held:
		return "broken by the repair"
	default:
		return "as before, no target"
	}
}

// Cost sums up an alternative.
func (a Alternative) Cost() string {
	text := "not counted"
	if !a.Distance.IsZero() {
		text = fmt.Sprintf("distance %s, reachable distance %s, %s", a.Distance, a.ReachableDistance, a.StatesAfter.Of("state"))
	}
	for _, number := range a.Vacuous {
		text += fmt.Sprintf(", spec %d vacuous", number)
	}
	return text
}
