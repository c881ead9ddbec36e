package patch

import (
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/internal/english"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/cover"
)

// stepRules puts each case of a condition into words, for the steps that leave
// some states. The steps may break some clauses.
func (w *writer) stepRules(kind symbolic.RuleKind, c condition, from symbolic.States, broken []*clause) []symbolic.Rule {
	cases := c.Cases()
	if len(c.definitions) > 0 {
		cases = []*cover.Expr{c.Expr}
	}
	var rules []symbolic.Rule
	rest := w.space().Relation(c.on).From(from)
	for _, e := range cases {
		steps := w.space().Relation(e.Node(w.bdds())).And(rest)
		if steps.IsEmpty() {
			continue
		}
		e, free := w.namingChanges(e, steps, broken)
		text := sentence(kind, e)
		if len(free) > 0 {
			text += ", with any value of " + english.List(free, "and")
		}
		rules = append(rules, symbolic.Rule{Kind: kind, Text: text + c.legend(), Steps: steps, States: w.space().NoStates()})
		rest = rest.Minus(steps)
	}
	return rules
}

// namingChanges makes e, which is true on some new steps, speak of each variable
// whose assignment they break. A shortest condition need not, since it may also
// admit steps that the file has. It lists the variables that may take any value.
func (w *writer) namingChanges(e *cover.Expr, steps symbolic.Relation, broken []*clause) (_ *cover.Expr, free []string) {
	named := e.Node(w.bdds()).Support()
	for _, cl := range broken {
		if cl.variable == nil {
			continue
		}
		v := w.variable(cl.variable)
		if slices.ContainsFunc(v.Next, func(bit bdd.Var) bool { return slices.Contains(named, bit) }) || steps.Node().SubsetOf(cl.node) {
			continue
		}
		named = append(named, v.Next...)
		others := slices.DeleteFunc(slices.Concat(w.bits().state, w.bits().input, w.bits().next),
			func(bit bdd.Var) bool { return slices.Contains(v.Next, bit) })
		values := steps.Node().Exists(w.varSet(others))
		if test := w.separate(values, values.Not(), brief); test != nil && test != cover.True {
			e = cover.And(e, test)
		} else {
			free = append(free, v.Name)
		}
	}
	return e, free
}

// sentence says that the steps of e are added, or removed.
func sentence(kind symbolic.RuleKind, e *cover.Expr) string {
	verb := "add"
	if kind == symbolic.RemoveRule {
		verb = "forbid"
	}
	switch when, step := e.Split(); {
	case step == cover.True:
		return under(when, verb+" steps")
	case step.Tense() == cover.Future:
		return under(when, verb+" steps to states where "+step.Target())
	default:
		return under(when, verb+" steps where "+step.String())
	}
}

// under puts a condition before a rule, unless it always holds.
func under(when *cover.Expr, text string) string {
	if when == cover.True {
		return text
	}
	return "when " + when.String() + ", " + text
}

// legend spells the definitions that c needs, to follow a rule that uses it.
func (c condition) legend() string {
	var text strings.Builder
	for _, d := range c.definitions {
		text.WriteString("; " + d.Name + " := " + d.Body.String())
	}
	return text.String()
}

// stateRules tells of the new states and the relabelled ones.
func (w *writer) stateRules(labels []relabelling) []symbolic.Rule {
	var rules []symbolic.Rule
	add := func(kind symbolic.RuleKind, text string, states symbolic.States) {
		if !states.IsEmpty() {
			rules = append(rules, symbolic.Rule{Kind: kind, Text: text, States: states, Steps: w.space().NoSteps()})
		}
	}
	if born := w.edits.AddedStates; !born.IsEmpty() {
		text := "reach new states"
		if where := w.Describe(born, w.reachable); where != "" {
			text += ", where " + where
		}
		add(symbolic.StateRule, text, born)
	}
	for _, l := range labels {
		add(symbolic.RelabelRule, under(l.set.Expr, "count "+l.atom+" as true")+l.set.legend(), w.space().States(l.set.on))
		add(symbolic.RelabelRule, under(l.unset.Expr, "count "+l.atom+" as false")+l.unset.legend(), w.space().States(l.unset.on))
	}
	return rules
}
