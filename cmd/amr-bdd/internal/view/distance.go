package view

import (
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/symbolic"
)

// Distance is the result of the distance command.
type Distance struct {
	Common
	Other             string `json:"other"`
	Distance          Count  `json:"distance"`
	ReachableDistance Count  `json:"reachable_distance"`
	Edits             Edits  `json:"edits"`
	ReachableEdits    Edits  `json:"reachable_edits"`
}

// NewDistance compares two models over one space.
func NewDistance(a, b symbolic.Model) *Distance {
	all, reachable := symbolic.Diff(a.Kripke(), b.Kripke()), symbolic.ReachableDiff(a.Kripke(), b.Kripke())
	return &Distance{
		Common: Common{Model: a.Name(), Warnings: slices.Compact(slices.Concat(a.Warnings(), b.Warnings()))}, Other: b.Name(),
		Distance: Count{all.Size()}, ReachableDistance: Count{reachable.Size()},
		Edits: newEdits(all), ReachableEdits: newEdits(reachable),
	}
}

// Edits is a distance by kind of edit.
type Edits struct {
	AddedStates        Count `json:"added_states"`
	RemovedStates      Count `json:"removed_states"`
	RelabelledStates   Count `json:"relabelled_states"`
	AddedTransitions   Count `json:"added_transitions"`
	RemovedTransitions Count `json:"removed_transitions"`
	// ChangedTransitions stay, but are taken under other inputs.
	ChangedTransitions Count `json:"changed_transitions"`
}

func newEdits(e symbolic.Edits) Edits {
	return Edits{
		Count{e.AddedStates.Count()}, Count{e.RemovedStates.Count()}, Count{e.Relabelled.Count()},
		Count{e.Added.Count()}, Count{e.Removed.Count()}, Count{e.Gained.Or(e.Lost).Count()},
	}
}

// String lists the kinds of edit that occur.
func (e Edits) String() string {
	var parts []string
	add := func(c Count, noun, what string) {
		if c.Above(0) {
			parts = append(parts, c.Of(noun)+" "+what)
		}
	}
	add(e.AddedStates, "state", "added")
	add(e.RemovedStates, "state", "removed")
	add(e.RelabelledStates, "state", "relabelled")
	add(e.AddedTransitions, "transition", "added")
	add(e.RemovedTransitions, "transition", "removed")
	add(e.ChangedTransitions, "transition", "under other inputs")
	if len(parts) == 0 {
		return "no change"
	}
	return strings.Join(parts, ", ")
}
