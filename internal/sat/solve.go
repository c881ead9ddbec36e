package sat

import (
	"slices"

	"github.com/crillab/gophersat/solver"
)

// A Model gives each variable a value.
type Model []bool

// Holds reports whether l is true.
func (m Model) Holds(l Lit) bool { return m[max(l, -l)-1] == (l > 0) }

// Solve returns a model of c, or nil if there is none. If the context ends it
// fails, and nothing runs on after it returns.
//
// Each model is shown to refute, which returns clauses that rule it out, or none
// to accept it, and must not add to c. That suits constraints that are too many to
// write down. The search leans to models in which the literals of avoid are false.
func (c *CNF) Solve(avoid []Lit, refute func(Model) ([]Clause, error)) (Model, error) {
	s := c.load(avoid)
	for {
		status, err := run(c.ctx, s)
		if status != solver.Sat {
			return nil, err
		}
		model := Model(s.Model())
		for v, value := range c.fixed {
			if value != 0 {
				model[v-1] = value == True
			}
		}
		clauses, err := refute(model)
		if err != nil {
			return nil, err
		}
		if len(clauses) == 0 {
			return model, nil
		}
		for _, clause := range clauses {
			if clause = c.fold(clause); !slices.Contains(clause, True) {
				s.AppendClause(solver.NewClause(convert(clause)))
			}
		}
	}
}

// load returns a solver for c. It propagates units for a few rounds itself:
// gophersat's parser would take quadratic time, which nothing can interrupt.
func (c *CNF) load(avoid []Lit) *solver.Solver {
	const rounds = 4
	for range rounds {
		clauses := c.clauses
		c.clauses = make([]Clause, 0, len(clauses))
		for _, clause := range clauses {
			if slices.ContainsFunc(clause, c.isFixed) {
				c.Add(clause...)
			} else {
				c.clauses = append(c.clauses, clause)
			}
		}
	}
	problem := solver.ParseSliceNb(nil, len(c.fixed)-1)
	var late []Lit // fixed after some of their clauses were last folded
	for _, clause := range c.clauses {
		if len(clause) == 0 || c.ctx.Err() != nil { // run reports the latter
			return solver.New(&solver.Problem{Status: solver.Unsat})
		}
		for _, l := range clause {
			if v := max(l, -l); c.isFixed(v) {
				late = append(late, v*c.fixed[v])
			}
		}
		problem.Clauses = append(problem.Clauses, solver.NewClause(convert(clause)))
	}
	problem.Status = solver.Indet
	problem.SetCostFunc(convert(avoid), nil)
	s := solver.New(problem)
	for _, unit := range late {
		s.AppendClause(solver.NewClause(convert([]Lit{unit})))
	}
	return s
}

func (c *CNF) isFixed(l Lit) bool { return c.fixed[max(l, -l)] != 0 }

func convert(lits []Lit) []solver.Lit {
	converted := make([]solver.Lit, len(lits))
	for i, l := range lits {
		converted[i] = solver.IntToLit(int32(l))
	}
	return converted
}
