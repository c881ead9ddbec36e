// Package unroll turns a few steps of a flat model into a circuit. That decides
// what needs the real values of hidden variables, and no fixpoint: whether the
// text has an error, and whether an abstract run is a real one.
package unroll

import (
	"cmp"
	"context"
	"math/big"

	"github.com/amr-bdd/amr-bdd/internal/budget"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/bitvec"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/circuit"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// A Moment is a variable in one state of a run, or an input of the step that
// leaves that state. Time counts from 0.
type Moment struct {
	Variable *flat.Variable
	Time     int
}

// Options say which runs an Unrolling has. The zero value gives those that start
// in an initial state and follow every assignment.
type Options struct {
	// Anywhere lets a run start where init() would not.
	Anywhere bool
	// Free, if set, picks the variables whose assignments do not count.
	Free func(*flat.Variable) bool
	// Fixed has codes that variables must have. The circuit folds under them.
	Fixed map[Moment]*big.Int
	// Wishes has codes that variables take if they are free to.
	Wishes map[Moment]*big.Int
}

// An Unrolling is the runs of a model. A variable is a function of the inputs and
// of the choices that the model leaves open, so that any values of those make a
// run if nothing is required of it.
type Unrolling struct {
	*circuit.Graph
	c       bitvec.Arithmetic[bit]
	model   *flat.Model
	options Options
	rules   [][]*flat.Assignment // by variable

	codes    map[Moment]vector
	pending  map[Moment]bool
	values   map[use]value
	required bit

	evaluated, paid int // terms; terms and gates
}

// New returns the runs of a model.
func New(model *flat.Model, options Options) *Unrolling {
	g := circuit.New()
	return &Unrolling{
		Graph: g, c: bitvec.Arithmetic[bit]{Gates: g}, model: model, options: options, rules: model.Rules(),
		codes: map[Moment]vector{}, pending: map[Moment]bool{}, values: map[use]value{}, required: g.True(),
	}
}

// Require keeps only the runs in which b is true.
func (u *Unrolling) Require(b circuit.Bit) { u.required = u.required.And(b) }

// Forbid keeps only the runs that fail something of what require requires.
func (u *Unrolling) Forbid(require func()) {
	before := u.required
	u.required = u.True()
	require()
	u.required = before.And(u.required.Not())
}

// Holds returns where a Boolean term is true at some time.
func (u *Unrolling) Holds(t *flat.Term, time int) circuit.Bit {
	v := u.eval(use{t, time})
	return v.bits[0].And(v.fails.Not())
}

// Code returns the code in a domain of a term at some time. Where the term has
// no value in the domain it is some other code, the same in every circuit.
func (u *Unrolling) Code(t *flat.Term, d flat.Domain, time int) bitvec.Bits[circuit.Bit] {
	v := u.eval(use{t, time})
	return u.unless(v.fails, u.valid(d, u.encode(d, v)))
}

// Is returns where some bits spell a code.
func (u *Unrolling) Is(bits bitvec.Bits[circuit.Bit], code *big.Int) circuit.Bit {
	return u.c.Equal(bits, u.c.Constant(code, len(bits)))
}

// Repeats returns where a variable has the same value at two times.
func (u *Unrolling) Repeats(v *flat.Variable, first, second int) circuit.Bit {
	return u.c.Equal(u.code(v, first), u.code(v, second))
}

// code returns the bits of a variable.
func (u *Unrolling) code(v *flat.Variable, time int) vector {
	if v.Kind == syntax.Frozen {
		time = 0
	}
	at := Moment{v, time}
	if code, ok := u.codes[at]; ok {
		return code
	}
	if u.pending[at] { // its assignment reads it, and so is a constraint
		u.codes[at] = u.wish(at)
		return u.codes[at]
	}
	u.pending[at] = true
	code := u.assigned(at)
	delete(u.pending, at)
	if _, ok := u.codes[at]; !ok && u.options.Fixed[at] != nil {
		u.codes[at] = u.wish(at)
	}
	if settled, ok := u.codes[at]; ok {
		u.Require(u.c.Equal(code, settled))
		return settled
	}
	u.codes[at] = code
	return code
}

// wish returns the value that a variable takes if it is free to.
func (u *Unrolling) wish(at Moment) vector {
	d := at.Variable.Domain
	if code := cmp.Or(u.options.Fixed[at], u.options.Wishes[at]); code != nil {
		return u.c.Constant(code, d.Bits())
	}
	code := make(vector, d.Bits())
	for weight := range code {
		code[weight] = u.Input(weight)
	}
	return u.valid(d, code)
}

// assigned returns what the assignments make of a variable.
func (u *Unrolling) assigned(at Moment) vector {
	if u.options.Free != nil && u.options.Free(at.Variable) {
		return u.wish(at)
	}
	var code vector
	for _, a := range u.rules[at.Variable.Index] {
		switch {
		case a.Kind == syntax.AssignAlways, a.Kind == syntax.AssignInit && at.Time == 0 && !u.options.Anywhere:
			return u.outcome(at, use{a.Value, at.Time})
		case a.Kind == syntax.AssignNext && at.Time > 0:
			if code == nil {
				code = u.code(at.Variable, at.Time-1)
			}
			if runs := u.running(a, at.Time-1); !runs.IsFalse() {
				code = bitvec.Bitwise(runs.Ite, u.outcome(at, use{a.Value, at.Time - 1}), code)
			}
		}
	}
	if code == nil {
		return u.wish(at)
	}
	return code
}

// running returns where an assignment applies.
func (u *Unrolling) running(a *flat.Assignment, time int) bit {
	if runs := a.Instance.Process.Running; runs != nil && a.Kind == syntax.AssignNext {
		return u.Holds(runs, time)
	}
	return u.True()
}

// outcome returns the code that the value of an assignment gives its variable.
func (u *Unrolling) outcome(at Moment, t use) vector {
	d, v := at.Variable.Domain, u.eval(t)
	var code vector
	if t.Type.Set {
		code = u.pick(d, v, u.wish(at))
	} else {
		code = u.encode(d, v)
	}
	return u.unless(v.fails, code)
}

// unless returns a code, or 0 where it fails, so that all circuits agree on that too.
func (u *Unrolling) unless(fails bit, code vector) vector {
	return u.c.Choose([]bit{fails.Not()}, []vector{code}, len(code))
}

// Run keeps the runs whose first steps meet the model's INIT, INVAR and TRANS. It
// stops early, and reports false, if plainly none is left or if ctx ends.
func (u *Unrolling) Run(ctx context.Context, steps int) bool {
	for time := 0; time <= steps; time++ {
		for _, v := range u.model.Variables {
			if v.Kind != syntax.Input || time < steps {
				u.code(v, time)
			}
		}
		for _, c := range u.model.Constraints {
			if c.Kind == syntax.Invar || c.Kind == syntax.Init && time == 0 && !u.options.Anywhere || c.Kind == syntax.Trans && time < steps {
				u.Require(u.Holds(c.Term, time))
			}
		}
		if u.pay(ctx); ctx.Err() != nil || u.required.IsFalse() {
			return false
		}
	}
	return true
}

// Cost is about the work that it takes to hand all the gates to a solver.
func (u *Unrolling) Cost() int64 { return 2 * circuit.WorkPerGate * int64(u.Size()) }

// pay spends the work of the terms and gates that are new.
func (u *Unrolling) pay(ctx context.Context) {
	const workPerItem = 3
	items := u.evaluated + u.Size()
	budget.Spend(ctx, workPerItem*int64(items-u.paid))
	u.paid = items
}

// Find returns a run that meets all that was required, or nil if there is none. It
// fails if ctx ends.
func (u *Unrolling) Find(ctx context.Context) (*circuit.Point, error) {
	u.pay(ctx)
	return u.Satisfy(ctx, u.required)
}

// Read returns the number that some bits spell at a point.
func Read(p *circuit.Point, bits vector) *big.Int {
	n := new(big.Int)
	for weight, b := range bits {
		if p.Holds(b) {
			n.SetBit(n, weight, 1)
		}
	}
	return n
}
