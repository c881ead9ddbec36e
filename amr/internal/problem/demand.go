package problem

import (
	"cmp"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// A Demand is what a spec asks of a repair, in the terms in which strategies move
// toward it and proofs argue from it. Each field that is set is true of every
// structure that satisfies the spec, so a reader may pass over those it does not
// know; together they are the whole spec.
type Demand struct {
	// Initial is a CTL formula that holds in each live initial state.
	Initial ctl.Formula
	// Always is a propositional formula that holds in each reachable state.
	Always ctl.Formula
	// Steps has every reachable step.
	Steps symbolic.Relation
	// Successor says that each reachable state has one.
	Successor bool
	// Paths has LTL formulas that each fair path from an initial state satisfies.
	// They are the conjuncts of a spec that have no twin in CTL.
	Paths []ctl.Formula

	// implied is a CTL formula that follows from Paths, and linear the spec in LTL.
	implied, linear ctl.Formula
}

// Demand returns what a spec that is not skipped asks.
func (p *Problem) Demand(spec symbolic.Spec) Demand {
	switch spec.Kind {
	case symbolic.CTL:
		return Demand{Initial: spec.Formula}
	case symbolic.LTL:
		return p.linearDemand(spec.Formula)
	case symbolic.Invar:
		return Demand{Always: spec.Formula, Steps: spec.Steps}
	case symbolic.DeadlockFree:
		return Demand{Successor: true}
	}
	panic("problem: the skipped spec " + spec.Text + " asks nothing")
}

// Demands lists what each of Specs asks.
func (p *Problem) Demands() []Demand {
	var demands []Demand
	for _, spec := range p.Specs() {
		demands = append(demands, p.Demand(spec))
	}
	return demands
}

// Formula returns a CTL formula, in positive normal form, that d implies in each
// live initial state. It is TRUE if d says nothing of labels.
func (d Demand) Formula() ctl.Formula {
	switch {
	case !d.implied.IsZero():
		return ctl.And(cmp.Or(d.Initial, ctl.True()).PNF(), d.implied)
	case !d.Initial.IsZero():
		return d.Initial.PNF()
	case !d.Always.IsZero():
		return ctl.Unary(ctl.AG, d.Always.PNF())
	}
	return ctl.True()
}

// Conjunction returns a CTL formula, in positive normal form, that specs imply.
func (p *Problem) Conjunction(specs []symbolic.Spec) ctl.Formula {
	all := ctl.True()
	for _, spec := range specs {
		switch f := p.Demand(spec).Formula(); ctl.True() {
		case f:
		case all:
			all = f
		default:
			all = ctl.And(all, f)
		}
	}
	return all
}
