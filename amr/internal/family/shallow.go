package family

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// Most wrong edits break an invariant within a few steps, and then go on to reach far
// more states than the model has. So a family is first searched breadth first, and a
// member is dropped as soon as it fails.

// mostLearnt is the number of counterexamples that one such search keeps.
const mostLearnt = 4

// shallow fails the members that violate an invariant within some steps.
func (c *Checker) shallow(f *family, specs []int, verdicts []Verdict, learn bool) {
	bad, anyBad := map[int]symbolic.States{}, f.Space().NoStates()
	for _, i := range specs {
		if p := Invariant(f.Kripke, c.specs[i]); p != ctl.True() {
			bad[i] = f.Where(ctl.Not(p))
			anyBad = anyBad.Or(bad[i])
		}
	}
	// In an interleaved model the layers may be far larger than all the reachable states.
	m := f.sp.Manager()
	limit := m.Work() + 50_000 + c.checkWork*int64(len(f.members))/2
	layers, seen, learnt := []symbolic.States{f.Initial()}, f.Initial(), 0
	for frontier := seen; !anyBad.IsEmpty() && !frontier.IsEmpty(); {
		if hit := frontier.And(anyBad); !hit.IsEmpty() {
			failed := f.having(hit)
			for _, member := range failed {
				verdicts[member].Failed = 1
			}
			if learn && learnt < mostLearnt && len(c.evidence) < maxEvidence {
				spec := specs[slices.IndexFunc(specs, func(i int) bool { return !bad[i].IsZero() && bad[i].Meets(hit) })]
				t := f.pathTo(hit.And(bad[spec]), layers)
				c.evidence, learnt = append(c.evidence, c.newEvidence(spec, t, f.members[f.having(t.States[0])[0]])), learnt+1
			}
			gone := f.Space().States(f.codes(failed))
			frontier, seen = frontier.Minus(gone), seen.Minus(gone)
		}
		if len(layers) > c.depth || m.Work() > limit {
			return
		}
		frontier = f.Post(frontier).Minus(seen)
		layers, seen = append(layers, frontier), seen.Or(frontier)
	}
}

// pathTo returns a path through the layers of a search to a state of the last.
func (f *family) pathTo(end symbolic.States, layers []symbolic.States) *symbolic.Trace {
	last := len(layers) - 1
	t := &symbolic.Trace{States: make([]symbolic.States, last+1), Steps: make([]symbolic.Relation, last), Loop: -1}
	t.States[last] = end.Pick()
	for i := last - 1; i >= 0; i-- {
		t.States[i] = f.PreIn(layers[i], t.States[i+1]).Pick()
		t.Steps[i] = f.Written(t.States[i]).Into(t.States[i+1]).And(f.Space().Inputs())
	}
	return t
}

// Invariant returns a propositional formula that a spec asks of every state, or TRUE.
func Invariant(k *symbolic.Kripke, spec symbolic.Spec) ctl.Formula {
	var of func(f ctl.Formula, always bool) ctl.Formula
	of = func(f ctl.Formula, always bool) ctl.Formula {
		switch {
		case always && f.Propositional() && !slices.ContainsFunc(f.Atoms(), func(atom string) bool { return k.Label(atom).IsZero() }):
			return f
		case f.Op() == ctl.AG, f.Op() == ctl.G:
			return of(f.Left(), true)
		case f.Op() != ctl.OpAnd:
			return ctl.True()
		}
		p, q := of(f.Left(), always), of(f.Right(), always)
		if p == ctl.True() {
			return q
		}
		return ctl.And(p, q)
	}
	if spec.Formula.IsZero() {
		return ctl.True()
	}
	return of(spec.Formula, spec.Kind == symbolic.Invar)
}
