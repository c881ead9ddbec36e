package bound

import (
	"math/big"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// pathsSatisfiable is Satisfiable for the LTL specs among some specs: each initial
// state keeps a fair path, so one path from it must satisfy them all.
func pathsSatisfiable(p *problem.Problem, specs []symbolic.Spec) bool {
	f := p.OnPaths(specs)
	if f.IsZero() || len(f.Subformulas()) > maxSubformulas {
		return true
	}
	initial, satisfiable := p.M.Initial().And(p.Fair(p.M)), true
	if !p.Allow.Add && !p.Allow.Relabel {
		p.M.Space().Manager().Try(ownPathsWork, func() { satisfiable = initial.SubsetOf(problem.Possibly(p.M, f)) })
	}
	return initial.IsEmpty() || satisfiable && anyPathSatisfies(p, f, initial)
}

// ownPathsWork caps the search among the paths that the model has.
const ownPathsWork = 20_000_000

// anyPathSatisfies looks for a path that satisfies f from each of some states, in
// the structure that has every step between the labellings of the atoms.
func anyPathSatisfies(p *problem.Problem, f ctl.Formula, initial symbolic.States) bool {
	m := bdd.New()
	var variables []*symbolic.Variable
	var ofStates []string
	bits := map[ctl.Formula]bdd.Var{}
	for _, atom := range f.Atoms() {
		pair := m.NewVars(2)
		bits[ctl.Atom(atom)] = pair[0]
		variables = append(variables, &symbolic.Variable{Name: atom, Bits: pair[:1], Next: pair[1:], Size: big.NewInt(2)})
		if !p.OfStep(atom) {
			ofStates = append(ofStates, atom)
		}
	}
	possible, needed := labellings(p, m, bits, ofStates, initial)
	sp := symbolic.NewSpace(m, variables)
	all := sp.States(possible)
	d := symbolic.Definition{Space: sp, Valuations: all, Initial: all, Parts: []symbolic.Relation{all.Times(all)}, Labels: map[string]symbolic.States{}}
	var free []bdd.Var
	for _, v := range variables {
		if d.Labels[v.Name] = sp.States(m.Var(v.Bits[0])); p.OfStep(v.Name) {
			free = append(free, v.Bits[0])
		}
	}
	satisfiable := true
	m.Try(tableauWork, func() {
		starts := problem.Possibly(symbolic.NewKripke(d), f).Node()
		satisfiable = !starts.IsFalse() && needed.SubsetOf(starts.Exists(m.VarSet(free...)))
	})
	return satisfiable
}
