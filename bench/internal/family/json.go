package family

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"

	"github.com/amr-bdd/amr-bdd/bench/internal/explicit"
	"github.com/amr-bdd/amr-bdd/symbolic/kripke"
)

// maxJSONTransitions keeps the explicit form to about a hundred megabytes.
const maxJSONTransitions = 10_000_000

// WriteJSON writes the explicit form of m. A state is named after its code.
func WriteJSON(w io.Writer, m Model) error {
	if m.Facts().States == nil {
		return errors.New("the model has no explicit form; take SMV")
	}
	if m.Facts().Transitions.Cmp(number(maxJSONTransitions)) > 0 {
		return fmt.Errorf("the explicit form would have more than %d transitions; take a smaller N, or SMV", maxJSONTransitions)
	}
	system := m.System()
	if system.Justice {
		return errors.New("the model has a fairness constraint, which the explicit form cannot express; take SMV")
	}
	_, err := w.Write(structureOf(system).JSON())
	return err
}

// structureOf lists the reachable states of a system, in the order of their codes.
func structureOf(system explicit.System) kripke.Structure {
	successors := successorsOf(system)
	names := make(map[uint64]string, len(successors))
	for code := range successors {
		names[code] = "s" + strconv.FormatUint(code, 10)
	}
	structure := kripke.Structure{Specs: system.Specs}
	for _, atom := range system.Atoms {
		structure.Propositions = append(structure.Propositions, atom.Name)
	}
	for _, code := range slices.Sorted(maps.Keys(successors)) {
		state := kripke.State{Name: names[code], Initial: slices.Contains(system.Initial, code)}
		for _, atom := range system.Atoms {
			if atom.Holds(code) {
				state.Labels = append(state.Labels, atom.Name)
			}
		}
		for _, next := range slices.Sorted(slices.Values(successors[code])) {
			state.Successors = append(state.Successors, names[next])
		}
		structure.States = append(structure.States, state)
	}
	return structure
}

// successorsOf maps each reachable state to its successors.
func successorsOf(system explicit.System) map[uint64][]uint64 {
	successors := map[uint64][]uint64{}
	for pending := slices.Clone(system.Initial); len(pending) > 0; pending = pending[1:] {
		s := pending[0]
		if successors[s] != nil {
			continue
		}
		for _, step := range system.Next(s, nil) {
			successors[s] = append(successors[s], step.To)
		}
		pending = append(pending, successors[s]...)
	}
	return successors
}
