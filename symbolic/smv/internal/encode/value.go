package encode

import (
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic/internal/binary"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/bitvec"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
)

// A value is what a term evaluates to, on every valuation at once. Its type
// says which of the first three fields is set. It is arbitrary where it fails,
// and where a variable's bits are the code of no value.
type value struct {
	truth   bdd.Node      // of a Boolean
	word    bitvec.Vector // of a word
	options []option      // of anything else; they overlap only in a set
	fails   bdd.Node      // where evaluation is an error
}

// An option is one thing that a value can be, and when it is.
type option struct {
	when bdd.Node
	*scalar
}

// A scalar is a constant, a variable, a computed integer or, in a set, a range.
// Keeping the first two apart from arithmetic makes enumerations cheap.
type scalar struct {
	kind     scalarKind
	constant flat.Constant
	slot     *Slot
	bits     []bdd.Var   // of the slot, now or next
	number   *bitvec.Int // made on demand for the first two kinds; only the bounds of a range
}

type scalarKind uint8

const (
	constant scalarKind = iota
	variable
	computed
	interval
)

// listed returns the values of a variable of an enumeration, or else nil.
func (s *scalar) listed() []flat.Constant {
	if s.kind == variable {
		return s.slot.Domain.Values
	}
	return nil
}

func (e *Encoder) constant(c flat.Constant) *scalar {
	if e.constants[c] == nil {
		e.constants[c] = &scalar{kind: constant, constant: c}
	}
	return e.constants[c]
}

func (e *Encoder) only(s *scalar) value { return value{options: []option{{e.c.True(), s}}} }

func (e *Encoder) computed(n bitvec.Int) value { return e.only(&scalar{kind: computed, number: &n}) }

// optionsOf returns the options of v, which for a Boolean are 0 and 1.
func (e *Encoder) optionsOf(v value) []option {
	if v.truth.IsZero() {
		return v.options
	}
	return []option{{v.truth.Not(), e.constant(flat.Constant{})}, {v.truth, e.constant(flat.Constant{Int: 1})}}
}

// merge gathers the options of each values[i] where guards[i] holds.
func (e *Encoder) merge(guards []bdd.Node, values []value) []option {
	var options []option
	whens := map[*scalar][]bdd.Node{}
	for i, v := range values {
		for _, o := range e.optionsOf(v) {
			if when := guards[i].And(o.when); !when.IsFalse() {
				if whens[o.scalar] == nil {
					options = append(options, o)
				}
				whens[o.scalar] = append(whens[o.scalar], when)
			}
		}
	}
	for i, o := range options {
		options[i].when = e.c.Or(whens[o.scalar]...)
	}
	return options
}

// integer returns an integer or Boolean value as one vector.
func (e *Encoder) integer(v value) bitvec.Int {
	if !v.truth.IsZero() {
		return bitvec.FromWord(bitvec.Vector{v.truth}, false)
	}
	if len(v.options) == 1 {
		return e.number(v.options[0].scalar)
	}
	whens, numbers := make([]bdd.Node, len(v.options)), make([]bitvec.Int, len(v.options))
	for i, o := range v.options {
		whens[i], numbers[i] = o.when, e.number(o.scalar)
	}
	return e.c.ChooseInt(whens, numbers)
}

func (e *Encoder) number(s *scalar) bitvec.Int {
	if s.number != nil {
		return *s.number
	}
	var n bitvec.Int
	switch {
	case s.kind == constant:
		n = e.c.Int(s.constant.Int)
	case s.listed() == nil:
		n = e.c.FromCode(e.c.Variables(s.bits), s.slot.Domain.Low, s.slot.Domain.High)
	default:
		var spread value
		for _, c := range s.listed() {
			spread.options = append(spread.options, option{e.equal(s, e.constant(c)), e.constant(c)})
		}
		n = e.integer(spread)
	}
	s.number = &n
	return n
}

// equal returns where a equals b, or lies in b if that is a range.
func (e *Encoder) equal(a, b *scalar) bdd.Node {
	if a.kind > b.kind {
		a, b = b, a
	}
	switch {
	case a == b:
		return e.c.True()
	case b.kind == constant:
		return e.c.False()
	case b.kind != variable:
		return e.compare(a, b)
	}
	pair := [2]*scalar{a, b}
	if e.equalities[pair].IsZero() {
		e.equalities[pair] = e.compare(a, b)
	}
	return e.equalities[pair]
}

