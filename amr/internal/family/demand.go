package family

import (
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/internal/edit"
)

// Literals is a set of those of a scope, as the bits of their indices. It is not changed.
type Literals = *big.Int

// A Demand says what a counterexample needs of a new condition in order to run: that
// it be true in some steps, and false in others. A step is given by the literals that
// hold in it. The condition must therefore let the counterexample down in one of them.
type Demand struct{ True, False []Literals }

type literalsAt struct {
	scope    *edit.Scope
	instance int
	point    *bool
}

// Demand returns that of the i-th evidence on a hole, which makes the variant always
// when its condition is true and never when it is false. It reports false if the
// evidence says nothing about the condition.
func (c *Checker) Demand(i int, scope *edit.Scope, always, never edit.Variant) (d Demand, ok bool) {
	e, clauses := c.evidence[i], c.editor.Clauses()
	changed := slices.Clone(e.needed)
	for _, change := range slices.Concat(always, never) {
		if e.effect(clauses, change) {
			return d, false
		}
		changed = append(changed, change.Clause)
	}
	slices.Sort(changed)
	for _, clause := range slices.Compact(changed) {
		yes := edit.Change{Clause: clause, Node: meaning(clauses, always, clause)}
		no := edit.Change{Clause: clause, Node: meaning(clauses, never, clause)}
		switch role := clauses[clause].Role; {
		case role == edit.Step && clause > 0 && clauses[clause-1].Role == edit.Valuation:
			continue // it repeats the one before, for the next state
		case role == edit.Justice && e.admits(clauses, yes) && e.admits(clauses, no):
			continue
		case role == edit.Justice:
			return d, false
		}
		instance := slices.Index(scope.Instances, clauses[clause].Instance)
		if len(scope.Instances) == 1 {
			instance = 0
		}
		for _, point := range e.relevant(clauses[clause]) {
			switch ifTrue, ifFalse := e.agrees(clauses, yes, point), e.agrees(clauses, no, point); {
			case ifTrue && ifFalse:
			case !ifTrue && !ifFalse, instance < 0:
				return d, false
			case ifTrue:
				d.True = with(d.True, e.holding(scope, instance, point))
			default:
				d.False = with(d.False, e.holding(scope, instance, point))
			}
		}
	}
	return d, true
}

func with(list []Literals, l Literals) []Literals {
	if slices.ContainsFunc(list, func(other Literals) bool { return other.Cmp(l) == 0 }) {
		return list
	}
	return append(list, l)
}

// holding returns the literals that are true in an instance at a point.
func (e *evidence) holding(scope *edit.Scope, instance int, point []bool) Literals {
	at := literalsAt{scope, instance, &point[0]}
	if e.literals[at] == nil {
		set := new(big.Int)
		for i, l := range scope.Literals {
			if l.Holds[instance].Eval(point) {
				set.SetBit(set, i, 1)
			}
		}
		e.literals[at] = set
	}
	return e.literals[at]
}

// Meeting returns those of some literals that, joined to others by & or else by |, make
// a condition that meets the demand.
func (d Demand) Meeting(among Literals, others []int, disjunction bool) Literals {
	set := new(big.Int).Set(among)
	// One true operand decides a disjunction, and one false operand a conjunction.
	decided := func(step Literals) bool {
		return slices.ContainsFunc(others, func(i int) bool { return (step.Bit(i) == 1) == disjunction })
	}
	for _, step := range d.True {
		if !decided(step) {
			set.And(set, step)
		} else if !disjunction {
			return set.SetInt64(0)
		}
	}
	for _, step := range d.False {
		if !decided(step) {
			set.AndNot(set, step)
		} else if disjunction {
			return set.SetInt64(0)
		}
	}
	return set
}
