package oracle

import (
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
)

// A Lasso is an infinite path: its states in turn, and then those from States[Loop]
// on, again and again.
type Lasso struct {
	States []int
	Loop   int
}

// Lassos yields the fair lassos that start with a path and have up to so many states.
func (m *Structure) Lassos(path []int, most int) iter.Seq[Lasso] {
	return func(yield func(Lasso) bool) {
		var extend func(path []int) bool
		extend = func(path []int) bool {
			successors := m.States[path[len(path)-1]].Successors
			for loop, s := range path {
				if l := (Lasso{path, loop}); slices.Contains(successors, s) && m.IsFair(l) && !yield(l) {
					return false
				}
			}
			return len(path) >= most || !slices.ContainsFunc(successors, func(s int) bool { return !extend(append(slices.Clip(path), s)) })
		}
		extend(path)
	}
}

// IsFair reports whether a lasso meets the conditions of justice and of compassion.
func (m *Structure) IsFair(l Lasso) bool {
	misses := func(set []int) bool {
		return !slices.ContainsFunc(l.States[l.Loop:], func(s int) bool { return slices.Contains(set, s) })
	}
	return !slices.ContainsFunc(m.Justice, misses) &&
		!slices.ContainsFunc(m.Compassion, func(pair [2][]int) bool { return !misses(pair[0]) && misses(pair[1]) })
}

// longestLasso is the number of states up to which Refutes tries lassos.
const longestLasso = 7

// Refutes reports whether a short fair lasso from a state violates an LTL formula.
func (m *Structure) Refutes(s int, f ctl.Formula) bool {
	for l := range m.Lassos([]int{s}, longestLasso) {
		if !m.TrueAt(l, 0, f) {
			return true
		}
	}
	return false
}

// TrueAt returns the value of an LTL formula at a position of a lasso.
func (m *Structure) TrueAt(l Lasso, i int, f ctl.Formula) bool {
	// The past takes one more round of the loop to settle for each step that it looks back.
	rounds := 1
	for _, g := range f.Subformulas() {
		if _, to := g.Bounds(); g.Op().Past() {
			rounds += max(1, to)
		}
	}
	period := len(l.States) - l.Loop
	return word{m, l, period, l.Loop + rounds*period, map[position]bool{}}.value(f, i)
}

// A word is a lasso along which every value repeats from the position settled on.
type word struct {
	*Structure
	Lasso           Lasso
	period, settled int
	known           map[position]bool
}

type position struct {
	f ctl.Formula
	i int
}

func (w word) state(i int) int {
	if i >= w.Lasso.Loop {
		i = w.Lasso.Loop + (i-w.Lasso.Loop)%w.period
	}
	return w.Lasso.States[i]
}

func (w word) value(f ctl.Formula, i int) bool {
	if i >= w.settled {
		i = w.settled + (i-w.settled)%w.period
	}
	v, ok := w.known[position{f, i}]
	if !ok {
		v = w.define(f, i)
		w.known[position{f, i}] = v
	}
	return v
}

func (w word) define(f ctl.Formula, i int) bool {
	l, r, yes := f.Left(), f.Right(), ctl.True()
	from, to := f.Bounds()
	if !f.Op().Bounded() {
		to = w.settled + 2*w.period
	}
	direction := 1
	if f.Op().Past() {
		direction = -1
	}
	// until says that goal has the wanted value within the bounds, and way before that.
	until := func(way, goal ctl.Formula, wanted bool) bool {
		for n, j := 0, i; n <= to && j >= 0; n, j = n+1, j+direction {
			if n >= from && w.value(goal, j) == wanted {
				return true
			}
			if way != yes && w.value(way, j) != wanted {
				break
			}
		}
		return false
	}
	switch f.Op() {
	case ctl.OpAtom:
		return slices.Contains(w.States[w.state(i)].Labels, f.Name()) ||
			slices.Contains(w.StepLabels[f.Name()], [2]int{w.state(i), w.state(i + 1)})
	case ctl.OpNot:
		return !w.value(l, i)
	case ctl.OpAnd:
		return w.value(l, i) && w.value(r, i)
	case ctl.OpOr:
		return w.value(l, i) || w.value(r, i)
	case ctl.OpImplies:
		return !w.value(l, i) || w.value(r, i)
	case ctl.OpIff, ctl.OpXor:
		return (w.value(l, i) == w.value(r, i)) == (f.Op() == ctl.OpIff)
	case ctl.X:
		return w.value(l, i+1)
	case ctl.Y:
		return i > 0 && w.value(l, i-1)
	case ctl.Z:
		return i == 0 || w.value(l, i-1)
	case ctl.F, ctl.BF, ctl.O, ctl.BO:
		return until(yes, l, true)
	case ctl.G, ctl.BG, ctl.H, ctl.BH:
		return !until(yes, l, false)
	case ctl.U, ctl.BU, ctl.S, ctl.BS:
		return until(l, r, true)
	case ctl.V, ctl.T:
		return !until(ctl.Not(l), ctl.Not(r), true)
	}
	return f == yes
}

// linearOperators holds every operator of LTL, the usual ones more than once.
var linearOperators = slices.Concat(
	slices.Repeat([]ctl.Op{ctl.X, ctl.F, ctl.G, ctl.G, ctl.U, ctl.OpAnd, ctl.OpOr, ctl.OpImplies}, 3),
	[]ctl.Op{ctl.V, ctl.Y, ctl.Z, ctl.O, ctl.H, ctl.S, ctl.T, ctl.OpNot, ctl.OpNot, ctl.OpIff, ctl.OpXor},
	[]ctl.Op{ctl.BF, ctl.BG, ctl.BU, ctl.BO, ctl.BH, ctl.BS},
)

// RandomLTL is RandomFormula for LTL.
func RandomLTL(r *rand.Rand, depth int, propositions ...string) ctl.Formula {
	return randomFormula(r, linearOperators, depth, propositions)
}