// compare is equal for two different scalars, in the order of their kinds.
func (e *Encoder) compare(a, b *scalar) bdd.Node {
	switch {
	case a.kind == constant && b.kind == variable:
		if code, ok := b.slot.Code(a.constant); ok {
			return e.hasCode(b.bits, code)
		}
		return e.c.False()
	case a.constant.Symbol != "":
		return e.c.False()
	case b.kind == variable && sameCodes(a.slot.Domain, b.slot.Domain):
		return e.c.Equal(e.c.Variables(a.bits), e.c.Variables(b.bits))
	case a.listed() != nil:
		return e.bothAmong(a.listed(), a, b)
	case b.listed() != nil:
		return e.bothAmong(b.listed(), a, b)
	case b.kind == interval:
		return e.c.Within(e.number(a), b.number.Low, b.number.High)
	default:
		return e.c.IntEqual(e.number(a), e.number(b))
	}
}

// hasCode returns where bits, the most significant first, spell a code.
func (e *Encoder) hasCode(bits []bdd.Var, code int64) bdd.Node {
	return binary.Equal(e.c.Manager, bits, big.NewInt(code))
}

func sameCodes(a, b flat.Domain) bool {
	return a.Low == b.Low && a.High == b.High && slices.Equal(a.Values, b.Values)
}

// bothAmong returns where a and b equal the same one of the values.
func (e *Encoder) bothAmong(values []flat.Constant, a, b *scalar) bdd.Node {
	cases := make([]bdd.Node, len(values))
	for i, c := range values {
		cases[i] = e.equal(e.constant(c), a).And(e.equal(e.constant(c), b))
	}
	return e.c.Or(cases...)
}

// member returns where s is one of the options.
func (e *Encoder) member(s *scalar, options []option) bdd.Node {
	var cases []bdd.Node
	for _, o := range options {
		if same := e.equal(s, o.scalar); !same.IsFalse() {
			cases = append(cases, o.when.And(same))
		}
	}
	return e.c.Or(cases...)
}

// in returns where the single value a is b, or is in b if that is a set.
func (e *Encoder) in(a, b value) bdd.Node {
	switch {
	case a.word != nil:
		return e.c.Equal(a.word, b.word)
	case !a.truth.IsZero() && !b.truth.IsZero():
		return a.truth.Iff(b.truth)
	}
	var cases []bdd.Node
	options := e.optionsOf(b)
	for _, o := range e.optionsOf(a) {
		cases = append(cases, o.when.And(e.member(o.scalar, options)))
	}
	return e.c.Or(cases...)
}

// escapes returns where some element of the set a is not in b.
func (e *Encoder) escapes(a, b []option) bdd.Node {
	var cases []bdd.Node
	for _, o := range a {
		if o.kind != interval {
			cases = append(cases, o.when.Diff(e.member(o.scalar, b)))
			continue
		}
		// If a range sticks out of b, it does so at its start or just past an element.
		cases = append(cases, o.when.Diff(e.member(e.constant(flat.Constant{Int: o.number.Low}), b)))
		for _, past := range e.successors(b) {
			cases = append(cases, o.when.And(past.when).And(e.equal(past.scalar, o.scalar)).Diff(e.member(past.scalar, b)))
		}
	}
	return e.c.Or(cases...)
}

// successors returns the integers that follow the highest value of each option.
// Each counts only where its option does: elsewhere a quotient need not keep its bounds.
func (e *Encoder) successors(options []option) []option {
	var list []option
	for _, o := range options {
		ends := o.listed()
		switch {
		case o.kind == constant:
			ends = []flat.Constant{o.constant}
		case o.kind == interval:
			ends = []flat.Constant{{Int: o.number.High}}
		case ends == nil:
			list = append(list, option{o.when, e.computed(e.c.Sum(e.number(o.scalar), e.c.Int(1))).options[0].scalar})
		}
		for _, c := range ends {
			list = append(list, option{o.when, e.constant(flat.Constant{Int: c.Int + 1})})
		}
	}
	return list
}

// domain returns the set of the values of a range or an enumeration.
func (e *Encoder) domain(d flat.Domain) []option {
	if d.Values == nil {
		return e.only(&scalar{kind: interval, number: &bitvec.Int{Low: d.Low, High: d.High}}).options
	}
	options := make([]option, len(d.Values))
	for i, c := range d.Values {
		options[i] = option{e.c.True(), e.constant(c)}
	}
	return options
}
