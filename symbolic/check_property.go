package symbolic

import "github.com/amr-bdd/amr-bdd/ctl"

// A property is what a spec means in one structure. All that differs between
// the kinds of spec is behind it.
type property interface {
	// violations are those of Kripke.Violations.
	violations() States
	// culprits are those of Kripke.Culprits. If deep is set they lie anywhere on a
	// path, and else they are the initial states in which the spec fails.
	culprits() (bad States, deep bool)
	// satisfying returns the reachable states in which the spec is true.
	satisfying() States
	// counterexample and witness return nil if there is none to show.
	counterexample() *Trace
	witness() *Trace

	// happens reports whether a subformula is ever true where the spec ranges, and
	// starts whether it is where the spec is first read.
	happens(f ctl.Formula) bool
	starts(f ctl.Formula) bool

	// value returns the spec's value in each block of a quotient, and blame finds
	// why that is unknown in some of them.
	value(m *KMTS) Value
	blame(x *failureSearch, at Blocks)
}

// property returns the meaning in k of a spec that is not skipped.
func (k *Kripke) property(spec Spec) property {
	switch {
	case spec.Skipped():
		panic("symbolic: the skipped spec " + spec.Text + " has no verdict")
	case spec.Kind == CTL:
		return branching{k, spec.Formula}
	case spec.Kind == LTL:
		return k.linear(spec.Formula)
	case spec.Kind == DeadlockFree:
		return invariant{k: k, bad: k.Reachable().And(k.Blocked())}
	case spec.Steps.IsZero():
		return invariant{k: k, bad: k.Reachable().Minus(k.Where(spec.Formula)), f: spec.Formula}
	default:
		bad := k.Steps(k.Reachable(), k.Reachable()).Minus(spec.Steps)
		return invariant{k: k, bad: bad.Sources(), steps: bad}
	}
}

// onFairPaths reports whether s is checked, and only on infinite fair paths.
func (s Spec) onFairPaths() bool { return s.Kind == CTL || s.Kind == LTL && !s.Skipped() }

// branching asks a CTL formula of each live initial state.
type branching struct {
	k *Kripke
	f ctl.Formula
}

func (p branching) violations() States { return p.k.initial.And(p.k.Live()).Minus(p.k.Sat(p.f)) }
func (p branching) satisfying() States { return p.k.Reachable().And(p.k.Sat(p.f)) }

func (p branching) culprits() (States, bool) {
	if p.f.Op() == ctl.AG {
		return p.k.Reachable().And(p.k.Live()).Minus(p.k.Sat(p.f.Left())), true
	}
	return p.violations(), false
}

func (p branching) counterexample() *Trace {
	if bad := p.violations(); !bad.IsEmpty() {
		return p.k.explain(bad, goal{f: p.f})
	}
	return nil
}

func (p branching) witness() *Trace {
	g := goal{f: p.f, want: true}
	if bad, _ := p.culprits(); !bad.IsEmpty() || !newExplainer(p.k).hasPath(g) {
		return nil
	}
	return p.k.explain(p.k.initial, g)
}

func (p branching) happens(f ctl.Formula) bool        { return p.k.Sat(f).Meets(p.k.Reachable()) }
func (p branching) starts(f ctl.Formula) bool         { return p.k.Sat(f).Meets(p.k.initial) }
func (p branching) value(m *KMTS) Value               { return m.Sat(p.f) }
func (p branching) blame(x *failureSearch, at Blocks) { x.formula(p.f, at) }

// An invariant asks something of each reachable state, fair or not: labels that
// satisfy a formula, steps of a kind, or a successor.
type invariant struct {
	k   *Kripke
	bad States
	// f is the formula and steps those of the wrong kind, where it asks that.
	f     ctl.Formula
	steps Relation
}

func (p invariant) violations() States         { return p.bad }
func (p invariant) culprits() (States, bool)   { return p.bad, true }
func (p invariant) satisfying() States         { return p.k.Reachable().Minus(p.bad) }
func (p invariant) witness() *Trace            { return nil }
func (p invariant) happens(f ctl.Formula) bool { return p.k.Where(f).Meets(p.k.Reachable()) }
func (p invariant) starts(f ctl.Formula) bool  { return p.happens(f) }

func (p invariant) counterexample() *Trace {
	if p.bad.IsEmpty() {
		return nil
	}
	t := p.k.path(p.k.initial, p.k.Reachable(), p.bad)
	switch {
	case t == nil:
	case !p.f.IsZero():
		t.Facts = []Fact{{len(t.Steps), p.f, false}}
	case !p.steps.IsZero():
		t.take(p.steps.From(t.last()))
	}
	return t
}

func (p invariant) value(m *KMTS) Value { return m.not(m.eu(m.Sat(ctl.True()), p.broken(m))) }

// broken returns the blocks whose own states break the invariant.
func (p invariant) broken(m *KMTS) Value {
	if p.f.IsZero() {
		return m.abstract(p.bad, m.all)
	}
	return m.not(m.Sat(p.f))
}

func (p invariant) blame(x *failureSearch, at Blocks) {
	if region := x.towards(x.m.not(p.value(x.m)), at); !p.f.IsZero() {
		x.operands(region, p.f)
	}
}
