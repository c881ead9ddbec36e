package ltl

import (
	"cmp"

	"github.com/amr-bdd/amr-bdd/ctl"
)

// Stronger returns a CTL formula, in positive normal form, that holds only in
// states all of whose fair paths satisfy f.
func Stronger(f ctl.Formula, ofStep func(atom string) bool) ctl.Formula {
	f = future(f.PNF(), ofStep, ctl.False())
	return rebuild(f, func(g, l, r ctl.Formula) ctl.Formula {
		all := apply(cmp.Or(onAllPaths[g.Op()], g.Op()), l, r)
		if answer := cmp.Or(response(g.Op(), l, r), response(g.Op(), r, l)); !answer.IsZero() {
			return ctl.Or(answer, all)
		}
		return all
	})[f]
}

// response returns AG (a | AF b) for AF AG a | AG AF b, and else zero. To answer
// each request is the way to meet G F request -> G F answer that needs neither to
// stop the requests nor to answer without one.
func response(op ctl.Op, l, r ctl.Formula) ctl.Formula {
	if op != ctl.OpOr || l.Op() != ctl.AF || l.Left().Op() != ctl.AG || r.Op() != ctl.AG || r.Left().Op() != ctl.AF {
		return ctl.Formula{}
	}
	return ctl.Unary(ctl.AG, ctl.Or(l.Left().Left(), r.Left()))
}

// Weaker returns a CTL formula, in positive normal form, that holds in each live
// state all of whose fair paths satisfy f. Where paths may choose differently, it
// asks only for some path.
func Weaker(f ctl.Formula, ofStep func(atom string) bool) ctl.Formula {
	f = future(f.PNF(), ofStep, ctl.True())
	some := rebuild(f, func(g, l, r ctl.Formula) ctl.Formula { return apply(cmp.Or(onSomePath[g.Op()], g.Op()), l, r) })
	return rebuild(f, func(g, l, r ctl.Formula) ctl.Formula {
		switch op := g.Op(); op {
		case ctl.OpOr:
			if g.Left().Propositional() || g.Right().Propositional() {
				return apply(op, l, r)
			}
			return apply(op, some[g.Left()], some[g.Right()])
		case ctl.F, ctl.U, ctl.V:
			return apply(onAllPaths[op], some[g.Left()], some[g.Right()])
		default:
			return apply(cmp.Or(onAllPaths[op], op), l, r)
		}
	})[f]
}

var onSomePath = map[ctl.Op]ctl.Op{
	ctl.X: ctl.EX, ctl.F: ctl.EF, ctl.G: ctl.EG, ctl.U: ctl.EU, ctl.V: ctl.EW,
}

// rebuild maps each subformula of f that is not propositional to what change makes
// of it and of its new operands.
func rebuild(f ctl.Formula, change func(g, l, r ctl.Formula) ctl.Formula) map[ctl.Formula]ctl.Formula {
	done := map[ctl.Formula]ctl.Formula{}
	for _, g := range f.Subformulas() {
		if done[g] = g; !g.Propositional() {
			done[g] = change(g, done[g.Left()], done[g.Right()])
		}
	}
	return done
}

// apply makes a formula of operands in the order of LTL: a weak until stands for V.
func apply(op ctl.Op, l, r ctl.Formula) ctl.Formula {
	if op == ctl.AW || op == ctl.EW {
		return ctl.Binary(op, r, ctl.And(l, r))
	}
	return ctl.Binary(op, l, r)
}

// future rids f, in positive normal form, of the past and of the atoms of steps. What
// the present state does not decide becomes the constant unknown, so the result is
// weaker than f if that is TRUE, and stronger if it is FALSE.
func future(f ctl.Formula, ofStep func(atom string) bool, unknown ctl.Formula) ctl.Formula {
	done := map[ctl.Formula]ctl.Formula{}
	for _, g := range f.Subformulas() {
		l, r := done[g.Left()], done[g.Right()]
		switch op := g.Op(); {
		case op == ctl.OpAtom && ofStep(g.Name()), op == ctl.OpNot && l == unknown, op == ctl.Y, op == ctl.Z:
			done[g] = unknown
		case op.Arity() == 0:
			done[g] = g
		case op == ctl.O:
			done[g] = ctl.Or(l, unknown)
		case op == ctl.H:
			done[g] = ctl.And(l, unknown)
		case op == ctl.S:
			done[g] = ctl.Or(r, ctl.And(l, unknown))
		case op == ctl.T:
			done[g] = ctl.And(r, ctl.Or(l, unknown))
		default:
			done[g] = ctl.Binary(op, l, r)
		}
	}
	return done[f]
}
