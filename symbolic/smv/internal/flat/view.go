package flat

import "github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"

// Rules returns the assignments to each variable.
func (m *Model) Rules() [][]*Assignment {
	rules := make([][]*Assignment, len(m.Variables))
	for _, a := range m.Assignments {
		rules[a.Variable.Index] = append(rules[a.Variable.Index], a)
	}
	return rules
}

// Terms returns the conditions of a constraint: one, or the two of a COMPASSION.
func (c *Constraint) Terms() []*Term {
	if c.Response != nil {
		return []*Term{c.Term, c.Response}
	}
	return []*Term{c.Term}
}

// NewVariable returns a variable that the program does not declare.
func NewVariable(name string, index int, kind syntax.VarKind, d Domain, at *Term) *Variable {
	t := &Term{Op: Var, Type: d.Type, Place: at.Place, Instance: at.Instance, Input: kind == syntax.Input, varies: kind == syntax.State}
	t.Variable = &Variable{Name: name, Index: index, Kind: kind, Domain: d, Instance: at.Instance, Term: t}
	return t.Variable
}

// With returns a copy of t with other operands.
func (t *Term) With(op syntax.Op, args ...*Term) *Term {
	other := *t
	other.Op, other.Args, other.hash = op, args, 0
	return &other
}

// Abstract reports whether m has unknowns in place of some of its program's terms.
// Those can take values together that the terms cannot, so an error in m need be
// none in the program.
func (m *Model) Abstract() bool { return m.View != nil }

// viewed returns what stands in m for a term of its program.
func (m *Model) viewed(t *Term) *Term {
	if m.View == nil {
		return t
	}
	return m.View(t)
}

// Seen returns what stands in m for a Boolean term of its program, if anything does.
func (m *Model) Seen(t *Term) (_ *Term, err error) {
	defer syntax.Catch(&err)
	return m.viewed(t), nil
}

// Viewed returns what stands in m for a spec of its program.
func (m *Model) Viewed(spec *Spec) *Spec {
	if m.View == nil {
		return spec
	}
	s := *spec
	s.Atoms, s.Conditions = nil, nil
	for _, a := range spec.Atoms {
		a.Term = m.View(a.Term)
		s.Atoms = append(s.Atoms, a)
	}
	for _, t := range spec.Conditions {
		s.Conditions = append(s.Conditions, m.View(t))
	}
	return &s
}
