package kripke

import (
	"context"
	"fmt"
	"strings"

	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// A Structure is a model as plain data, for programs that build their own.
type Structure struct {
	// Propositions may be nil, which means those that some state has.
	Propositions []string
	States       []State
	// Specs are CTL formulas.
	Specs []string
}

// A State is one state of a Structure.
type State struct {
	Name    string
	Initial bool
	// Labels are the propositions that are true in it.
	Labels []string
	// Successors are names of states.
	Successors []string
}

// Model returns s as a model. It reads s.JSON(), where errors have their place.
func (s Structure) Model(ctx context.Context) (symbolic.Model, error) {
	return Read(ctx, "structure", s.JSON())
}

// JSON returns the text of a model file for s.
func (s Structure) JSON() []byte {
	var members, states, initial, transitions []string
	for _, state := range s.States {
		states = append(states, newEntry(state.Name, state.Labels))
		transitions = append(transitions, newEntry(state.Name, state.Successors))
		if state.Initial {
			initial = append(initial, state.Name)
		}
	}
	table := func(key string, entries []string) string {
		return fmt.Sprintf("%q: {\n    %s\n  }", key, strings.Join(entries, ",\n    "))
	}
	if s.Propositions != nil {
		members = append(members, newEntry("propositions", s.Propositions))
	}
	members = append(members, table("states", states), newEntry("initial", initial), table("transitions", transitions))
	if len(s.Specs) > 0 {
		members = append(members, newEntry("specs", s.Specs))
	}
	return []byte("{\n  " + strings.Join(members, ",\n  ") + "\n}\n")
}

func newEntry(key string, list []string) string {
	return source.Quote(key) + ": [" + strings.Join(quoted(list), ", ") + "]"
}

func quoted(names []string) []string {
	items := make([]string, len(names))
	for i, name := range names {
		items[i] = source.Quote(name)
	}
	return items
}
