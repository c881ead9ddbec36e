// Package replay tries the runs of an abstract model on the concrete text. It
// finds real runs and, where there are none, what the abstraction lacks.
package replay

import (
	"cmp"
	"context"
	"iter"
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/internal/budget"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/internal/binary"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/circuit"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/encode"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/hide"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/unroll"
)

// The work that the solver may take for a run, and for a lemma.
const (
	workPerRun   = 10_000_000
	workPerLemma = 300_000
)

// A Space is the variables of a model, with their bits.
type Space struct {
	*symbolic.Space
	Layout *encode.Layout
}

// An Atom is a term of a spec, and where the abstract model has it true.
type Atom struct {
	Term  *flat.Term
	Where bdd.Node
}

// A Replayer replays the counterexamples of one spec in one abstraction.
type Replayer struct {
	Model *hide.Model
	Space Space
	Atoms []Atom
	// Linear says that a fair loop has to heed COMPASSION too.
	Linear bool

	// Spurious is the first guide that no real run was found to follow.
	Spurious *symbolic.Trace

	first *symbolic.Trace // of the guides
	last  *solution
}

// A solution is one run of an unrolling.
type solution struct {
	*unroll.Unrolling
	*circuit.Point
	guide *symbolic.Trace
}

// A likeness is how closely a run has to follow its guide.
type likeness uint8

const (
	outcome likeness = iota // in the atoms, where the guide makes its point
	control                 // in all the atoms, and in the narrow visible variables
	exactly                 // in the wide visible variables and the narrow unknowns too
)

// Runs is a [symbolic.Replay]. It gives up when ctx ends.
func (r *Replayer) Runs(ctx context.Context, guide *symbolic.Trace) iter.Seq[*symbolic.Trace] {
	return func(yield func(*symbolic.Trace) bool) {
		r.first = cmp.Or(r.first, guide)
		codes, followed := r.codesOf(cubesOf(guide)), true
		for _, like := range []likeness{control, exactly, outcome} {
			if like == exactly && !followed || like == outcome && len(r.Atoms) == 0 {
				continue
			}
			u := r.follow(ctx, guide, codes, like, nil)
			p, _ := find(ctx, u, workPerRun)
			if p == nil {
				followed = followed && like == outcome
				continue
			}
			if r.last = (&solution{u, p, guide}); !yield(r.last.trace(r.Space, r.Model.Meanings())) {
				return
			}
		}
		if !followed && r.Spurious == nil {
			r.Spurious = guide
		}
	}
}

// Concrete returns the last of Runs with all the variables of the concrete model.
func (r *Replayer) Concrete(sp Space) *symbolic.Trace {
	var all []hide.Unknown
	for _, v := range r.Model.Concrete.Variables {
		all = append(all, hide.Unknown{Variable: v, Term: v.Term})
	}
	return r.last.trace(sp, all)
}

// find returns a run of u. If it has none to return, it says whether that is proved.
func find(ctx context.Context, u *unroll.Unrolling, work int64) (p *circuit.Point, none bool) {
	if ctx.Err() != nil {
		return nil, false
	}
	ctx, cancel := budget.Limit(ctx, work+u.Cost())
	defer cancel()
	p, err := u.Find(ctx)
	return p, p == nil && err == nil
}

// A moment has the code of each variable of the abstract model in one state, and
// in the step that leaves it, by index.
type moment []*big.Int

func (r *Replayer) codesOf(cubes []bdd.Node) []moment {
	var bits []bdd.Var
	for _, v := range r.Model.Variables {
		bits = append(bits, r.Space.Layout.Slot(v).Bits...)
	}
	moments := make([]moment, len(cubes))
	for time := range moments {
		values := cubes[time].Pick(bits)
		for _, v := range r.Model.Variables {
			moments[time] = append(moments[time], binary.Decode(values[:v.Domain.Bits()]))
			values = values[v.Domain.Bits():]
		}
	}
	return moments
}

// cubesOf returns the steps of a trace, and then its last state.
func cubesOf(t *symbolic.Trace) (cubes []bdd.Node) {
	for _, step := range t.Steps {
		cubes = append(cubes, step.Node())
	}
	return append(cubes, t.States[len(t.Steps)].Node())
}

