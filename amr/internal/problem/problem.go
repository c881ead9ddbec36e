// Package problem says what a repair is and what it costs. Every strategy
// answers to it, and so does the final check on the written file.
package problem

import (
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// Allow says which kinds of edit a repair may make.
type Allow struct {
	Add     bool // transitions
	Remove  bool // transitions
	Relabel bool
	States  bool // add or remove them
}

// A Problem is the model repair problem (Def. 4.5) with its side conditions.
type Problem struct {
	M *symbolic.Kripke
	// Targets must come to hold, and Kept, the paper's constraints C, must stay.
	Targets, Kept []symbolic.Spec
	// NonVacuous has the specs, as the user wrote them, that may not become vacuous.
	NonVacuous []symbolic.Spec
	Allow      Allow
	// CountEdits makes the cost d, in place of the reachable distance.
	CountEdits bool
	// Protected has the steps that may not be removed. It is never zero.
	Protected symbolic.Relation
	// Env has the variables and inputs whose values the environment picks.
	Env []*symbolic.Variable
	// FixedAtoms may not be relabelled, since the written text has no place for them.
	FixedAtoms []string
	// Unfrozen has frozen variables that may change after all, to see whether a
	// proof rests on them.
	Unfrozen []*symbolic.Variable
	// Hopeful, where M is abstract, lets a search count on the unknowns for an
	// existential spec. Only the written text can show that the data will do.
	Hopeful bool
}

// Specs lists all that must hold in the end: the targets, then the kept specs.
func (p *Problem) Specs() []symbolic.Spec { return slices.Concat(p.Targets, p.Kept) }

// Cost returns the distance from M to k that the repair is to minimise.
func (p *Problem) Cost(k *symbolic.Kripke) *big.Int {
	if p.CountEdits {
		return symbolic.Distance(p.M, k)
	}
	return symbolic.ReachableDistance(p.M, k)
}

// Legal narrows r to the steps that a repair could add: those that leave every
// frozen variable as it is.
func (p *Problem) Legal(r symbolic.Relation) symbolic.Relation {
	for _, v := range p.M.Space().Variables() {
		if v.Kind == symbolic.FrozenVariable && !slices.Contains(p.Unfrozen, v) {
			r = r.And(p.M.Space().Unchanged(v))
		}
	}
	return r
}

// Loosely returns a set with the same states of k as the given one, and whichever
// other valuations make its BDD small. The product of two subsets of S can be huge.
func Loosely(k *symbolic.Kripke, set symbolic.States) symbolic.States {
	return k.Space().States(set.Node().Restrict(k.States().Node()))
}

// Declared returns the valuations that need no fresh variable.
func (p *Problem) Declared() symbolic.States {
	sp := p.M.Space()
	for _, v := range sp.Variables() {
		if v.Fresh {
			return sp.States(sp.Manager().Cube(v.Bits, make([]bool, len(v.Bits))))
		}
	}
	return sp.States(sp.Manager().True())
}

// Choices projects steps onto what the environment picks in each state: its
// inputs, and the next values of its variables. Without Env that is nothing, so
// the result says only which states have a step.
func (p *Problem) Choices(steps symbolic.Relation) symbolic.Relation {
	sp := p.M.Space()
	var others []bdd.Var
	for _, v := range sp.Variables() {
		switch {
		case slices.Contains(p.Env, v):
		case v.Kind == symbolic.InputVariable:
			others = append(others, v.Bits...)
		default:
			others = append(others, v.Next...)
		}
	}
	return sp.Relation(steps.Node().Exists(sp.Manager().VarSet(others...)))
}

// LostPremises returns the premises in a spec that can happen in M and not in k.
func (p *Problem) LostPremises(k *symbolic.Kripke, spec symbolic.Spec) []ctl.Formula {
	before := p.M.VacuousPremises(spec)
	return slices.DeleteFunc(k.VacuousPremises(spec), func(f ctl.Formula) bool { return slices.Contains(before, f) })
}

// MakesVacuous reports whether one of some specs is vacuous in k for a reason that
// it lacks in M.
func (p *Problem) MakesVacuous(k *symbolic.Kripke, specs ...symbolic.Spec) bool {
	return slices.ContainsFunc(specs, func(spec symbolic.Spec) bool {
		return k.Vacuous(spec) && (!p.M.Vacuous(spec) || len(p.LostPremises(k, spec)) > 0)
	})
}

// A Premise is the left side of an implication in a spec. The spec is vacuous
// unless it holds in some reachable state, which must be live if Live is set.
type Premise struct {
	Formula ctl.Formula // of CTL, in positive normal form
	Live    bool
}

// Premises lists those of some specs that hold somewhere in M, and that CTL can say.
func (p *Problem) Premises(specs []symbolic.Spec) (list []Premise) {
	for _, spec := range specs {
		vacuous := p.M.VacuousPremises(spec)
		for _, f := range spec.Formula.Subformulas() {
			if f.Op() != ctl.OpImplies || slices.Contains(vacuous, f.Left()) {
				continue
			}
			if spec.Kind != symbolic.LTL || f.Left().Propositional() && !slices.ContainsFunc(f.Left().Atoms(), p.OfStep) {
				list = append(list, Premise{f.Left().PNF(), spec.Kind != symbolic.Invar})
			}
		}
	}
	return list
}
