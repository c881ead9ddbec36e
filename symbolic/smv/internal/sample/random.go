package sample

import (
	"math/rand/v2"
	"slices"
)

// A scope makes random expressions over the names that it holds.
type scope struct {
	*rand.Rand
	program     *program
	names       []expr
	settled     []expr // next() of the variables that are assigned already
	next, input bool   // next() and inputs may be used
	fixed       bool   // the value must be known when the file is read
}

var symbols = []string{"red", "go-1", "_x$#"}

func pick[T any](r *rand.Rand, items ...T) T { return items[r.IntN(len(items))] }

func (s scope) oneIn(n int) bool { return s.IntN(n) == 0 }

// risky decides to leave out a guard, so that some programs are in error.
func (s scope) risky() bool { return !s.fixed && s.oneIn(50) }

// extends decides, one time in n, to write a form that NuSMV does not read.
func (s scope) extends(n int) bool { return s.program.extended && s.oneIn(n) }

func (s scope) with(next, input bool) scope {
	s.next, s.input = next, input
	return s
}

// anyType returns the type of one value.
func (s scope) anyType() typ {
	switch k := kind(s.IntN(int(word) + 1)); {
	case s.fixed:
		return typ{kind: pick(s.Rand, boolean, integer)}
	case len(s.names) > 0 && !s.oneIn(3):
		return pick(s.Rand, s.names...).typ.single()
	case k != word:
		return typ{kind: k}
	}
	return s.anyWord()
}

// anyValue returns the type of one value, of a set or of an array.
func (s scope) anyValue() typ {
	t := s.anyType()
	if s.oneIn(4) {
		t = t.orSet()
	}
	if s.oneIn(4) {
		t.shape = shape{dimensions: pick(s.Rand, 1, 1, 1, 2), length: 2 + s.IntN(2)}
	}
	return t
}

func (s scope) wordType(width int) typ { return words(width, s.oneIn(2)) }

func (s scope) anyWord() typ {
	for i := 0; i < 3 && len(s.names) > 0; i++ {
		if t := pick(s.Rand, s.names...).typ.single(); t.kind == word {
			return t
		}
	}
	if s.oneIn(12) {
		return s.wordType(pick(s.Rand, 8, 17, 31))
	}
	return s.wordType(1 + s.IntN(4))
}

func (e expr) as(t typ) expr {
	e.typ = t
	return e
}

func (s scope) allows(e expr) bool { return (s.next || !e.next) && (s.input || !e.input) }

// candidates lists the names that may be used and whose type passes a test.
func (s scope) candidates(test func(typ) bool) (names []expr) {
	for _, e := range s.names {
		if test(e.typ) && s.allows(e) {
			names = append(names, e)
		}
	}
	return names
}

func (s scope) name(names []expr) expr {
	e := pick(s.Rand, names...)
	if s.oneIn(3) && (!s.program.nested || s.program.extended) {
		e.text = "self." + e.text
	}
	return e
}

// leaf makes a name or a constant. For an array there must be a name, unless
// the program is extended.
func (s scope) leaf(t typ) expr {
	is := func(other typ) bool { return other == t || t.set && t.dimensions == 0 && other == t.single() }
	names, settled := s.candidates(is), slices.DeleteFunc(slices.Clone(s.settled), func(e expr) bool { return !is(e.typ) })
	switch {
	case t.dimensions > 0 && (len(names) == 0 || t.low == 0 && s.extends(3)):
		return s.array(t, 0)
	case len(settled) > 0 && s.oneIn(3):
		return pick(s.Rand, settled...)
	case t.dimensions == 0 && (len(names) == 0 || s.oneIn(4)):
		return s.constant(t.single())
	}
	return s.name(names)
}

