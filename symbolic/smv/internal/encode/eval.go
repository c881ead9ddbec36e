package encode

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/bitvec"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// An Encoder evaluates the terms of one model over the bits of a layout. It
// does no work for a DEFINE until something uses it.
type Encoder struct {
	c      bitvec.Circuit
	model  *flat.Model
	layout *Layout
	slots  []*Slot // of each of the model's variables
	owners map[bdd.Var]use

	values     map[use]value
	sums       map[partialSum]value
	constants  map[flat.Constant]*scalar
	equalities map[[2]*scalar]bdd.Node
	ranges     map[use]bdd.Node
	keepAll    bool // remember the value of every term, not just the shared ones
}

// A use is a term, read in the current state or the next.
type use struct {
	*flat.Term
	next bool
}

func (u use) arg(i int) use { return use{u.Args[i], u.next || u.Op == syntax.Next} }

// New returns the encoder of a model, whose variables the layout must have.
// An input that it lacks is added, as a private one.
func New(model *flat.Model, layout *Layout) (*Encoder, error) {
	e := &Encoder{c: bitvec.NewCircuit(layout.Manager), model: model, layout: layout, owners: map[bdd.Var]use{}}
	e.Forget()
	for _, v := range model.Variables {
		s, err := layout.bind(v)
		if err != nil {
			return nil, err
		}
		e.slots = append(e.slots, s)
		for _, bit := range s.Bits {
			e.owners[bit] = use{v.Term, false}
		}
		for _, bit := range s.Next {
			e.owners[bit] = use{v.Term, true}
		}
	}
	return e, nil
}

// Forget drops the BDDs that the encoder has kept, so that they do not weigh
// on the choice of a variable order.
func (e *Encoder) Forget() {
	e.values, e.sums, e.ranges = map[use]value{}, map[partialSum]value{}, map[use]bdd.Node{}
	e.constants, e.equalities = map[flat.Constant]*scalar{}, map[[2]*scalar]bdd.Node{}
	e.keepAll = false
}

// Condition returns where a Boolean term holds, or an error if it has no value
// on some valuation.
func (e *Encoder) Condition(t *flat.Term) (_ bdd.Node, err error) {
	defer syntax.Catch(&err)
	return e.checked(use{Term: t}).truth, nil
}

// Label returns where a Boolean term holds, and is false where it has no value.
func (e *Encoder) Label(t *flat.Term) bdd.Node {
	v := e.eval(use{Term: t})
	return v.truth.Diff(v.fails)
}

// Labels returns where each atom of a spec holds. An atom may lack a value where
// the rest of its condition makes that harmless, as in x != 0 -> y / x > 1.
func (e *Encoder) Labels(spec *flat.Spec) (labels []bdd.Node, err error) {
	defer syntax.Catch(&err)
	partial := false
	for _, atom := range spec.Atoms {
		v := e.eval(use{Term: atom.Term})
		labels, partial = append(labels, v.truth.Diff(v.fails)), partial || !v.fails.IsFalse()
	}
	if partial {
		for _, t := range spec.Conditions {
			e.checked(use{Term: t})
		}
	}
	return labels, nil
}

func (e *Encoder) eval(u use) value {
	keep := u.Shared || u.Op == flat.Var || u.Op == flat.Named || e.keepAll
	if keep {
		if v, ok := e.values[u]; ok {
			return v
		}
	}
	v := e.compute(u)
	if v.fails.IsZero() {
		v.fails = e.c.False()
	}
	if keep {
		e.values[u] = v
	}
	return v
}

func (e *Encoder) compute(u use) value {
	switch {
	case u.Known && u.Type.Kind == flat.Boolean && u.Value.Int == 0:
		return value{truth: e.c.False()}
	case u.Known && u.Type.Kind == flat.Boolean:
		return value{truth: e.c.True()}
	case u.Known:
		return e.only(e.constant(u.Value))
	case u.Op == flat.Named, u.Op == syntax.Next:
		return e.eval(u.arg(0))
	default:
		return e.operate(u)
	}
}

func (e *Encoder) operate(u use) value {
	switch u.Op {
	case flat.Var:
		return e.variable(u)
	case syntax.Case:
		return e.cases(u)
	case flat.Select:
		return e.selection(u)
	}
	args := e.operands(u)
	v := e.apply(u, args)
	if u.Type.Kind == flat.Boolean && (u.Op == syntax.And || u.Op == syntax.Or || u.Op == syntax.Implies) {
		v.fails = e.undecided(u.Op, args)
	} else if v.fails.IsZero() {
		v.fails = e.anyFails(args)
	} else {
		v.fails = e.possible(v.fails).Or(e.anyFails(args))
	}
	return v
}

