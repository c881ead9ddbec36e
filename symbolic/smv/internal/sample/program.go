package sample

import (
	"fmt"
	"math/rand/v2"
	"slices"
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
	row     *expr // the array whose first element it is, or nil
}

// A program is a text with what it says, instance by instance.
type program struct {
	variables []*variable
	selector  *variable // nil without processes; its value is the number of one
	rules     []rule
	specs     []spec
	labels    map[string]expr
	extended  bool // it may have forms that NuSMV does not read
	linear    bool // its specs are of LTL

	nested     bool      // an instance is being written, where self.x can crash NuSMV
	blank      []value   // the first value of each variable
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
	text     strings.Builder
	prefix   string
	process  int
	own      []*variable
	probes   []expr
	declared int // names so far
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
	v.input, v.varies = keyword == "IVAR" && len(domain) > 1, keyword == "VAR" && len(domain) > 1
	p.variables, p.valuations, p.blank = append(p.variables, v), nil, append(p.blank, domain[0])
	return v
}

// someStep returns a step with a value for each variable so far.
func (p *program) someStep() step { return step{now: p.blank, next: p.blank} }

func (m *module) constraints() {
	for range m.IntN(3) {
		keyword := pick(m.Rand, "INIT", "INVAR", "TRANS", "TRANS", "JUSTICE")
		s := m.with(keyword == "TRANS", keyword == "TRANS" || keyword == "JUSTICE")
		e := s.expr(typ{}, 3)
		if (e.outer || !m.sometimes(e) || m.oneIn(3)) && (e.level < primary || !m.oneIn(4)) { // a disjunction is seldom false everywhere
			e = connect(e, connectives[1], s.expr(typ{}, 2))
		}
		m.constrain(keyword, e)
	}
}

// sometimes reports whether e is true on some valuation, if that is cheap to tell.
func (m *module) sometimes(e expr) bool {
	return e.next || !m.program.everywhere(e, func(s step) bool { return !slices.Contains(e.eval(s), truth(true)) })
}

func (m *module) constrain(keyword string, e expr) {
	written, parts := keyword, []expr{e}
	if keyword == "JUSTICE" && m.oneIn(2) {
		written = "FAIRNESS"
	} else if keyword == "TRANS" { // each operand of its & must have a value on its own
		parts = e.operands()
	}
	m.say("%s %s%s", written, e.text, pick(m.Rand, "", ";"))
	for _, part := range parts {
		m.program.rules = append(m.program.rules, rule{expr: part, keyword: keyword})
	}
}

// instances adds one or two instances of a module that gets main's first
// variable by reference, an expression, and main itself. It returns the
// module's text, and whether that takes over the variable's next().
func (m *module) instances() (text string, takesFirst bool) {
	seed, count, outer := m.Uint64(), 1+m.IntN(2), m.scope
	first, t, keyword := m.own[0], m.anyValue(), pick(m.Rand, "", "process ")
	if !outer.has(t) {
		t = t.single()
	}
	if keyword != "" {
		m.program.selector = m.program.variable("", "IVAR", typ{kind: integer}, interval(0, count).eval(step{}))
	}
	inArray, withInput := count == 2 && m.extends(2), m.oneIn(3)
	var actual expr
	var subs []*module
	for i := range count {
		name := fmt.Sprintf("m%d", i)
		if i == 0 || !inArray {
			actual = outer.with(false, withInput).expr(t, 1).as(t)
		}
		if declaration := fmt.Sprintf("%ssub(%s, %s, self);", keyword, first.text, actual.text); !inArray {
			m.say("VAR %s : %s", name, declaration)
		} else if name = fmt.Sprintf("m[%d]", i); i == 0 {
			m.say("VAR m : array 0..1 of %s", declaration)
		}
		given := named("given", actual)
		given.outer, given.input, given.loose = true, withInput, true
		sub := &module{prefix: name + "."}
		sub.scope = scope{Rand: rand.New(rand.NewPCG(seed, 0)), program: m.program, names: []expr{given, named("up."+first.text, first.expr)}}
		if keyword != "" {
			sub.process = i + 1
			m.names = append(m.names, named(name+".running", sub.running()))
		}
		takesFirst = sub.body(first, count)
		subs, text = append(subs, sub), sub.text.String()
	}
	m.adopt(subs, inArray)
	if keyword != "" {
		m.running()
	}
	if m.oneIn(3) {
		text = "ISA base\nMODULE base\n" + text
	}
	return "MODULE sub(shared, given, up)\n" + text, takesFirst
}

// body writes one of count instances, and reports whether it assigns main's first variable.
func (m *module) body(first *variable, count int) (takesFirst bool) {
	m.program.nested = true
	defer func() { m.program.nested = false }()
	shared := *first
	shared.text = "shared"
	m.names = append(m.names, shared.expr)
	m.declarations(4 / count * 3 / 2)
	if takesFirst = m.process > 0 || count == 1 && m.oneIn(2); takesFirst {
		m.assign("next(%s)", "TRANS", &shared, m.with(false, true).valueFor(&shared, 2))
	}
	m.assignments(false)
	m.constraints()
	m.specs(m.IntN(2))
	return takesFirst
}

// adopt lets main speak of its instances.
func (m *module) adopt(subs []*module, inArray bool) {
	if inArray {
		index := m.clamp(m.expr(typ{kind: integer}, 1), 0, 1)
		a, b := subs[0].own[0], subs[1].own[0]
		m.names = append(m.names, named("m["+index.text+"]."+a.text, choose(index, 0, []expr{a.expr, b.expr})))
		m.names[len(m.names)-1].loose = true
	}
	for _, sub := range subs {
		for _, v := range sub.own {
			m.names = append(m.names, named(v.path, v.expr))
		}
	}
	if sub := pick(m.Rand, subs...); m.oneIn(3) {
		inside := &module{scope: sub.scope}
		inside.spec("within", " IN "+strings.TrimSuffix(sub.prefix, "."))
		m.text.WriteString(inside.text.String())
	}
}

// running returns the condition that the module's process is chosen.
func (m *module) running() expr {
	e := named("running", subset(m.program.selector.expr, "=", number(m.process)))
	e.outer = true
	if m.names = append(m.names, e); m.oneIn(2) {
		m.constrain("JUSTICE", e)
	}
	return e
}

// write makes all of a program but the claims about its probes, and returns its module main and the others.
func write(seed uint64, linear bool) (main *module, others string) {
	p := &program{labels: map[string]expr{}, extended: Extended(seed), linear: linear}
	main = &module{scope: scope{Rand: rand.New(rand.NewPCG(seed, 1)), program: p}}
	var firstIsTaken bool
	if main.oneIn(2) {
		main.declarations(40)
	} else {
		main.declarations(7)
		others, firstIsTaken = main.instances()
	}
	main.assignments(firstIsTaken)
	main.constraints()
	main.specs(3)
	main.asides()
	main.defineProbes()
	return main, others + library
}

// Extended reports whether the program with a seed may have the forms that this
// reader takes and NuSMV does not.
func Extended(seed uint64) bool { return seed%4 == 3 }

// Random returns the program with a seed, and what it means.
func Random(seed uint64) (text string, meaning Meaning) {
	main, others := write(seed, false)
	if meaning = main.program.interpret(); meaning.Valid {
		main.claimValues(&meaning)
	}
	return "MODULE main\n" + main.text.String() + others, meaning
}
