package sample

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

// A scope makes random expressions over the names that it holds.
type scope struct {
	*rand.Rand
	names       []expr
	arrays      []array
	settled     []expr // next() of the variables that are assigned already
	next, input bool   // next() and inputs may be used
}

// An array has elements or, if it has two dimensions, rows.
type array struct {
	name     string
	low      int
	elements []expr
	rows     []array
}

var symbols = []string{"red", "go-1", "_x$#"}

func pick[T any](r *rand.Rand, items ...T) T { return items[r.IntN(len(items))] }

func (s scope) oneIn(n int) bool { return s.IntN(n) == 0 }

// risky decides to leave out a guard, so that some programs are in error.
func (s scope) risky() bool { return s.oneIn(25) }

func (s scope) with(next, input bool) scope {
	s.next, s.input = next, input
	return s
}

func (s scope) anyType() typ {
	if len(s.names) > 0 && !s.oneIn(3) {
		return pick(s.Rand, s.names...).typ
	}
	if k := kind(s.IntN(int(word) + 1)); k != word {
		return typ{kind: k}
	}
	return s.wordType(1 + s.IntN(4))
}

func (s scope) wordType(width int) typ { return typ{word, width, s.oneIn(2)} }

func (s scope) anyWord() typ {
	for range 4 {
		if t := s.anyType(); t.kind == word {
			return t
		}
	}
	return s.wordType(1 + s.IntN(4))
}

func (s scope) constant(t typ) expr {
	switch t.kind {
	case symbolic:
		return constant(t, value{symbol: pick(s.Rand, symbols...)})
	case mixed:
		return conditional(s.leaf(typ{}), s.constant(typ{kind: symbolic}), number(s.IntN(3))).as(t)
	case integer:
		return number(s.IntN(9) - 3)
	}
	v := t.wrap(s.Int64())
	if t.kind == word && s.oneIn(3) {
		name := map[bool]string{false: "uwconst", true: "swconst"}[t.signed]
		return named(fmt.Sprintf("%s(%d, %d)", name, v.n, t.width), constant(t, v))
	}
	return constant(t, v)
}

func (e expr) as(t typ) expr {
	e.typ = t
	return e
}

func (s scope) allows(e expr) bool { return (s.next || !e.next) && (s.input || !e.input) }

func (s scope) leaf(t typ) expr {
	names := slices.DeleteFunc(slices.Clone(s.names), func(e expr) bool { return e.typ != t || !s.allows(e) })
	for _, e := range s.settled {
		if e.typ == t {
			names = append(names, e)
		}
	}
	if len(names) == 0 || s.oneIn(5) {
		return s.constant(t)
	}
	return pick(s.Rand, names...)
}

// expr makes an expression that has one value.
func (s scope) expr(t typ, depth int) expr {
	if depth <= 0 {
		return s.leaf(t)
	}
	depth -= 1 + s.IntN(2)*s.IntN(2)
	switch n := s.IntN(12); {
	case n == 0:
		return s.choice(t, depth, func() expr { return s.expr(t, depth) })
	case n == 1 && s.next:
		return next(s.with(false, false).expr(t, depth))
	case n <= 3 && len(s.arrays) > 0:
		if e := s.element(pick(s.Rand, s.arrays...), depth); e.typ == t && s.allows(e) {
			return e
		}
	}
	switch t.kind {
	case boolean:
		return s.boolean(depth)
	case integer:
		return s.integer(depth)
	case word:
		return s.word(t, depth)
	default:
		return s.leaf(t)
	}
}

// choice makes a case or ?: among what branch makes.
func (s scope) choice(t typ, depth int, branch func() expr) expr {
	if s.oneIn(3) {
		return conditional(s.expr(typ{}, depth), branch(), branch()).as(t)
	}
	var arms []expr
	for range 1 + s.IntN(3) {
		arms = append(arms, s.expr(typ{}, depth), branch())
	}
	switch {
	case s.risky():
	case s.oneIn(4):
		arms = append(arms, not(arms[0]), branch())
	default:
		arms = append(arms, constant(typ{}, truth(true)), branch())
	}
	return cases(t, arms...)
}

