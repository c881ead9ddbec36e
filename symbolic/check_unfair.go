package symbolic

import (
	"slices"
	"strconv"

	"github.com/amr-bdd/amr-bdd/internal/english"
)

// Explaining unfair states may take a constant amount of BDD work, and as much
// again as all that went before.
const leastExplainingWork = 2_000_000

// unfairStates warns of the reachable states that start an infinite path but no
// fair one. It names the constraints to blame, and the specs that hold only
// because these states are ignored.
func (r *Report) unfairStates() []Warning {
	k := r.Model.Kripke()
	if len(k.justiceAt) == 0 || k.Reachable().SubsetOf(k.Live()) {
		return nil
	}
	unfair := k.under(nil).EG(k.Reachable().Minus(k.Live()))
	if unfair.IsEmpty() {
		return nil // they all end in a deadlock, which has its own warning
	}
	lines := slices.Compact(slices.Sorted(slices.Values(k.justiceAt)))
	var where string
	var hidden []string
	k.sp.m.Try(leastExplainingWork+k.sp.m.Work(), func() {
		for _, line := range slices.Backward(slices.Clone(lines)) {
			rest := slices.DeleteFunc(slices.Clone(lines), func(l int) bool { return l == line })
			if len(rest) > 0 && k.under(k.justiceOn(rest)).EG(unfair).IsEmpty() {
				lines = rest
			}
		}
		where = r.Model.Describe(unfair, k.Reachable())
		lenient := k.excusing(unfair)
		for _, v := range r.Verdicts {
			if v.Holds && v.onFairPaths() && !lenient.Holds(v.Spec) {
				hidden = append(hidden, strconv.Itoa(v.Number))
			}
		}
	})
	return []Warning{{Kind: UnfairStatesWarning, Line: lines[0], Text: spellUnfair(lines, unfair, where, fairLogics(r.Model), hidden)}}
}

func spellUnfair(lines []int, unfair States, where, logics string, hidden []string) string {
	text := "the fairness constraint on " + english.Lines(lines) + " leaves"
	if len(lines) > 1 {
		text = "the fairness constraints on " + english.Lines(lines) + " together leave"
	}
	text += " no fair path from " + english.Count(unfair.Count(), "reachable state")
	if where != "" && where != "TRUE" {
		text += " (" + where + ")"
	}
	switch text += ", which " + logics + " specs ignore"; len(hidden) {
	case 0:
		return text
	case 1:
		return text + "; that hides a violation of spec " + hidden[0]
	default:
		return text + "; that hides violations of specs " + english.List(hidden, "and")
	}
}

// under returns k with other conditions of justice.
func (k *Kripke) under(justice []Relation) *Kripke {
	other, g := *k, *k.graph
	g.live = States{}
	other.graph, other.justice, other.justiceAt, other.sat = &g, justice, nil, nil
	return &other
}

// justiceOn returns the conditions that are written on some lines.
func (k *Kripke) justiceOn(lines []int) (justice []Relation) {
	for i, condition := range k.justice {
		if slices.Contains(lines, k.justiceAt[i]) {
			justice = append(justice, condition)
		}
	}
	return justice
}

// excusing returns k, where a path that stays in some states is fair too.
func (k *Kripke) excusing(states States) *Kripke {
	justice := make([]Relation, len(k.justice))
	for i, condition := range k.justice {
		justice[i] = condition.Or(Relation{k.sp, states.f})
	}
	return k.under(justice)
}
