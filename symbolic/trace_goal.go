package symbolic

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
)

// A goal is what the rest of a trace has to show: that f has the value want.
type goal struct {
	f    ctl.Formula
	want bool
	// taken counts the steps made so far under a bounded operator.
	taken int
}

// A move is one way to go on showing a goal, open to the states of from.
type move struct {
	kind moveKind
	from States
	next goal
	// aside, if it has a formula, must hold too but is only stated.
	aside goal
}

type moveKind uint8

const (
	stop moveKind = iota // nothing is left that one path could show
	loop                 // a fair lasso inside from ends the trace
	stay                 // the same state shows next
	step                 // a successor shows next
)

// An explainer unfolds goals into moves by CTL's expansion laws, such as
// E[p U q] = q | p & EX E[p U q].
type explainer struct {
	k     *Kripke
	moves map[goal][]move
	paths map[goal]bool
}

func newExplainer(k *Kripke) *explainer {
	return &explainer{k, map[goal][]move{}, map[goal]bool{}}
}

func (g goal) left() goal  { return goal{f: g.f.Left(), want: g.want} }
func (g goal) right() goal { return goal{f: g.f.Right(), want: g.want} }

// where returns the states in which g is met. Part of the way through a bounded
// operator it admits all live ones: the search drops those that lead nowhere.
func (e *explainer) where(g goal) States {
	switch {
	case g.taken > 0:
		return e.k.Live()
	case g.want:
		return e.k.Sat(g.f)
	default:
		return e.k.Live().Minus(e.k.Sat(g.f))
	}
}

// hasPath reports whether g can come down to the existence of a path.
func (e *explainer) hasPath(g goal) bool {
	if g.f.Propositional() {
		return false
	}
	if op := g.f.Op(); op.Temporal() {
		return op.Universal() != g.want
	}
	has, known := e.paths[g]
	if !known {
		has = slices.ContainsFunc(slices.Concat(reasons(g)...), e.hasPath)
		e.paths[g] = has
	}
	return has
}

// reasons lists the least sets of operand values that give a Boolean connective
// the wanted value.
func reasons(g goal) [][]goal {
	left := func(want bool) goal { return goal{f: g.f.Left(), want: want} }
	right := func(want bool) goal { return goal{f: g.f.Right(), want: want} }
	op, l, r := g.f.Op(), g.left(), g.right()
	switch op {
	case ctl.OpNot:
		return [][]goal{{left(!g.want)}}
	case ctl.OpIff, ctl.OpXor:
		same := g.want == (op == ctl.OpIff)
		return [][]goal{{left(true), right(same)}, {left(false), right(!same)}}
	case ctl.OpImplies:
		l = left(!g.want)
	}
	if g.want == (op == ctl.OpAnd) {
		return [][]goal{{l, r}}
	}
	return [][]goal{{l}, {r}}
}

func (e *explainer) movesOf(g goal) []move {
	moves, known := e.moves[g]
	if !known {
		moves = e.unfold(g)
		e.moves[g] = moves
	}
	return moves
}

func (e *explainer) unfold(g goal) []move {
	live, op := e.k.Live(), g.f.Op()
	switch {
	case g.f.Propositional(), op.Temporal() && !e.hasPath(g):
		return []move{{kind: stop, from: live}}
	case op.Bounded():
		return e.unfoldBounded(g)
	case op.Temporal():
		return e.unfoldTemporal(g)
	}
	var moves []move
	for _, reason := range reasons(g) {
		moves = append(moves, e.show(reason...))
	}
	return moves
}

// show returns the move that shows one goal, or two, in the same state. One
// path can follow only one of two, so the other is stated.
func (e *explainer) show(goals ...goal) move {
	if len(goals) == 1 {
		return move{kind: stay, from: e.k.Live(), next: goals[0]}
	}
	aside, next := goals[0], goals[1]
	if !e.hasPath(next) && e.hasPath(aside) {
		aside, next = next, aside
	}
	return move{kind: stay, from: e.where(aside), next: next, aside: aside}
}

// unfoldTemporal unfolds a true E formula, or a false A formula.
func (e *explainer) unfoldTemporal(g goal) []move {
	onward := func(from States) move { return move{kind: step, from: from, next: g} }
	forever := func(in States) move { return move{kind: loop, from: e.k.EG(in)} }
	switch g.f.Op() {
	case ctl.EX, ctl.AX:
		return []move{{kind: step, from: e.k.Live(), next: g.left()}}
	case ctl.EF, ctl.AG:
		return []move{e.show(g.left()), onward(e.k.Live())}
	case ctl.EG, ctl.AF:
		return []move{{kind: loop, from: e.where(g)}}
	case ctl.EU:
		return []move{e.show(g.right()), onward(e.where(g.left()))}
	case ctl.EW:
		return []move{e.show(g.right()), onward(e.where(g.left())), forever(e.where(g.left()))}
	case ctl.AW:
		return []move{e.show(g.left(), g.right()), onward(e.where(g.right()))}
	default:
		return []move{e.show(g.left(), g.right()), onward(e.where(g.right())), forever(e.where(g.right()))}
	}
}

// unfoldBounded is unfoldTemporal for the bounded operators.
func (e *explainer) unfoldBounded(g goal) []move {
	from, to := g.f.Bounds()
	counts, later := g.taken >= from, g
	later.taken++
	var moves []move
	onward := e.k.Live()
	switch g.f.Op() {
	case ctl.EBF, ctl.ABG:
		if counts {
			moves = append(moves, e.show(g.left()))
		}
	case ctl.EBG, ctl.ABF:
		if g.taken == to {
			moves = append(moves, e.show(g.left()))
		} else if counts {
			onward = e.where(g.left())
		}
	case ctl.EBU:
		if onward = e.where(g.left()); counts {
			moves = append(moves, e.show(g.right()))
		}
	default:
		if g.taken == to {
			moves = append(moves, e.show(g.right()))
		} else if counts {
			moves, onward = append(moves, e.show(g.left(), g.right())), e.where(g.right())
		} else {
			moves = append(moves, e.show(g.left()))
		}
	}
	if g.taken < to {
		moves = append(moves, move{kind: step, from: onward, next: later})
	}
	return moves
}
