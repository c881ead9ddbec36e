package lint

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// A constant is a comparison whose result the types decide.
type constant struct {
	*flat.Term
	result bool
}

// constantComparisons lists in file order those that have the same result in
// every instance. It uses no BDDs, since two circuits that a spec says are equal
// should get no warning.
func (m Model) constantComparisons() []constant {
	var found []constant
	estimates, seen := estimator{}, map[*flat.Term]bool{}
	results, excused := map[*syntax.Expr]bool{}, map[*syntax.Expr]bool{}
	var visit func(t *flat.Term, inSpec bool)
	visit = func(t *flat.Term, inSpec bool) {
		if len(t.Args) == 0 || seen[t] {
			return
		}
		if t.Shared || t.Op == flat.Named {
			seen[t] = true
		}
		for _, arg := range t.Args {
			visit(arg, inSpec)
		}
		for _, half := range estimates.needlessBounds(t) {
			excused[half.Source] = true
		}
		if t.Op < syntax.Equal || t.Op > syntax.In || t.Source == nil {
			return
		}
		result, decided := estimates.decide(t)
		if before, ok := results[t.Source]; !decided || ok && before != result || !inSpec && estimates.anyValue(t) {
			excused[t.Source] = true
		} else if !ok {
			results[t.Source], found = result, append(found, constant{t, result})
		}
	}
	for _, a := range m.Flat.Assignments {
		visit(a.Value, false)
	}
	for _, c := range m.Flat.Constraints {
		visit(c.Term, false)
	}
	for _, s := range m.Specs {
		for _, t := range s.Conditions {
			visit(t, true)
		}
	}
	found = slices.DeleteFunc(found, func(c constant) bool { return excused[c.Source] })
	slices.SortStableFunc(found, func(a, b constant) int { return cmp.Compare(a.Place.Offset, b.Place.Offset) })
	return found
}

// decide returns the result of a comparison, if the types leave only one. One of
// two constants is taken to be meant, as a switch.
func (e estimator) decide(t *flat.Term) (result, decided bool) {
	a, b := e.of(t.Args[0]), e.of(t.Args[1])
	if a == nil || b == nil || a.exact && b.exact {
		return false, false
	}
	switch t.Op {
	case syntax.Equal, syntax.NotEqual:
		return t.Op == syntax.NotEqual, !a.meets(*b)
	case syntax.In:
		always := b.exact && a.subsetOf(*b)
		return always, always || !a.meets(*b)
	case syntax.Greater, syntax.LessEqual:
		a, b = b, a
	}
	lowA, highA := a.bounds()
	lowB, highB := b.bounds()
	less := highA < lowB
	return less == (t.Op == syntax.Less || t.Op == syntax.Greater), less || lowA >= highB
}

// anyValue reports whether t, which the types decide, is x in the whole type of x.
// That is how people say that x is free.
func (e estimator) anyValue(t *flat.Term) bool {
	return t.Op == syntax.In && e.of(t.Args[1]).subsetOf(*e.of(t.Args[0]))
}

// needlessBounds returns the 0 <= x of a test like 0 <= x & x <= 5, which people
// write in full even if x has no lower value, and likewise of x < 0 | x > 5.
func (e estimator) needlessBounds(t *flat.Term) (halves []*flat.Term) {
	if t.Op != syntax.And && t.Op != syntax.Or {
		return nil
	}
	for i := 1; i < len(t.Args); i++ {
		pair := t.Args[i-1 : i+1]
		if !isOrdering(pair[0]) || !isOrdering(pair[1]) || !slices.ContainsFunc(pair[0].Args, func(x *flat.Term) bool {
			return !x.Known && slices.ContainsFunc(pair[1].Args, func(y *flat.Term) bool { return alike(x, y) })
		}) {
			continue
		}
		for k, half := range pair {
			result, decided := e.decide(half)
			if _, both := e.decide(pair[1-k]); decided && !both && result == (t.Op == syntax.And) {
				halves = append(halves, half)
			}
		}
	}
	return halves
}

func isOrdering(t *flat.Term) bool { return syntax.Less <= t.Op && t.Op <= syntax.GreaterEqual }

// alike reports whether two terms of one expression are written the same.
func alike(a, b *flat.Term) bool {
	return a == b || a.Op == b.Op && a.Source != nil && b.Source != nil && a.Source.String() == b.Source.String()
}

func (c constant) places() []flat.Place { return []flat.Place{c.Place} }

func (c constant) explain(Model) string {
	text := fmt.Sprintf("%s is always %v", brief(c.Source), c.result)
	separator, estimates := ": ", estimator{}
	for i, operand := range c.Args {
		if v := estimates.of(operand); !v.exact {
			text += separator + brief(c.Source.Args[i]) + describe(operand, *v)
			separator = ", and "
		}
	}
	return text
}

// describe says what a term can be.
func describe(t *flat.Term, v values) string {
	switch {
	case t.Op == flat.Var:
		return " is of type " + shorten(t.Variable.Domain.String())
	case t.Type.Kind == flat.Word, t.Type.Kind == flat.Boolean:
		return " is of type " + t.Type.String()
	case v.low > v.high:
		return " is in " + shorten(flat.Domain{Values: v.listed}.String())
	case len(v.listed) == 0:
		return fmt.Sprintf(" is in %d..%d", v.low, v.high)
	default:
		return fmt.Sprintf(" is in %d..%d or %s", v.low, v.high, shorten(flat.Domain{Values: v.listed}.String()))
	}
}
