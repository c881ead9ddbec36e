package kripke

import (
	"context"
	"strings"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// Steps reads one transition, as in s1->s2, where * stands for any state, or a
// condition over propositions and next(...).
func (m *model) Steps(ctx context.Context, expression string) (steps symbolic.Relation, err error) {
	err = m.sp.Run(ctx, func() error {
		steps, err = m.steps(source.Inline("expression", expression))
		return err
	})
	return steps, err
}

func (m *model) steps(expression *source.File) (symbolic.Relation, error) {
	f, err := ctl.ParseStep(expression.Text, m.declared)
	text := expression.Text
	for at := range text {
		left := text[:at]
		right, isArrow := strings.CutPrefix(strings.Map(source.Plain, text[at:]), "->")
		if !isArrow {
			continue
		}
		from, to := m.named(left), m.named(right)
		switch {
		case !from.IsEmpty() && !to.IsEmpty() && !m.k.Between(from, to).IsEmpty():
			return from.Times(to), nil
		case err == nil: // an implication, then
		case !from.IsEmpty() && !to.IsEmpty():
			err = expression.Errorf(at, "the model has no such transition").
				WithFix("the successors of %s are %s", strings.TrimSpace(left), m.spell(m.k.Post(from)))
		case !from.IsEmpty():
			err = m.unknownState(expression, len(text)-len(strings.TrimLeft(right, " ")), right)
		case !to.IsEmpty():
			err = m.unknownState(expression, 0, left)
		}
	}
	if err != nil {
		return symbolic.Relation{}, err
	}
	return m.where(f), nil
}

// named returns the states that one end of an arrow stands for.
func (m *model) named(text string) symbolic.States {
	text = strings.TrimSpace(text)
	if code, ok := m.states.codes[text]; ok {
		return m.set(code).And(m.k.States())
	}
	if text == "*" {
		return m.k.States()
	}
	return m.sp.NoStates()
}

func (m *model) unknownState(expression *source.File, at int, name string) error {
	name = strings.TrimSpace(name)
	return expression.Errorf(at, "unknown state %q", name).WithSuggestion(name, m.namesOf(m.members(m.k.States())))
}

// where returns the transitions that satisfy f, whose EX stands for next.
func (m *model) where(f ctl.Formula) symbolic.Relation {
	all := m.sp.States(m.sp.Manager().True())
	if f.Propositional() {
		return m.k.Where(f).Times(all)
	}
	if f.Op() == ctl.EX {
		return all.Times(m.k.Where(f.Left()))
	}
	left := m.where(f.Left()).Node()
	if f.Op() == ctl.OpNot {
		return m.sp.Relation(left.Not())
	}
	switch right := m.where(f.Right()).Node(); f.Op() {
	case ctl.OpAnd:
		return m.sp.Relation(left.And(right))
	case ctl.OpOr:
		return m.sp.Relation(left.Or(right))
	case ctl.OpImplies:
		return m.sp.Relation(left.Implies(right))
	case ctl.OpIff:
		return m.sp.Relation(left.Iff(right))
	default:
		return m.sp.Relation(left.Xor(right))
	}
}
