package oracle

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// JSON returns the text of an explicit model file for m with the given specs.
// The format has no place for justice.
func (m *Structure) JSON(specs ...string) string {
	var states, initial, transitions []string
	for _, s := range m.States {
		var successors []string
		for _, t := range s.Successors {
			successors = append(successors, m.States[t].Name)
		}
		states = append(states, quote(s.Name)+": "+list(s.Labels))
		transitions = append(transitions, quote(s.Name)+": "+list(successors))
		if s.Initial {
			initial = append(initial, s.Name)
		}
	}
	return fmt.Sprintf(`{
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
`, list(m.Propositions), strings.Join(states, ",\n    "), list(initial),
		strings.Join(transitions, ",\n    "), list(specs))
}

func quote(s string) string {
	var b strings.Builder
	e := json.NewEncoder(&b)
	e.SetEscapeHTML(false)
	_ = e.Encode(s) // a string always encodes
	return strings.TrimSuffix(b.String(), "\n")
}

func list(items []string) string {
	quoted := make([]string, len(items))
	for i, s := range items {
		quoted[i] = quote(s)
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}

// FromJSON reads an explicit model file and returns its structure and specs.
// States come shortest name first, then alphabetically: s2 is before s10.
func FromJSON(data []byte) (*Structure, []string, error) {
	var file struct {
		Propositions, Initial, Specs []string
		States, Transitions          map[string][]string
	}
	if err := json.Unmarshal(data, &file); err != nil {
		return nil, nil, err
	}
	names := slices.Sorted(maps.Keys(file.States))
	slices.SortStableFunc(names, func(a, b string) int { return len(a) - len(b) })
	index := map[string]int{}
	for s, name := range names {
		index[name] = s
	}
	m := &Structure{Propositions: file.Propositions}
	for _, name := range names {
		s := State{Name: name, Initial: slices.Contains(file.Initial, name), Labels: file.States[name]}
		for _, p := range s.Labels {
			if !slices.Contains(m.Propositions, p) {
				m.Propositions = append(m.Propositions, p)
			}
		}
		for _, successor := range file.Transitions[name] {
			t, ok := index[successor]
			if !ok {
				return nil, nil, fmt.Errorf("%s has the unknown successor %s", name, successor)
			}
			s.Successors = append(s.Successors, t)
		}
		m.States = append(m.States, s)
	}
	return m, file.Specs, nil
}