// expr makes an expression. The first forms are those that every type has.
func (s scope) expr(t typ, depth int) expr {
	if depth <= 0 || s.oneIn(16) {
		return s.leaf(t)
	}
	depth -= 1 + s.IntN(2)*s.IntN(2)
	forms := 24
	if t.dimensions > 0 || t.set || t.kind == symbolic || t.kind == mixed {
		forms = 10
	}
	switch n := s.IntN(forms); {
	case n <= 1:
		return s.choice(t, depth, func() expr { return s.expr(t, depth) })
	case (n == 2 || n == 6 || n == 7) && s.next:
		if inner := s.with(false, false); inner.has(t) {
			inner.settled = nil
			return next(inner.expr(t, depth))
		}
	case n == 3:
		if e, ok := s.element(t, depth); ok {
			return e
		}
	case n == 4 && (t.dimensions == 0 && t.kind != word || s.program.extended):
		return enclose("{", s.expr(t, depth), "}", listing)
	case n == 5:
		return enclose("(", s.expr(t, depth+s.IntN(2)), ")", primary)
	}
	switch {
	case t.dimensions > 0 && t.low == 0 && s.extends(2):
		return s.array(t, depth)
	case t.dimensions > 0:
	case t.set:
		return s.set(t, depth)
	case t.kind == boolean:
		return s.boolean(depth)
	case t.kind == integer:
		return s.integer(depth)
	case t.kind == word:
		return s.word(t, depth)
	}
	return s.leaf(t)
}

