package patch

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/cover"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
)

// A set is an arm of a law, whose guard has a BDD but no name yet.
type set struct {
	arm
	law *law
}

// planSets is the arms style: where an added step breaks an assignment, a new
// case lists all the values that the variable is to take there. It returns the
// arms, or nil if a few will not do, and the steps that then leave the change's
// region. Variables choose independently, so together they may admit too much.
func (a *armSheet) planSets() (sets []set, steps symbolic.Relation) {
	var loosened []bdd.Node
	guards := map[bdd.Node]bool{}
	for _, l := range a.laws {
		node := l.node
		switch {
		case !slices.Contains(a.broken, l):
		case l.constraint != nil:
			node = a.jump.Node(a.bdds()).Or(node)
		default:
			arms := a.findSets(l)
			for _, arm := range arms {
				sets, guards[arm.guard.node] = append(sets, set{arm, l}), true
			}
			if arms == nil || len(guards) > mostGuards {
				return nil, steps
			}
			node = loosen(l, arms...)
		}
		loosened = append(loosened, node)
	}
	return sets, a.stepsUnder(loosened, a.region)
}

// mayReact reports whether guards may read next values without making the
// assignments circular.
func (a *armSheet) mayReact() bool {
	return len(a.broken) == 1 && !slices.ContainsFunc(a.Flat.Assignments, func(b *flat.Assignment) bool { return b.Value.Next })
}

// findSets returns the arms for a broken law, or nil if a few will not do.
func (a *armSheet) findSets(l *law) (arms []arm) {
	v, m, bits := a.variable(l.variable), a.bdds(), a.bits()
	source := slices.Concat(bits.state, bits.input)
	otherNext := slices.DeleteFunc(slices.Clone(bits.next), func(bit bdd.Var) bool { return slices.Contains(v.Next, bit) })
	if a.reactive {
		source, otherNext = slices.Concat(source, otherNext), nil
	}
	need := a.add.Node().Diff(l.node).Exists(a.varSet(v.Next, otherNext))
	wanted := a.steps.Node().AndExists(need, a.varSet(otherNext))
	for !need.IsFalse() {
		best := arm{guard: guard{node: m.False()}}
		for _, o := range a.outcomes(l.variable, wanted, m.Cube(source, need.Pick(source))) {
			if fits := need.And(wanted.Iff(o.node).Forall(a.varSet(v.Next))); best.guard.node.SubsetOf(fits) && fits != best.guard.node {
				best = arm{guard{node: fits}, o}
			}
		}
		if best.guard.node.IsFalse() || len(arms) == mostGuards {
			return nil
		}
		arms, need = append(arms, best), need.Diff(best.guard.node)
	}
	return arms
}

// armSets gives the planned arms their guards, and has the broken constraints
// yield to the added steps. Trimmed says that a TRANS is to speak of the guards.
func (a *armSheet) armSets(sets []set, trimmed bool) {
	if sets == nil {
		return
	}
	for _, s := range sets {
		a.arms[s.law] = append(a.arms[s.law], arm{a.guardFor(s, len(sets) == 1, trimmed), s.outcome})
	}
	step := ""
	for _, l := range a.broken {
		if l.constraint != nil && step == "" {
			step = a.define("step", a.jump)
		}
		if l.constraint != nil {
			a.excuses[l] = step
		}
	}
}

// outcomes returns the ways to spell the next values that wanted gives a
// variable at one state and input.
func (a *armSheet) outcomes(variable *flat.Variable, wanted, point bdd.Node) []outcome {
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

// guardFor returns a guard for one of the sets. One that is there already is
// preferred, and then an exact one, which says where the repair is.
func (a *armSheet) guardFor(s set, alone, trimmed bool) guard {
	on := s.guard.node
	others := a.reachable.Node().And(s.law.running).Diff(on)
	if a.reactive {
		var standing []bdd.Node
		for _, l := range a.laws {
			if l != s.law {
				standing = append(standing, l.node)
			}
		}
		others = a.stepsUnder(standing, a.reachable).Node().AndExists(others, a.varSet(a.variable(s.law.variable).Next))
	}
	for _, g := range a.guards {
		if on.SubsetOf(g.node) && !g.node.Intersects(others) {
			return g
		}
	}
	c := a.express(on, others)
	if c.cost() > twoLiterals && alone && !a.reactive {
		// Where the assignment says the same already, the guard may be anything.
		differs := a.reachable.Times(a.valuations()).Node().AndExists(s.law.node.Xor(s.outcome.node), a.varSet(a.bits().next))
		if loose := a.express(on, others.And(differs)); loose.cost() < c.cost() && loose.Expr != cover.True {
			c = loose
		}
	}
	if states, rest := c.Partition(a.ofState); trimmed && states.Cost() > twoLiterals && rest != cover.True {
		// Only a condition on the state alone can be said of the next one too.
		c.Expr = cover.And(rest, a.name("when", condition{Expr: states, definitions: c.definitions}))
		c.definitions = nil
	}
	word := a.name("guard", c)
	a.guards = append(a.guards, guard{word.String(), word.Node(a.bdds())})
	return a.guards[len(a.guards)-1]
}

// name defines a condition, and returns its name as a word for later conditions.
func (a *armSheet) name(role string, c condition) *cover.Expr {
	name := a.define(role, c)
	word := cover.Literal(name, "!"+name, c.Node(a.bdds()), c.Tense()|cover.Present).Biased(specBias)
	a.names = append(a.names, a.tenses(word)...)
	return word
}
