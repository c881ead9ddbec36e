package exact

import (
	"errors"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/sat"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// pathFormulas lists the parts of p's specs that CTL cannot say. They are not
// encoded: each model is checked against them, and refuted if it fails.
func pathFormulas(p *problem.Problem) (all []ctl.Formula) {
	for _, d := range p.Demands() {
		all = append(all, d.Paths...)
	}
	return all
}

// pathConditions lists the conditions on steps that those formulas can tell apart.
func pathConditions(p *problem.Problem) (conditions []symbolic.Relation) {
	for _, f := range pathFormulas(p) {
		for _, atom := range f.Atoms() {
			if p.OfStep(atom) {
				conditions = append(conditions, p.M.StepLabel(atom))
			}
		}
	}
	if p.Compassionate() {
		for _, c := range p.M.Compassion() {
			conditions = append(conditions, c.Trigger, c.Response)
		}
	}
	return conditions
}

// checkPaths returns a clause that rules out a model, if it fails a path formula.
func (e *encoding) checkPaths(p *problem.Problem, m sat.Model) []sat.Clause {
	k := e.rewired(p.M, m)
	for _, c := range e.changes {
		if c.atom != "" && m.Holds(c.made) {
			k = e.relabelled(k, c.edit, true)
		}
	}
	for _, f := range pathFormulas(p) {
		// With F FALSE beside it the run is a lasso, which needs no path to go on by.
		if run := k.Counterexample(problem.Linear(ctl.Or(f, ctl.Unary(ctl.F, ctl.False())))); run != nil && run.Loop >= 0 {
			return []sat.Clause{e.otherThan(m, run)}
		}
	}
	var failed *problem.SpecError
	if err := p.Verify(k); errors.Is(err, problem.ErrUnfair) || errors.As(err, &failed) {
		return []sat.Clause{e.otherThan(m, nil)}
	}
	return nil
}

// otherThan says that a model lacks a step of a run of m, or labels one of its states
// otherwise. Without a run, it says that the model is not m.
func (e *encoding) otherThan(m sat.Model, run *symbolic.Trace) (clause sat.Clause) {
	differs := func(l sat.Lit) { clause = append(clause, l*sat.Bool(!m.Holds(l))) }
	for s, arcs := range e.graph {
		from := e.states[s].valuation
		if run != nil && !slices.Contains(run.States, from) {
			continue
		}
		for _, atom := range e.atoms {
			differs(e.flips[s][atom])
		}
		for _, a := range arcs {
			if run == nil || m.Holds(a.on) && slices.ContainsFunc(run.Steps, from.Times(e.states[a.to].valuation).And(a.steps).Meets) {
				differs(a.on)
			}
		}
	}
	slices.Sort(clause)
	return slices.Compact(clause)
}