func not(e expr) expr { return prefix("!", e, func(n int64) int64 { return ^n }) }

// element subscripts an array with an expression that is mostly kept in range.
func (s scope) element(a array, depth int) expr {
	size := max(len(a.elements), len(a.rows))
	index := s.clamp(s.expr(typ{kind: integer}, depth), a.low, a.low+size-1)
	if a.low == 0 && s.oneIn(4) {
		index = s.expr(typ{kind: word, width: 1}, depth)
	}
	name, elements := a.name+"["+index.text+"]", a.elements
	if a.rows != nil {
		column := s.clamp(s.expr(typ{kind: integer}, depth), 0, 1)
		name += "[" + column.text + "]"
		for _, row := range a.rows {
			elements = append(elements, selection("", column, 0, row.elements))
		}
	}
	return selection(name, index, a.low, elements)
}

func selection(text string, index expr, low int, elements []expr) expr {
	return compose(text, primary, elements[0].typ, func(s step) []value {
		if i := index.eval(s); i != nil {
			return elements[int(i[0].n)-low].eval(s)
		}
		return nil
	}, append([]expr{index}, elements...)...)
}

func (s scope) clamp(e expr, low, high int) expr {
	if s.oneIn(2) {
		return conditional(subset(e, "in", interval(low, high)), e, number(low+s.IntN(high-low+1)))
	}
	return extreme("max", number(low), extreme("min", e, number(high)))
}

func extreme(name string, a, b expr) expr {
	if name == "min" {
		return call(name, a.typ, slices.Min, a, b)
	}
	return call(name, a.typ, slices.Max, a, b)
}

func (s scope) set(t typ, depth int) expr {
	switch n := s.IntN(5); {
	case n == 0 && t.kind == integer:
		low := s.IntN(6) - 3
		return interval(low, low+s.IntN(4))
	case n == 1 && depth > 0:
		return s.choice(t, depth-1, func() expr { return s.set(t, depth-1) })
	case n == 2 && depth > 0:
		a, b := s.set(t, depth-1), s.set(t, depth-1)
		return set(spellInfix(a, "union", union, b), union, a, b)
	}
	elements := []expr{s.expr(t, depth), s.expr(t, 0), s.expr(t, 0)}[:1+s.IntN(3)]
	return set("{"+texts(elements)+"}", primary, elements...)
}

func (s scope) boolean(depth int) expr {
	t := s.anyType()
	switch n := s.IntN(10); {
	case n == 0:
		return not(s.expr(typ{}, depth))
	case n <= 2:
		return connect(s.expr(typ{}, depth), pick(s.Rand, connectives...), s.expr(typ{}, depth))
	case n == 3:
		operand := s.expr(pick(s.Rand, typ{kind: integer}, typ{kind: word, width: 1}), depth)
		return call("bool", typ{}, func(n []int64) int64 { return truth(n[0] != 0).n }, operand)
	case n == 4 && t.kind != word:
		return subset(s.set(t, depth), "in", s.set(t, depth))
	case n <= 7 && (t.kind == integer || t.kind == word):
		op := pick(s.Rand, "<", "<=", ">", ">=")
		return infix(s.expr(t, depth), op, comparison, s.expr(t, depth), typ{}, func(a, b int64) (int64, bool) {
			return truth(a < b && op[0] == '<' || a > b && op[0] == '>' || a == b && len(op) == 2).n, true
		})
	}
	other := t
	if t.kind == mixed {
		other.kind = pick(s.Rand, integer, symbolic, mixed)
	}
	return subset(s.expr(t, depth), pick(s.Rand, "=", "!="), s.expr(other, depth))
}

func first(n []int64) int64 { return n[0] }

func (s scope) integer(depth int) expr {
	t := typ{kind: integer}
	switch s.IntN(10) {
	case 0:
		return call("abs", t, func(n []int64) int64 { return max(n[0], -n[0]) }, s.expr(t, depth))
	case 1:
		return call("toint", t, first, s.expr(pick(s.Rand, t, typ{}, s.anyWord()), depth))
	case 2:
		operands := []expr{s.expr(typ{}, depth), s.expr(typ{}, 1), s.expr(typ{}, 0), s.expr(typ{}, 1)}
		return call("count", t, func(n []int64) (sum int64) {
			for _, bit := range n {
				sum += bit
			}
			return sum
		}, operands[:1+s.IntN(4)]...)
	case 3:
		if w := s.leaf(s.anyWord()); s.oneIn(3) {
			return named("sizeof("+w.text+")", number(w.typ.width))
		}
	}
	return s.arithmetic(t, depth)
}