// follow returns the runs that are like a guide, where some variables are cut
// loose from their assignments. If any are, a loop need not repeat the variables
// that they alone read.
func (r *Replayer) follow(ctx context.Context, guide *symbolic.Trace, codes []moment, like likeness, c *cut) *unroll.Unrolling {
	options := unroll.Options{Fixed: r.fixed(codes, like)}
	if c != nil {
		options.Free = func(v *flat.Variable) bool { return c.loose[v] }
	}
	u := unroll.New(r.Model.Concrete, options)
	if !u.Run(ctx, len(guide.Steps)) {
		return u
	}
	r.eachFollowed(codes, like, func(x hide.Unknown, time int, code *big.Int) {
		u.Require(u.Is(u.Code(x.Term, x.Variable.Domain, time), code))
	})
	r.requireAtoms(u, guide, like)
	if guide.Loop >= 0 {
		r.requireLoop(u, guide, c)
	}
	return u
}

// fixed returns the values of the concrete variables that a run is to share with its guide.
func (r *Replayer) fixed(codes []moment, like likeness) map[unroll.Moment]*big.Int {
	fixed := map[unroll.Moment]*big.Int{}
	r.eachFollowed(codes, like, func(x hide.Unknown, time int, code *big.Int) {
		if x.IsVariable() {
			fixed[unroll.Moment{Variable: x.Variable, Time: time}] = code
		}
	})
	return fixed
}

func (r *Replayer) eachFollowed(codes []moment, like likeness, visit func(x hide.Unknown, time int, code *big.Int)) {
	for _, x := range r.Model.Meanings() {
		for time, moment := range codes {
			if r.follows(x, like) && (x.Variable.Kind != syntax.Input || time < len(codes)-1) {
				visit(x, time, moment[x.Variable.Index])
			}
		}
	}
}

func (r *Replayer) follows(x hide.Unknown, like likeness) bool {
	visible, narrow := x.IsVariable() && r.Model.Visible(x.Variable), !r.Model.IsWide(x.Variable.Domain) || x.Variable.Domain.Bits() == 1
	return like == control && visible && narrow || like == exactly && (visible || narrow)
}

func (r *Replayer) requireAtoms(u *unroll.Unrolling, guide *symbolic.Trace, like likeness) {
	steps := len(guide.Steps)
	for time, cube := range cubesOf(guide) {
		telling := time == steps || guide.Loop >= 0 && time >= guide.Loop ||
			slices.ContainsFunc(guide.Facts, func(f symbolic.Fact) bool { return f.At == time })
		for _, atom := range r.Atoms {
			ofStep := flat.Atom{Term: atom.Term}.OnStep()
			if ofStep && time < steps || !ofStep && (telling || like != outcome) {
				u.Require(u.Holds(atom.Term, time).Iff(u.Bool(atom.Where.Intersects(cube))))
			}
		}
	}
}

// requireLoop asks that the run come back to where the guide's loop starts, fairly.
func (r *Replayer) requireLoop(u *unroll.Unrolling, guide *symbolic.Trace, c *cut) {
	for _, v := range r.Model.Concrete.Variables {
		if v.Kind == syntax.State && (c == nil || c.kept[v] || r.Model.Visible(v)) {
			u.Require(u.Repeats(v, guide.Loop, len(guide.Steps)))
		}
	}
	met := func(t *flat.Term) circuit.Bit {
		some := u.False()
		for time := guide.Loop; time < len(guide.Steps); time++ {
			some = some.Or(u.Holds(t, time))
		}
		return some
	}
	for _, c := range r.Model.Concrete.Constraints {
		if c.Kind == syntax.Justice {
			u.Require(met(c.Term))
		} else if c.Kind == syntax.Compassion && r.Linear {
			u.Require(met(c.Term).Not().Or(met(c.Response)))
		}
	}
}

// trace returns the run in a space whose variables stand for some terms.
func (s *solution) trace(sp Space, meanings []hide.Unknown) *symbolic.Trace {
	cube := func(time int, inputs bool) bdd.Node {
		var bits []bdd.Var
		var values []bool
		if !inputs {
			bits, values = slices.Clone(sp.Layout.Fresh.Bits), make([]bool, len(sp.Layout.Fresh.Bits))
		}
		for _, x := range meanings {
			if (x.Variable.Kind == syntax.Input) != inputs {
				continue
			}
			bits = append(bits, sp.Layout.Slot(x.Variable).Bits...)
			for _, bit := range slices.Backward(s.Code(x.Term, x.Variable.Domain, time)) {
				values = append(values, s.Point.Holds(bit))
			}
		}
		return sp.Manager().Cube(bits, values)
	}
	t := &symbolic.Trace{Loop: s.guide.Loop}
	for time := range s.guide.States {
		t.States = append(t.States, sp.States(cube(time, false)))
		if time > 0 {
			t.Steps = append(t.Steps, t.States[time-1].Times(t.States[time]).And(sp.Relation(cube(time-1, true))))
		}
	}
	return t
}
