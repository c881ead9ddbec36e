// Package ltl relates the formulas of LTL to those of CTL, which are cheaper to
// check and which every repair strategy knows.
package ltl

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
)

// Split cuts f into conjuncts. It returns as one formula of CTL those that have a
// twin there, or zero if none has, and the rest as they are. CTL knows neither
// compassion nor the atoms that speak of a step, so with these there is no twin.
func Split(f ctl.Formula, compassion bool, ofStep func(atom string) bool) (twin ctl.Formula, rest []ctl.Formula) {
	agree := func(g ctl.Formula) bool { return !compassion && !slices.ContainsFunc(g.Atoms(), ofStep) }
	known := twins{}
	if g := known.of(f); !g.IsZero() && agree(f) {
		return g, nil
	}
	for _, c := range conjuncts(f) {
		switch g := known.of(c); {
		case g.IsZero() || !agree(c):
			rest = append(rest, c)
		case twin.IsZero():
			twin = g
		default:
			twin = ctl.And(twin, g)
		}
	}
	return twin, rest
}

// conjuncts splits f at its outermost temporal conjunctions, also under G.
func conjuncts(f ctl.Formula) []ctl.Formula {
	switch g := inward(f); {
	case f.Propositional():
	case g.Op() == ctl.OpAnd:
		return slices.Concat(conjuncts(g.Left()), conjuncts(g.Right()))
	case g.Op() == ctl.G:
		list := conjuncts(g.Left())
		for i, c := range list {
			list[i] = ctl.Unary(ctl.G, c)
		}
		return list
	}
	return []ctl.Formula{f}
}

// Not returns the negation of f, without a double one.
func Not(f ctl.Formula) ctl.Formula {
	if f.Op() == ctl.OpNot {
		return f.Left()
	}
	return ctl.Not(f)
}

var duals = map[ctl.Op]ctl.Op{
	ctl.X: ctl.X, ctl.F: ctl.G, ctl.G: ctl.F, ctl.BF: ctl.BG, ctl.BG: ctl.BF,
	ctl.U: ctl.V, ctl.V: ctl.U, ctl.OpAnd: ctl.OpOr, ctl.OpOr: ctl.OpAnd,
}

// inward moves a negation at the top of f one level down, where a law allows it.
func inward(f ctl.Formula) ctl.Formula {
	if f.Op() != ctl.OpNot {
		return f
	}
	g := f.Left()
	switch dual, ok := duals[g.Op()]; {
	case g.Op() == ctl.OpNot:
		return inward(g.Left())
	case g.Op() == ctl.OpImplies:
		return ctl.And(g.Left(), Not(g.Right()))
	case !ok:
		return f
	case dual.Arity() == 1:
		return ctl.Unary(dual, Not(g.Left())).Within(g.Bounds())
	default:
		return ctl.Binary(dual, Not(g.Left()), Not(g.Right()))
	}
}

// onAllPaths has the operator of CTL that puts A before one of LTL.
var onAllPaths = map[ctl.Op]ctl.Op{
	ctl.X: ctl.AX, ctl.F: ctl.AF, ctl.G: ctl.AG, ctl.U: ctl.AU, ctl.V: ctl.AW, ctl.BF: ctl.ABF, ctl.BG: ctl.ABG, ctl.BU: ctl.ABU,
}

// twins remembers the twin of each formula, or the zero Formula.
type twins map[ctl.Formula]ctl.Formula

// of returns the CTL formula that holds in a state just if f holds on all its
// paths. A may be put before each operator as long as every choice, between the
// sides of | or of when an until ends, is made by the labels of a single state.
func (known twins) of(f ctl.Formula) ctl.Formula {
	if f.Propositional() {
		return f
	}
	twin, ok := known[f]
	if !ok {
		twin = known.find(inward(f))
		known[f] = twin
	}
	return twin
}

func (known twins) find(f ctl.Formula) ctl.Formula {
	op, l, r := f.Op(), f.Left(), f.Right()
	switch from, to := f.Bounds(); {
	case from > to:
		return f.PNF()
	case op == ctl.X, op == ctl.G, op == ctl.BG, (op == ctl.F || op == ctl.BF) && l.Propositional():
		if l = known.of(l); !l.IsZero() {
			return ctl.Unary(onAllPaths[op], l).Within(from, to)
		}
	case (op == ctl.U || op == ctl.BU) && r.Propositional():
		return known.both(onAllPaths[op], l, r, from, to)
	case op == ctl.V && l.Propositional() && r.Propositional():
		return apply(ctl.AW, l, r)
	case op == ctl.OpAnd, op == ctl.OpOr && r.Propositional(), (op == ctl.OpOr || op == ctl.OpImplies) && l.Propositional():
		return known.both(op, l, r, 0, 0)
	case op == ctl.OpImplies && r.Propositional():
		return known.of(ctl.Or(Not(l), r))
	case op == ctl.OpIff && l.Propositional():
		return known.of(ctl.And(ctl.Binary(ctl.OpImplies, l, r), ctl.Or(l, Not(r))))
	case op == ctl.OpIff && r.Propositional():
		return known.of(ctl.Binary(op, r, l))
	}
	return ctl.Formula{}
}

// both applies op to the twins of two formulas, if they have them.
func (known twins) both(op ctl.Op, l, r ctl.Formula, from, to int) ctl.Formula {
	if l, r = known.of(l), known.of(r); l.IsZero() || r.IsZero() {
		return ctl.Formula{}
	}
	return ctl.Binary(op, l, r).Within(from, to)
}

// OfTwin returns an LTL formula of which f, a part of a twin, is the twin.
func OfTwin(f ctl.Formula) ctl.Formula {
	linear := map[ctl.Formula]ctl.Formula{}
	for _, g := range f.Subformulas() {
		op, l, r := g.Op(), linear[g.Left()], linear[g.Right()]
		for plain, quantified := range onAllPaths {
			if op == quantified {
				op = plain
			}
		}
		switch {
		case g.Propositional():
			linear[g] = g
		case op == ctl.V:
			linear[g] = ctl.Binary(op, r.Left(), l)
		default:
			linear[g] = ctl.Binary(op, l, r).Within(g.Bounds())
		}
	}
	return linear[f]
}