func (s scope) arithmetic(t typ, depth int) expr {
	a, b := s.expr(t, depth), s.expr(t, depth)
	switch s.IntN(8) {
	case 0:
		return prefix("-", a, func(n int64) int64 { return -n })
	case 1:
		return extreme(pick(s.Rand, "min", "max"), a, b)
	case 2, 3:
		return infix(a, "+", addition, b, t, func(a, b int64) (int64, bool) { return a + b, true })
	case 4:
		return infix(a, "-", addition, b, t, func(a, b int64) (int64, bool) { return a - b, true })
	case 5:
		return infix(a, "*", product, b, t, func(a, b int64) (int64, bool) { return a * b, true })
	}
	op := pick(s.Rand, "/", "mod")
	e := infix(a, op, product, b, t, func(a, b int64) (int64, bool) {
		switch {
		case b == 0:
			return 0, false
		case op == "/":
			return a / b, true
		default:
			return a % b, true
		}
	})
	if s.risky() {
		return e
	}
	return conditional(subset(b, "=", constant(t, value{})), a, e)
}

func (s scope) word(t typ, depth int) expr {
	switch n := s.IntN(12); {
	case n == 0:
		return not(s.expr(t, depth))
	case n == 1:
		return connect(s.expr(t, depth), pick(s.Rand, connectives...), s.expr(t, depth))
	case n == 2:
		return s.shift(s.expr(t, depth), depth)
	case n == 3:
		name := map[bool]string{false: "unsigned", true: "signed"}[t.signed]
		return call(name, t, first, s.expr(typ{word, t.width, !t.signed}, depth))
	case n == 4:
		return s.resize(t, depth)
	case n <= 6 && !t.signed:
		return s.unsigned(t, depth)
	}
	return s.arithmetic(t, depth)
}

func (s scope) shift(w expr, depth int) expr {
	by := s.clamp(s.expr(typ{kind: integer}, depth), 0, w.typ.width)
	if s.oneIn(3) {
		by = s.expr(typ{kind: word, width: 1 + w.typ.width/3}, depth)
	}
	if s.oneIn(2) {
		return infix(w, "<<", shift, by, w.typ, func(a, b int64) (int64, bool) { return a << b, true })
	}
	return infix(w, ">>", shift, by, w.typ, func(a, b int64) (int64, bool) { return a >> b, true })
}

func (s scope) resize(t typ, depth int) expr {
	w := s.expr(typ{word, s.anyWord().width, t.signed}, depth)
	if w.typ.width <= t.width && s.oneIn(2) {
		return call("extend", t, first, w, number(t.width-w.typ.width))
	}
	return call("resize", t, func(n []int64) int64 {
		if sign := int64(1) << (t.width - 1); t.signed {
			return n[0]&(sign-1) | n[0]>>63&sign
		}
		return n[0]
	}, w, number(t.width))
}

// unsigned makes one of the operations whose result has no sign.
func (s scope) unsigned(t typ, depth int) expr {
	switch {
	case s.oneIn(2):
		low := s.IntN(2)
		w := s.expr(s.wordType(t.width+low+s.IntN(2)), depth)
		text := fmt.Sprintf("%s[%d:%d]", w.at(primary), low+t.width-1, low)
		return strict(text, primary, t, func(n []int64) (int64, bool) { return n[0] >> low, true }, w)
	case t.width == 1:
		return call("word1", t, first, s.expr(typ{}, depth))
	}
	low := s.expr(s.wordType(1+s.IntN(t.width-1)), depth)
	high := s.expr(s.wordType(t.width-low.typ.width), depth)
	return infix(high, "::", concat, low, t, func(a, b int64) (int64, bool) { return a<<low.typ.width | low.typ.bits(b), true })
}
