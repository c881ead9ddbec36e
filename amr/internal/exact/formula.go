package exact

import (
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/sat"
)

type stateFormula struct {
	f ctl.Formula
	s int
}

// sat returns a literal that can be true only if f, in positive normal form,
// holds in s. It is asked of live states only, unless f is propositional.
func (e *encoding) sat(f ctl.Formula, s int) sat.Lit {
	key := stateFormula{f, s}
	if _, done := e.sats[key]; !done {
		e.sats[key] = e.translate(f, s)
	}
	return e.sats[key]
}

func (e *encoding) translate(f ctl.Formula, s int) sat.Lit {
	if e.states[s].wild {
		return sat.True
	}
	switch f.Op() {
	case ctl.OpTrue, ctl.OpFalse:
		return sat.Bool(f.Op() == ctl.OpTrue)
	case ctl.OpAtom:
		return e.flips[s][f.Name()] * sat.Bool(!e.states[s].labels[f.Name()])
	case ctl.OpNot:
		return -e.sat(f.Left(), s)
	case ctl.OpAnd:
		return e.cnf.And(e.sat(f.Left(), s), e.sat(f.Right(), s))
	case ctl.OpOr:
		return e.cnf.Or(e.sat(f.Left(), s), e.sat(f.Right(), s))
	case ctl.AX:
		x := e.cnf.Var()
		for _, a := range e.liveGraph[s] {
			e.cnf.Add(-x, -a.on, e.sat(f.Left(), a.to))
		}
		return x
	case ctl.EX:
		var witnesses []sat.Lit
		for _, a := range e.liveGraph[s] {
			witnesses = append(witnesses, e.cnf.And(a.on, e.sat(f.Left(), a.to)))
		}
		return e.cnf.Or(witnesses...)
	default:
		return e.fixpoint(f)[s]
	}
}

// fixpoint encodes f in all states at once, as "stay until goal", weak or not.
func (e *encoding) fixpoint(f ctl.Formula) []sat.Lit {
	stay, goal, weak := f.Left(), f.Right(), f.Op() == ctl.AW || f.Op() == ctl.EW
	switch f.Op() {
	case ctl.AF, ctl.EF:
		stay, goal = ctl.True(), f.Left()
	case ctl.AG, ctl.EG:
		goal, weak = ctl.False(), true
	}
	x, goals := e.fill(sat.False), e.fill(sat.False)
	for s := range x {
		goals[s] = e.sat(goal, s)
		if x[s] = goals[s]; goals[s] != sat.True && e.sat(stay, s) != sat.False {
			x[s] = e.cnf.Var()
			e.cnf.Add(-x[s], goals[s], e.sat(stay, s))
		}
		e.sats[stateFormula{f, s}] = x[s]
	}
	if f.Op().Universal() {
		e.allUntil(e.liveGraph, x, goals, weak)
	} else {
		e.existsUntil(e.liveGraph, x, goals, weak)
	}
	if !weak {
		e.hintAtGoal(x, goals, f.Op().Universal())
	}
	return x
}

// hintAtGoal adds what follows already: the goal of an until holds somewhere, and
// a path leads there. Loop by loop, that takes the solver exponentially long to see.
func (e *encoding) hintAtGoal(x, goal []sat.Lit, universal bool) {
	somewhere, ends := e.cnf.Or(goal...), make([]sat.Clause, len(x))
	for s := range x {
		e.cnf.Add(-x[s], somewhere)
		ends[s] = sat.Clause{goal[s]}
	}
	if universal {
		e.mustReach(e.liveGraph, x, ends)
	}
}

// allUntil says that every path from x stays in x until it meets goal, which
// each fair one must unless the until is weak.
func (e *encoding) allUntil(g graph, x, goal []sat.Lit, weak bool) {
	for s, arcs := range g {
		for _, a := range arcs {
			e.cnf.Add(-x[s], goal[s], -a.on, x[a.to])
		}
	}
	if !weak {
		e.mustNotCycle(g, x, goal)
	}
}

// existsUntil says that some path from x stays in x until it meets goal or, if
// the until is weak, is fair and stays for ever.
func (e *encoding) existsUntil(g graph, x, goal []sat.Lit, weak bool) {
	onward := make(graph, len(g))
	for s, arcs := range g {
		for _, a := range arcs {
			if x[s] != goal[s] && x[s] != sat.False && (weak || a.to != s) {
				onward[s] = append(onward[s], a)
			}
		}
	}
	onward = e.into(onward, x)
	for s, arcs := range onward {
		e.cnf.Add(append(literals(arcs), -x[s], goal[s])...)
	}
	// ends lists the ways in which a path can end: at goal, or by some steps.
	ends := func(by func(arc) bool) []sat.Clause {
		ways := make([]sat.Clause, len(g))
		for s, arcs := range onward {
			ways[s] = sat.Clause{goal[s]}
			for _, a := range arcs {
				if by(a) {
					ways[s] = append(ways[s], a.on)
				}
			}
		}
		return ways
	}
	if !weak {
		e.mustReach(onward, x, ends(func(arc) bool { return false }))
		return
	}
	for j := range e.justice {
		e.mustReach(onward, x, ends(func(a arc) bool { return a.just[j] }))
	}
}
