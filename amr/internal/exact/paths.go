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

// maxPathChecks caps the models of one search that are checked so. Each rules out
// one path, and there are far too many to rule out all.
const maxPathChecks = 2000

var errPaths = errors.New("too many models had a path that breaks an LTL spec")

// checkPaths returns a clause that rules out a model of e, if it fails a path formula
// or makes a spec vacuous in a way that the premises do not cover.
func (s *search) checkPaths(e *encoding, m sat.Model) ([]sat.Clause, error) {
	if pathFormulas(s.p) == nil && s.p.NonVacuous == nil {
		return nil, nil
	}
	if s.pathChecks++; s.pathChecks > maxPathChecks {
		return nil, errPaths
	}
	broken := e.brokenPaths(s.p, m)
	for _, clause := range broken {
		e.cnf.Add(clause...)
	}
	return broken, nil
}

func (e *encoding) brokenPaths(p *problem.Problem, m sat.Model) []sat.Clause {
	k := e.rewired(p.M, m)
	for _, c := range e.changes {
		if c.atom != "" && m.Holds(c.made) {
			k = e.relabelled(k, c.edit, true)
		}
	}
	for _, f := range pathFormulas(p) {
		if p.Compassionate() {
			// The encoding does not know where a fair path goes on, so this asks for a lasso.
			f = ctl.Or(f, ctl.Unary(ctl.F, ctl.False()))
		}
		if run := k.Counterexample(problem.Linear(f)); run != nil {
			return []sat.Clause{e.otherThan(m, run)}
		}
	}
	var failed *problem.SpecError
	if err := p.Verify(k); errors.Is(err, problem.ErrUnfair) || errors.Is(err, problem.ErrVacuous) || errors.As(err, &failed) {
		return []sat.Clause{e.otherThan(m, nil)}
	}
	return nil
}

// otherThan says that a model lacks a step of a run of m, labels one of its states
// otherwise, or has no fair path from its end. Without a run, it says that the model is not m.
func (e *encoding) otherThan(m sat.Model, run *symbolic.Trace) (clause sat.Clause) {
	differs := func(l sat.Lit) { clause = append(clause, l*sat.Bool(!m.Holds(l))) }
	for s, arcs := range e.graph {
		from := e.states[s].valuation
		if run != nil && !slices.Contains(run.States, from) {
			continue
		}
		if run != nil && run.Loop < 0 && from == run.States[len(run.Steps)] {
			differs(e.live[s])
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
