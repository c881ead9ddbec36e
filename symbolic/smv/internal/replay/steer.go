package replay

import (
	"context"
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/circuit"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/hide"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/unroll"
)

// A steering is a path of the abstract model to take whatever the hidden variables are.
type steering struct {
	*Replayer
	codes                  []moment
	universe, within, goal bdd.Node
	initially              bool
}

// Steer is [must.Game.Steer]. It finds one real run along the path, and asks from which
// states the same inputs and choices do as well.
func (r *Replayer) Steer(path []bdd.Node, universe, within, goal bdd.Node, initially bool) bdd.Node {
	m := r.Space.Manager()
	ctx, s := m.Context(), steering{r, r.codesOf(path), universe, within, goal, initially}
	start := r.values(s.codes[0], nil)
	wishes := s.wishes(ctx, start)
	suffice := func(start []hide.Value) bool {
		u := s.begin(ctx, start, unroll.Options{Wishes: wishes})
		u.Forbid(func() { s.finish(ctx, u) })
		_, none := find(ctx, u, workPerRun/10)
		return none
	}
	if wishes == nil || !suffice(start) {
		return m.False()
	}
	return r.Model.Together(r.Space.Layout, minimal(start, suffice), false)
}

// wishes returns the choices of a run that follows the path, or nil.
func (s steering) wishes(ctx context.Context, start []hide.Value) map[unroll.Moment]*big.Int {
	u := s.begin(ctx, start, unroll.Options{Fixed: s.fixed(s.codes, control)})
	s.finish(ctx, u)
	p, _ := find(ctx, u, workPerRun/10)
	if p == nil {
		return nil
	}
	wishes := map[unroll.Moment]*big.Int{}
	for time := range s.codes {
		for _, v := range s.Model.Concrete.Variables {
			if v.Kind == syntax.Input && time < len(s.codes)-1 || v.Kind == syntax.State && time > 0 {
				wishes[unroll.Moment{Variable: v, Time: time}] = unroll.Read(p, u.Code(v.Term, v.Domain, time))
			}
		}
	}
	return wishes
}

// begin returns the runs that start with some values.
func (s steering) begin(ctx context.Context, start []hide.Value, options unroll.Options) *unroll.Unrolling {
	options.Anywhere = !s.initially
	u := newProver(s.Model).with(start, options)
	u.Run(ctx, 0)
	u.Require(s.in(u, s.universe, 0))
	return u
}

// finish requires of a run that it go on to the goal.
func (s steering) finish(ctx context.Context, u *unroll.Unrolling) {
	steps := len(s.codes) - 1
	if !u.Run(ctx, steps) {
		return
	}
	for time := range steps {
		u.Require(s.in(u, s.within, time))
	}
	u.Require(s.in(u, s.goal, steps))
}

// in returns where a state of a run shows as one of some abstract states.
func (s steering) in(u *unroll.Unrolling, states bdd.Node, time int) circuit.Bit {
	bits := map[bdd.Var]circuit.Bit{}
	support := states.Support()
	for _, bit := range support {
		bits[bit] = u.Input(0) // unless it has a meaning
	}
	for _, bit := range s.Space.Layout.Fresh.Bits {
		bits[bit] = u.False()
	}
	for _, x := range s.Model.Meanings() {
		own := s.Space.Layout.Slot(x.Variable).Bits
		if slices.ContainsFunc(own, func(bit bdd.Var) bool { return slices.Contains(support, bit) }) {
			for weight, bit := range u.Code(x.Term, x.Variable.Domain, time) {
				bits[own[len(own)-1-weight]] = bit
			}
		}
	}
	known := map[bdd.Node]circuit.Bit{}
	var convert func(bdd.Node) circuit.Bit
	convert = func(f bdd.Node) circuit.Bit {
		if f.IsTrue() || f.IsFalse() {
			return u.Bool(f.IsTrue())
		}
		if _, ok := known[f]; !ok {
			v, low, high := f.Top()
			known[f] = bits[v].Ite(convert(high), convert(low))
		}
		return known[f]
	}
	return convert(states)
}
