package lint

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/internal/english"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// A condition is an assignment, or an operand of a constraint's &, that the
// initial states must meet.
type condition struct {
	head  string // the keyword, or the left side and :=
	expr  *syntax.Expr
	in    *flat.Instance
	holds bdd.Node
}

// clash names conditions that leave no initial state, none of which is needless.
func (m Model) clash() []symbolic.Warning {
	var core []condition
	complete := false
	m.try(func() {
		m.core(m.initialConditions(), func(c condition) { core = append(core, c) })
		complete = true
	})
	if len(core) == 0 {
		return nil
	}
	var named []string
	for _, c := range core[:min(len(core), mostWarnings)] {
		named = append(named, fmt.Sprintf("%s %s on line %d", c.head, shorten(m.Flat.Spell(c.expr, c.in)), m.line(c.expr.Start)))
	}
	if rest := len(core) - len(named); !complete {
		named = append(named, "conditions further up")
	} else if rest > 0 {
		named = append(named, fmt.Sprintf("%d more", rest))
	}
	text := named[0] + " is true in no state"
	if len(named) > 1 {
		text = named[0] + " clashes with " + english.List(named[1:], "and")
	}
	return []symbolic.Warning{{Kind: symbolic.NoInitialWarning, Line: m.line(core[0].expr.Start), Text: text}}
}

// initialConditions lists them in file order.
func (m Model) initialConditions() (list []condition) {
	for i, a := range m.Flat.Assignments {
		if a.Kind != syntax.AssignNext {
			list = append(list, condition{a.Kind.Of(a.Variable.Name) + " :=", a.Source.Value, a.Instance, m.System.Assignments[i]})
		}
	}
	var split func(c *flat.Constraint, e *syntax.Expr, t *flat.Term)
	split = func(c *flat.Constraint, e *syntax.Expr, t *flat.Term) {
		if e = e.Bare(); e.Op != syntax.And {
			list = append(list, condition{string(c.Kind), e, c.Instance, m.Encoder.Label(t)})
			return
		}
		for i, operand := range e.Args {
			split(c, operand, t.Args[i])
		}
	}
	for _, c := range m.Flat.Constraints {
		if c.Kind == syntax.Init || c.Kind == syntax.Invar {
			split(c, c.Source.Expr, c.Term)
		}
	}
	for i, c := range list {
		list[i].holds = m.Encoder.Possible(c.holds)
	}
	slices.SortStableFunc(list, func(a, b condition) int { return cmp.Compare(a.expr.Start, b.expr.Start) })
	return list
}

// core yields a minimal unsatisfiable subset of the conditions, the last first.
// The one that ends the shortest unsatisfiable prefix is needed, and no later one is.
func (m Model) core(conditions []condition, yield func(condition)) {
	manager := m.Kripke.Space().Manager()
	var nodes []bdd.Node
	for _, c := range conditions {
		nodes = append(nodes, c.holds)
	}
	if !manager.And(nodes...).IsFalse() {
		return // the other model of a pair is to blame
	}
	for needed := manager.True(); !needed.IsFalse(); {
		// Halving keeps the conjunctions balanced. All that is before last can hold.
		last := 0
		for before, end := needed, len(nodes); end-last > 1; {
			middle := (last + end) / 2
			if more := before.And(manager.And(nodes[last:middle]...)); more.IsFalse() {
				end = middle
			} else {
				before, last = more, middle
			}
		}
		yield(conditions[last])
		needed, nodes = needed.And(nodes[last]), nodes[:last]
	}
}
