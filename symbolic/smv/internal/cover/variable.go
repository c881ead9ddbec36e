package cover

import (
	"math/big"
	"strings"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic/internal/binary"
)

// A Type says how the values of a variable can be spoken of.
type Type uint8

// The types. Those from Range on have codes that ascend with their values.
const (
	Boolean Type = iota
	Enumeration
	SignedWord
	Range
	UnsignedWord
)

// A Variable is one of the model's variables, at one end of a step.
type Variable struct {
	Name  string
	Type  Type
	Tense Tense
	Input bool
	Bits  []bdd.Var // the most significant first
	// Size is the number of values, and Format spells the one with a given code.
	Size   *big.Int
	Format func(code *big.Int) string
	// Bias is added to the cost of its literals.
	Bias int

	m    *bdd.Manager
	rank int // its position in the vocabulary
}

// longestList is the most values that a literal lists.
const longestList = 32

func (v *Variable) ordered() bool { return v.Type >= Range }
func (v *Variable) isWord() bool  { return v.Type == SignedWord || v.Type == UnsignedWord }

func plus(code *big.Int, n int64) *big.Int { return new(big.Int).Add(code, big.NewInt(n)) }

func (v *Variable) last() *big.Int { return plus(v.Size, -1) }

// valid returns the codes that stand for values.
func (v *Variable) valid() bdd.Node { return v.upTo(v.last()) }

// code decodes the value of v at a point.
func (v *Variable) code(p point) *big.Int {
	return binary.Decode(mapped(v.Bits, func(bit bdd.Var) bool { return p[bit] }))
}

// is returns the set of one code.
func (v *Variable) is(code *big.Int) bdd.Node { return binary.Equal(v.m, v.Bits, code) }

// upTo returns the set of the codes from 0 to the given one, which may be -1.
func (v *Variable) upTo(code *big.Int) bdd.Node { return binary.Below(v.m, v.Bits, plus(code, 1)) }

func (v *Variable) least(set bdd.Node) *big.Int { return binary.Decode(set.Pick(v.Bits)) }

func (v *Variable) greatest(set bdd.Node) *big.Int {
	values := make([]bool, len(v.Bits))
	for i, bit := range v.Bits {
		values[i] = set.Intersects(v.m.Var(bit))
		set = set.And(v.m.Literal(bit, values[i]))
	}
	return binary.Decode(values)
}

// codes lists a set of codes, or returns nil if it has too many.
func (v *Variable) codes(set bdd.Node) []*big.Int {
	var list []*big.Int
	for !set.IsFalse() {
		if len(list) == longestList {
			return nil
		}
		list = append(list, v.least(set))
		set = set.Diff(v.is(list[len(list)-1]))
	}
	return list
}

func (v *Variable) literal(text, negation string, node bdd.Node) *Expr {
	e := Literal(text, negation, node, v.Tense)
	e.variable, e.cost = v, e.cost+v.Bias
	return e
}

func (v *Variable) compare(is, isNot string, code *big.Int, node bdd.Node) *Expr {
	value := v.Format(code)
	return v.literal(v.Name+" "+is+" "+value, v.Name+" "+isNot+" "+value, node)
}

func (v *Variable) equals(code *big.Int) *Expr {
	if v.Type == Boolean {
		holds := v.literal(v.Name, "!"+v.Name, v.m.Var(v.Bits[0]))
		if code.Sign() == 0 {
			return holds.Not()
		}
		return holds
	}
	e := v.compare("=", "!=", code, v.is(code))
	if v.Size.Cmp(big.NewInt(2)) != 0 {
		return e.Surcharged(1)
	}
	e.negation = v.Name + " = " + v.Format(big.NewInt(1-code.Int64()))
	return e
}

func (v *Variable) atMost(code *big.Int) *Expr {
	if code.Sign() == 0 {
		return v.equals(code)
	}
	if v.last().Cmp(plus(code, 1)) == 0 {
		return v.equals(v.last()).Not()
	}
	return v.compare("<=", ">", code, v.upTo(code))
}

func (v *Variable) atLeast(code *big.Int) *Expr {
	if code.Cmp(big.NewInt(1)) == 0 || code.Cmp(v.last()) == 0 {
		return v.atMost(plus(code, -1)).Not()
	}
	return v.compare(">=", "<", code, v.upTo(plus(code, -1)).Not())
}

func (v *Variable) list(codes []*big.Int) string {
	return v.Name + " in {" + strings.Join(mapped(codes, v.Format), ", ") + "}"
}

// oneOf lists the values of a set that is not empty, or returns nil if it cannot.
func (v *Variable) oneOf(set bdd.Node) *Expr {
	codes := v.codes(set)
	switch {
	case codes == nil:
		return nil
	case len(codes) == 1 || v.isWord():
		return Or(mapped(codes, v.equals)...)
	}
	negation := "!(" + v.list(codes) + ")"
	if rest := v.codes(v.valid().Diff(set)); len(rest) == 1 {
		negation = v.equals(rest[0]).text
	} else if len(rest) > 0 && len(rest) <= len(codes)+1 {
		negation = v.list(rest)
	}
	return v.literal(v.list(codes), negation, set)
}

// between returns the cheapest condition on v that admits the values of must,
// which is not empty, and none outside may. It is nil if none is short.
func (v *Variable) between(must, may bdd.Node) *Expr {
	valid := v.valid()
	must = must.And(valid)
	banned := valid.Diff(may)
	if banned.IsFalse() {
		return True
	}
	options := []*Expr{v.oneOf(must)}
	if v.ordered() {
		options = append(options, v.interval(v.least(must), v.greatest(must), banned))
	}
	if others := v.oneOf(banned); others != nil {
		options = append(options, others.Not())
	}
	return cheapest(options...)
}

// interval admits the codes from low to high and none that is banned, or is nil.
func (v *Variable) interval(low, high *big.Int, banned bdd.Node) *Expr {
	below, above := v.upTo(plus(low, -1)), v.upTo(high).Not()
	switch {
	case !banned.SubsetOf(below.Or(above)):
		return nil
	case !banned.Intersects(below):
		return v.atMost(high)
	case !banned.Intersects(above):
		return v.atLeast(low)
	case v.isWord():
		return And(v.atLeast(low), v.atMost(high))
	}
	text := v.Name + " in " + v.Format(low) + ".." + v.Format(high)
	return v.literal(text, "!("+text+")", below.Or(above).Not())
}

// run returns the consecutive codes of may around one of them.
func (v *Variable) run(may bdd.Node, code *big.Int) bdd.Node {
	set, below := v.m.True(), v.upTo(code)
	if gap := below.Diff(may); !gap.IsFalse() {
		set = set.Diff(v.upTo(v.greatest(gap)))
	}
	if gap := below.Or(may).Not(); !gap.IsFalse() {
		set = set.And(v.upTo(plus(v.least(gap), -1)))
	}
	return set
}

// cheapest returns the first of the cheapest options that are not nil, or nil.
func cheapest(options ...*Expr) (best *Expr) {
	for _, e := range options {
		if e != nil && (best == nil || e.cost < best.cost) {
			best = e
		}
	}
	return best
}
