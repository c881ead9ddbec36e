package sample

import (
	"fmt"
	"strconv"

	"github.com/amr-bdd/amr-bdd/ctl"
)

func (m *module) specs(n int) {
	for i := range n {
		m.spec(fmt.Sprintf("s%d", i), "")
	}
}

// spec adds a spec with a name, and with a text after its formula.
func (m *module) spec(name, after string) {
	if m.program.linear {
		m.linearSpec(name, after)
		return
	}
	s, keyword := spec{name: m.prefix + name}, "INVARSPEC"
	var e expr
	if m.oneIn(4) {
		// Whether it speaks of states or of steps must be certain.
		if e = m.with(m.oneIn(3), m.oneIn(3)).expr(typ{}, 3); e.loose && (e.next || e.input) {
			e = m.expr(typ{}, 3)
		}
		s.conditions = []expr{e}
	} else {
		e, s.formula = m.formula(&s, pick(m.Rand, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3))
		keyword = pick(m.Rand, "SPEC", "CTLSPEC")
	}
	m.say("%s NAME %s := %s%s%s", keyword, name, e.text, after, pick(m.Rand, "", ";"))
	m.program.specs = append(m.program.specs, s)
}

// asides adds what has no bearing on a CTL spec or an invariant.
func (m *module) asides() {
	switch m.IntN(8) {
	case 0, 1:
		if m.mayHaveCompassion() {
			m.say("COMPASSION (%s, %s)%s", m.total(1).text, m.total(1).text, pick(m.Rand, "", ";"))
		}
	case 2, 3:
		s := m.with(m.program.extended, false)
		m.say("COMPUTE %s[%s, %s]%s", pick(m.Rand, "MIN", "MAX"), s.total(1).text, s.total(1).text, pick(m.Rand, "", ";"))
	case 4:
		m.say("PSLSPEC always (two = 2 -> eventually! two > 1);")
	}
}

var (
	prefixes = []struct {
		text string
		op   ctl.Op
	}{
		{"AX", ctl.AX}, {"EX", ctl.EX}, {"AF", ctl.AF}, {"EF", ctl.EF}, {"AG", ctl.AG}, {"EG", ctl.EG},
		{"ABF", ctl.ABF}, {"EBF", ctl.EBF}, {"ABG", ctl.ABG}, {"EBG", ctl.EBG},
	}
	logic = []ctl.Op{ctl.OpAnd, ctl.OpOr, ctl.OpImplies, ctl.OpXor, ctl.OpIff, ctl.OpIff} // as connectives
)

// formula returns the spelling and the meaning of a CTL formula, which has a
// temporal operator unless depth is 0.
func (m *module) formula(s *spec, depth int) (expr, ctl.Formula) {
	if depth == 0 {
		e, name := m.expr(typ{}, pick(m.Rand, 0, 1, 2, 2, 2)), strconv.Itoa(len(m.program.labels))
		m.program.labels[name], s.conditions = e, append(s.conditions, e)
		if e.level <= ifElse && !m.extends(2) { // NuSMV takes no bare ?: inside A[ ] and E[ ]
			e = named(e.at(or), e)
		}
		return e, ctl.Atom(name)
	}
	a, p := m.formula(s, depth-1)
	from := m.IntN(3)
	to := from + m.IntN(3)
	steps := fmt.Sprintf(" %d..%d", from, to)
	switch n := m.IntN(8); {
	case n == 0 && depth > 1:
		return expr{text: "!" + a.at(temporal), level: temporal}, ctl.Not(p)
	case n <= 2 && depth > 1:
		b, q := m.formula(s, m.IntN(depth))
		i := m.IntN(len(logic))
		c := connectives[i]
		return expr{text: spellInfix(a, c.text, c.level, b), level: c.level}, ctl.Binary(logic[i], p, q)
	case n <= 3:
		b, q := m.formula(s, m.IntN(depth))
		op := pick(m.Rand, ctl.AU, ctl.EU, ctl.ABU, ctl.EBU)
		middle := "U"
		if m.extends(3) {
			op, middle = pick(m.Rand, ctl.AW, ctl.EW), "W"
		}
		f := ctl.Binary(op, p, q)
		if op.Bounded() {
			f, middle = f.Within(from, to), "BU"+steps
		}
		quantifier := map[bool]string{true: "A", false: "E"}[op.Universal()]
		return expr{text: fmt.Sprintf("%s[%s %s %s]", quantifier, a.text, middle, b.text), level: primary}, f
	}
	prefix := pick(m.Rand, prefixes...)
	f := ctl.Unary(prefix.op, p)
	if prefix.op.Bounded() {
		f, prefix.text = f.Within(from, to), prefix.text+steps
	}
	return expr{text: prefix.text + " " + a.at(temporal), level: temporal}, f
}

// defineProbes names some deep expressions. Words get more of them, since they have most operators.
func (m *module) defineProbes() {
	for i, t := range []typ{m.anyType(), m.anyType(), words(1, false), words(2+m.IntN(3), false), m.wordType(2 + m.IntN(2))} {
		e := m.expr(t, 4)
		if numbers := (typ{kind: integer, set: true}); i == 0 {
			e = subset(unite(m.expr(numbers, 2), m.expr(numbers, 2)), "in", m.expr(numbers, 3))
		}
		m.say("DEFINE probe%d := %s;", i, e.text)
		m.probes = append(m.probes, named(fmt.Sprintf("probe%d", i), e))
	}
}

// claimValues adds invariants that give each probe its exact value in a few
// reachable states. A verdict alone says little of the arithmetic behind it.
func (m *module) claimValues(meaning *Meaning) {
	for i, e := range m.probes {
		if len(meaning.states) == 0 || !m.program.everywhere(e, func(s step) bool { return e.eval(s) != nil }) {
			continue
		}
		claim := constant(typ{}, truth(true))
		for range 4 {
			state := step{now: pick(m.Rand, meaning.states...)}
			here := constant(typ{}, truth(true))
			for _, v := range m.program.variables {
				if !v.input {
					here = connect(here, connectives[0], subset(named(v.path, v.expr), "=", constant(v.typ, state.now[v.index])))
				}
			}
			exact := subset(e, "=", constant(e.typ, e.eval(state)[0]))
			claim = connect(claim, connectives[0], connect(here, connectives[2], exact))
		}
		m.say("INVARSPEC NAME p%d := %s", i, claim.text)
		meaning.Verdicts[fmt.Sprintf("p%d", i)] = true
	}
}
