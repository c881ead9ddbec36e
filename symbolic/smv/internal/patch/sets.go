package patch

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/cover"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
)

// withSets is the arms style: where an added step breaks an assignment, a new
// case lists all the values that the variable is to take there. Variables choose
// independently, so several of them may together admit too much.
func (a *armoury) withSets() (symbolic.Relation, bool) {
	var loosened []bdd.Node
	step := ""
	for _, l := range a.laws {
		switch {
		case !slices.Contains(a.broken, l):
			loosened = append(loosened, l.node)
		case l.constraint != nil:
			if step == "" {
				step = a.define("step", a.jump)
			}
			a.excuses[l], loosened = step, append(loosened, a.jump.Within(a.bdds().True()).Or(l.node))
		case a.takesArms(l) && a.findSets(l):
			loosened = append(loosened, loosen(l, a.arms[l]...))
		default:
			return symbolic.Relation{}, false
		}
	}
	return a.stepsUnder(loosened, a.region), true
}

// findSets works out the arms for a broken law, and reports whether a few do.
func (a *armoury) findSets(l *law) bool {
	v, m, bits := a.variable(l.variable), a.bdds(), a.bits()
	source := slices.Concat(bits.state, bits.input)
	otherNext := slices.DeleteFunc(slices.Clone(bits.next), func(bit bdd.Var) bool { return slices.Contains(v.Next, bit) })
	need := a.add.Node().Diff(l.node).Exists(a.varSet(bits.next))
	wanted := a.steps.Node().AndExists(need, a.varSet(otherNext))
	for all := need; !need.IsFalse(); {
		var best outcome
		served := m.False()
		for _, o := range a.outcomes(l.variable, wanted, m.Cube(source, need.Pick(source))) {
			if fits := need.And(wanted.Iff(o.node).Forall(a.varSet(v.Next))); served.SubsetOf(fits) && fits != served {
				best, served = o, fits
			}
		}
		if served.IsFalse() {
			return false
		}
		// Where the assignment says the same already, the guard may be anything.
		matters := a.reachable.Times(a.valuations()).Node().AndExists(l.node.Xor(best.node), a.varSet(bits.next)).Or(all)
		g, ok := a.guardFor(served, a.reachable.Node().And(l.running).Diff(served), matters)
		if !ok {
			return false
		}
		a.arms[l], need = append(a.arms[l], arm{g, best}), need.Diff(served)
	}
	return true
}

// outcomes returns the ways to spell the next values that wanted gives a
// variable at one state and input.
func (a *armoury) outcomes(variable *flat.Variable, wanted, point bdd.Node) []outcome {
	v := a.variable(variable)
	listed := outcome{node: a.bdds().False()}
	relative := listed
	for rest := wanted.Restrict(point); !rest.IsFalse(); rest = rest.Diff(listed.node) {
		// NuSMV has no sets of words.
		if len(listed.values) == mostValues || len(listed.values) == 1 && variable.Domain.Type.Kind == flat.Word {
			return nil
		}
		value := a.becomes(v, rest.Pick(v.Next))
		if listed = listed.or(value); a.stays(v).node.Restrict(point) == value.node {
			value = a.stays(v)
		}
		relative = relative.or(value)
	}
	return []outcome{listed, relative}
}

// guardFor returns a guard that is true on on, and false in the part of others
// where it matters. One that is there already is preferred.
func (a *armoury) guardFor(on, others, matters bdd.Node) (guard, bool) {
	for _, g := range a.guards {
		if on.SubsetOf(g.node) && !g.node.And(others).Intersects(matters) {
			return g, true
		}
	}
	if len(a.guards) == mostGuards {
		return guard{}, false
	}
	// The exact guard says where the repair is, and other assignments can share it.
	c := a.express(on, others)
	if c.cost() > twoLiterals && len(a.broken) == 1 {
		if loose := a.express(on, others.And(matters)); loose.cost() < c.cost() && loose.Expr != cover.True {
			c = loose
		}
	}
	g := guard{a.define("guard", c), c.Within(a.bdds().True())}
	a.guards = append(a.guards, g)
	a.names = append(a.names, a.tenses(cover.Literal(g.name, "!"+g.name, g.node, cover.Present).Biased(specBias))...)
	return g, true
}
