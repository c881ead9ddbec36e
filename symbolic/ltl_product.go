package symbolic

import (
	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/ltl"
	"github.com/amr-bdd/amr-bdd/symbolic/internal/image"
)

// A product is a structure in step with a tableau. Its fair paths are those of
// the structure on which the tableau's formula holds.
type product struct {
	*tableau
	joint *Kripke
	// own is the tableau's bits, in a state and in the next.
	own bdd.VarSet
	// cycles has all the fair cycles of joint, and fair the states that lead to one.
	cycles region
	fair   States
	// starts has the states of the structure with a path that satisfies the formula.
	starts States
}

// refutations remembers the products of one structure. An edit copies them with
// the structure, and the owner tells that they are stale.
type refutations struct {
	owner *Kripke
	of    map[ctl.Formula]*product
}

// refutation returns the product that has the paths on which f fails.
func (k *Kripke) refutation(f ctl.Formula) *product {
	if k.refutations.owner != k {
		k.refutations = refutations{k, map[ctl.Formula]*product{}}
	}
	p := k.refutations.of[f]
	if p == nil {
		if p = k.product(ltl.Not(f), k.initial); p.starts.IsEmpty() {
			p = &product{starts: p.starts} // there is no path to show, so free the rest
		}
		k.refutations.of[f] = p
	}
	return p
}

// product searches for the fair paths from some states of S that satisfy f.
func (k *Kripke) product(f ctl.Formula, from States) *product {
	t := newTableau(k, f)
	sp, within := t.sp, k.States()
	var variables []image.Variable
	var own []bdd.Var
	for _, v := range sp.variables[len(k.sp.variables):] {
		variables, own = append(variables, image.Variable{Bits: v.Bits, Next: v.Next}), append(own, v.Bits[0], v.Next[0])
	}
	joint := &Kripke{
		sp: sp, initial: t.initial().And(from), justice: t.justice(),
		graph: &graph{steps: k.steps.Product(variables, t.parts()), partial: sp.NoSteps()},
	}
	for _, condition := range k.justice {
		joint.justice = append(joint.justice, Relation{sp, condition.f})
	}
	for _, c := range k.compassion {
		joint.compassion = append(joint.compassion, Compassion{Relation{sp, c.Trigger.f}, Relation{sp, c.Response.f}})
	}
	joint.states = joint.Forward(joint.initial, within)
	p := &product{tableau: t, joint: joint, own: sp.m.VarSet(own...), cycles: region{joint, joint.states}.fairCore()}
	if p.fair = p.cycles.states; len(k.compassion) > 0 {
		p.fair = joint.EU(joint.states, p.fair)
	}
	p.starts = p.project(joint.initial.And(p.fair))
	return p
}

// project returns the states of the structure that some states of the product have.
func (p *product) project(s States) States { return States{p.k.sp, s.f.Exists(p.own)} }

// A region is the part of a structure inside a set of states.
type region struct {
	k      *Kripke
	states States
}

// without returns r less the steps that meet a condition on a state and the inputs.
func (r region) without(condition Relation) region {
	if sources := condition.Sources(); sources.f == condition.f {
		return region{r.k, r.states.Minus(sources)}
	}
	return region{r.k.RemoveSteps(condition), r.states}
}

// fairCore narrows r, keeping all its fair cycles, until each state leads to one.
// A trigger of compassion goes wherever its response is out of reach (Kesten,
// Pnueli and Raviv).
func (r region) fairCore() region {
	for {
		r.states = r.k.EG(r.states)
		before := r
		for _, c := range r.k.compassion {
			k, z := r.k, r.states
			unserved := z.Minus(k.EU(z, k.PreVia(c.Response, z, z)))
			if !k.PreVia(c.Trigger, unserved, z).IsEmpty() {
				r = r.without(c.Trigger.From(unserved))
			}
		}
		if r == before {
			return r
		}
	}
}
