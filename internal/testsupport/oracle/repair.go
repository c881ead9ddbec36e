package oracle

import (
	"fmt"
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
)

// Rules say what counts as a repair and what it costs.
type Rules struct {
	Specs                []ctl.Formula // the targets and the kept specs
	Add, Remove, Relabel bool
	NewStates            int      // at most so many; their labels are free, and they need Add
	Protected            [][2]int // transitions that must stay, by state index
	Reachable            bool     // the cost is the reachable distance, else d
}

// Cost returns the distance from m to repaired that the rules minimise.
func (r Rules) Cost(m, repaired *Structure) int {
	if r.Reachable {
		return ReachableDistance(m, repaired)
	}
	return Distance(m, repaired)
}

// Minimal returns a cheapest repair of m and its cost, by trying every
// structure. It returns nil if no repair costs limit or less. The search is
// exponential: a few states can have any limit, a dozen a limit of 2 or 3.
//
// Every state that is reachable after a repair has a successor, and starts a
// fair path unless it had none before.
func Minimal(m *Structure, rules Rules, limit int) (*Structure, int) {
	x := search{Rules: rules, before: m, after: m.Clone(), wasReachable: m.Reachable(), wasFair: m.Fair()}
	var queue []int
	for s, state := range m.States {
		if state.Initial {
			queue = append(queue, s)
		}
	}
	for budget := 0; budget <= limit; budget++ {
		x.budget, x.pruned = budget, false
		if x.visit(queue, 0, 0) {
			return x.after, budget
		}
		if !x.pruned {
			break
		}
		if budget >= 3 && x.hopeless(queue, limit) {
			break
		}
	}
	return nil, 0
}

// A search decides the labels and successors of each state as it becomes
// reachable. An edit anywhere else would change no verdict and save nothing.
type search struct {
	Rules
	before, after         *Structure
	wasReachable, wasFair Set
	budget                int
	pruned, hopeful       bool
}

// hopeless searches once with the whole limit, so that a case with no repair
// is not searched again for each budget.
func (x *search) hopeless(queue []int, limit int) bool {
	if !x.hopeful {
		once := *x
		once.after, once.budget = x.before.Clone(), limit
		x.hopeful = once.visit(queue, 0, 0)
	}
	return !x.hopeful
}

// visit decides queue[i:], given that the states before them cost spent.
func (x *search) visit(queue []int, i, spent int) bool {
	if !x.affords(spent) {
		return false
	}
	if i == len(queue) {
		return x.repaired(queue) && x.affords(x.Cost(x.before, x.after))
	}
	s := queue[i]
	original := x.after.States[s]
	if !x.counted(s) {
		spent++
	}
	for _, labels := range x.labellings(s) {
		x.after.States[s].Labels = labels
		cost := spent
		if x.counted(s) && !sameLabels(labels, original.Labels) {
			cost++
		}
		if x.connect(queue, i, cost, 0, nil) {
			return true
		}
	}
	x.after.States[s] = original
	return false
}

// connect decides the transitions from queue[i] to the states t and above.
func (x *search) connect(queue []int, i, spent, t int, successors []int) bool {
	s, n := queue[i], len(x.after.States)
	if !x.affords(spent) {
		return false
	}
	if t == n {
		x.after.States[s].Successors = successors
		if len(successors) > 0 && x.visit(queue, i+1, spent) {
			return true
		}
		if !x.Add || n == len(x.before.States)+x.NewStates {
			return false
		}
		x.after.States = append(x.after.States, State{Name: fmt.Sprint("new", n)})
		if x.connect(append(queue, n), i, spent+1, n+1, append(successors, n)) {
			return true
		}
		x.after.States = x.after.States[:n]
		return false
	}
	had := s < len(x.before.States) && slices.Contains(x.before.States[s].Successors, t)
	without, with := 0, 1
	if had && x.counted(s) {
		without, with = 1, 0
	}
	removable := x.Remove && !slices.Contains(x.Protected, [2]int{s, t})
	if (!had || removable) && x.connect(queue, i, spent+without, t+1, successors) {
		return true
	}
	if !slices.Contains(queue, t) {
		queue = append(queue, t)
	}
	return (had || x.Add) && x.connect(queue, i, spent+with, t+1, append(successors, t))
}

func (x *search) affords(cost int) bool {
	x.pruned = x.pruned || cost > x.budget
	return cost <= x.budget
}

// counted reports whether s is in the structure that the cost is measured from.
func (x *search) counted(s int) bool {
	return s < len(x.before.States) && (x.wasReachable[s] || !x.Reachable)
}

// labellings lists the label sets that s may have.
func (x *search) labellings(s int) [][]string {
	if s < len(x.before.States) && !x.Relabel {
		return [][]string{x.before.States[s].Labels}
	}
	sets := [][]string{nil}
	for _, p := range x.before.Propositions {
		for _, set := range sets {
			sets = append(sets, append(slices.Clone(set), p))
		}
	}
	return sets
}

func (x *search) repaired(reachable []int) bool {
	if !x.after.Holds(x.Specs...) {
		return false
	}
	fair := x.after.Fair()
	return !slices.ContainsFunc(reachable, func(s int) bool {
		return !fair[s] && (s >= len(x.wasFair) || x.wasFair[s])
	})
}
