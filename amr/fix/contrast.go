package fix

import (
	"context"
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// contrast finds a spec that holds after the first fix and not after another, and the
// run that shows it. It returns nil if there is none.
func contrast(ctx context.Context, first, other symbolic.Model) *Contrast {
	a, b := first.Kripke(), other.Kripke()
	for _, propose := range []func(a, b *symbolic.Kripke) string{newStart, newState, newStep, lostStep, lostState} {
		formula := propose(a, b)
		if formula == "" {
			continue
		}
		withA, errA := first.WithSpecs(ctx, formula)
		withB, errB := other.WithSpecs(ctx, formula)
		if errA != nil || errB != nil {
			continue
		}
		spec := withA.Specs()[len(withA.Specs())-1]
		if !withA.Kripke().Holds(spec) || withB.Kripke().Holds(spec) {
			continue
		}
		c := &Contrast{Spec: formula, Run: withA.Kripke().Witness(spec)}
		if c.OfFirst = c.Run != nil; !c.OfFirst {
			c.Run = withB.Kripke().Counterexample(spec)
		}
		if c.Run != nil {
			c.Run.Facts = nil // they would repeat the formula
		}
		return c
	}
	return nil
}

// Each of these proposes a formula that a satisfies and b does not, or returns "".

func newStart(a, b *symbolic.Kripke) string {
	return spelled(b.Initial().Minus(a.Initial()), func(s symbolic.States) string { return not(generalize(a.Space(), s, a.Initial())) })
}

func newState(a, b *symbolic.Kripke) string {
	return spelled(nearest(b, b.Live().Minus(a.Reachable())), func(s symbolic.States) string {
		return "AG " + not(generalize(a.Space(), s, a.Reachable()))
	})
}

func lostState(a, b *symbolic.Kripke) string {
	return spelled(nearest(a, a.Live().Minus(b.Reachable())), func(s symbolic.States) string {
		return "EF " + and(generalize(a.Space(), s, b.Reachable()))
	})
}

func newStep(a, b *symbolic.Kripke) string {
	steps := b.Transitions(b.Reachable()).Minus(a.Transitions(a.Reachable()))
	return spelled(nearest(b, steps.Sources()), func(from symbolic.States) string {
		to := generalize(a.Space(), steps.From(from).Targets(), a.Post(from.And(a.Reachable())))
		return implies(generalize(a.Space(), from, a.Pre(to.states.And(a.Reachable()))), "AX "+not(to))
	})
}

func lostStep(a, b *symbolic.Kripke) string {
	steps := a.Transitions(a.Reachable()).Minus(b.Transitions(b.Reachable())).From(b.Reachable())
	return spelled(nearest(b, steps.Sources()), func(from symbolic.States) string {
		to := generalize(a.Space(), steps.From(from).Targets(), b.Post(from))
		return implies(generalize(a.Space(), from, a.Reachable().Minus(a.Pre(to.states.And(a.Reachable())))), "EX "+and(to))
	})
}

func spelled(s symbolic.States, spell func(symbolic.States) string) string {
	if s.IsEmpty() {
		return ""
	}
	return spell(s.Pick())
}

// nearest returns one of some states that k reaches soonest, or none.
func nearest(k *symbolic.Kripke, to symbolic.States) symbolic.States {
	if !to.IsEmpty() {
		if path := k.Path(k.Initial(), k.Reachable(), to); path != nil {
			return path[len(path)-1]
		}
	}
	return k.Space().NoStates()
}

// A cube gives values to some variables.
type cube struct {
	values []symbolic.Assignment
	states symbolic.States
}

// generalize drops from the least state of a set the variables that are not needed to
// keep it apart from others.
func generalize(sp *symbolic.Space, set, others symbolic.States) cube {
	state := set.Pick()
	// needed returns those of some values that must stay, halving them since most can go.
	var needed func(values []symbolic.Assignment) []symbolic.Assignment
	needed = func(values []symbolic.Assignment) []symbolic.Assignment {
		var bits []bdd.Var
		for _, a := range values {
			bits = append(bits, a.Variable.Bits...)
		}
		if wider := sp.States(state.Node().Exists(sp.Manager().VarSet(bits...))); !wider.Meets(others) {
			state = wider
			return nil
		}
		if len(values) <= 1 {
			return values
		}
		later := needed(values[len(values)/2:])
		return slices.Concat(needed(values[:len(values)/2]), later)
	}
	values := needed(state.Valuation())
	return cube{values, state}
}

func (c cube) literals(positive bool) (texts []string) {
	for _, a := range c.values {
		switch {
		case a.Value != "TRUE" && a.Value != "FALSE":
			texts = append(texts, a.Variable.Name+map[bool]string{true: " = ", false: " != "}[positive]+a.Value)
		case (a.Value == "TRUE") == positive:
			texts = append(texts, a.Variable.Name)
		default:
			texts = append(texts, "!"+a.Variable.Name)
		}
	}
	return texts
}

func and(c cube) string {
	switch texts := c.literals(true); len(texts) {
	case 0:
		return "TRUE"
	case 1:
		return texts[0]
	default:
		return "(" + strings.Join(texts, " & ") + ")"
	}
}

func not(c cube) string {
	if len(c.values) == 1 {
		return c.literals(false)[0]
	}
	return "!" + and(c)
}

func implies(premise cube, conclusion string) string {
	if len(premise.values) == 0 {
		return "AG " + conclusion
	}
	return "AG (" + strings.Join(premise.literals(true), " & ") + " -> " + conclusion + ")"
}
