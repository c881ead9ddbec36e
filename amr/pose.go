package amr

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// withDefaults checks o, and fills in what it leaves open.
func (o Options) withDefaults(m *symbolic.Kripke) (Options, error) {
	o.Strategy, o.Objective = cmp.Or(o.Strategy, Best), cmp.Or(o.Objective, Reachable)
	switch {
	case !slices.Contains([]Strategy{Best, Paper, Exact}, o.Strategy):
		return o, fmt.Errorf("unknown strategy %q: use best, paper or exact", o.Strategy)
	case o.Objective != Reachable && o.Objective != Edits:
		return o, fmt.Errorf("unknown objective %q: use reachable or edits", o.Objective)
	case o.Alternatives < 0 || o.Pick < 0:
		return o, errors.New("alternatives are counted from 1")
	case o.Alternatives > 0 && o.Pick > o.Alternatives:
		return o, fmt.Errorf("cannot pick repair %d of %d alternatives", o.Pick, o.Alternatives)
	}
	o.Pick = max(o.Pick, 1)
	o.Alternatives = max(o.Alternatives, o.Pick)
	if o.Allow == (Allow{}) {
		// To relabel an atom such as pc = critical changes what the spec says, and
		// not what the system does.
		o.Allow = Allow{Add: true, Remove: true, States: true, Relabel: m.Explicit() || o.Strategy == Paper}
	}
	return o, nil
}

// pose checks the model's specs, and turns the options into a problem.
func (r *run) pose(ctx context.Context, model symbolic.Model) error {
	o := r.options
	model, targets, err := symbolic.Select(ctx, model, o.Specs, o.Only)
	if err != nil {
		return err
	}
	// The formulas to keep need atoms in the structure, but no place in the file.
	withKept, err := model.WithSpecs(ctx, o.Keep...)
	if err != nil {
		return err
	}
	m := withKept.Kripke()
	r.Model = model
	r.p = &problem.Problem{M: m, Allow: problem.Allow(o.Allow), CountEdits: o.Objective == Edits}
	if r.p.Protected, err = protected(ctx, model, o.Protect); err != nil {
		return err
	}
	if r.p.Env, err = environment(m, o.Env); err != nil {
		return err
	}
	specs := slices.Clone(withKept.Specs())
	if o.DeadlockFree {
		targets = append(targets, len(specs))
		specs = append(specs, symbolic.Spec{Kind: symbolic.DeadlockFree, Text: "no reachable deadlock"})
	}
	for i, spec := range specs {
		if err := r.assign(spec, slices.Contains(targets, i), i >= len(model.Specs())); err != nil {
			return err
		}
	}
	if len(r.p.Targets) == 0 {
		return fmt.Errorf("%s: no CTL spec or INVARSPEC to repair; give one with --spec", model.Name())
	}
	return nil
}

// assign gives a spec its part: a target, a constraint, or none.
func (r *run) assign(spec symbolic.Spec, selected, mustKeep bool) error {
	s := SpecResult{Spec: spec}
	if !spec.Skipped() {
		s.Held = r.p.M.Holds(spec)
		s.Target = selected
		s.Kept = !selected && s.Held && (mustKeep || !r.options.NoKeep)
	}
	switch {
	case s.Target:
		r.p.Targets = append(r.p.Targets, spec)
	case s.Kept:
		r.p.Kept = append(r.p.Kept, spec)
	case mustKeep:
		return fmt.Errorf("cannot keep %s, which does not hold; to make it hold, give it with --spec", spec.Text)
	}
	r.Specs = append(r.Specs, s)
	return nil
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
		return nil, errors.New("an explicit model has no variables for the environment to pick; name its transitions with --protect")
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
			if v.Name == name || strings.HasPrefix(v.Name, name+".") || strings.HasPrefix(v.Name, name+"[") {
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
