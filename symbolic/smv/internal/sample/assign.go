package sample

import (
	"fmt"
	"slices"
	"strings"
)

// valueFor makes something to assign to v, mostly within its domain.
func (s scope) valueFor(v *variable, depth int) expr {
	member := func() expr { return constant(v.typ, pick(s.Rand, v.domain...)) }
	switch n := s.IntN(12); {
	case n <= 1 && depth > 0:
		return s.choice(v.typ, depth, func() expr { return s.valueFor(v, depth-1) })
	case n == 2 && v.typ.kind != word:
		return listOf(member(), s.valueFor(v, 0))
	case n == 3 && v.typ.kind != word:
		return unite(s.valueFor(v, 0), s.valueFor(v, 0))
	case n <= 5 && (v.typ.kind == integer || v.typ.kind == mixed):
		return s.rangeFor(v)
	case n == 6:
		return member()
	}
	t := v.typ
	if s.oneIn(5) {
		t = t.orSet()
	}
	e := s.expr(t, pick(s.Rand, 0, depth, depth, depth))
	if v.typ.kind == boolean || v.typ.kind == word || s.risky() {
		return e
	}
	for range s.IntN(4) {
		if !e.outer && !e.next && s.program.everywhere(e, func(s step) bool { return within(e.eval(s), v.domain) }) {
			return e
		}
		e = s.expr(t, depth)
	}
	var all []expr
	for _, value := range v.domain {
		all = append(all, constant(v.typ, value))
	}
	return conditional(subset(e, "in", listOf(all...)), e, member())
}

// rangeFor makes a range of v's values, often as long as can be.
func (s scope) rangeFor(v *variable) expr {
	numbers := slices.DeleteFunc(slices.Clone(v.domain), func(v value) bool { return v.symbol != "" })
	low := pick(s.Rand, numbers...).n
	high := low
	for slices.Contains(numbers, value{n: low - 1}) && !s.oneIn(5) {
		low--
	}
	for slices.Contains(numbers, value{n: high + 1}) && !s.oneIn(5) || s.risky() {
		high++
	}
	return s.interval(int(low), int(high))
}

// assign sets a variable, in the form that has a %s for it.
func (m *module) assign(form, keyword string, v *variable, e expr) {
	m.say("ASSIGN "+form+" := %s;", m.target(v.expr), e.text)
	m.program.rules = append(m.program.rules, rule{e, keyword, v, m.process})
}

// target spells the name of something that is assigned.
func (m *module) target(e expr) string {
	for n := -1; n <= 3; n++ {
		if name, ok := strings.CutSuffix(e.text, fmt.Sprintf("[%d]", n)); ok && m.extends(1) {
			return name + "[" + m.number(n).text + "]"
		}
	}
	return m.name([]expr{e}).text
}

// assignRow sets all of an array of variables, which start at m.own[i], to another array.
func (m *module) assignRow(form, keyword string, i int, s scope) {
	row := *m.own[i].row
	var e expr
	if kind := row.typ.kind; (kind == boolean || kind == word) && s.has(row.typ) {
		e = s.expr(row.typ, 2)
	} else if e = arrayOf(row.typ, s.valueFor(m.own[i], 1), s.valueFor(m.own[i], 1)); row.typ.low != 0 || !m.program.extended {
		m.assign(form, keyword, m.own[i], e.elements[0])
		m.assign(form, keyword, m.own[i+1], e.elements[1])
		return
	}
	m.say("ASSIGN "+form+" := %s;", row.text, e.text)
	for k, element := range e.elements {
		m.program.rules = append(m.program.rules, rule{element, keyword, m.own[i+k], m.process})
	}
}

// assignments sets the module's variables. Within one state a value depends on
// earlier variables only, so there is no cycle.
func (m *module) assignments(firstIsTaken bool) {
	earlier, stepping := scope{Rand: m.Rand, program: m.program, names: slices.Clone(constantNames)}, m.with(false, true)
	for i := 0; i < len(m.own); i++ {
		v, first, whole := m.own[i], i, m.own[i].row != nil && m.oneIn(2)
		set := func(form, keyword string, s scope) {
			if whole {
				m.assignRow(form, keyword, first, s)
			} else {
				m.assign(form, keyword, v, s.valueFor(v, 2))
			}
		}
		switch free := v.keyword == "VAR" && (i > 0 || !firstIsTaken); {
		case v.keyword == "IVAR", len(v.domain) == 1 && !m.program.extended:
			continue
		case free && m.oneIn(6):
			set("%s", "INVAR", earlier)
		default:
			if !m.oneIn(4) {
				set("init(%s)", "INIT", earlier)
			}
			if free && !m.oneIn(5) {
				set("next(%s)", "TRANS", stepping)
			}
		}
		if whole {
			i, earlier.names = i+1, append(earlier.names, *v.row, m.own[i+1].expr)
		}
		earlier.names = append(earlier.names, v.expr)
		if m.oneIn(2) {
			stepping.settled = append(stepping.settled, next(v.expr))
		}
	}
}
