package unroll

import (
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/bitvec"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/circuit"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
)

type (
	bit    = circuit.Bit
	vector = bitvec.Bits[bit]
	number = bitvec.Number[bit]
)

// A value is what a term evaluates to. It is arbitrary where it fails.
type value struct {
	bits    vector   // of a word, or the one of a Boolean
	options []option // of anything else; they overlap only in a set
	fails   bit
}

// An option is one thing that a value can be, and when it is.
type option struct {
	when bit
	element
}

// An element is a symbol, a computed integer, or else the integers from low to high.
type element struct {
	symbol    string
	computed  *number
	low, high int64
}

func constant(c flat.Constant) element { return element{symbol: c.Symbol, low: c.Int, high: c.Int} }

func (u *Unrolling) boolean(b bit) value { return value{bits: vector{b}, fails: u.False()} }

func (u *Unrolling) only(e element) value {
	return value{options: []option{{u.True(), e}}, fails: u.False()}
}

// optionsOf returns the options of v, which for a Boolean are 0 and 1.
func (u *Unrolling) optionsOf(v value) []option {
	if v.bits == nil {
		return v.options
	}
	return []option{{v.bits[0].Not(), element{}}, {v.bits[0], element{low: 1, high: 1}}}
}

// choose returns the value whose guard holds or, as a set, all those whose guards do.
func (u *Unrolling) choose(typ flat.Type, guards []bit, values []value) value {
	v := value{fails: u.False()}
	vectors, place := make([]vector, len(values)), map[element]int{}
	for i, branch := range values {
		v.fails, vectors[i] = v.fails.Or(guards[i].And(branch.fails)), branch.bits
	}
	if typ.Kind == flat.Word || typ.Kind == flat.Boolean && !typ.Set {
		v.bits = u.c.Choose(guards, vectors, max(typ.Width, 1))
		return v
	}
	for i, branch := range values {
		for _, o := range u.optionsOf(branch) {
			o.when = o.when.And(guards[i])
			if at, listed := place[o.element]; listed {
				v.options[at].when = v.options[at].when.Or(o.when)
			} else if !o.when.IsFalse() {
				place[o.element], v.options = len(v.options), append(v.options, o)
			}
		}
	}
	return v
}

// least returns the lowest integer of e.
func (u *Unrolling) least(e element) number {
	if e.computed != nil {
		return *e.computed
	}
	return u.c.Int(e.low)
}

// integer returns a single value as a number. That of a word has no sign.
func (u *Unrolling) integer(v value) number {
	if v.bits != nil {
		return number{Bits: v.bits, High: 1<<min(len(v.bits), 62) - 1}
	}
	if len(v.options) == 1 {
		return u.least(v.options[0].element)
	}
	whens, numbers := make([]bit, len(v.options)), make([]number, len(v.options))
	for i, o := range v.options {
		whens[i], numbers[i] = o.when, u.least(o.element)
	}
	return u.c.ChooseInt(whens, numbers)
}

// member returns where a single element is among some options.
func (u *Unrolling) member(e element, options []option) bit {
	found := u.False()
	for _, o := range options {
		switch {
		case e.symbol != o.symbol:
		case e.computed == nil && o.computed == nil:
			found = found.Or(o.when.And(u.Bool(o.low <= e.low && e.low <= o.high)))
		case o.computed != nil || o.low == o.high:
			found = found.Or(o.when.And(u.c.IntEqual(u.least(e), u.least(o.element))))
		default:
			found = found.Or(o.when.And(u.c.Within(*e.computed, o.low, o.high)))
		}
	}
	return found
}