func (e *Encoder) operands(u use) []value {
	args := make([]value, len(u.Args))
	for i := range args {
		if syntax.Equal <= u.Op && u.Op <= syntax.GreaterEqual && u.Args[1-i].Known {
			args[i] = e.upTo(u.arg(i), u.Args[1-i].Value.Int+1)
		} else {
			args[i] = e.eval(u.arg(i))
		}
	}
	return args
}

type partialSum struct {
	use
	limit int64
}

// upTo evaluates a term whose values from limit up need not be told apart.
func (e *Encoder) upTo(u use, limit int64) value {
	sum := u
	for (sum.Op == flat.Named || sum.Op == syntax.Next) && sum.Type.Kind == flat.Integer && !sum.Known {
		sum = sum.arg(0)
	}
	if sum.Known || sum.Type.Kind != flat.Integer || sum.Op != syntax.Count && sum.Op != syntax.Add {
		return e.eval(u)
	}
	v, ok := e.sums[partialSum{sum, limit}]
	if !ok {
		args := e.operands(sum)
		v = e.computed(e.c.SumUpTo(e.integers(args), limit))
		if v.fails = e.anyFails(args); sum != u {
			e.sums[partialSum{sum, limit}] = v
		}
	}
	return v
}

func (e *Encoder) variable(u use) value {
	s := e.slots[u.Variable.Index]
	switch bits := s.bits(u.next && u.Variable.Kind != syntax.Frozen); u.Type.Kind {
	case flat.Boolean:
		return value{truth: e.c.Var(bits[0])}
	case flat.Word:
		return value{word: e.c.Variables(bits)}
	default:
		return e.only(&scalar{kind: variable, slot: s, bits: bits})
	}
}

func (s *Slot) bits(next bool) []bdd.Var {
	if next && s.Kind != syntax.Input {
		return s.Next
	}
	return s.Bits
}

// cases evaluates only the branches that can be taken.
func (e *Encoder) cases(u use) value {
	var guards, fails []bdd.Node
	var values []value
	typ, rest := u.Type, e.c.True()
	for i := 0; i < len(u.Args) && !rest.IsFalse(); i += 2 {
		condition := e.eval(u.arg(i))
		fails = append(fails, rest.And(condition.fails))
		if inner, ok := innerCase(u.arg(i + 1)); ok && condition.truth.IsTrue() {
			// Going on with its branches keeps a chain of ?: linear.
			u, i = inner, -2
		} else if guard := rest.And(condition.truth); !guard.IsFalse() {
			guards, values = append(guards, guard), append(values, e.eval(u.arg(i+1)))
			rest = rest.Diff(condition.truth)
		}
	}
	return e.choose(typ, guards, values, append(fails, e.possible(rest)))
}

// innerCase returns the case expression that u is, if nothing else uses it.
func innerCase(u use) (use, bool) {
	for u.Op == flat.Named && !u.Shared {
		u = u.arg(0)
	}
	return u, u.Op == syntax.Case && !u.Shared
}

func (e *Encoder) selection(u use) value {
	var guards []bdd.Node
	var values []value
	index := e.eval(u.arg(0))
	for i := 1; i < len(u.Args); i++ {
		if guard := e.is(index, int64(u.Low+i-1)); !guard.IsFalse() {
			guards, values = append(guards, guard), append(values, e.eval(u.arg(i)))
		}
	}
	return e.choose(u.Type, guards, values, []bdd.Node{index.fails, e.possible(e.c.Or(guards...).Not())})
}

// choose returns the value whose guard holds. The guards are disjoint.
func (e *Encoder) choose(typ flat.Type, guards []bdd.Node, values []value, fails []bdd.Node) value {
	var v value
	vectors := make([]bitvec.Vector, len(values))
	for i, branch := range values {
		fails = append(fails, guards[i].And(branch.fails))
		if vectors[i] = branch.word; typ.Kind == flat.Boolean {
			vectors[i] = bitvec.Vector{branch.truth}
		}
	}
	switch {
	case typ.Kind == flat.Word:
		v.word = e.c.Choose(guards, vectors, typ.Width)
	case typ.Kind == flat.Boolean && !typ.Set:
		v.truth = e.c.Choose(guards, vectors, 1)[0]
	default:
		v.options = e.merge(guards, values)
	}
	v.fails = e.c.Or(slices.DeleteFunc(fails, bdd.Node.IsFalse)...)
	return v
}
