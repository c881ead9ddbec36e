package flat

import (
	"cmp"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

func (r *reader) spec(source *syntax.Spec) *Spec {
	s := &Spec{Kind: source.Kind, Source: source}
	if source.Name != nil {
		s.Name = r.in.Qualify(source.Name.String())
		if r.specNames[s.Name] {
			panic(r.errorf(source.Name, "two specs have the name %s", s.Name))
		}
		r.specNames[s.Name] = true
	}
	if source.In != nil {
		t := r.resolve(source.In)
		if t.Op != scope || t.symbol.instance == nil {
			panic(r.errorf(source.In, "%s is not a module instance", source.In))
		}
		r = r.reader(t.symbol.instance)
	}
	s.Instance = r.in
	switch e := source.Expr; s.Kind {
	case syntax.CTLSpec, syntax.LTLSpec:
		s.Formula = r.formula(s, e)
	case syntax.InvarSpec:
		s.Conditions = []*Term{r.condition(e)}
		s.OnSteps = s.Conditions[0].ahead || s.Conditions[0].Input
		s.Formula = r.propositional(s, e, s.Conditions[0])
	case syntax.ComputeSpec:
		for _, arg := range e.Args {
			r.checkSkipped(arg)
		}
	}
	s.Text = r.Spell(source.Expr, r.in)
	r.spend(source, len(s.Text)/bytesPerTerm)
	if s.Kind == syntax.PSLSpec && r.in.Parent != nil {
		s.Text += " IN " + r.in.Name
	}
	return s
}

// formula reads a temporal formula, and adds its atoms and conditions to s.
func (r *reader) formula(s *Spec, e *syntax.Expr) ctl.Formula {
	linear := s.Kind == syntax.LTLSpec
	if e = e.Bare(); !e.Temporal {
		inner := *r
		inner.inCTL = !linear
		t := inner.condition(e)
		if !linear {
			r.forbidNext(e, t, "a CTL spec")
			r.forbidInput(e, t, "a CTL spec")
		}
		s.Conditions = append(s.Conditions, t)
		return r.propositional(s, e, t)
	}
	operand := func(i int) ctl.Formula { return r.formula(s, e.Args[i]) }
	switch {
	case e.Op.Connective():
		return connect(e, operand)
	case e.Op == syntax.CTL && linear:
		panic(r.errorf(e, "an LTL formula does not take the operators of CTL").WithFix("write SPEC, or --spec, for a CTL formula"))
	case e.Op != syntax.CTL && e.Op != syntax.LTL:
		panic(r.misplacedTemporal(e))
	}
	var f ctl.Formula
	if e.Path.Arity() == 1 {
		f = ctl.Unary(e.Path, operand(0))
	} else {
		f = ctl.Binary(e.Path, operand(0), operand(1))
	}
	if steps := e.Steps; steps != nil {
		switch {
		case steps.From > steps.To && !linear:
			panic(r.file.Errorf(steps.At, "the range %d..%d is empty", steps.From, steps.To).WithFix("put the lower bound first"))
		case steps.To > MaxSteps:
			s.Refusal = r.file.Errorf(steps.At, "a bound is more than %d steps, which is the limit", MaxSteps)
			if !linear {
				panic(s.Refusal)
			}
		}
		f = f.Within(steps.From, steps.To)
	}
	return f
}

// propositional splits e, whose term is t, into atoms.
func (r *reader) propositional(s *Spec, e *syntax.Expr, t *Term) ctl.Formula {
	switch e = e.Bare(); {
	case e.Op == syntax.True:
		return ctl.True()
	case e.Op == syntax.False:
		return ctl.False()
	case e.Op.Connective():
		return connect(e, func(i int) ctl.Formula { return r.propositional(s, e.Args[i], t.Args[i]) })
	}
	name := r.AtomName(e, r.in)
	s.Atoms = append(s.Atoms, Atom{Name: name, Term: t, Source: e})
	return ctl.Atom(name)
}

// AtomName spells an atom of an instance as seen from main, in brackets if a CTL
// operator would not take all of it.
func (m *Model) AtomName(e *syntax.Expr, in *Instance) string {
	if e.LooserThanComparison() {
		return "(" + m.Spell(e, in) + ")"
	}
	return m.Spell(e, in)
}

var connectives = map[syntax.Op]ctl.Op{
	syntax.And: ctl.OpAnd, syntax.Or: ctl.OpOr, syntax.Xor: ctl.OpXor,
	syntax.Xnor: ctl.OpIff, syntax.Iff: ctl.OpIff, syntax.Implies: ctl.OpImplies,
}

// connect applies the connective of e to its operands.
func connect(e *syntax.Expr, operand func(i int) ctl.Formula) ctl.Formula {
	f := operand(0)
	if e.Op == syntax.Not {
		return ctl.Not(f)
	}
	for i := 1; i < len(e.Args); i++ {
		f = ctl.Binary(connectives[e.Op], f, operand(i))
	}
	return f
}

// SkipLTL leaves of each LTL spec only what is needed to list it.
func (m *Model) SkipLTL() {
	for _, s := range m.Specs {
		if s.Kind == syntax.LTLSpec {
			s.Formula, s.Atoms, s.Conditions, s.Refusal = ctl.Formula{}, nil, nil, nil
		}
	}
}

// checkSkipped checks the names and types in an operand of a COMPUTE.
func (r *reader) checkSkipped(e *syntax.Expr) {
	if e.Temporal {
		r.formula(&Spec{}, e)
	} else {
		r.condition(e)
	}
}

// Spell prints an expression of an instance with its names as seen from main.
func (m *Model) Spell(e *syntax.Expr, in *Instance) string {
	return syntax.Print(e, func(e *syntax.Expr) string {
		switch {
		case e.Op == syntax.Self:
			return cmp.Or(in.Name, "self")
		case e.Op == syntax.Dot && len(e.Args[0].Args) == 0 && m.Spell(e.Args[0], in) == "self":
			return e.Text
		case e.Op != syntax.Ident && m.flattener.reader(in).dottedConstant(e) != nil:
			return e.String()
		case e.Op != syntax.Ident || in.symbol.members[e.Text] == nil:
			return ""
		}
		return m.spellSymbol(in.symbol.members[e.Text])
	})
}

// spellSymbol prefers to a parameter's name that of what it stands for.
func (m *Model) spellSymbol(s *symbol) string {
	if !s.parameter || !isAlias(s.define.Body.Bare()) {
		return s.name
	}
	if s.spelling == "" {
		s.spelling = s.name // stands if the actual is circular
		if actual := m.Spell(s.define.Body, s.define.Instance); len(actual) <= longName {
			s.spelling = actual
		}
	}
	return s.spelling
}
