package oracle

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
)

// Rand returns the generator that belongs to a seed.
func Rand(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0)) }

// RandomStructure returns a total structure with the states s0 to s(n-1), one
// or two of them initial, and one to three successors each. Most states are
// reachable, but not always all.
func RandomStructure(r *rand.Rand, n int, propositions ...string) *Structure {
	m := &Structure{Propositions: propositions, States: make([]State, n)}
	for s := range m.States {
		state := &m.States[s]
		state.Name = fmt.Sprint("s", s)
		for _, p := range propositions {
			if r.IntN(2) == 0 {
				state.Labels = append(state.Labels, p)
			}
		}
		if s > 0 && r.IntN(8) > 0 {
			if parent := &m.States[r.IntN(s)]; len(parent.Successors) < 3 {
				parent.Successors = append(parent.Successors, s)
			}
		}
	}
	for s := range m.States {
		successors := m.States[s].Successors
		for want := 1 + r.IntN(3); len(successors) < want; {
			successors = append(successors, r.IntN(n))
		}
		slices.Sort(successors)
		m.States[s].Successors = slices.Compact(successors)
	}
	m.States[0].Initial = true
	if r.IntN(3) == 0 {
		m.States[r.IntN(n)].Initial = true
	}
	return m
}

// RandomJustice returns the given number of justice sets over n states. None
// is empty.
func RandomJustice(r *rand.Rand, n, sets int) [][]int {
	justice := make([][]int, sets)
	for i := range justice {
		justice[i] = r.Perm(n)[:1+r.IntN((n+1)/2)]
	}
	return justice
}

// RandomLiteral returns a proposition or its negation.
func RandomLiteral(r *rand.Rand, propositions ...string) ctl.Formula {
	f := ctl.Atom(propositions[r.IntN(len(propositions))])
	if r.IntN(2) == 0 {
		return ctl.Not(f)
	}
	return f
}

// operators holds every operator that takes an operand, the usual ones more
// than once.
var operators = slices.Concat(
	slices.Repeat([]ctl.Op{ctl.AX, ctl.EX, ctl.AF, ctl.EF, ctl.AG, ctl.EG, ctl.AU, ctl.EU, ctl.OpAnd, ctl.OpOr}, 5),
	slices.Repeat([]ctl.Op{ctl.AW, ctl.EW, ctl.OpNot, ctl.OpImplies}, 2),
	[]ctl.Op{ctl.OpIff, ctl.OpXor, ctl.ABF, ctl.EBF, ctl.ABG, ctl.EBG, ctl.ABU, ctl.EBU},
)

// RandomFormula returns a formula with depth operators above its deepest
// literal. Every operator can occur.
func RandomFormula(r *rand.Rand, depth int, propositions ...string) ctl.Formula {
	return randomFormula(r, operators, depth, propositions)
}

func randomFormula(r *rand.Rand, operators []ctl.Op, depth int, propositions []string) ctl.Formula {
	if depth == 0 {
		return RandomLiteral(r, propositions...)
	}
	op := operators[r.IntN(len(operators))]
	f := randomFormula(r, operators, depth-1, propositions)
	if op.Arity() == 1 {
		f = ctl.Unary(op, f)
	} else if other := randomFormula(r, operators, r.IntN(depth), propositions); r.IntN(2) == 0 {
		f = ctl.Binary(op, f, other)
	} else {
		f = ctl.Binary(op, other, f)
	}
	if op.Bounded() {
		from := r.IntN(3)
		f = f.Within(from, from+r.IntN(3))
	}
	return f
}

// RandomRules returns a problem for m: one target of the given depth that fails,
// then up to two kept specs that hold, with any objective and any kinds of edit.
// A quarter of the problems protect some transitions.
func RandomRules(r *rand.Rand, m *Structure, depth int) Rules {
	rules := Rules{Reachable: r.IntN(2) == 0}
	for len(rules.Specs) == 0 {
		f := RandomFormula(r, depth, m.Propositions...)
		if r.IntN(3) == 0 && depth > 1 {
			f = ctl.Unary(ctl.AG, RandomFormula(r, depth-1, m.Propositions...))
		}
		if !m.Holds(f) {
			rules.Specs = append(rules.Specs, f)
		}
	}
	for range r.IntN(3) {
		if f := RandomFormula(r, 1+r.IntN(2), m.Propositions...); m.Holds(f) {
			rules.Specs = append(rules.Specs, f)
		}
	}
	allow := 1 + r.IntN(15)
	rules.Add, rules.Remove, rules.Relabel, rules.NewStates = allow&1 != 0, allow&2 != 0, allow&4 != 0, allow>>3
	if r.IntN(4) == 0 {
		for range 1 + r.IntN(3) {
			s := r.IntN(len(m.States))
			successors := m.States[s].Successors
			rules.Protected = append(rules.Protected, [2]int{s, successors[r.IntN(len(successors))]})
		}
	}
	return rules
}
