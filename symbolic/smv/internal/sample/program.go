package sample

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/amr-bdd/amr-bdd/ctl"
)

// A variable is one that is not an array.
type variable struct {
	expr           // its name in its own module
	path    string // and as seen from main
	index   int
	keyword string
	domain  []value
}

// A program is a text with what it says, instance by instance.
type program struct {
	variables []*variable
	selector  *variable // nil without processes; its value is the number of one
	rules     []rule
	specs     []spec
	labels    map[string]expr

	valuations [][]value // of the state variables, made on demand
}

// A rule is a constraint, or an assignment of its expression to a target.
type rule struct {
	expr
	keyword string // INIT, INVAR, TRANS or JUSTICE, as which an assignment counts too
	target  *variable
	process int
}

type spec struct {
	name       string
	formula    ctl.Formula // zero for an INVARSPEC
	conditions []expr
}

// A module writes the body of one instance. Two with the same seed and names of
// the same types write the same text, which is how a module gets two instances.
type module struct {
	scope
	program *program
	text    strings.Builder
	prefix  string
	process int
	own     []*variable
}

func (m *module) say(format string, args ...any) {
	fmt.Fprintf(&m.text, format, args...)
	m.text.WriteString(pick(m.Rand, "\n", "\n", "\n", " -- note; esac\n", " /-- a\n block --/ "))
}

func (p *program) variable(name, keyword string, t typ, domain []value) *variable {
	v := &variable{index: len(p.variables), keyword: keyword, domain: domain}
	v.expr = compose(name, primary, t, func(s step) []value {
		if keyword == "FROZENVAR" && s.before != nil {
			return s.before[v.index : v.index+1]
		}
		return s.now[v.index : v.index+1]
	})
	v.input, v.varies = keyword == "IVAR", keyword == "VAR"
	p.variables = append(p.variables, v)
	return v
}

