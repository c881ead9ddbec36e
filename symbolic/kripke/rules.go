package kripke

import (
	"maps"
	"slices"
	"strings"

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
			rules = append(rules, symbolic.Rule{Kind: kind, Text: text + m.list(m.members(states)), States: states, Steps: m.sp.NoSteps()})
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
		m.stepRules(symbolic.RemoveRule, "remove", changes.Removed),
		m.stepRules(symbolic.AddRule, "add", changes.Added))
}

// stepRules makes one rule for all the sources that have the same targets. Past
// mostRules, one more lists the transitions that remain.
func (m *model) stepRules(kind symbolic.RuleKind, verb string, steps symbolic.Relation) []symbolic.Rule {
	var rules []symbolic.Rule
	add := func(sources []uint64, what string) {
		rules = append(rules, symbolic.Rule{Kind: kind, Steps: steps.From(m.set(sources...)), States: m.sp.NoStates(), Text: verb + what})
	}
	targets := m.successors(steps)
	sources := slices.Sorted(maps.Keys(targets))
	for len(sources) > 0 && len(rules) < mostRules {
		var group []uint64
		first := targets[sources[0]]
		sources = slices.DeleteFunc(sources, func(from uint64) bool {
			alike := slices.Equal(targets[from], first)
			if alike {
				group = append(group, from)
			}
			return alike
		})
		noun := " the transitions"
		if len(group) == 1 && len(first) == 1 {
			noun = " the transition"
		}
		add(group, noun+" from "+m.list(group)+" to "+m.list(first))
	}
	if len(sources) > 0 {
		var rest []string
		for _, from := range sources {
			rest = append(rest, "from "+m.states.names[from]+" to "+m.list(targets[from]))
		}
		add(sources, " the transitions "+strings.Join(rest, "; "))
	}
	return rules
}

// list names some states, all of them.
func (m *model) list(codes []uint64) string { return strings.Join(m.namesOf(codes), ", ") }
