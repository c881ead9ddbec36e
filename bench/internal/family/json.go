package family

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/amr-bdd/amr-bdd/bench/internal/explicit"
)

// maxJSONTransitions keeps the explicit form to about a hundred megabytes.
const maxJSONTransitions = 10_000_000

const modelJSON = `{
  "propositions": %s,
  "states": {
%s
  },
  "initial": %s,
  "transitions": {
%s
  },
  "specs": %s
}
`

// WriteJSON writes the explicit form of m. A state is named after its code.
func WriteJSON(w io.Writer, m Model) error {
	if m.Facts().Transitions.Cmp(number(maxJSONTransitions)) > 0 {
		return fmt.Errorf("the explicit form would have more than %d transitions; take a smaller N, or SMV", maxJSONTransitions)
	}
	system := m.System()
	if system.Justice {
		return errors.New("the model has a fairness constraint, which the explicit form cannot express; take SMV")
	}
	successors := successorsOf(system)
	var labels, transitions, propositions []string
	for _, s := range slices.Sorted(maps.Keys(successors)) {
		var holding []string
		for _, atom := range system.Atoms {
			if atom.Holds(s) {
				holding = append(holding, atom.Name)
			}
		}
		labels = append(labels, fmt.Sprintf(`    "s%d": %s`, s, list(holding)))
		transitions = append(transitions, fmt.Sprintf(`    "s%d": %s`, s, stateList(successors[s])))
	}
	for _, atom := range system.Atoms {
		propositions = append(propositions, atom.Name)
	}
	return writef(w, modelJSON, list(propositions), strings.Join(labels, ",\n"),
		stateList(system.Initial), strings.Join(transitions, ",\n"), list(system.Specs))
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

func stateList(states []uint64) string {
	var names []string
	for _, s := range slices.Sorted(slices.Values(states)) {
		names = append(names, "s"+strconv.FormatUint(s, 10))
	}
	return list(names)
}

// list writes ASCII strings as a JSON array.
func list(items []string) string {
	quoted := make([]string, len(items))
	for i, item := range items {
		quoted[i] = strconv.Quote(item)
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}
