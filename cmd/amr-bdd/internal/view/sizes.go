package view

import (
	"math/big"

	"github.com/amr-bdd/amr-bdd/symbolic"
)

// Sizes are those of a model before and after a change, and the distances between the two.
type Sizes struct {
	States, StatesAfter, KeptStates                *big.Int
	Transitions, TransitionsAfter, KeptTransitions *big.Int
	Distance, ReachableDistance                    *big.Int
}

// SizeOf returns the sizes of a structure that is not changed. It must run inside Space.Run.
func SizeOf(k *symbolic.Kripke) Sizes {
	return Sizes{States: k.Reachable().Count(), Transitions: k.Transitions(k.Reachable()).Count()}
}

// Measure compares two structures over one space. It must run inside Space.Run.
func Measure(before, after *symbolic.Kripke) Sizes {
	s, changed, lost := SizeOf(before), SizeOf(after), symbolic.ReachableDiff(before, after)
	s.StatesAfter, s.TransitionsAfter = changed.States, changed.Transitions
	s.Distance, s.ReachableDistance = symbolic.Distance(before, after), lost.Size()
	s.KeptStates = new(big.Int).Sub(s.States, lost.RemovedStates.Count())
	s.KeptTransitions = new(big.Int).Sub(s.Transitions, lost.Removed.Count())
	return s
}

// SetSizes replaces the figures. The zero Sizes take them away.
func (r *Repair) SetSizes(s Sizes) {
	r.States, r.StatesAfter, r.KeptStates = Count{s.States}, Count{s.StatesAfter}, Count{s.KeptStates}
	r.Transitions, r.TransitionsAfter, r.KeptTransitions = Count{s.Transitions}, Count{s.TransitionsAfter}, Count{s.KeptTransitions}
	r.Distance, r.ReachableDistance = Count{s.Distance}, Count{s.ReachableDistance}
}

// SetSizes is as for a Repair.
func (f *Fix) SetSizes(s Sizes) {
	f.States, f.StatesAfter, f.KeptStates = Count{s.States}, Count{s.StatesAfter}, Count{s.KeptStates}
	f.Transitions, f.TransitionsAfter, f.KeptTransitions = Count{s.Transitions}, Count{s.TransitionsAfter}, Count{s.KeptTransitions}
	f.Distance, f.ReachableDistance = Count{s.Distance}, Count{s.ReachableDistance}
}

// Uncount takes away every number of states or transitions.
func (r *Repair) Uncount() {
	r.SetSizes(Sizes{})
	r.LowerBound = Count{}
	r.eachRule(func(rule *Rule) { rule.States, rule.Transitions = Count{}, Count{} })
	for i := range r.Operations {
		r.Operations[i].Edits = Edits{}
	}
	for i := range r.Alternatives {
		a := &r.Alternatives[i]
		a.Distance, a.ReachableDistance, a.StatesAfter = Count{}, Count{}, Count{}
	}
}

// String gives an operation with its edits, if those were counted.
func (op Operation) String() string {
	if op.Edits.AddedStates.IsZero() {
		return op.Text
	}
	return op.Text + ": " + op.Edits.String()
}

func (r *Repair) eachRule(visit func(*Rule)) {
	lists := [][]Rule{r.Rules}
	for _, a := range r.Alternatives {
		lists = append(lists, a.Rules)
	}
	for _, rules := range lists {
		for i := range rules {
			visit(&rules[i])
		}
	}
}

// SetSizes sets the number of states.
func (a *Abstraction) SetSizes(s Sizes) { a.Reachable = Count{s.States} }

// A Sized is an object whose figures can be counted afterwards.
type Sized interface{ SetSizes(Sizes) }
