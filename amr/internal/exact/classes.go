package exact

import (
	"fmt"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// A class is a set of steps that the problem treats alike. A repair never gains
// by keeping only some of a transition's steps in a class, so the inputs need
// no enumerating.
type class struct {
	steps     symbolic.Relation
	present   bool   // the model has them
	editable  bool   // they may be removed, or added
	forbidden bool   // an invariant rules them out
	just      []bool // by justice condition: they meet it
	// choice is what the environment picks in taking them.
	choice symbolic.Relation
}

var errInputs = tooLarge(fmt.Sprintf(
	"fairness, protected steps and the environment tell over %d kinds of step, or %d steps, apart", maxClasses, maxEncoding))

// classify partitions the steps that a repair could have among the given states.
func classify(p *problem.Problem, states symbolic.States) ([]*class, error) {
	sp := p.M.Space()
	present, absent := p.M.Steps(states, states), sp.NoSteps()
	if p.Allow.Add {
		absent = p.Legal(states.Times(states)).Minus(present)
	}
	if len(p.Env) > 0 {
		written := p.M.Written(states)
		absent = absent.Minus(absent.From(written.Sources()).Minus(p.Choices(written)))
	}
	var classes []*class
	for _, c := range []class{
		{steps: present.And(p.Protected), present: true},
		{steps: present.Minus(p.Protected), present: true, editable: p.Allow.Remove},
		{steps: absent, editable: true},
	} {
		c.choice = sp.Relation(sp.Manager().True())
		classes = append(classes, &c)
	}
	for _, cut := range cuts(p) {
		if classes = split(classes, cut); len(classes) > maxClasses {
			return nil, errInputs
		}
	}
	return slices.DeleteFunc(classes, func(c *class) bool { return c.forbidden && !c.present }), nil
}

// A cut is a condition on steps, with a way to note in a class whether it is met.
type cut struct {
	by   symbolic.Relation
	note func(c *class, met bool)
}

// cuts lists the conditions of p that tell steps apart.
func cuts(p *problem.Problem) []cut {
	var list []cut
	for _, condition := range p.M.Justice() {
		list = append(list, cut{condition, func(c *class, met bool) { c.just = append(slices.Clip(c.just), met) }})
	}
	for _, d := range p.Demands() {
		if !d.Steps.IsZero() {
			list = append(list, cut{d.Steps, func(c *class, met bool) { c.forbidden = c.forbidden || !met }})
		}
	}
	for _, condition := range pathConditions(p) {
		list = append(list, cut{condition, func(*class, bool) {}})
	}
	sp := p.M.Space()
	for _, v := range p.Env {
		for _, bit := range chosenBits(v) {
			list = append(list, cut{sp.Relation(sp.Manager().Var(bit)), func(c *class, met bool) {
				c.choice = c.choice.And(sp.Relation(sp.Manager().Literal(bit, met)))
			}})
		}
	}
	return list
}

// chosenBits returns the bits in which a step gives v its value.
func chosenBits(v *symbolic.Variable) []bdd.Var {
	if v.Kind == symbolic.InputVariable {
		return v.Bits
	}
	return v.Next
}

func split(classes []*class, cut cut) []*class {
	var parts []*class
	for _, c := range classes {
		for i, steps := range []symbolic.Relation{c.steps.And(cut.by), c.steps.Minus(cut.by)} {
			if part := *c; !steps.Transitions().IsEmpty() {
				part.steps = steps
				cut.note(&part, i == 0)
				parts = append(parts, &part)
			}
		}
	}
	return parts
}
