package sample

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// constantDefines stands in every module, and constantNames is what it defines.
const constantDefines = "DEFINE two := 5 mod 3; small := [0, 1, 2, 3];"

var constantNames = []expr{
	named("two", number(2)),
	named("small", arrayOf(typ{kind: integer, shape: shape{dimensions: 1, length: 4}}, number(0), number(1), number(2), number(3))),
}

func (s scope) constant(t typ) expr {
	switch t.kind {
	case boolean:
		return constant(t, truth(s.oneIn(2)))
	case symbolic:
		return constant(t, value{symbol: pick(s.Rand, symbols...)})
	case mixed:
		return conditional(s.leaf(typ{}), s.constant(typ{kind: symbolic}), number(s.IntN(3))).as(t)
	case word:
		return s.wordConstant(t, t.wrap(s.Int64()))
	}
	switch n := s.IntN(9) - 3; {
	case !s.fixed && s.oneIn(40):
		return number(pick(s.Rand, 255, 65536, math.MaxInt32, -math.MaxInt32))
	case n >= 0 && s.oneIn(20):
		return enclose("+", number(n), "", unary)
	default:
		return number(n)
	}
}

// wordConstant spells a word in one of the ways that there are.
func (s scope) wordConstant(t typ, v value) expr {
	e, sign := constant(t, v), map[bool]string{false: pick(s.Rand, "u", ""), true: "s"}[t.signed]
	switch n := s.IntN(8); {
	case n <= 1 && t.width < 32:
		if t == words(1, true) && s.oneIn(2) {
			if v.n = -v.n; s.extends(2) {
				v.n += 2 // the lowest bit counts, though for NuSMV not in a subscript
			}
		}
		name := map[bool]string{false: "uwconst", true: "swconst"}[t.signed]
		width := s.number(t.width)
		if !s.fixed && s.oneIn(8) {
			width = constant(words(5, false), value{n: int64(t.width)})
		}
		return named(fmt.Sprintf("%s(%s, %s)", name, s.number(int(v.n)).at(shift), width.at(shift)), e)
	case n == 2:
		return named(fmt.Sprintf("0%sb_%0*b", sign, t.width, t.bits(v.n)), e)
	case n == 3 && v.n < 0:
		return prefix("-", named(fmt.Sprintf("0sd%d_%d", t.width, -v.n), constant(t, t.wrap(-v.n))), func(n int64) int64 { return -n })
	case n <= 5:
		letter := pick(s.Rand, "b", "B", "o", "O", "h", "H")
		digits := strconv.FormatInt(t.bits(v.n), map[string]int{"b": 2, "o": 8, "h": 16}[strings.ToLower(letter)])
		return named(fmt.Sprintf("0%s%s%d_%s%s%s", sign, letter, t.width, digits[:1], pick(s.Rand, "", "_"), digits[1:]), e)
	}
	return e
}

// unfolded matches what NuSMV does not evaluate where it needs a constant.
var unfolded = regexp.MustCompile(`count|toint|sizeof|bool|[{\[]`)

// number spells n, sometimes as an expression whose value is known when the file is read.
func (s scope) number(n int) expr {
	if s.fixed || !s.extends(2) && !s.oneIn(6) {
		return number(n)
	}
	inner := scope{Rand: s.Rand, program: s.program, names: constantNames, fixed: true}
	for range 12 {
		e := inner.expr(typ{kind: integer}, pick(s.Rand, 0, 1, 1, 1, 1, 1, 1, 2))
		if v := e.eval(step{}); v != nil && v[0].n == int64(n) && (s.program.extended || !unfolded.MatchString(e.text)) {
			return e
		}
	}
	return number(n)
}
