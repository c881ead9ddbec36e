package family

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// An evidence is a reason why a spec fails. It holds against every variant that has
// the same run, with the same labels, and that leaves the region alone.
//
// A variant in which a finite run goes on to no fair path would satisfy the spec. It
// is no fix either, so nothing is lost.
type evidence struct {
	spec int
	// points has the values of all bits in each step of the run, and then in its last
	// state. loop is as in symbolic.Trace.
	points [][]bool
	loop   int
	// source is the variant that has the run, and needed lists the clauses of the
	// model itself that rule it out.
	source edit.Variant
	needed []int
	// region, unless zero, has the states on whose steps the failure depends too. Unless
	// anyChange is set, only a new step can help there.
	region    bdd.Node
	anyChange bool

	literals map[literalsAt]Literals
}

// Evidence is replayed for each variant, so it is kept short and few.
const (
	maxSteps    = 2000
	maxEvidence = 256
)

// Explain adds the reason why a spec fails in the model itself, which is k.
func (c *Checker) Explain(k *symbolic.Kripke, spec int, t *symbolic.Trace) {
	if t != nil && len(t.Steps) <= maxSteps {
		if s := newReading(k, c.specs[spec], t, true); s.fails() {
			e := c.newEvidence(spec, t, nil)
			c.depth = max(c.depth, leastDepth+len(t.Steps)*5/4)
			if s.branches {
				e.region, e.anyChange = k.Forward(t.States[len(t.States)-1], k.Reachable()).Node(), s.alternates
			}
			c.evidence = append(c.evidence, e)
			return
		}
	}
	c.evidence = append(c.evidence, &evidence{spec: spec, region: k.Reachable().Node(), anyChange: true})
}

// learn keeps a counterexample of some member of a family, if one run makes it.
func (c *Checker) learn(f *family, spec int) {
	if len(c.evidence) >= maxEvidence || !universal(c.specs[spec]) {
		return
	}
	t := f.Counterexample(f.specs[spec])
	if t != nil && len(t.Steps) <= maxSteps && newReading(f.Kripke, c.specs[spec], t, false).fails() {
		c.evidence = append(c.evidence, c.newEvidence(spec, t, f.members[f.having(t.States[0])[0]]))
	}
}

func (c *Checker) newEvidence(spec int, t *symbolic.Trace, source edit.Variant) *evidence {
	e := &evidence{spec: spec, loop: t.Loop, source: source, literals: map[literalsAt]Literals{}}
	size := int(slices.Max(c.sp.all)) + 1
	for i, state := range t.States {
		f, point := state.Node(), make([]bool, size)
		if i < len(t.Steps) {
			f = t.Steps[i].Node()
		}
		for j, value := range f.Pick(c.sp.all) {
			point[c.sp.all[j]] = value
		}
		e.points = append(e.points, point)
	}
	clauses := c.editor.Clauses()
	for _, change := range source {
		if !e.admits(clauses, edit.Change{Clause: change.Clause, Node: clauses[change.Clause].Node}) {
			e.needed = append(e.needed, change.Clause)
		}
	}
	return e
}

// meaning returns what a variant makes of a clause.
func meaning(clauses []edit.Clause, v edit.Variant, clause int) bdd.Node {
	if i, changed := slices.BinarySearchFunc(v, clause, func(c edit.Change, clause int) int { return c.Clause - clause }); changed {
		return v[i].Node
	}
	return clauses[clause].Node
}

// relevant returns the points of the run at which a clause is read.
func (e *evidence) relevant(c edit.Clause) [][]bool {
	switch {
	case e.points == nil || c.Role >= edit.Label && !slices.Contains(c.Specs, e.spec):
		return nil
	case c.Role == edit.Initial:
		return e.points[:1]
	case c.Role == edit.Valuation, c.Role == edit.Label:
		return e.points
	case c.Role != edit.Justice && c.Role != edit.Compassion:
		return e.points[:len(e.points)-1]
	case e.loop < 0:
		return nil
	default:
		return e.points[e.loop : len(e.points)-1]
	}
}

// agrees reports whether a meaning of a clause is at a point what the run needs.
func (e *evidence) agrees(clauses []edit.Clause, change edit.Change, point []bool) bool {
	needed := clauses[change.Clause].Role < edit.Justice || meaning(clauses, e.source, change.Clause).Eval(point)
	return change.Node.Eval(point) == needed
}

// admits reports whether the run is one, and shows the same, with a clause changed.
func (e *evidence) admits(clauses []edit.Clause, change edit.Change) bool {
	points := e.relevant(clauses[change.Clause])
	if clauses[change.Clause].Role == edit.Justice {
		return points == nil || slices.ContainsFunc(points, change.Node.Eval)
	}
	return !slices.ContainsFunc(points, func(point []bool) bool { return !e.agrees(clauses, change, point) })
}

// effect reports whether a change does anything in the region that might help.
func (e *evidence) effect(clauses []edit.Clause, change edit.Change) bool {
	switch c := clauses[change.Clause]; {
	case e.region.IsZero(), c.Role >= edit.Label && !slices.Contains(c.Specs, e.spec):
		return false
	case c.Role == edit.Initial, c.Role == edit.Valuation:
		return e.points == nil
	case c.Role == edit.Step && !e.anyChange:
		return change.Node.Diff(c.Node).Intersects(e.region)
	default:
		return change.Node.Xor(c.Node).Intersects(e.region)
	}
}

func (e *evidence) refutes(clauses []edit.Clause, v edit.Variant) bool {
	return !slices.ContainsFunc(e.needed, func(clause int) bool { return meaning(clauses, v, clause) == clauses[clause].Node }) &&
		!slices.ContainsFunc(v, func(change edit.Change) bool { return !e.admits(clauses, change) }) &&
		!slices.ContainsFunc(v, func(change edit.Change) bool { return e.effect(clauses, change) })
}

// Known counts the evidence so far. That of Explain comes first.
func (c *Checker) Known() int { return len(c.evidence) }

// Refutes reports whether the i-th evidence shows that a variant fails.
func (c *Checker) Refutes(i int, v edit.Variant) bool {
	return c.evidence[i].refutes(c.editor.Clauses(), v)
}