// choice makes a case or ?: among what branch makes.
func (s scope) choice(t typ, depth int, branch func() expr) expr {
	if s.oneIn(2) {
		return conditional(s.expr(typ{}, depth), branch().as(t), branch())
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

// bounded makes an operation whose last operand, an integer or a word, must be
// from low to high. Mostly it sees to that, in the operand or around the operation.
func (s scope) bounded(operand expr, low, high int, operation func(expr) expr) expr {
	n := operand
	if operand.typ.kind == word {
		n = call("toint", typ{kind: integer}, first, operand)
	}
	// A constant that is out of range is an error under any guard.
	v := n.eval(s.program.someStep())
	if s.fixed || n.outer || v != nil && (v[0].n < int64(low) || v[0].n > int64(high)) || operand.typ.kind != word && s.oneIn(2) {
		return operation(s.clamp(n, low, high))
	}
	e := operation(operand)
	if operand.typ == words(1, false) && low <= 0 && high >= 1 || e.elements == nil && s.risky() {
		return e
	}
	return conditional(subset(n, "in", interval(low, high)), e, operation(number(low)))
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
	switch n := s.IntN(6); {
	case n <= 1 && t.kind == integer:
		low := s.IntN(6) - 3
		return s.interval(low, low+s.IntN(4))
	case n == 2, n == 4:
		return unite(s.expr(t, depth+1), s.expr(pick(s.Rand, t, t.single(), t.single()), depth+1))
	case n == 3:
		return listOf([]expr{s.expr(t, depth), s.expr(t.single(), depth), s.leaf(t)}[:2+s.IntN(2)]...)
	}
	return s.expr(t.single(), depth+1)
}

func (s scope) interval(low, high int) expr {
	e := interval(low, high)
	if s.extends(2) {
		e.text = s.number(low).at(shift) + " .. " + s.number(high).at(shift)
	}
	return e
}

func (s scope) boolean(depth int) expr {
	t := s.anyType()
	switch n := s.IntN(18); {
	case n == 0:
		return not(s.expr(typ{}, depth))
	case n <= 6:
		return connect(s.expr(typ{}, depth), connectives[n-1], s.expr(typ{}, depth))
	case n == 7:
		if t = words(1, false); s.fixed || s.oneIn(2) {
			t = typ{kind: integer}
		}
		if s.extends(3) {
			t = typ{}
		}
		return call("bool", typ{}, func(n []int64) int64 { return truth(n[0] != 0).n }, s.expr(t, depth))
	case n <= 9 && t.kind != word && !s.fixed:
		return subset(s.expr(t.orSet(), depth), "in", s.expr(s.comparable(t).orSet(), depth))
	case n <= 13:
		return s.ordering(t, depth)
	case n == 14 && s.program.extended && !s.fixed:
		t.shape = shape{dimensions: 1, length: 2}
		if arrays := s.candidates(func(t typ) bool { return t.dimensions > 0 && !t.set }); len(arrays) > 0 {
			t = pick(s.Rand, arrays...).typ
		}
	}
	return subset(s.expr(t, depth), pick(s.Rand, "=", "!="), s.expr(s.comparable(t), depth))
}

// comparable returns a type whose values may equal those of t.
func (s scope) comparable(t typ) typ {
	if t == (typ{kind: mixed}) {
		t.kind = pick(s.Rand, integer, symbolic, mixed)
	}
	return t
}

func (s scope) ordering(t typ, depth int) expr {
	if t.kind != integer && t.kind != word {
		if t = (typ{kind: integer}); !s.fixed && s.oneIn(2) {
			t = s.anyWord()
		}
	}
	op := pick(s.Rand, "<", "<=", ">", ">=")
	return infix(s.expr(t, depth), op, comparison, s.expr(t, depth), typ{}, func(a, b int64) (int64, bool) {
		return truth(a < b && op[0] == '<' || a > b && op[0] == '>' || a == b && len(op) == 2).n, true
	})
}

func first(n []int64) int64 { return n[0] }

func (s scope) integer(depth int) expr {
	t := typ{kind: integer}
	switch s.IntN(12) {
	case 0:
		return call("abs", t, func(n []int64) int64 { return max(n[0], -n[0]) }, s.expr(t, depth))
	case 1:
		if w := s.anyWord(); s.fixed && s.oneIn(2) {
			return call("toint", t, first, constant(w, w.wrap(s.Int64N(8))))
		} else if !s.fixed && s.oneIn(2) {
			return call("toint", t, first, s.expr(w, depth))
		}
		return call("toint", t, first, s.expr(pick(s.Rand, t, typ{}), depth))
	case 2:
		operands := []expr{s.expr(typ{}, depth), s.expr(typ{}, 1), s.expr(typ{}, 0), s.expr(typ{}, 1)}
		return call("count", t, func(n []int64) (sum int64) {
			for _, bit := range n {
				sum += bit
			}
			return sum
		}, operands[:1+s.IntN(4)]...)
	case 3:
		w := s.anyWord()
		operand := s.constant(w)
		if !s.fixed {
			operand = s.expr(w, depth)
		}
		e := named("sizeof("+operand.text+")", number(w.width))
		e.next, e.input, e.loose = operand.next, operand.input, true // for NuSMV it reads its operand
		return e
	}
	return s.arithmetic(t, depth)
}

func (s scope) arithmetic(t typ, depth int) expr {
	a, b := s.expr(t, depth), s.expr(t, depth)
	switch s.IntN(8) {
	case 0:
		return prefix("-", a, func(n int64) int64 { return -n })
	case 1, 2:
		return extreme(pick(s.Rand, "min", "max"), a, b)
	case 3:
		return infix(a, "+", addition, b, t, func(a, b int64) (int64, bool) { return a + b, true })
	case 4:
		return infix(a, "-", addition, b, t, func(a, b int64) (int64, bool) { return a - b, true })
	case 5:
		return infix(a, "*", product, b, t, func(a, b int64) (int64, bool) { return a * b, true })
	}
	op := pick(s.Rand, "/", "mod")
	// NuSMV rejects a constant divisor of zero, whatever guards it.
	v := b.eval(s.program.someStep())
	safe := !b.outer && v != nil && v[0].n == 0 && !s.extends(2) || s.oneIn(3)
	if safe {
		if b = constant(t, t.wrap(1+2*s.Int64N(3))); s.oneIn(3) {
			b = prefix("-", b, func(n int64) int64 { return -n })
		}
	}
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
	if safe || s.risky() {
		return e
	}
	return conditional(subset(b, "=", constant(t, value{})), a, e)
}
