package symbolic

import "maps"

// Rewire returns k without the steps of remove, and then with those of add,
// which must lie within S. A relation that does not mention the inputs stands
// for its transitions under all of them.
func (k *Kripke) Rewire(remove, add Relation) *Kripke {
	if remove.IsEmpty() && add.IsEmpty() {
		return k
	}
	return k.withGraph(k.States(), k.States(), remove, add)
}

// AddSteps returns k with more steps, which must lie within S.
func (k *Kripke) AddSteps(add Relation) *Kripke { return k.Rewire(k.sp.NoSteps(), add) }

// RemoveSteps returns k with fewer steps.
func (k *Kripke) RemoveSteps(remove Relation) *Kripke { return k.Rewire(remove, k.sp.NoSteps()) }

// AddStates returns k with some spare valuations as new states. They have no
// transitions yet, and the labels that Label gives them.
func (k *Kripke) AddStates(states States) *Kripke {
	if states.SubsetOf(k.States()) {
		return k
	}
	return k.withGraph(k.States().Or(states), k.States(), k.sp.NoSteps(), k.sp.NoSteps())
}

// RemoveStates returns k without some states, none of them initial, and without
// their transitions.
func (k *Kripke) RemoveStates(states States) *Kripke {
	rest := k.States().Minus(states)
	return k.withGraph(rest, rest, rest.Times(states), k.sp.NoSteps())
}

// withGraph returns k with the given S, and the edited steps from domain.
func (k *Kripke) withGraph(states, domain States, remove, add Relation) *Kripke {
	inputs := k.sp.inputs
	partial := k.partial.Or(add.Transitions())
	if remove.readsInputs() {
		partial = partial.Or(remove.Transitions().And(Relation{k.sp, inputs.Diff(remove.f)}.Transitions()))
	}
	edited := *k
	edited.sat = nil
	edited.graph = &graph{
		states:  states,
		steps:   k.steps.Edit(domain.f, remove.f, add.f.And(inputs)),
		written: k.written,
		origin:  k.unedited(),
		partial: partial,
	}
	return &edited
}

// WithLabel returns k with an atom, new or not, true in exactly the given
// valuations.
func (k *Kripke) WithLabel(atom string, where States) *Kripke {
	edited := *k
	edited.sat = nil
	edited.labels = map[string]States{}
	maps.Copy(edited.labels, k.labels)
	edited.labels[atom] = where
	return &edited
}

// WithStepLabel is WithLabel for an atom that speaks of steps.
func (k *Kripke) WithStepLabel(atom string, where Relation) *Kripke {
	edited := *k
	edited.sat = nil
	edited.stepLabels = map[string]Relation{}
	maps.Copy(edited.stepLabels, k.stepLabels)
	edited.stepLabels[atom] = where
	return &edited
}

// Relabel returns k with an atom set to value in the given states.
func (k *Kripke) Relabel(states States, atom string, value bool) *Kripke {
	if value {
		return k.WithLabel(atom, k.labels[atom].Or(states))
	}
	return k.WithLabel(atom, k.labels[atom].Minus(states))
}
