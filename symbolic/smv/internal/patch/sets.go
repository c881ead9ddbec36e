package patch

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/cover"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
)

// A set is a branch of a clause, whose guard has a BDD but no name yet.
type set struct {
	branch
	clause *clause
}

// planSets is the sets style: where an added step breaks an assignment, a new
// branch lists all the values that the variable is to take there. It returns the
// branches, or nil if a few will not do, and the steps that then leave the change's
// region. Variables choose independently, so together they may admit too much.
func (b *branchBuilder) planSets() (sets []set, steps symbolic.Relation) {
	var loosened []bdd.Node
	guards := map[bdd.Node]bool{}
	for _, cl := range b.clauses {
		node := cl.node
		switch {
		case !slices.Contains(b.broken, cl):
		case cl.constraint != nil:
			node = b.added.Node(b.bdds()).Or(node)
		default:
			branches := b.findSets(cl)
			for _, br := range branches {
				sets, guards[br.guard.node] = append(sets, set{br, cl}), true
			}
			if branches == nil || len(guards) > mostGuards {
				return nil, steps
			}
			node = loosen(cl, branches...)
		}
		loosened = append(loosened, node)
	}
	return sets, b.stepsUnder(loosened, b.region)
}

// mayReadNext reports whether guards may read next values without making the
// assignments circular.
func (b *branchBuilder) mayReadNext() bool {
	return len(b.broken) == 1 && !slices.ContainsFunc(b.Flat.Assignments, func(other *flat.Assignment) bool { return other.Value.Next })
}

// findSets returns the branches for a broken clause, or nil if a few will not do.
func (b *branchBuilder) findSets(cl *clause) (branches []branch) {
	v, m, bits := b.variable(cl.variable), b.bdds(), b.bits()
	source := slices.Concat(bits.state, bits.input)
	otherNext := slices.DeleteFunc(slices.Clone(bits.next), func(bit bdd.Var) bool { return slices.Contains(v.Next, bit) })
	if b.readsNext {
		source, otherNext = slices.Concat(source, otherNext), nil
	}
	need := b.add.Node().Diff(cl.node).Exists(b.varSet(v.Next, otherNext))
	wanted := b.steps.Node().AndExists(need, b.varSet(otherNext))
	for !need.IsFalse() {
		best := branch{guard: guard{node: m.False()}}
		for _, o := range b.outcomes(cl.variable, wanted, m.Cube(source, need.Pick(source))) {
			if fits := need.And(wanted.Iff(o.node).Forall(b.varSet(v.Next))); best.guard.node.SubsetOf(fits) && fits != best.guard.node {
				best = branch{guard{node: fits}, o}
			}
		}
		if best.guard.node.IsFalse() || len(branches) == mostGuards {
			return nil
		}
		branches, need = append(branches, best), need.Diff(best.guard.node)
	}
	return branches
}

// writeSets gives the planned branches their guards, and waives the broken
// constraints for the added steps. Trimmed says that a TRANS is to speak of the guards.
func (b *branchBuilder) writeSets(sets []set, trimmed bool) {
	if sets == nil {
		return
	}
	for _, s := range sets {
		b.branches[s.clause] = append(b.branches[s.clause], branch{b.guardFor(s, len(sets) == 1, trimmed), s.outcome})
	}
	step := ""
	for _, cl := range b.broken {
		if cl.constraint != nil && step == "" {
			step = b.define("step", b.added)
		}
		if cl.constraint != nil {
			b.waivers[cl] = step
		}
	}
}

// outcomes returns the ways to spell the next values that wanted gives a
// variable at one state and input.
func (b *branchBuilder) outcomes(variable *flat.Variable, wanted, point bdd.Node) []outcome {
	v := b.variable(variable)
	listed := outcome{node: b.bdds().False()}
	relative := listed
	for rest := wanted.Restrict(point); !rest.IsFalse(); rest = rest.Diff(listed.node) {
		// NuSMV has no sets of words.
		if len(listed.values) == mostValues || len(listed.values) == 1 && variable.Domain.Type.Kind == flat.Word {
			return nil
		}
		value := b.becomes(v, rest.Pick(v.Next))
		if listed = listed.or(value); b.stays(v).node.Restrict(point) == value.node {
			value = b.stays(v)
		}
		relative = relative.or(value)
	}
	return []outcome{listed, relative}
}

// guardFor returns a guard for one of the sets. One that is there already is
// preferred, and then an exact one, which says where the repair is.
func (b *branchBuilder) guardFor(s set, alone, trimmed bool) guard {
	on := s.guard.node
	others := b.reachable.Node().And(s.clause.running).Diff(on)
	if b.readsNext {
		var inForce []bdd.Node
		for _, cl := range b.clauses {
			if cl != s.clause {
				inForce = append(inForce, cl.node)
			}
		}
		others = b.stepsUnder(inForce, b.reachable).Node().AndExists(others, b.varSet(b.variable(s.clause.variable).Next))
	}
	for _, g := range b.guards {
		if on.SubsetOf(g.node) && !g.node.Intersects(others) {
			return g
		}
	}
	c := b.express(on, others)
	if c.cost() > twoLiterals && alone && !b.readsNext {
		// Where the assignment says the same already, the guard may be anything.
		differs := b.reachable.Times(b.valuations()).Node().AndExists(s.clause.node.Xor(s.outcome.node), b.varSet(b.bits().next))
		if loose := b.express(on, others.And(differs)); loose.cost() < c.cost() && loose.Expr != cover.True {
			c = loose
		}
	}
	if states, rest := c.Partition(b.ofState); trimmed && states.Cost() > twoLiterals && rest != cover.True {
		// Only a condition on the state alone can be said of the next one too.
		c.Expr = cover.And(rest, b.name("when", condition{Expr: states, definitions: c.definitions}))
		c.definitions = nil
	}
	word := b.name("guard", c)
	b.guards = append(b.guards, guard{word.String(), word.Node(b.bdds())})
	return b.guards[len(b.guards)-1]
}

// name defines a condition, and returns its name as a word for later conditions.
func (b *branchBuilder) name(role string, c condition) *cover.Expr {
	name := b.define(role, c)
	word := cover.Literal(name, "!"+name, c.Node(b.bdds()), c.Tense()|cover.Present).Biased(specBias)
	b.names = append(b.names, b.tenses(word)...)
	return word
}
