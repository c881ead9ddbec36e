package family

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// A reading asks how much of a spec's failure one run shows. A counterexample to
// AG EF p ends where p is out of reach, and does not show that it is.
type reading struct {
	k    *symbolic.Kripke
	spec symbolic.Spec
	t    *symbolic.Trace
	// mayBranch lets the failure rest on all the paths from the run's last state, and
	// branches says that it does. alternates says that a path too many may be the cause.
	mayBranch, branches, alternates bool

	known map[claim]bool
}

type claim struct {
	f  ctl.Formula
	at int
}

func newReading(k *symbolic.Kripke, spec symbolic.Spec, t *symbolic.Trace, mayBranch bool) *reading {
	return &reading{k: k, spec: spec, t: t, mayBranch: mayBranch, known: map[claim]bool{}}
}

// universal reports whether a spec speaks only of all paths.
func universal(spec symbolic.Spec) bool {
	if spec.Kind != symbolic.CTL {
		return spec.Kind != symbolic.DeadlockFree
	}
	return !slices.ContainsFunc(spec.Formula.PNF().Subformulas(), func(f ctl.Formula) bool {
		return f.Op().Temporal() && !f.Op().Universal()
	})
}

// fails reports whether the run shows that the spec fails.
func (r *reading) fails() bool {
	switch r.spec.Kind {
	case symbolic.CTL:
		return r.refuted(r.spec.Formula.PNF(), 0)
	case symbolic.DeadlockFree:
		r.branches = true
		return r.mayBranch
	default:
		return true
	}
}

// refuted reports whether a formula in positive normal form is seen to be false at a state.
func (r *reading) refuted(f ctl.Formula, at int) bool {
	seen, ok := r.known[claim{f, at}]
	if !ok {
		seen = r.evaluate(f, at)
		r.known[claim{f, at}] = seen
	}
	return seen
}

func (r *reading) evaluate(f ctl.Formula, at int) bool {
	last := len(r.t.Steps)
	switch op := f.Op(); {
	case f.Propositional():
		return !r.k.Where(f).Meets(r.t.States[at])
	case op == ctl.OpAnd:
		return r.refuted(f.Left(), at) || r.refuted(f.Right(), at)
	case op == ctl.OpOr:
		return r.refuted(f.Left(), at) && r.refuted(f.Right(), at)
	case op == ctl.AX && at < last:
		return r.refuted(f.Left(), at+1)
	case op == ctl.AX && r.t.Loop >= 0:
		return r.refuted(f.Left(), r.t.Loop+1)
	case op == ctl.AG && r.until(f.Left(), ctl.False(), at, false),
		op == ctl.AF && r.until(ctl.True(), f.Left(), at, true),
		(op == ctl.AU || op == ctl.AW) && r.until(f.Left(), f.Right(), at, op == ctl.AU):
		return true
	case !r.mayBranch || at != last || r.k.Sat(f).Meets(r.t.States[at]):
		return false
	}
	r.branches = true
	r.alternates = r.alternates || slices.ContainsFunc(f.Subformulas(), func(g ctl.Formula) bool { return g.Op().Universal() })
	return true
}

// until reports whether the run from a state refutes p U q, or p W q if that is not strong.
func (r *reading) until(p, q ctl.Formula, at int, strong bool) bool {
	last := len(r.t.Steps)
	for range last + 1 {
		switch {
		case !r.refuted(q, at):
			return false
		case r.refuted(p, at):
			return true
		case at < last:
			at++
		case r.t.Loop < 0:
			return false
		default:
			at = r.t.Loop + 1
		}
	}
	return strong
}
