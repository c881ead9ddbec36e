package unroll

import (
	"context"
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/circuit"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/encode"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// A hazard is where the text is in error, with the way to say so.
type hazard struct {
	where  bit
	report func(*circuit.Point) error
}

// A conjunct is an assignment or part of a constraint, with the term to blame
// where it fails.
type conjunct struct {
	value
	term *flat.Term
}

// An inspection collects the hazards of a model over all pairs of valuations.
type inspection struct {
	*Unrolling
	hazards []hazard
}

// Check returns an error if package encode would: of a value out of range, or of
// a term that has none. It checks the model and some more conditions.
func Check(ctx context.Context, model *flat.Model, conditions ...*flat.Term) error {
	x := &inspection{Unrolling: New(model, Options{Free: func(*flat.Variable) bool { return true }})}
	x.system()
	for _, spec := range model.Specs {
		conditions = slices.Concat(conditions, spec.Conditions)
	}
	for _, t := range conditions {
		x.together(x.conjunct(t))
	}
	x.pay(ctx)
	for _, h := range x.hazards {
		p, err := x.Satisfy(ctx, h.where)
		if err != nil {
			return err
		}
		if p != nil {
			return h.report(p)
		}
	}
	return nil
}

// system groups the conjuncts as NuSMV does: all that is said of the initial
// states, all the invariants, and each other alone.
func (x *inspection) system() {
	var initial, invariant []conjunct
	for _, a := range x.model.Assignments {
		switch c := x.assignment(a); a.Kind {
		case syntax.AssignInit:
			initial = append(initial, c)
		case syntax.AssignAlways:
			invariant = append(invariant, c)
		default:
			x.together(c)
		}
	}
	for _, c := range x.model.Constraints {
		switch c.Kind {
		case syntax.Init:
			initial = append(initial, x.split(c.Term)...)
		case syntax.Invar:
			invariant = append(invariant, x.split(c.Term)...)
		case syntax.Trans:
			x.transition(c.Term)
		default:
			for _, t := range c.Terms() {
				x.together(x.conjunct(t))
			}
		}
	}
	x.together(initial...)
	x.together(invariant...)
}

func (x *inspection) conjunct(t *flat.Term) conjunct { return conjunct{x.eval(use{Term: t}), t} }

func (x *inspection) split(t *flat.Term) (conjuncts []conjunct) {
	for _, operand := range t.Operands(syntax.And) {
		conjuncts = append(conjuncts, x.conjunct(operand))
	}
	return conjuncts
}

func (x *inspection) transition(t *flat.Term) {
	if t.Op != syntax.And {
		x.together(x.split(t)...)
		return
	}
	for _, operand := range t.Args {
		x.transition(operand)
	}
}

func (x *inspection) assignment(a *flat.Assignment) conjunct {
	d, v, runs := a.Variable.Domain, x.eval(use{Term: a.Value}), x.running(a, 0)
	if d.Type.Kind != flat.Boolean && d.Type.Kind != flat.Word {
		for _, o := range x.strays(v.options, x.everything(d)) {
			x.hazards = append(x.hazards, hazard{x.And(o.when, runs, v.fails.Not()), func(p *circuit.Point) error {
				stray := flat.Constant{Symbol: o.symbol, Int: x.least(o.element).Value(p.Holds)}
				return encode.OutOfRange(x.model, a, stray, x.when(p, use{Term: a.Value}))
			}})
		}
	}
	// Only the truth of what is checked together is ever read.
	c := conjunct{x.boolean(x.True()), a.Value}
	if a.Kind != syntax.AssignNext {
		c.bits[0] = x.within(x.eval(use{Term: a.Variable.Term}), v)
	}
	c.fails = runs.And(v.fails)
	return c
}

// together adds the hazard that a conjunct fails where no other is false.
func (x *inspection) together(conjuncts ...conjunct) {
	values := make([]value, len(conjuncts))
	for i, c := range conjuncts {
		values[i] = c.value
	}
	x.hazards = append(x.hazards, hazard{x.undecided(syntax.And, values), func(p *circuit.Point) error {
		t := use{Term: conjuncts[slices.IndexFunc(conjuncts, func(c conjunct) bool { return p.Holds(c.fails) })].term}
		for inner, found := t, true; found; inner, found = x.cause(t, p) {
			t = inner
		}
		return encode.Failure(t.Term, x.when(p, t))
	}})
}

// cause returns the operand whose failure at a point makes t fail, if any does.
func (x *inspection) cause(t use, p *circuit.Point) (use, bool) {
	for i := range t.Args {
		var counts bit
		switch {
		case t.Op == syntax.Case && i%2 == 1:
			counts = x.eval(t.arg(i - 1)).bits[0]
		case t.Op == flat.Select && i > 0:
			counts = x.selects(t, x.eval(t.arg(0)), i)
		default:
			counts = x.eval(t.arg(i)).fails
		}
		if p.Holds(counts) {
			return t.arg(i), true
		}
	}
	return t, false
}

// when says in words what the variables of a term are at a point.
func (x *inspection) when(p *circuit.Point, t use) string {
	var facts []string
	seen := map[use]bool{}
	var visit func(use)
	visit = func(t use) {
		if seen[t] || t.Known {
			return
		}
		if seen[t] = true; t.Op == flat.Var {
			name := strings.Repeat("next(", t.time) + t.Variable.Name + strings.Repeat(")", t.time)
			facts = append(facts, name+" = "+(&encode.Slot{Variable: t.Variable}).Format(Read(p, x.code(t.Variable, t.time))))
		}
		for i := range t.Args {
			visit(t.arg(i))
		}
	}
	visit(t)
	return encode.When(facts)
}
