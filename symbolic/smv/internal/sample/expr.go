// Package sample makes small random programs over the whole NuSMV language, for
// tests. Each expression carries a function that evaluates it on one valuation,
// so a program comes with a plain interpreter that shares no code with the
// parser, the flattener or the BDDs.
package sample

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

type kind int

const (
	boolean kind = iota
	integer
	symbolic
	mixed
	word
)

type typ struct {
	kind   kind
	width  int
	signed bool
	set    bool // it may be a set
	shape
}

// A shape is that of an array of the rest of a type, which has the same indices
// in each dimension. It is zero for what is no array.
type shape struct{ dimensions, low, length int }

func words(width int, signed bool) typ { return typ{kind: word, width: width, signed: signed} }

// element returns the type of an array's elements.
func (t typ) element() typ {
	if t.dimensions--; t.dimensions == 0 {
		t.shape = shape{}
	}
	return t
}

// single returns the type of one value in a set or an array.
func (t typ) single() typ { return typ{kind: t.kind, width: t.width, signed: t.signed} }

// orSet returns t, or if they can be in one, the sets of its values.
func (t typ) orSet() typ {
	t.set = t.kind != word
	return t
}

// A value is a symbol, or else a number: 0 or 1 for a boolean, and for a word
// the number that it stands for.
type value struct {
	symbol string
	n      int64
}

func truth(b bool) value {
	if b {
		return value{n: 1}
	}
	return value{}
}

// wrap brings n into the range of t.
func (t typ) wrap(n int64) value {
	switch shift := 64 - t.width; {
	case t.kind == boolean:
		return value{n: n & 1}
	case t.kind != word:
		return value{n: int64(int32(n))}
	case t.signed:
		return value{n: n << shift >> shift}
	default:
		return value{n: t.bits(n)}
	}
}

func (t typ) bits(n int64) int64 { return n & (1<<t.width - 1) }

func (t typ) spell(v value) string {
	switch {
	case v.symbol != "":
		return v.symbol
	case t.kind == boolean:
		return []string{"FALSE", "TRUE"}[v.n]
	case t.kind != word && v.n == math.MinInt32: // which no numeral is
		return "(-2147483647 - 1)"
	case t.kind != word:
		return strconv.FormatInt(v.n, 10)
	case t.signed:
		return fmt.Sprintf("0sb%d_%b", t.width, t.bits(v.n))
	default:
		return fmt.Sprintf("0ud%d_%d", t.width, v.n)
	}
}

// A step gives each variable a value now and next. An input has only the first.
// Inside next(), before is the state that was now.
type step struct{ now, next, before []value }

// An expr is an expression's text with its meaning: one value, or several for a
// set, or none where evaluating it is an error.
type expr struct {
	text          string
	level         int
	typ           typ
	eval          func(step) []value
	next, input   bool // it uses next(), or an input
	varies, ahead bool // it reads a VAR, and reads one in the next state
	loose         bool // those four may be true only of a part that is never evaluated
	outer         bool // its meaning differs between the instances of its module

	elements  []expr // of an array, which has no eval
	conjuncts []expr // of a chain of &
}

// The levels of precedence in NuSMV's manual, loosest first.
const (
	implies = iota
	iff
	ifElse
	or
	and
	temporal
	comparison
	inclusion
	union
	listing // {a, b} and a..b
	shift
	addition
	product
	concat
	unary
	primary
)

// at spells e where nothing looser than level may stand.
func (e expr) at(level int) string {
	if e.level < level {
		return "(" + e.text + ")"
	}
	return e.text
}

func constant(t typ, v value) expr {
	e := expr{text: t.spell(v), level: primary, typ: t, eval: func(step) []value { return []value{v} }}
	if e.text[0] == '-' {
		e.level = unary
	}
	return e
}

func number(n int) expr { return constant(typ{kind: integer}, value{n: int64(n)}) }

// compose makes an expression of operands, and leaves its meaning to eval.
func compose(text string, level int, t typ, eval func(step) []value, operands ...expr) expr {
	e := expr{text: text, level: level, typ: t, eval: eval}
	for _, operand := range operands {
		e.next, e.input = e.next || operand.next, e.input || operand.input
		e.varies, e.ahead = e.varies || operand.varies, e.ahead || operand.ahead
		e.loose, e.outer = e.loose || operand.loose, e.outer || operand.outer
	}
	return e
}

// strict makes an expression that fails if an operand does, or if f says so.
func strict(text string, level int, t typ, f func(n []int64) (int64, bool), operands ...expr) expr {
	return compose(text, level, t, func(s step) []value {
		numbers := make([]int64, len(operands))
		for i, operand := range operands {
			v := operand.eval(s)
			if v == nil {
				return nil
			}
			numbers[i] = v[0].n
		}
		if n, ok := f(numbers); ok {
			return []value{t.wrap(n)}
		}
		return nil
	}, operands...)
}

func spellInfix(a expr, op string, level int, b expr) string {
	if level == implies {
		return a.at(level+1) + " " + op + " " + b.at(level)
	}
	return a.at(level) + " " + op + " " + b.at(level+1)
}

func infix(a expr, op string, level int, b expr, t typ, f func(a, b int64) (int64, bool)) expr {
	return strict(spellInfix(a, op, level, b), level, t, func(n []int64) (int64, bool) { return f(n[0], n[1]) }, a, b)
}

