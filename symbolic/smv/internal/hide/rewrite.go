package hide

import (
	"encoding/binary"
	"slices"

	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// A rewriter puts unknowns into the terms of one flattening.
type rewriter struct {
	*Abstraction
	m         *Model
	variables []*flat.Variable // one for each of the abstraction's unknowns
	listed    map[*flat.Variable]bool

	traits map[*flat.Term]traits
	ids    map[*flat.Term]int
	terms  map[*flat.Term]*flat.Term
	values map[target]*flat.Term
}

// A target is a term that is assigned to a variable of some type.
type target struct {
	term   *flat.Term
	domain string
}

// traits say what a term reads. Data does not flow through a Boolean operand.
type traits struct {
	data   bool // a wide variable flows into it
	opaque bool // a hidden one does, or a product or quotient of data
	varies bool // it reads a variable that is not frozen
}

func newRewriter(m *Model) *rewriter {
	r := &rewriter{
		Abstraction: m.abstraction, m: m, listed: map[*flat.Variable]bool{},
		traits: map[*flat.Term]traits{}, ids: map[*flat.Term]int{}, terms: map[*flat.Term]*flat.Term{}, values: map[target]*flat.Term{},
	}
	for _, d := range r.unknowns {
		r.declare(d, &flat.Term{Place: flat.Place{File: m.Program.File}, Instance: m.Instances[0]})
	}
	return r
}

func (r *rewriter) declare(d declaration, at *flat.Term) {
	r.variables = append(r.variables, flat.NewVariable(d.name, len(r.m.Concrete.Variables)+len(r.variables), d.kind, d.domain, at))
}

func (r *rewriter) traitsOf(t *flat.Term) traits {
	x, ok := r.traits[t]
	if ok || t.Known {
		return x
	}
	if v := t.Variable; v != nil {
		x = traits{data: r.m.IsWide(v.Domain), varies: v.Kind != syntax.Frozen}
		x.opaque = x.data && !r.m.Visible(v)
	}
	operandsWithData := 0
	for _, arg := range t.Args {
		y := r.traitsOf(arg)
		if x.varies = x.varies || y.varies; arg.Type.Kind != flat.Boolean && y.data {
			x.data, x.opaque = true, x.opaque || y.opaque
			operandsWithData++
		}
	}
	// These have no small BDD in any order, so to reveal their operands gains nothing.
	if operandsWithData == 2 && (t.Op == syntax.Multiply || t.Op == syntax.Divide || t.Op == syntax.Mod) {
		x.opaque = true
	}
	r.traits[t] = x
	return x
}

// term rewrites a term that is Boolean, or not opaque.
func (r *rewriter) term(t *flat.Term) *flat.Term {
	if r.terms[t] == nil {
		r.terms[t] = r.rewriteTerm(t)
	}
	return r.terms[t]
}

func (r *rewriter) rewriteTerm(t *flat.Term) *flat.Term {
	switch {
	case t.Known:
		literal := t.With(flat.Literal)
		literal.Variable = nil
		return literal
	case !r.traitsOf(t).opaque && t.Op == flat.Var:
		return r.variable(t)
	case !r.traitsOf(t).opaque:
		return mapped(t, r.term)
	case t.Op == syntax.Equal && t.Args[0].Type.Kind == flat.Word && slices.ContainsFunc(t.Args, r.isVisibleNext):
		// This is an assignment, written as a TRANS.
		return mapped(t, func(arg *flat.Term) *flat.Term { return r.value(arg, flat.Domain{Type: arg.Type}) })
	default:
		return r.unknown(t, flat.Domain{})
	}
}

func (r *rewriter) isVisibleNext(t *flat.Term) bool {
	return t.Op == syntax.Next && t.Args[0].Op == flat.Var && r.m.Visible(t.Args[0].Variable)
}

// mapped returns t with each operand rewritten.
func mapped(t *flat.Term, rewrite func(*flat.Term) *flat.Term) *flat.Term {
	args := make([]*flat.Term, len(t.Args))
	for i, arg := range t.Args {
		args[i] = rewrite(arg)
	}
	return t.With(t.Op, args...)
}

// variable gives bits to a narrow variable that is read. If nothing assigns it,
// to hide it would only take the choice of its value away.
func (r *rewriter) variable(t *flat.Term) *flat.Term {
	switch v := t.Variable; {
	case r.roles[v.Name] != absent:
	case r.sealed:
		panic(t.Place.Errorf("%s is hidden", v.Name))
	case len(r.m.rules[v.Index]) == 0:
		delete(r.roles, v.Name)
	default:
		r.roles[v.Name] = free
	}
	if r.roles[t.Variable.Name] == free {
		r.list(Unknown{t.Variable, t})
	}
	return t
}

func (r *rewriter) list(u Unknown) {
	if !r.listed[u.Variable] {
		r.listed[u.Variable], r.m.Unknowns = true, append(r.m.Unknowns, u)
	}
}

// value rewrites a term that is assigned to a variable. A branch that is opaque
// becomes an unknown with that variable's values.
func (r *rewriter) value(t *flat.Term, d flat.Domain) *flat.Term {
	if t.Type.Kind == flat.Boolean || !r.traitsOf(t).opaque {
		return r.term(t)
	}
	key := target{t, d.String()}
	switch {
	case r.values[key] != nil:
	case t.Op == flat.Named, t.Op == syntax.Next, t.Op == syntax.Union, t.Op == syntax.Case,
		t.Op == flat.Select && !r.traitsOf(t.Args[0]).opaque:
		r.values[key] = mapped(t, func(arg *flat.Term) *flat.Term { return r.value(arg, d) })
	default:
		r.values[key] = r.unknown(t, d)
	}
	return r.values[key]
}

// A meaning is what equal unknowns have in common, and a reading is the unknown
// that has one.
type (
	meaning struct {
		id     int
		domain string
	}
	reading struct {
		index   int
		negated bool
	}
)

// unknown returns the unknown for an opaque term, or its negation.
func (r *rewriter) unknown(t *flat.Term, d flat.Domain) *flat.Term {
	id, negated := r.normal(t)
	key := meaning{id, d.String()}
	found, ok := r.meanings[key]
	if !ok {
		if r.sealed {
			panic(t.Place.Errorf("%s reads a hidden variable", r.spell(t)))
		}
		found = reading{len(r.unknowns), negated}
		r.meanings[key], r.unknowns = found, append(r.unknowns, declaration{r.name(t), r.kind(t), d})
		r.declare(r.unknowns[found.index], t)
	}
	v := r.variables[found.index]
	if negated == found.negated {
		r.list(Unknown{v, t})
		return v.Term
	}
	r.list(Unknown{v, t.With(syntax.Not, t)})
	return t.With(syntax.Not, v.Term)
}

func (r *rewriter) kind(t *flat.Term) syntax.VarKind {
	switch {
	case (flat.Atom{Term: t}).OnStep():
		return syntax.Input
	case r.traitsOf(t).varies:
		return syntax.State
	default:
		return syntax.Frozen
	}
}

// name returns the text of t in brackets, so that a patch can use the name as it
// is. More brackets tell apart the unknowns that have the same text.
func (r *rewriter) name(t *flat.Term) string {
	name := "(" + r.spell(t) + ")"
	for slices.ContainsFunc(r.unknowns, func(d declaration) bool { return d.name == name }) {
		name = "(" + name + ")"
	}
	return name
}

func (r *rewriter) spell(t *flat.Term) string {
	if t.Op == flat.Var {
		return t.Variable.Name
	}
	return r.m.Spell(t.Source.Bare(), t.Instance)
}

// A shape is a term, with numbers for its operands.
type shape struct {
	op       syntax.Op
	typ      flat.Type
	low      int
	text     string // of a variable or a constant
	operands string
}

// normal returns the number of a term or, if negated is set, of its negation, which
// is the same however a comparison is turned.
func (r *rewriter) normal(t *flat.Term) (id int, negated bool) {
	if t.Op < syntax.Equal || t.Op > syntax.GreaterEqual {
		return r.id(t), false
	}
	op, a, b := syntax.Less, r.id(t.Args[0]), r.id(t.Args[1])
	switch t.Op {
	case syntax.Equal, syntax.NotEqual:
		op, a, b = syntax.Equal, min(a, b), max(a, b)
	case syntax.Greater, syntax.LessEqual:
		a, b = b, a
	}
	return r.number(shape{op: op}, a, b), t.Op == syntax.NotEqual || t.Op == syntax.LessEqual || t.Op == syntax.GreaterEqual
}

// id returns a number that only terms of the same structure have.
func (r *rewriter) id(t *flat.Term) int {
	if id, ok := r.ids[t]; ok {
		return id
	}
	s := shape{op: t.Op, typ: t.Type, low: t.Low}
	var operands []int
	switch {
	case t.Known:
		s = shape{op: flat.Literal, typ: t.Type, text: t.Value.String()}
	case t.Op == flat.Named:
		return r.id(t.Args[0])
	case t.Op == flat.Var:
		s.text = t.Variable.Name
	case t.Op == syntax.Word:
		s.text = t.Word.String()
	default:
		for _, arg := range t.Args {
			operands = append(operands, r.id(arg))
		}
	}
	r.ids[t] = r.number(s, operands...)
	return r.ids[t]
}

func (r *rewriter) number(s shape, operands ...int) int {
	var packed []byte
	for _, id := range operands {
		packed = binary.AppendUvarint(packed, uint64(id))
	}
	s.operands = string(packed)
	if _, ok := r.shapes[s]; !ok {
		r.shapes[s] = len(r.shapes)
	}
	return r.shapes[s]
}
