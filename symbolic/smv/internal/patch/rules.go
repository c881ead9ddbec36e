package patch

import (
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/cover"
)

const (
	mostRules     = 12  // of one kind; the last then stands for all that remain
	longestClause = 140 // characters
)

// adverbs open the rules about steps.
var adverbs = map[symbolic.RuleKind]string{symbolic.AddRule: "also", symbolic.RemoveRule: "no longer"}

// stepRules puts each case of a condition into words, for the steps that leave
// some states.
func (w *writer) stepRules(kind symbolic.RuleKind, c condition, from symbolic.States) []symbolic.Rule {
	var rules []symbolic.Rule
	rest := w.space().Relation(c.on).From(from)
	for _, e := range c.Cases() {
		rule := symbolic.Rule{Kind: kind, Steps: w.space().Relation(e.Node(w.bdds())).And(rest), States: w.space().NoStates()}
		rule.Text = sentence(kind, e)
		if len(c.definitions) > 0 || len(rules) == mostRules-1 && rule.Steps != rest {
			rule.Text, rule.Steps = adverbs[kind]+" take the steps that the patch lists", rest
			if len(rules) > 0 {
				rule.Text += " besides"
			}
		}
		if !rule.Steps.IsEmpty() {
			rules, rest = append(rules, rule), rest.Minus(rule.Steps)
		}
	}
	return rules
}

// sentence says that the steps of e are added, or removed.
func sentence(kind symbolic.RuleKind, e *cover.Expr) string {
	when, step := e.Split()
	text := adverbs[kind] + " take a step where " + abridge(step.String(), longestClause)
	switch {
	case step == cover.True && kind == symbolic.AddRule:
		text = "also let the variables that the patch names take any value"
	case step == cover.True:
		text = adverbs[kind] + " move"
	case step.Tense() == cover.Future:
		text = adverbs[kind] + " go to " + abridge(step.Target(), longestClause)
	}
	return under(when, text)
}

// under puts a condition before a rule, unless it always holds.
func under(when *cover.Expr, text string) string {
	if when == cover.True {
		return text
	}
	return "when " + abridge(when.String(), longestClause) + ", " + text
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
		add(symbolic.RelabelRule, under(l.set.Expr, "count "+l.atom+" as true"), w.space().States(l.set.on))
		add(symbolic.RelabelRule, under(l.unset.Expr, "count "+l.atom+" as false"), w.space().States(l.unset.on))
	}
	return rules
}