func prefix(op string, a expr, f func(int64) int64) expr {
	return strict(op+a.at(primary), unary, a.typ, func(n []int64) (int64, bool) { return f(n[0]), true }, a)
}

func texts(list []expr) string {
	var parts []string
	for _, e := range list {
		parts = append(parts, e.text)
	}
	return strings.Join(parts, ", ")
}

func call(name string, t typ, f func(n []int64) int64, args ...expr) expr {
	return strict(name+"("+texts(args)+")", primary, t, func(n []int64) (int64, bool) { return f(n), true }, args...)
}

type connective struct {
	text  string
	level int
	apply func(a, b int64) int64
}

var connectives = []connective{
	{"&", and, func(a, b int64) int64 { return a & b }},
	{"|", or, func(a, b int64) int64 { return a | b }},
	{"->", implies, func(a, b int64) int64 { return ^a | b }},
	{"xor", or, func(a, b int64) int64 { return a ^ b }},
	{"xnor", or, func(a, b int64) int64 { return ^(a ^ b) }},
	{"<->", iff, func(a, b int64) int64 { return ^(a ^ b) }},
}

// connect applies c bit by bit. A boolean operand that fails does no harm if
// the result is the same for both its values.
func connect(a expr, c connective, b expr) expr {
	e := infix(a, c.text, c.level, b, a.typ, func(a, b int64) (int64, bool) { return c.apply(a, b), true })
	if a.typ.kind != boolean {
		return e
	}
	if c.level == and {
		e.conjuncts = slices.Concat(a.operands(), b.operands())
	}
	e.eval = func(s step) []value {
		var results []value
		right := orEither(b.eval(s))
		for _, x := range orEither(a.eval(s)) {
			for _, y := range right {
				results = append(results, a.typ.wrap(c.apply(x.n, y.n)))
			}
		}
		if results = slices.Compact(results); len(results) > 1 {
			return nil
		}
		return results
	}
	return e
}

// operands lists the operands of a chain of &, or else e.
func (e expr) operands() []expr {
	if e.conjuncts == nil {
		return []expr{e}
	}
	return e.conjuncts
}

func orEither(v []value) []value {
	if v == nil {
		return []value{truth(false), truth(true)}
	}
	return v
}

// subset makes a = b, a != b or a in b.
func subset(a expr, op string, b expr) expr {
	if a.elements != nil {
		return compareArrays(a, op, b)
	}
	level := comparison
	if op == "in" {
		level = inclusion
	}
	return compose(spellInfix(a, op, level, b), level, typ{}, func(s step) []value {
		x, y := a.eval(s), b.eval(s)
		if x == nil || y == nil {
			return nil
		}
		return []value{truth(within(x, y) == (op != "!="))}
	}, a, b)
}

func within(x, y []value) bool {
	return !slices.ContainsFunc(x, func(v value) bool { return !slices.Contains(y, v) })
}

func set(text string, level int, elements ...expr) expr {
	return compose(text, level, elements[0].typ.orSet(), func(s step) []value {
		var all []value
		for _, e := range elements {
			v := e.eval(s)
			if v == nil {
				return nil
			}
			all = append(all, v...)
		}
		return all
	}, elements...)
}

func listOf(elements ...expr) expr { return set("{"+texts(elements)+"}", listing, elements...) }

func unite(a, b expr) expr { return set(spellInfix(a, "union", union, b), union, a, b) }

func interval(low, high int) expr {
	var elements []expr
	for n := low; n <= high; n++ {
		elements = append(elements, number(n))
	}
	return set(fmt.Sprintf("%d..%d", low, high), listing, elements...)
}

// cases takes conditions and values in turn.
func cases(t typ, arms ...expr) expr {
	text := "case"
	for i := 0; i < len(arms); i += 2 {
		text += " " + arms[i].text + " : " + arms[i+1].text + ";"
	}
	e := compose(text+" esac", primary, t, func(s step) []value {
		for i := 0; i < len(arms); i += 2 {
			switch c := arms[i].eval(s); {
			case c == nil:
				return nil
			case c[0].n == 1:
				return arms[i+1].eval(s)
			}
		}
		return nil
	}, arms...)
	return e.eachElement(arms, func(arms []expr) expr { return cases(t.element(), arms...) })
}

func conditional(c, a, b expr) expr {
	e := cases(a.typ, c, a, constant(typ{}, truth(true)), b)
	e.text, e.level = c.at(or)+" ? "+a.text+" : "+b.at(ifElse), ifElse
	return e
}

func next(a expr) expr {
	e := compose("next("+a.text+")", primary, a.typ, func(s step) []value { return a.eval(step{now: s.next, before: s.now}) })
	e.next, e.ahead, e.loose, e.outer = true, a.varies, a.loose, a.outer
	return e.eachElement([]expr{a}, func(operands []expr) expr { return next(operands[0]) })
}

// named gives the meaning of e another spelling.
func named(name string, e expr) expr {
	e.text, e.level, e.conjuncts = name, primary, nil
	return e
}

// enclose puts brackets, or the braces of a set of one, around e.
func enclose(opening string, e expr, closing string, level int) expr {
	e.text, e.level = opening+e.text+closing, level
	return e
}
