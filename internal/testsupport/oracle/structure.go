// Package oracle gives tests a second opinion: explicit Kripke structures,
// checkers of CTL and LTL, the two distances and minimal repair, each written from its
// definition with no regard for speed. It shares no code with the BDD path.
package oracle

import "slices"

// A State is one state of a Structure.
type State struct {
	Name       string
	Initial    bool
	Labels     []string // the propositions that are true here
	Successors []int    // indices in Structure.States
}

// A Structure is an explicit Kripke structure (Def. 2.1).
type Structure struct {
	Propositions []string
	States       []State
	// Justice lists sets of states. A fair path visits each infinitely often.
	Justice [][]int
	// Compassion lists pairs of sets. A path that is fair for LTL and visits the first
	// infinitely often visits the second so too.
	Compassion [][2][]int
	// StepLabels has, for each atom of steps, the transitions in which it is true.
	StepLabels map[string][][2]int
}

// A Set says of each state, by index, whether it belongs.
type Set []bool

// Count returns the number of states in the set.
func (x Set) Count() int {
	n := 0
	for _, in := range x {
		if in {
			n++
		}
	}
	return n
}

// Clone returns a copy that shares nothing with m that a repair may change.
func (m *Structure) Clone() *Structure {
	c := &Structure{Propositions: slices.Clone(m.Propositions), Compassion: m.Compassion, StepLabels: m.StepLabels}
	for _, s := range m.States {
		s.Labels, s.Successors = slices.Clone(s.Labels), slices.Clone(s.Successors)
		c.States = append(c.States, s)
	}
	for _, j := range m.Justice {
		c.Justice = append(c.Justice, slices.Clone(j))
	}
	return c
}

// Index returns the index of the state called name, or -1.
func (m *Structure) Index(name string) int {
	return slices.IndexFunc(m.States, func(s State) bool { return s.Name == name })
}

// Names lists the names of the states in x.
func (m *Structure) Names(x Set) []string {
	var names []string
	for s, in := range x {
		if in {
			names = append(names, m.States[s].Name)
		}
	}
	return names
}

// Reachable returns the states on a path from an initial state.
func (m *Structure) Reachable() Set {
	seen := make(Set, len(m.States))
	var visit func(int)
	visit = func(s int) {
		if !seen[s] {
			seen[s] = true
			for _, t := range m.States[s].Successors {
				visit(t)
			}
		}
	}
	for s, state := range m.States {
		if state.Initial {
			visit(s)
		}
	}
	return seen
}

// Total reports whether every state has a successor.
func (m *Structure) Total() bool {
	return !slices.ContainsFunc(m.States, func(s State) bool { return len(s.Successors) == 0 })
}

// where returns the states that pass the test.
func (m *Structure) where(test func(s int) bool) Set {
	x := make(Set, len(m.States))
	for s := range x {
		x[s] = test(s)
	}
	return x
}
