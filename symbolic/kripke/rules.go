package kripke

import (
	"maps"
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// mostRules is how many rules of one kind are listed before the rest are joined.
const mostRules = 20

// rules says in words what a repair changes: states, then labels, then transitions.
func (m *model) rules(repaired *symbolic.Kripke, changes symbolic.Edits) []symbolic.Rule {
	var rules []symbolic.Rule
	onStates := func(kind symbolic.RuleKind, text string, states symbolic.States) {
		if !states.IsEmpty() {
			rules = append(rules, symbolic.Rule{Kind: kind, Text: text + m.spell(states), States: states, Steps: m.sp.NoSteps()})
		}
	}
	onStates(symbolic.StateRule, "add the state ", changes.AddedStates)
	onStates(symbolic.StateRule, "remove the state ", changes.RemovedStates)
	for _, p := range m.declared {
		atom := ctl.Proposition(p).Name()
		before, after := m.k.Label(atom).And(repaired.States()), repaired.Label(atom).And(repaired.States())
		onStates(symbolic.RelabelRule, "make "+atom+" true in ", after.Minus(before))
		onStates(symbolic.RelabelRule, "make "+atom+" false in ", before.Minus(after))
	}
	return slices.Concat(rules,
		m.stepRules(symbolic.RemoveRule, "no longer go to", changes.Removed),
		m.stepRules(symbolic.AddRule, "also go to", changes.Added))
}

// stepRules makes one rule for all the sources that have the same targets.
func (m *model) stepRules(kind symbolic.RuleKind, verb string, steps symbolic.Relation) []symbolic.Rule {
	targets := m.successors(steps)
	sources := slices.Sorted(maps.Keys(targets))
	var rules []symbolic.Rule
	for len(sources) > 0 {
		var group []uint64
		first := targets[sources[0]]
		sources = slices.DeleteFunc(sources, func(from uint64) bool {
			alike := len(rules) == mostRules || slices.Equal(targets[from], first)
			if alike {
				group = append(group, from)
			}
			return alike
		})
		from := m.set(group...)
		part, quantity := steps.From(from), " "
		if part != from.Times(part.Targets()) {
			quantity = " some of "
		}
		rules = append(rules, symbolic.Rule{
			Kind: kind, Steps: part, States: m.sp.NoStates(),
			Text: "from " + m.spell(from) + ", " + verb + quantity + m.spell(part.Targets()),
		})
	}
	return rules
}
