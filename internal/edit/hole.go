package edit

import "github.com/amr-bdd/amr-bdd/bdd"

// A Hole is a place where a new condition can be written: a conjunct, a
// disjunct, or the guard of a new branch.
type Hole struct {
	Site Site
	// Scope has what the condition may read.
	Scope *Scope
	// Group, unless 0, is shared by the holes for one new branch at different places
	// in its case. They are listed from the last place to the first.
	Group int
	// Cost is the part of Edit.Cost that does not depend on the condition.
	Cost float64
	// Absorbs, if set, reports whether a literal alone would make the condition next to the
	// hole needless, or be so itself.
	Absorbs func(*Literal) bool
	// Fill returns the edit that writes the condition.
	Fill func(Condition) Edit
}

// A Condition is a conjunction of literals, or with Any a disjunction.
type Condition struct {
	Literals []*Literal
	Any      bool
}

// The constant conditions.
var (
	Always = Condition{}
	Never  = Condition{Any: true}
)

// Cost is what the condition adds to the cost of an edit.
func (c Condition) Cost() (cost float64) {
	if c.Any && len(c.Literals) > 1 {
		cost = 1 // people write & far more often than |
	}
	for _, l := range c.Literals {
		cost += l.Cost
	}
	return cost
}

// A Scope lists the literals of one module, the likeliest first.
type Scope struct {
	Literals []*Literal
	// Instances numbers the module's instances as Clause.Instance does.
	Instances []int
}

// A Literal is an atomic condition or its negation.
type Literal struct {
	Text string
	Cost float64
	// Holds has its meaning in each of its scope's instances.
	Holds []bdd.Node
}

// Redundant reports whether two literals, joined by | or else by &, come to one of the
// two or to a constant. It judges by the first instance.
func (l *Literal) Redundant(other *Literal, disjunction bool) bool {
	f, g := l.Holds[0], other.Holds[0]
	both := f.And(g)
	if disjunction {
		both = f.Or(g)
	}
	return both == f || both == g || both.IsFalse() || both.IsTrue()
}
