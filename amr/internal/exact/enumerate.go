package exact

import (
	"cmp"
	"context"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// enumerate writes p out with candidates for up to so many new states. It
// lists fewer rounds of them where more would pass the limits.
func enumerate(ctx context.Context, p *problem.Problem, newStates int) (*instance, error) {
	in := &instance{justice: len(p.M.Justice()), chargeCutOff: !p.CountEdits}
	for _, f := range subformulas(p) {
		if f.Op() == ctl.OpAtom {
			in.atoms = append(in.atoms, f.Name())
		}
	}
	for _, d := range p.Demands() {
		if d.Paths != nil {
			in.formulas = append(in.formulas, d.Formula())
		} else if !d.Initial.IsZero() {
			in.formulas = append(in.formulas, d.Initial)
		}
		if !d.Always.IsZero() {
			in.invariants = append(in.invariants, d.Always)
		}
	}
	in.premises, in.fixedAtoms = p.Premises(p.NonVacuous), p.FixedAtoms
	all := ownStates(p)
	for rest := all; !rest.IsEmpty(); {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		s := rest.Pick()
		in.states, rest = append(in.states, in.describe(p, s)), rest.Minus(s)
	}
	in.own = len(in.states)
	for _, round := range candidates(p, in.atoms, in.own, newStates) {
		in.kinds, in.rounds = len(round), in.rounds+1
		for _, s := range round {
			in.states, all = append(in.states, in.describe(p, s)), all.Or(s)
		}
	}
	classes, err := classify(p, all)
	if err != nil {
		return nil, err
	}
	return in, in.listSteps(p, classes)
}

// describe returns what the encoding needs to know of the single state s.
func (in *instance) describe(p *problem.Problem, s symbolic.States) state {
	own := s.Meets(p.M.States())
	labels := map[string]bool{}
	for _, atom := range in.atoms {
		labels[atom] = s.Meets(p.M.Label(atom))
	}
	deadlockFree := slices.ContainsFunc(p.Demands(), func(d problem.Demand) bool { return d.Successor })
	return state{
		valuation: s,
		initial:   s.Meets(p.M.Initial()),
		counted:   s.Meets(p.M.Reachable()) || own && p.CountEdits,
		mayBlock:  !deadlockFree && s.Meets(p.M.Blocked()),
		mayDie:    own && !s.Meets(p.M.Live()),
		relabel:   p.Allow.Relabel || !own && p.M.Explicit(),
		labels:    labels,
	}
}

// listSteps lists each class's steps, and the environment's choices in each state.
func (in *instance) listSteps(p *problem.Problem, classes []*class) error {
	t := newTable(p.M.Space(), in.states)
	for _, c := range classes {
		t.pairs(c.steps.Transitions().Node(), func(from, to int) { in.steps = append(in.steps, step{from, to, c}) })
		if len(in.steps) > maxEncoding {
			return errInputs
		}
	}
	slices.SortStableFunc(in.steps, func(a, b step) int { return cmp.Or(a.from-b.from, a.to-b.to) })
	if len(p.Env) == 0 {
		return nil
	}
	for steps := in.steps; len(steps) > 0; {
		s, offered := &in.states[steps[0].from], p.M.Space().NoSteps()
		for from := steps[0].from; len(steps) > 0 && steps[0].from == from; steps = steps[1:] {
			if choice := steps[0].choice; !slices.Contains(s.choices, choice) {
				s.choices, offered = append(s.choices, choice), offered.Or(choice)
			}
		}
		switch written := p.Choices(p.M.Written(s.valuation)); {
		case written.IsEmpty():
			s.choices = nil
		case !written.Minus(offered).IsEmpty():
			// No step is on offer for some choice, so the state is of no use.
			s.choices = []symbolic.Relation{written}
		}
	}
	return nil
}

// A table has the bits of a list of states, so as to read relations on them.
type table struct {
	column map[bdd.Var]column
	rows   [][]bool
}

// A column is a bit of the source (side 0) or of the target (side 1).
type column struct{ side, bit int }

func newTable(sp *symbolic.Space, states []state) table {
	t := table{column: map[bdd.Var]column{}}
	var bits []bdd.Var
	for _, v := range sp.Variables() {
		for i, next := range v.Next {
			t.column[v.Bits[i]], t.column[next] = column{0, len(bits)}, column{1, len(bits)}
			bits = append(bits, v.Bits[i])
		}
	}
	for _, s := range states {
		t.rows = append(t.rows, s.valuation.Node().Pick(bits))
	}
	return t
}

// pairs visits the pairs of rows that f relates.
func (t table) pairs(f bdd.Node, visit func(from, to int)) {
	all := make([]int, len(t.rows))
	for s := range all {
		all[s] = s
	}
	t.descend(f, [2][]int{all, all}, visit)
}

func (t table) descend(f bdd.Node, sides [2][]int, visit func(from, to int)) {
	switch {
	case f.IsFalse() || len(sides[0]) == 0 || len(sides[1]) == 0:
	case f.IsTrue():
		for _, from := range sides[0] {
			for _, to := range sides[1] {
				visit(from, to)
			}
		}
	default:
		v, low, high := f.Top()
		c := t.column[v]
		unset, set := sides, sides
		unset[c.side], set[c.side] = nil, nil
		for _, s := range sides[c.side] {
			if t.rows[s][c.bit] {
				set[c.side] = append(set[c.side], s)
			} else {
				unset[c.side] = append(unset[c.side], s)
			}
		}
		t.descend(low, unset, visit)
		t.descend(high, set, visit)
	}
}
