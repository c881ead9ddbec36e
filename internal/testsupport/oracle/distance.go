package oracle

import "slices"

// A Difference counts what separates two structures. States match by name.
type Difference struct {
	StatesAdded, StatesRemoved           int
	TransitionsAdded, TransitionsRemoved int
	Relabelled                           int
}

// Distance returns the paper's d (Def. 4.1).
func Distance(a, b *Structure) int { return Compare(a, b).sum() }

// ReachableDistance returns d between the reachable parts of a and b.
func ReachableDistance(a, b *Structure) int { return Distance(a.ReachablePart(), b.ReachablePart()) }

func (d Difference) sum() int {
	return d.StatesAdded + d.StatesRemoved + d.TransitionsAdded + d.TransitionsRemoved + d.Relabelled
}

// Compare counts the edits that turn a into b.
func Compare(a, b *Structure) Difference {
	var d Difference
	d.StatesRemoved, d.TransitionsRemoved = a.beyond(b)
	d.StatesAdded, d.TransitionsAdded = b.beyond(a)
	for _, s := range a.States {
		if t := b.Index(s.Name); t >= 0 && !sameLabels(s.Labels, b.States[t].Labels) {
			d.Relabelled++
		}
	}
	return d
}

// HasTransition reports whether m has a transition between the named states.
func (m *Structure) HasTransition(from, to string) bool {
	s := m.Index(from)
	return s >= 0 && slices.Contains(m.States[s].Successors, m.Index(to))
}

// beyond counts the states and transitions of m that other lacks.
func (m *Structure) beyond(other *Structure) (states, transitions int) {
	for _, s := range m.States {
		if other.Index(s.Name) < 0 {
			states++
		}
		for _, t := range s.Successors {
			if !other.HasTransition(s.Name, m.States[t].Name) {
				transitions++
			}
		}
	}
	return states, transitions
}

func sameLabels(a, b []string) bool {
	return len(a) == len(b) && !slices.ContainsFunc(a, func(p string) bool { return !slices.Contains(b, p) })
}

// ReachablePart returns m without its unreachable states.
func (m *Structure) ReachablePart() *Structure {
	reachable := m.Reachable()
	renumber := func(states []int) (kept []int) {
		for _, s := range states {
			if reachable[s] {
				kept = append(kept, reachable[:s].Count())
			}
		}
		return kept
	}
	part := &Structure{Propositions: m.Propositions}
	for s, state := range m.States {
		if reachable[s] {
			state.Successors = renumber(state.Successors)
			part.States = append(part.States, state)
		}
	}
	for _, j := range m.Justice {
		part.Justice = append(part.Justice, renumber(j))
	}
	return part
}
