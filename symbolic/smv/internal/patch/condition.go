package patch

import (
	"strconv"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/cover"
)

// A condition is an expression with the DEFINEs that it needs.
type condition struct {
	*cover.Expr
	definitions []cover.Definition
	on          bdd.Node // what it was made to be true on
}

func (c condition) cost() int {
	const perDefinition = 10
	total := c.Cost()
	for _, d := range c.definitions {
		total += d.Body.Cost() + perDefinition
	}
	return total
}

var (
	// brief is the effort for what fits on a line or two.
	brief = cover.Effort{Cost: 150, Work: 2_000_000}
	// readable is the effort for what is never worse than a diagram.
	readable = cover.Effort{Cost: 400, Work: 20_000_000}
)

// twoLiterals is about the cost of a condition that is too short to improve on.
const twoLiterals = 25

// Describe spells a set of states where only those of care matter, or returns ""
// if it finds nothing short.
func (m *Model) Describe(set, care symbolic.States) string {
	if e := m.describe(set, care); e != nil {
		return e.String()
	}
	return ""
}

func (m *Model) describe(set, care symbolic.States) *cover.Expr {
	if e := m.separate(set.And(care).Node(), care.Minus(set).Node(), brief); e != nil && e.Cost() <= brief.Cost {
		return e
	}
	return nil
}

// separate returns a cover that is true on on and false on off, or nil.
func (m *Model) separate(on, off bdd.Node, effort cover.Effort) *cover.Expr {
	return m.vocabulary().Separate(m.declared(on), m.declared(off), effort)
}

// declared returns f where the fresh variable is 0, unless the file declares it.
func (m *Model) declared(f bdd.Node) bdd.Node { return f.Restrict(m.hidden()) }

// express returns the shortest condition found that is true on on and false on
// off. It always finds one.
func (w *writer) express(on, off bdd.Node) condition {
	// The styles need much the same guards.
	for _, c := range w.found[on] {
		if c.off.SubsetOf(off) && !c.Node(w.bdds()).Intersects(off) {
			return c.condition
		}
	}
	c := w.search(on, off)
	w.found[on] = append(w.found[on], finding{c, off})
	return c
}

// A finding is a condition, and what it was made to be false on.
type finding struct {
	condition
	off bdd.Node
}

func (w *writer) search(on, off bdd.Node) condition {
	if e := w.separate(on, off, readable); e != nil {
		return condition{Expr: e, on: on}
	}
	drawn := condition{on: on}
	drawn.Expr, drawn.definitions = w.vocabulary().Diagram(w.declared(on), w.declared(off), func() string {
		*w.diagramNames++
		return w.prefix + strconv.Itoa(*w.diagramNames)
	})
	// A cover is easier to follow than a diagram of the same length, and it
	// shrinks when it is factored.
	e := w.separate(on, off, cover.Effort{Cost: 3 * drawn.cost(), Work: readable.Work})
	if e != nil && e.Cost() <= drawn.cost()*3/2 {
		return condition{Expr: e, on: on}
	}
	return drawn
}

// withWords returns a writer that has some more words.
func (w *writer) withWords(words []*cover.Expr) *writer {
	model, wider := *w.Model, *w
	model.words, wider.Model, wider.found = w.vocabulary().With(words...), &model, map[bdd.Node][]finding{}
	return &wider
}

// workForSteps bounds the making of all reachable steps with their inputs, which
// can be far larger than the transitions.
const workForSteps = 1_000_000

// allSteps returns the steps of the repaired structure, if they are affordable.
func (w *writer) allSteps() (steps symbolic.Relation, ok bool) {
	if !w.stepsTried {
		w.bdds().Try(workForSteps, func() { w.steps = w.After.Steps(w.reachable, w.reachable) })
		w.stepsTried = true
	}
	return w.steps, !w.steps.IsZero()
}

// forbid returns a condition that is true on some steps, none of which the
// repaired structure has, and false on all that it has.
func (w *writer) forbid(remove symbolic.Relation) condition {
	if remove.IsEmpty() {
		return condition{Expr: cover.False, on: remove.Node()}
	}
	keep := w.After.Transitions(w.reachable).Minus(remove)
	e := w.separate(remove.Node(), keep.Node(), brief)
	if e != nil && e.Cost() <= twoLiterals {
		return condition{Expr: e, on: remove.Node()}
	}
	// Knowing which inputs take each transition allows words such as "running".
	if steps, ok := w.allSteps(); ok && steps != keep {
		var taken symbolic.Relation
		if w.bdds().Try(workForSteps, func() { taken = w.taken(remove) }) {
			if c := w.express(taken.Node(), steps.Node()); e == nil || c.cost() < e.Cost() {
				return c
			}
		}
	}
	if e != nil {
		return condition{Expr: e, on: remove.Node()}
	}
	return w.express(remove.Node(), keep.Node())
}

// taken narrows the transitions of remove that the file has to the inputs under
// which it has them. The rest of remove stays as it is.
func (w *writer) taken(remove symbolic.Relation) symbolic.Relation {
	written := w.Kripke.Written(remove.Sources()).And(remove)
	whole := w.space().Relation(w.forAllInputs(remove.Node()))
	return written.Or(remove.Minus(whole.And(written.Transitions())))
}

// forAllInputs returns the transitions that are in steps under every input.
func (m *Model) forAllInputs(steps bdd.Node) bdd.Node {
	return m.space().Inputs().Node().Implies(steps).Forall(m.varSet(m.bits().input))
}
