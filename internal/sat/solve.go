package sat

import "slices"

// A Model gives each variable a value.
type Model []bool

// Holds reports whether l is true.
func (m Model) Holds(l Lit) bool { return m[max(l, -l)-1] == (l > 0) }

// Solve returns a model of c, or nil if there is none. If the context ends it
// fails. It runs on the caller's goroutine, and shares nothing with other calls.
//
// Each model is shown to refute, which returns clauses that rule it out, or none
// to accept it, and must not add to c. That suits constraints that are too many to
// write down. The search leans to models in which the literals of avoid are false.
func (c *CNF) Solve(avoid []Lit, refute func(Model) ([]Clause, error)) (Model, error) {
	s := newSolver(len(c.fixed)-1, avoid)
	for v, value := range c.fixed {
		if value != 0 {
			s.add(Clause{Lit(v) * value})
		}
	}
	for clauses := c.clauses; ; {
		for _, clause := range clauses {
			if c.ctx.Err() == nil { // search reports it
				s.add(clause)
			}
		}
		model, err := s.search(c.ctx)
		if model == nil {
			return nil, err
		}
		refuting, err := refute(model)
		if err != nil {
			return nil, err
		}
		if len(refuting) == 0 {
			return model, nil
		}
		clauses = slices.Clone(refuting)
		for i, clause := range clauses {
			clauses[i] = c.fold(clause)
		}
	}
}
