package fix

import (
	"cmp"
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
	for _, propose := range []func(a, b *symbolic.Kripke) difference{newStart, newState, newStep, lostStep, lostState} {
		d := propose(a, b)
		if d.spec == "" {
			continue
		}
		withA, errA := first.WithSpecs(ctx, d.spec, cmp.Or(d.lost, d.spec))
		withB, errB := other.WithSpecs(ctx, d.spec)
		if errA != nil || errB != nil {
			continue
		}
		added := withA.Specs()[len(first.Specs()):]
		if !withA.Kripke().Holds(added[0]) || withB.Kripke().Holds(added[0]) {
			continue
		}
		c := &Contrast{Spec: d.spec, OfFirst: d.lost != ""}
		if c.OfFirst {
			c.Run = withA.Kripke().Counterexample(added[1])
		} else {
			c.Run = withB.Kripke().Counterexample(added[0])
		}
		if c.Run != nil {
			c.Run.Facts = nil // they would repeat the formula
		}
		return c
	}
	return nil
}

// A difference is a spec that one structure, a, may satisfy and another, b, not. If that is
// because b lacks a run, lost denies that run, and so has it for its counterexample in a.
type difference struct{ spec, lost string }

func newStart(a, b *symbolic.Kripke) difference {
	return at(b.Initial().Minus(a.Initial()), func(s symbolic.States) difference {
		return difference{spec: not(generalize(a.Space(), s, a.Initial()))}
	})
}

func newState(a, b *symbolic.Kripke) difference {
	return at(nearest(b, b.Live().Minus(a.Reachable())), func(s symbolic.States) difference {
		return difference{spec: "AG " + not(generalize(a.Space(), s, a.Reachable()))}
	})
}

func lostState(a, b *symbolic.Kripke) difference {
	return at(nearest(a, a.Live().Minus(b.Reachable())), func(s symbolic.States) difference {
		c := generalize(a.Space(), s, b.Reachable())
		return difference{"EF " + and(c), "AG " + not(c)}
	})
}

func newStep(a, b *symbolic.Kripke) difference {
	steps := b.Transitions(b.Reachable()).Minus(a.Transitions(a.Reachable())).From(a.Reachable())
	return at(nearest(b, steps.Sources()), func(s symbolic.States) difference {
		to := generalize(a.Space(), steps.From(s).Targets(), a.Post(s))
		from := generalize(a.Space(), s, a.Pre(to.states.And(a.Reachable())))
		return difference{spec: implies(from, "AX "+not(to))}
	})
}

func lostStep(a, b *symbolic.Kripke) difference {
	steps := a.Transitions(a.Reachable()).Minus(b.Transitions(b.Reachable())).From(b.Reachable())
	return at(nearest(b, steps.Sources()), func(s symbolic.States) difference {
		to := generalize(a.Space(), steps.From(s).Targets(), b.Post(s))
		// The premise is to hold only where a has such a step and b has none.
		has := func(k *symbolic.Kripke) symbolic.States { return k.Pre(to.states.And(k.Reachable())) }
		from := generalize(a.Space(), s, a.Reachable().Minus(has(a)).Or(has(b)))
		return difference{implies(from, "EX "+and(to)), implies(from, "AX "+not(to))}
	})
}

// at returns the difference at one of some states, if there are any.
func at(s symbolic.States, spell func(symbolic.States) difference) difference {
	if s.IsEmpty() {
		return difference{}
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
