package sample

import (
	"fmt"
	"strconv"

	"github.com/amr-bdd/amr-bdd/ctl"
)

func (m *module) specs(n int) {
	for i := range n {
		s := spec{name: fmt.Sprintf("%ss%d", m.prefix, i)}
		if m.oneIn(4) {
			s.conditions = []expr{m.with(m.oneIn(3), m.oneIn(3)).expr(typ{}, 3)}
			m.say("INVARSPEC NAME s%d := %s", i, s.conditions[0].text)
		} else {
			var e expr
			e, s.formula = m.formula(&s, 1+m.IntN(3))
			m.say("%s NAME s%d := %s", pick(m.Rand, "SPEC", "CTLSPEC"), i, e.text)
		}
		m.program.specs = append(m.program.specs, s)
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
		e, name := m.expr(typ{}, 2), strconv.Itoa(len(m.program.labels))
		m.program.labels[name], s.conditions = e, append(s.conditions, e)
		if e.level <= ifElse { // NuSMV takes no bare ?: inside A[ ] and E[ ]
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
		f, middle := ctl.Binary(op, p, q), "U"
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

// probes adds invariants that give a deep expression its exact value in a few
// reachable states. A verdict alone says little of the arithmetic behind it.
func (m *module) probes(meaning *Meaning) {
	for i := 0; i < 3 && len(meaning.states) > 0; i++ {
		e := m.expr(m.anyType(), 4)
		if !m.program.everywhere(e, func(s step) bool { return e.eval(s) != nil }) {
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
			exact := subset(named(fmt.Sprintf("probe%d", i), e), "=", constant(e.typ, e.eval(state)[0]))
			claim = connect(claim, connectives[0], connect(here, connectives[2], exact))
		}
		m.say("DEFINE probe%d := %s;\nINVARSPEC NAME p%[1]d := %[3]s", i, e.text, claim.text)
		meaning.Verdicts[fmt.Sprintf("p%d", i)] = true
	}
}