// domain makes a type with from 2 to size values.
func (m *module) domain(size int) (text string, t typ, values []value) {
	n := 2 + m.IntN(min(size, 7)-1)
	switch t.kind = pick(m.Rand, boolean, boolean, integer, integer, integer, symbolic, mixed, word, word); t.kind {
	case boolean:
		return "boolean", t, []value{truth(false), truth(true)}
	case word:
		t = m.wordType(1 + m.IntN(min(size/4+1, 3)))
		for n := range int64(1) << t.width {
			values = append(values, t.wrap(n))
		}
		return fmt.Sprintf("%s word[%d]", map[bool]string{false: "unsigned", true: "signed"}[t.signed], t.width), t, values
	case integer:
		low := m.IntN(6) - 3
		if values = interval(low, low+n-1).eval(step{}); !m.oneIn(3) {
			return fmt.Sprintf("%d .. two + %d", low, low+n-3), t, values
		}
		values[0].n -= 2
	case mixed:
		values = []value{{symbol: symbols[0]}, {n: 1}, {n: 0}, {symbol: symbols[1]}}[:min(n, 4)]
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

// declare adds a variable or an array with at most size valuations, and returns how many.
func (m *module) declare(keyword string, size int) int {
	name := fmt.Sprintf("v%d", len(m.own))
	text, t, values := m.domain(size)
	add := func(name string) expr {
		v := m.program.variable(name, keyword, t, values)
		v.path = m.prefix + name
		m.own, m.names = append(m.own, v), append(m.names, v.expr)
		return v.expr
	}
	row := func(name string, low int) array {
		return array{name: name, low: low, elements: []expr{add(fmt.Sprintf("%s[%d]", name, low)), add(fmt.Sprintf("%s[%d]", name, low+1))}}
	}
	n, low := len(values), m.IntN(3)-1
	switch {
	case n*n*n*n <= size && m.oneIn(5):
		m.say("%s %s : array 0..1 of array 0..1 of %s;", keyword, name, text)
		m.arrays = append(m.arrays, array{name: name, rows: []array{row(name+"[0]", 0), row(name+"[1]", 0)}})
		return n * n * n * n
	case n*n <= size && m.oneIn(4):
		m.say("%s %s : array %d..%d of %s;", keyword, name, low, low+1, text)
		m.arrays = append(m.arrays, row(name, low))
		return n * n
	}
	m.say("%s %s : %s;", keyword, name, text)
	add(name)
	return n
}

// declarations adds variables with at most size states, and DEFINEs.
func (m *module) declarations(size int) {
	m.say("DEFINE two := 5 mod 3; CONSTANTS %s;", strings.Join(symbols, ", "))
	for size >= 2 && (len(m.own) == 0 || !m.oneIn(5)) {
		keyword := "VAR"
		if len(m.own) > 0 && m.oneIn(6) {
			keyword = "FROZENVAR"
		}
		size /= m.declare(keyword, size)
	}
	if m.prefix == "" && m.oneIn(2) {
		m.declare("IVAR", 3)
	}
	for i := range m.IntN(3) {
		s, name := m.with(m.oneIn(5), m.oneIn(3)), fmt.Sprintf("d%d", i)
		t := s.anyType()
		if elements := []expr{s.expr(t, 2), s.expr(t, 1), s.leaf(t)}; m.oneIn(4) {
			m.say("DEFINE %s := [%s];", name, texts(elements))
			m.arrays = append(m.arrays, array{name: name, elements: elements})
		} else {
			m.say("DEFINE %s := %s;", name, elements[0].text)
			m.names = append(m.names, named(name, elements[0]))
		}
	}
}

// valueFor makes something to assign to v, mostly within its domain.
func (s scope) valueFor(v *variable, depth int) expr {
	member := func() expr { return constant(v.typ, pick(s.Rand, v.domain...)) }
	switch n := s.IntN(6); {
	case n <= 1 && depth > 0:
		return s.choice(v.typ, depth, func() expr { return s.valueFor(v, depth-1) })
	case n == 2 && v.typ.kind != word:
		elements := []expr{member(), s.valueFor(v, 0)}
		return set("{"+texts(elements)+"}", primary, elements...)
	case n == 3:
		return member()
	}
	e := s.expr(v.typ, depth)
	if v.typ.kind == boolean || v.typ.kind == word || s.risky() {
		return e
	}
	var all []expr
	for _, value := range v.domain {
		all = append(all, constant(v.typ, value))
	}
	return conditional(subset(e, "in", set("{"+texts(all)+"}", primary, all...)), e, member())
}

func (m *module) assign(form, keyword string, v *variable, e expr) {
	m.say("ASSIGN "+form+" := %s;", v.text, e.text)
	m.program.rules = append(m.program.rules, rule{e, keyword, v, m.process})
}

// assignments sets the module's variables. Within one state a value depends on
// earlier variables only, so there is no cycle.
func (m *module) assignments(firstIsTaken bool) {
	earlier, stepping := scope{Rand: m.Rand}, m.with(false, true)
	for i, v := range m.own {
		switch free := i > 0 || !firstIsTaken; {
		case v.input:
			continue
		case v.keyword == "VAR" && free && m.oneIn(8):
			m.assign("%s", "INVAR", v, earlier.valueFor(v, 2))
		default:
			if !m.oneIn(4) {
				m.assign("init(%s)", "INIT", v, earlier.valueFor(v, 1))
			}
			if v.keyword == "VAR" && free && !m.oneIn(5) {
				m.assign("next(%s)", "TRANS", v, stepping.valueFor(v, 2))
			}
		}
		earlier.names = append(earlier.names, v.expr)
		if m.oneIn(3) {
			stepping.settled = append(stepping.settled, next(v.expr))
		}
	}
}

func (m *module) constraints() {
	for range m.IntN(3) {
		keyword := pick(m.Rand, "INIT", "INVAR", "TRANS", "TRANS", "JUSTICE")
		s := m.with(keyword == "TRANS", keyword == "TRANS" || keyword == "JUSTICE")
		// A disjunction is seldom false everywhere, and no conjunct of it stands alone.
		e := connect(s.expr(typ{}, 3), connectives[1], s.expr(typ{}, 2))
		m.say("%s %s%s", keyword, e.text, pick(m.Rand, "", ";"))
		m.program.rules = append(m.program.rules, rule{expr: e, keyword: keyword})
	}
}

// instances adds one or two instances of a module that gets main's first
// variable by reference, an expression, and main itself. It returns the
// module's text, and whether that takes over the variable's next().
func (m *module) instances() (text string, takesFirst bool) {
	seed, count, processes := m.Uint64(), 1+m.IntN(2), m.oneIn(2)
	first, t, outer := m.own[0], m.anyType(), m.scope
	last := m.own[len(m.own)-1]
	keyword, withInput := "", last.input && m.oneIn(2)
	if processes {
		keyword = "process "
		m.program.selector = m.program.variable("", "IVAR", typ{kind: integer}, interval(0, count).eval(step{}))
	}
	for i := range count {
		actual := outer.expr(t, 1)
		if withInput {
			actual = conditional(subset(last.expr, "=", outer.constant(last.typ)), actual, outer.leaf(t))
		}
		shared := *first
		shared.text = "shared"
		sub := &module{program: m.program, prefix: fmt.Sprintf("m%d.", i)}
		sub.scope = scope{Rand: rand.New(rand.NewPCG(seed, 0)), names: []expr{shared.expr, named("given", actual), named("up."+first.text, first.expr)}}
		m.say("VAR m%d : %ssub(%s, %s, self);", i, keyword, first.text, actual.text)
		if processes {
			sub.process = i + 1
			sub.running()
		}
		sub.declarations(4 / count * 3 / 2)
		if takesFirst = processes || count == 1 && sub.oneIn(2); takesFirst {
			sub.assign("next(%s)", "TRANS", &shared, sub.with(false, true).valueFor(&shared, 2))
		}
		sub.assignments(false)
		sub.constraints()
		sub.specs(sub.IntN(2))
		for _, v := range sub.own {
			m.names = append(m.names, named(v.path, v.expr))
		}
		text = sub.text.String()
	}
	if processes {
		m.running()
	}
	if m.oneIn(3) {
		text = "ISA base\nMODULE base\n" + text
	}
	return "MODULE sub(shared, given, up)\n" + text, takesFirst
}

func (m *module) running() {
	e := named("running", subset(m.program.selector.expr, "=", number(m.process)))
	m.names = append(m.names, e)
	if m.oneIn(2) {
		m.say("FAIRNESS running")
		m.program.rules = append(m.program.rules, rule{expr: e, keyword: "JUSTICE"})
	}
}

// Random returns the program with a seed, and what it means.
func Random(seed uint64) (text string, meaning Meaning) {
	p := &program{labels: map[string]expr{}}
	main := &module{scope: scope{Rand: rand.New(rand.NewPCG(seed, 1))}, program: p}
	var sub string
	var firstIsTaken bool
	if main.oneIn(2) {
		main.declarations(40)
	} else {
		main.declarations(7)
		sub, firstIsTaken = main.instances()
	}
	main.assignments(firstIsTaken)
	main.constraints()
	main.specs(3)
	if meaning = p.interpret(); meaning.Valid {
		main.probes(&meaning)
	}
	return "MODULE main\n" + main.text.String() + sub, meaning
}
