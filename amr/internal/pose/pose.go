// Package pose turns what a user asks for, in names and formulas, into a repair
// problem on BDDs.
package pose

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// The errors for a request that does not suit its model.
var (
	ErrNoTarget    = errors.New("no spec to repair")
	ErrNotHeld     = errors.New("does not hold")
	ErrNoVariables = errors.New("an explicit model has no variables for the environment to pick")
)

// A Request has the fields of amr.Options that say what counts as a repair.
type Request struct {
	symbolic.Selection
	DeadlockFree  bool
	Keep, KeepLTL []string
	NoKeep        bool
	Protect, Env  []string
	Allow         problem.Allow
	CountEdits    bool
	Strict        bool
	Hopeful       bool
}

// A Posed is a problem, with the model and the specs that it came from.
type Posed struct {
	*problem.Problem
	// Model is the one that was given, with the formulas of Request.Selection.
	Model symbolic.Model
	// WithKept is that with the formulas to keep as well. Its structure is M.
	WithKept symbolic.Model
	// Roles has the model's specs in order, then any that only the request names.
	Roles []Role
}

// A Role is a spec's part in a problem.
type Role struct {
	symbolic.Spec
	Target, Kept bool
	// Held is its verdict before the repair. It means nothing if it is skipped.
	Held bool
}

// Problem checks the model's specs, and poses the problem that r asks for. It must
// run inside Space.Run.
func Problem(ctx context.Context, model symbolic.Model, r Request) (*Posed, error) {
	model, targets, err := r.Apply(ctx, model)
	if err != nil {
		return nil, err
	}
	// The formulas to keep need atoms in the structure, but no place in the file.
	withKept, _, err := symbolic.Selection{Specs: r.Keep, LTL: r.KeepLTL}.Apply(ctx, model)
	if err != nil {
		return nil, err
	}
	m := withKept.Kripke()
	p := &Posed{Problem: &problem.Problem{M: m, Allow: r.Allow, CountEdits: r.CountEdits, Hopeful: r.Hopeful}, Model: model, WithKept: withKept}
	if !m.Explicit() && r.Allow.Relabel {
		p.FixedAtoms = slices.DeleteFunc(m.Atoms(), func(atom string) bool { return !model.Kripke().Label(atom).IsZero() })
	}
	if p.Protected, err = protected(ctx, model, r.Protect); err != nil {
		return nil, err
	}
	if p.Env, err = environment(m, r.Env); err != nil {
		return nil, err
	}
	specs := slices.Clone(withKept.Specs())
	if r.DeadlockFree {
		targets = append(targets, len(specs))
		specs = append(specs, symbolic.Spec{Kind: symbolic.DeadlockFree, Text: "no reachable deadlock"})
	}
	for i, spec := range specs {
		if err := p.assign(spec, slices.Contains(targets, i), i >= len(model.Specs()), r.NoKeep); err != nil {
			return nil, err
		}
	}
	if len(p.Targets) == 0 {
		return nil, fmt.Errorf("%s: %w", model.Name(), ErrNoTarget)
	}
	if r.Strict {
		p.NonVacuous = p.Specs()
	}
	return p, nil
}

// assign gives a spec its part: a target, a constraint, or none.
func (p *Posed) assign(spec symbolic.Spec, selected, mustKeep, noKeep bool) error {
	role := Role{Spec: spec}
	if !spec.Skipped() {
		role.Held = p.M.Doubts(spec).IsEmpty()
		role.Target = selected
		role.Kept = !selected && role.Held && (mustKeep || !noKeep)
	}
	switch {
	case role.Target:
		p.Targets = append(p.Targets, spec)
	case role.Kept:
		p.Kept = append(p.Kept, spec)
	case mustKeep:
		return fmt.Errorf("cannot keep %s, which %w", spec.Text, ErrNotHeld)
	}
	p.Roles = append(p.Roles, role)
	return nil
}

// Drop takes the spec of the i-th role, which fails, from the targets.
func (p *Posed) Drop(i int) {
	same := func(spec symbolic.Spec) bool { return spec == p.Roles[i].Spec }
	p.Roles[i].Target = false
	p.Targets, p.NonVacuous = slices.DeleteFunc(p.Targets, same), slices.DeleteFunc(p.NonVacuous, same)
}

func protected(ctx context.Context, model symbolic.Model, expressions []string) (symbolic.Relation, error) {
	all := model.Kripke().Space().NoSteps()
	for _, expression := range expressions {
		steps, err := model.Steps(ctx, expression)
		if err != nil {
			return all, err
		}
		all = all.Or(steps)
	}
	return all, nil
}

// environment finds variables by name. The name of an array or of a module
// instance stands for all that is in it.
func environment(m *symbolic.Kripke, names []string) ([]*symbolic.Variable, error) {
	if m.Explicit() && len(names) > 0 {
		return nil, ErrNoVariables
	}
	var env []*symbolic.Variable
	for _, name := range names {
		var known []string
		before := len(env)
		for _, v := range m.Space().Variables() {
			if v.Fresh {
				continue
			}
			known = append(known, v.Name)
			if source.Within(v.Name, name) {
				env = append(env, v)
			}
		}
		if len(env) == before {
			return nil, fmt.Errorf("the model has no variable %q for the environment; %s",
				name, source.Advice(name, known, "name a VAR or an IVAR"))
		}
	}
	return env, nil
}