// strays returns elements of a, each with where it is in a and not in b. If there
// is any such element, one of these is.
func (u *Unrolling) strays(a, b []option) []option {
	var strays []option
	for _, o := range a {
		first := o.element
		first.high = first.low
		strays = append(strays, option{o.when.And(u.member(first, b).Not()), first})
		// If a range sticks out of b, it does so at its start or just past an element.
		for _, end := range b {
			if o.low == o.high || end.symbol != "" {
				continue
			}
			past := element{low: end.high + 1, high: end.high + 1}
			if end.computed != nil {
				past = element{computed: new(u.c.Sum(*end.computed, u.c.Int(1)))}
			}
			strays = append(strays, option{end.when.And(u.member(past, []option{o})).And(u.member(past, b).Not()), past})
		}
	}
	return slices.DeleteFunc(strays, func(o option) bool { return o.when.IsFalse() })
}

// within returns where a is b, or where all of a is in b if those are sets.
func (u *Unrolling) within(a, b value) bit {
	if a.bits != nil && b.bits != nil {
		return u.c.Equal(a.bits, b.bits)
	}
	inside := u.True()
	for _, o := range u.strays(u.optionsOf(a), u.optionsOf(b)) {
		inside = inside.And(o.when.Not())
	}
	return inside
}

// hasCode returns where some bits, read without a sign, are n.
func (u *Unrolling) hasCode(code vector, n int64) bit {
	if k := big.NewInt(n); n >= 0 && k.BitLen() <= len(code) {
		return u.c.Equal(code, u.c.Constant(k, len(code)))
	}
	return u.False()
}

// decode returns the value that has a code in a domain.
func (u *Unrolling) decode(d flat.Domain, code vector) value {
	v := value{fails: u.False()}
	switch {
	case d.Type.Kind == flat.Word || d.Type.Kind == flat.Boolean:
		v.bits = code
	case d.Values == nil:
		return u.only(element{computed: new(u.c.FromCode(code, d.Low, d.High))})
	}
	for i, c := range d.Values {
		if when := u.hasCode(code, int64(i)); !when.IsFalse() {
			v.options = append(v.options, option{when, constant(c)})
		}
	}
	return v
}

// encode returns the code of a single value, if a domain has it.
func (u *Unrolling) encode(d flat.Domain, v value) vector {
	switch {
	case v.bits != nil:
		return v.bits
	case d.Values == nil:
		n := u.integer(v)
		return u.c.Subtract(u.c.Extend(n.Bits, d.Bits(), n.Low < 0), u.c.Constant(big.NewInt(d.Low), d.Bits()))
	}
	whens, codes := make([]bit, len(d.Values)), make([]vector, len(d.Values))
	for i, c := range d.Values {
		whens[i], codes[i] = u.member(constant(c), v.options), u.c.Constant(big.NewInt(int64(i)), d.Bits())
	}
	return u.c.Choose(whens, codes, d.Bits())
}

// valid returns a code if it stands for a value, and else 0.
func (u *Unrolling) valid(d flat.Domain, code vector) vector {
	if d.Type.Kind == flat.Word || d.Size() == 1<<len(code) {
		return code
	}
	return u.unless(u.c.Less(code, u.c.Constant(big.NewInt(d.Size()), len(code)), false).Not(), code)
}

// pick returns the code of the wished value if a set has it, and else that of one
// that the set has. So any wish gives a member, and some wish gives each.
func (u *Unrolling) pick(d flat.Domain, set value, wish vector) vector {
	code, rest := wish, u.within(u.decode(d, wish), set).Not()
	for _, o := range set.options {
		o.high = o.low
		member := u.only(o.element)
		if d.Type.Kind == flat.Boolean {
			member = u.boolean(u.Bool(o.low == 1))
		}
		code, rest = bitvec.Bitwise(rest.And(o.when).Ite, u.encode(d, member), code), rest.And(o.when.Not())
	}
	return code
}

// everything returns the values of a range or an enumeration.
func (u *Unrolling) everything(d flat.Domain) []option {
	if d.Values == nil {
		return u.only(element{low: d.Low, high: d.High}).options
	}
	options := make([]option, len(d.Values))
	for i, c := range d.Values {
		options[i] = option{u.True(), constant(c)}
	}
	return options
}
