package sample

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Linear returns a program with a seed whose specs are of LTL, and whether it is
// valid. The interpreter does not give their verdicts.
func Linear(seed uint64) (text string, valid bool) {
	main, others := write(seed, true)
	for main.mayHaveCompassion() && main.oneIn(2) {
		main.say("COMPASSION (%s, %s)", main.total(1).text, main.total(1).text)
	}
	return "MODULE main\n" + main.text.String() + others, main.program.valid()
}

// mayHaveCompassion keeps COMPASSION from an LTL spec in a model with inputs, where
// NuSMV's manual rules it out, and NuSMV's verdicts are wrong.
func (m *module) mayHaveCompassion() bool {
	p := m.program
	return !p.linear || p.selector == nil && !slices.ContainsFunc(p.variables, func(v *variable) bool { return v.input })
}

// total returns a condition that has a value in every step.
func (s scope) total(depth int) expr {
	if e := s.expr(typ{}, depth); s.program.everywhere(e, func(s step) bool { return e.eval(s) != nil }) {
		return e
	}
	return constant(typ{}, truth(true))
}

// linearSpec adds an LTL spec.
func (m *module) linearSpec(name, after string) {
	e, _ := m.linear(pick(m.Rand, 0, 1, 2, 2, 2, 3, 3, 3, 4))
	m.say("LTLSPEC NAME %s := %s%s%s", name, e.text, after, pick(m.Rand, "", ";"))
}

var nextOfVariable = regexp.MustCompile(`next\((self\.)?(part\.)?(v\d|"v \d")`)

// atom returns a condition on a step. NuSMV fails on next() of a constant here.
func (m *module) atom() expr {
	for s := m.with(m.oneIn(3), m.oneIn(2)); ; {
		e := s.total(pick(m.Rand, 0, 0, 1, 1, 2))
		switch {
		case strings.HasPrefix(e.text, "["): // after F, that would start a range
		case m.program.extended, strings.Count(e.text, "next(") == len(nextOfVariable.FindAllString(e.text, -1)):
			return e
		}
	}
}

// linear spells an LTL formula, and says whether an until or its kin is on top.
// Those bind looser than the operators in front, and tighter than &.
func (m *module) linear(depth int) (e expr, until bool) {
	if depth == 0 {
		return m.atom(), false
	}
	operand := func(depth int) string {
		e, until := m.linear(depth)
		if until {
			return "(" + e.text + ")"
		}
		return e.at(temporal)
	}
	from := m.IntN(3)
	steps := fmt.Sprintf("[%d,%d]", from, from+m.IntN(3))
	switch n := m.IntN(10); {
	case n == 0 && depth > 1:
		if a, until := m.linear(depth - 1); !until {
			return expr{text: "!" + a.at(temporal), level: temporal}, false
		}
		return expr{text: "!(" + operand(depth-1) + ")", level: temporal}, false
	case n <= 2 && depth > 1:
		a, _ := m.linear(depth - 1)
		b, _ := m.linear(m.IntN(depth))
		if m.oneIn(2) {
			a, b = b, a
		}
		c := connectives[m.IntN(len(logic))]
		return expr{text: spellInfix(a, c.text, c.level, b), level: c.level}, false
	case n <= 4:
		a, _ := m.linear(depth - 1)
		word := pick(m.Rand, "U", "U", "U", "V", "S", "T", "U"+steps, "S "+steps)
		return expr{text: a.at(temporal) + " " + word + " " + operand(m.IntN(depth)), level: temporal}, true
	}
	word := pick(m.Rand, "X", "X", "F", "F", "F", "G", "G", "G", "G", "Y", "Z", "O", "H", "F"+steps, "G "+steps, "O "+steps, "H"+steps)
	return expr{text: word + " " + operand(depth-1), level: temporal}, false
}
