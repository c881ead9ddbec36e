package sample

import "fmt"

func (s scope) word(t typ, depth int) expr {
	switch n := s.IntN(29); {
	case n == 0:
		return not(s.expr(t, depth))
	case n <= 6:
		return connect(s.expr(t, depth), connectives[n-1], s.expr(t, depth))
	case n <= 9:
		return s.shift(s.expr(t, depth), depth)
	case n <= 11:
		name := map[bool]string{false: "unsigned", true: "signed"}[t.signed]
		return call(name, t, first, s.expr(words(t.width, !t.signed), depth))
	case n <= 14:
		return s.resize(t, depth)
	case n <= 20 && !t.signed:
		return s.unsigned(t, depth)
	}
	return s.arithmetic(t, depth)
}

func (s scope) shift(w expr, depth int) expr {
	distance := pick(s.Rand, typ{kind: integer}, words(pick(s.Rand, 1, 1, 2), false))
	op := pick(s.Rand, "<<", ">>")
	return s.bounded(s.expr(distance, depth), 0, w.typ.width, func(by expr) expr {
		return infix(w, op, shift, by, w.typ, func(a, b int64) (int64, bool) {
			switch {
			case b < 0 || b > int64(w.typ.width):
				return 0, false
			case op == "<<":
				return a << b, true
			default:
				return a >> b, true
			}
		})
	})
}

func (s scope) resize(t typ, depth int) expr {
	if s.oneIn(2) {
		width := 1 + s.IntN(t.width)
		return call("extend", t, first, s.expr(words(width, t.signed), depth), s.number(t.width-width))
	}
	return call("resize", t, func(n []int64) int64 {
		if sign := int64(1) << (t.width - 1); t.signed {
			return n[0]&(sign-1) | n[0]>>63&sign
		}
		return n[0]
	}, s.expr(words(s.anyWord().width, t.signed), depth), s.number(t.width))
}

// unsigned makes one of the operations whose result has no sign.
func (s scope) unsigned(t typ, depth int) expr {
	switch {
	case s.oneIn(3):
		low := s.IntN(3)
		w := s.expr(s.wordType(t.width+low+s.IntN(2)), depth)
		text := fmt.Sprintf("%s[%s : %s]", w.at(primary), s.number(low+t.width-1).at(or), s.number(low).at(or))
		return strict(text, primary, t, func(n []int64) (int64, bool) { return n[0] >> low, true }, w)
	case t.width == 1:
		return call("word1", t, first, s.expr(typ{}, depth))
	}
	low := s.expr(s.wordType(1+s.IntN(t.width-1)), depth)
	high := s.expr(s.wordType(t.width-low.typ.width), depth)
	return infix(high, "::", concat, low, t, func(a, b int64) (int64, bool) { return a<<low.typ.width | low.typ.bits(b), true })
}
