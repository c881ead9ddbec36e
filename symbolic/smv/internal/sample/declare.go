package sample

import (
	"fmt"
	"strings"
)

// domain makes a type with at most size values, and at least two unless one will do.
func (m *module) domain(size int, oneWillDo bool) (text string, t typ, values []value) {
	n := 2 + m.IntN(min(size, 7)-1)
	if oneWillDo && m.oneIn(15) {
		n = 1
	}
	switch t.kind = pick(m.Rand, boolean, boolean, integer, integer, integer, symbolic, mixed, word, word); t.kind {
	case boolean:
		return "boolean", t, []value{truth(false), truth(true)}
	case word:
		t = m.wordType(1 + m.IntN(min(size/4+1, 3)))
		for n := range int64(1) << t.width {
			values = append(values, t.wrap(n))
		}
		sign := map[bool]string{false: pick(m.Rand, "unsigned ", ""), true: "signed "}[t.signed]
		return fmt.Sprintf("%s%s[%s]", sign, pick(m.Rand, "word", "word", "Word"), m.number(t.width).text), t, values
	case integer:
		low := m.IntN(6) - 3
		if values = interval(low, low+n-1).eval(step{}); !m.oneIn(3) {
			return m.bounds(low, low+n-1), t, values
		}
		values[0].n -= 2
	case mixed:
		values = []value{{symbol: symbols[0]}, {n: 1}, {n: 0}, {symbol: symbols[1]}}[:min(max(n, 2), 4)]
	default:
		values = []value{{symbol: symbols[0]}, {symbol: symbols[1]}, {symbol: symbols[2]}}[:min(n, 3)]
	}
	m.Shuffle(len(values), func(i, j int) { values[i], values[j] = values[j], values[i] })
	var spelt []string
	for _, v := range values {
		spelt = append(spelt, t.spell(v))
	}
	return "{" + strings.Join(spelt, ", ") + "}", t, values
}

func (m *module) bounds(low, high int) string {
	level := product // NuSMV takes no a + b * c here
	if m.program.extended {
		level = shift
	}
	return m.number(low).at(level) + " .. " + m.number(high).at(level)
}

// newName returns a name of one of the forms that may be declared.
func (m *module) newName(stem string) string {
	m.declared++
	return fmt.Sprintf(pick(m.Rand, "%s%d", "%s%d", "%s%d", "%s%d", "%s%d", `"%s %d"`, "part.%s%d", "%s%d[1]"), stem, m.declared)
}

// declare adds a variable or an array with at most size valuations, and returns how many.
func (m *module) declare(keyword string, size int) int {
	name := m.newName("v")
	text, t, values := m.domain(size, len(m.own) > 0)
	n, low := len(values), m.IntN(4)-1
	switch {
	case n*n*n*n <= size && m.oneIn(4):
		t.shape, n = shape{2, low, 2}, n*n*n*n
	case n*n <= size && m.oneIn(3):
		t.shape, n = shape{1, low, 2}, n*n
	}
	for range t.dimensions {
		text = "array " + m.bounds(low, low+1) + " of " + text
	}
	m.say("%s %s : %s;", keyword, name, text)
	var add func(name string, t typ) expr
	add = func(name string, t typ) (e expr) {
		if t.dimensions == 0 {
			v := m.program.variable(name, keyword, t, values)
			v.path, m.own, e = m.prefix+name, append(m.own, v), v.expr
		} else {
			e = named(name, arrayOf(t, add(fmt.Sprintf("%s[%d]", name, low), t.element()), add(fmt.Sprintf("%s[%d]", name, low+1), t.element())))
			if t.dimensions == 1 {
				m.own[len(m.own)-2].row = &e
			}
		}
		m.names = append(m.names, e)
		return e
	}
	add(name, t)
	return n
}

// declarations adds variables with at most size states, and DEFINEs.
func (m *module) declarations(size int) {
	m.say("%s CONSTANTS %s;", constantDefines, strings.Join(symbols, ", "))
	for size >= 2 && (len(m.own) == 0 || !m.oneIn(5)) {
		keyword := "VAR"
		if len(m.own) > 0 && m.oneIn(6) {
			keyword = "FROZENVAR"
		}
		size /= m.declare(keyword, size)
	}
	if m.prefix == "" && m.oneIn(2) {
		m.declare("IVAR", pick(m.Rand, 3, 3, 3, 4))
	}
	for range m.IntN(4) {
		m.define()
	}
}

// define names an expression: by a DEFINE, or as the parameter of an instance
// that does nothing else.
func (m *module) define() {
	s, t, name := m.with(m.oneIn(3), m.oneIn(3)), m.anyValue(), m.newName("d")
	var e expr
	switch {
	case t.dimensions > 0 && !s.extends(2):
		e = s.array(t, 2)
		m.say("%s %s := %s;", pick(m.Rand, "DEFINE", "MDEFINE"), name, e.text)
	case m.oneIn(3):
		e = s.expr(t, 2)
		m.say("VAR %s : alias(%s);", name, e.text)
		name += ".it"
	default:
		e = s.expr(t, 2)
		m.say("DEFINE %s := %s;", name, e.text)
	}
	m.names = append(m.names, named(name, e.as(t)))
}

// library has the modules that every program ends with.
const library = "MODULE alias(p) VAR inner : empty; DEFINE it := p;\nMODULE empty()\n"
