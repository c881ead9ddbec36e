package flat

import (
	"maps"
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// resolve is term for an expression that may also be a module instance.
func (r *reader) resolve(e *syntax.Expr) *Term {
	if r.depth++; r.depth > MaxDepth {
		panic(r.tooDeep(e))
	}
	var t *Term
	switch e = e.Bare(); e.Op {
	case syntax.Self:
		t = r.meaning(e, r.in.symbol)
	case syntax.Ident:
		t = r.ident(e)
	case syntax.Dot:
		if t = r.dottedConstant(e); t == nil {
			t = r.member(e, r.resolve(e.Args[0]))
		}
	case syntax.Index:
		if t = r.dottedConstant(e); t == nil {
			t = r.index(e, r.resolve(e.Args[0]))
		}
	default:
		t = r.operation(e)
	}
	r.depth--
	return t
}

func (r *reader) tooDeep(at syntax.Node) *source.Error {
	return r.errorf(at, "with its DEFINEs expanded this is nested more than %d levels deep, which is the limit", MaxDepth)
}

// term reads an expression that has a value.
func (r *reader) term(e *syntax.Expr) *Term {
	t := r.resolve(e)
	if t.Type.Kind == module {
		return r.processConstant(e, t)
	}
	if t.Type.innermost().Kind == module {
		panic(r.errorf(e, "%s is an array of module instances and has no value", brief(e)))
	}
	if t.symbol != nil || t.Op == Named {
		r.forbidAmbiguity(e, e.Bare().Text)
	}
	return t
}

// processConstant reads the name of a process as a value of the selector.
func (r *reader) processConstant(e *syntax.Expr, t *Term) *Term {
	if t.Op == scope && t.symbol.instance != nil && t.symbol.instance.Running != nil {
		return r.literal(e, Symbolic, t.symbol.instance.constant())
	}
	if t.Op == scope && t.symbol.declared == nil {
		if c := r.constants[e.String()]; c != nil {
			return c
		}
		panic(r.errorf(e, "%s is not declared", e))
	}
	panic(r.errorf(e, "%s is a module instance and has no value", e).WithFix("name one of its variables, as in %s.x", e))
}

func (r *reader) forbidAmbiguity(at *syntax.Expr, name string) {
	if r.constants[name] != nil {
		panic(r.errorf(at, "%s is ambiguous: it is a symbolic constant, and also a variable, DEFINE or parameter", name).
			WithFix("rename one of the two"))
	}
}

func (r *reader) ident(e *syntax.Expr) *Term {
	if s := r.in.symbol.members[e.Text]; s != nil {
		t := r.meaning(e, s)
		if s.parameter && t.Type.Kind < array {
			r.forbidAmbiguity(e, e.Text)
		}
		return t
	}
	if c := r.constants[e.Text]; c != nil {
		return c
	}
	panic(r.undeclared(e))
}

// longName bounds the work on a name that is spelled again and again.
const longName = 1000

// dottedConstant finds a symbolic constant with a name like a.b.
func (r *reader) dottedConstant(e *syntax.Expr) *Term {
	if !r.dotted || e.End-e.Start > longName || !e.IsName() {
		return nil
	}
	return r.constants[e.String()]
}

func (r *reader) undeclared(e *syntax.Expr) *source.Error {
	err := r.errorf(e, "%s is not declared", e.Text)
	before, after, dashed := strings.Cut(e.Text, "-")
	switch {
	case dashed && r.Declares(r.in, before) && strings.HasPrefix(after, "-"):
		return err.WithFix("- may be part of a name: put a space before the comment")
	case dashed && r.Declares(r.in, before) && after == "":
		return err.WithFix("- may be part of a name: put a space after %s", before)
	case dashed && r.Declares(r.in, before):
		return err.WithFix("- may be part of a name: to subtract, write %s - %s", before, after)
	case e.Text == "running":
		return err.WithFix("only main and the instances declared with process have running, in a model with processes")
	case r.in.Parent != nil && r.Instances[0].symbol.members[e.Text] != nil:
		return err.WithFix("a module does not see main's names: pass %s to %s as a parameter", e.Text, r.in.Module.Name)
	}
	known := slices.Concat(slices.Sorted(maps.Keys(r.in.symbol.members)), slices.Sorted(maps.Keys(r.constants)))
	return err.WithSuggestion(e.Text, append(known, "TRUE", "FALSE"))
}

// meaning returns the term of a symbol, which is used at e.
func (r *reader) meaning(e *syntax.Expr, s *symbol) *Term {
	switch {
	case s.term != nil:
	case s.define == nil:
		s.term = r.make(e, scope, Type{Kind: module})
		s.term.symbol = s
	case s.expanding:
		panic(r.errorf(e, "%s is defined in terms of itself", s.name))
	default:
		s.expanding = true
		defer func() { s.expanding = false }()
		s.term = r.reader(s.define.Instance).expand(s)
	}
	return s.term
}

// expand reads the body of a DEFINE, or the actual of a parameter, which is
// passed by reference.
func (r *reader) expand(s *symbol) *Term {
	body := s.define.Body.Bare()
	if s.parameter && isAlias(body) {
		return r.resolve(body)
	}
	return r.named(body, s.define, r.term(body))
}

// isAlias reports whether a parameter with this actual needs no name of its own.
func isAlias(actual *syntax.Expr) bool { return actual.IsName() || len(actual.Args) == 0 }

func (r *reader) named(at syntax.Node, d *Define, body *Term) *Term {
	d.Term = r.make(at, Named, body.Type, body)
	d.Term.Define = d
	return d.Term
}

// member reads e, which is owner.name.
func (r *reader) member(e *syntax.Expr, owner *Term) *Term {
	if owner.Op == Select && owner.Type.Kind == module {
		return r.inEach(e, owner, r.member)
	}
	if owner.symbol == nil || owner.symbol.members == nil && owner.Op != scope {
		panic(r.errorf(e, "%s is not a module instance, so it has no member %s", e.Args[0], e.Text))
	}
	s := owner.symbol.members[e.Text]
	if s == nil {
		panic(r.errorf(e, "%s is not declared", e).WithSuggestion(e.Text, slices.Sorted(maps.Keys(owner.symbol.members))))
	}
	return r.meaning(e, s)
}

// inEach reads e in each of the instances among which a subscript selects.
func (r *reader) inEach(e *syntax.Expr, owner *Term, read func(*syntax.Expr, *Term) *Term) *Term {
	var parts []*Term
	for _, instance := range owner.Args[1:] {
		parts = append(parts, read(e, instance))
	}
	return r.selection(e, owner.Args[0], owner.Low, parts)
}

// index reads e, which is owner[i].
func (r *reader) index(e *syntax.Expr, owner *Term) *Term {
	if owner.Op == Select && owner.Type.Kind == module { // as in c[i].x[0], where x[0] is declared alone
		return r.inEach(e, owner, r.index)
	}
	i := r.term(e.Args[1])
	if !i.Type.is(Integer) && i.Type.Kind != Word {
		panic(r.mistyped(e.Args[1], i, "an integer or a word"))
	}
	if i.Type.Signed {
		i = r.cast(&syntax.Expr{Span: e.Args[1].Span, Op: syntax.ToInt}, i)
	}
	k, constant := smallConstant(i)
	if constant && owner.symbol != nil && owner.symbol.members[subscript(k)] != nil {
		return r.meaning(e, owner.symbol.members[subscript(k)])
	}
	if owner.Type.Kind != array {
		panic(r.notArray(e, owner))
	}
	low, high := owner.Type.shape.low, owner.Type.shape.high
	switch {
	case constant && low <= k && k <= high:
		return r.element(e, owner, k)
	case constant && !r.inCTL:
		panic(r.errorf(e.Args[1], "the index %d is outside the array's range %d..%d", k, low, high))
	default:
		return r.selection(e, i, low, r.allElements(e, owner))
	}
}

func (r *reader) notArray(e *syntax.Expr, owner *Term) *source.Error {
	switch {
	case owner.Op == scope && owner.symbol.declared == nil:
		return r.errorf(e, "%s is not declared", e)
	case owner.Type.Kind == Word:
		return r.errorf(e, "%s is a word, not an array", e.Args[0]).
			WithFix("select a bit with %s[%s:%[2]s]", e.Args[0], e.Args[1])
	}
	return r.errorf(e, "%s is not an array", e.Args[0])
}

func (r *reader) selection(at *syntax.Expr, index *Term, low int, elements []*Term) *Term {
	r.spend(at, len(elements)/itemsPerTerm)
	t := r.make(at, Select, r.common(at, elements), append([]*Term{index}, elements...)...)
	t.Low = low
	return t
}

type element struct {
	array *Term
	index int
}

// element returns one element of an array, by moving the subscript inward.
// No term of array type is left for the encoder.
func (r *reader) element(at *syntax.Expr, a *Term, k int) *Term {
	if a.Op == syntax.Array {
		return a.Args[k-a.Type.shape.low]
	}
	if t := r.elements[element{a, k}]; t != nil {
		return t
	}
	args := slices.Clone(a.Args)
	for i, arg := range args {
		if arg.Type.Kind == array {
			args[i] = r.element(at, arg, k)
		}
	}
	r.spend(at, len(args)/itemsPerTerm)
	typ := a.Type.shape.element
	if len(args) == 1 { // as in NuSMV, an element of a DEFINE keeps its own type
		typ = args[0].Type
	}
	t := r.make(at, a.Op, typ, args...)
	t.Low, t.Place, t.Source, t.Instance = a.Low, a.Place, a.Source, a.Instance
	if a.Op == Named {
		t.Define = &Define{Name: a.Define.Name + subscript(k), Instance: a.Define.Instance, Term: t}
	}
	r.elements[element{a, k}] = t
	return t
}

func (r *reader) allElements(at *syntax.Expr, a *Term) []*Term {
	var elements []*Term
	for k := a.Type.shape.low; k <= a.Type.shape.high; k++ {
		elements = append(elements, r.element(at, a, k))
	}
	return elements
}
