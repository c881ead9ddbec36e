package flat

import (
	"slices"
	"strconv"

	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// make builds a term, and finds its value if that is constant.
func (r *reader) make(at syntax.Node, op syntax.Op, typ Type, args ...*Term) *Term {
	r.spend(at, 1)
	t := &Term{Op: op, Type: typ, Args: args, Place: r.place(at), Instance: r.in, Next: op == syntax.Next}
	t.Source, _ = at.(*syntax.Expr)
	for _, arg := range args {
		t.Next, t.Input = t.Next || arg.Next, t.Input || arg.Input
		t.varies, t.ahead = t.varies || arg.varies, t.ahead || arg.ahead || op == syntax.Next && arg.varies
		arg.Shared, arg.used = arg.used, true
		t.height = max(t.height, arg.height+1)
	}
	if t.height > MaxDepth {
		panic(r.tooDeep(at))
	}
	t.Value, t.Known = fold(t)
	return t
}

func (r *reader) literal(at syntax.Node, kind Kind, value Constant) *Term {
	t := r.make(at, Literal, Type{Kind: kind})
	t.Value, t.Known = value, true
	return t
}

func (r *reader) integer(at syntax.Node, n int) *Term {
	return r.literal(at, Integer, Constant{Int: int64(n)})
}

// operation checks an expression that is not a name against the signature of
// its operator in NuSMV's manual.
func (r *reader) operation(e *syntax.Expr) *Term {
	if e.Temporal {
		panic(r.misplacedTemporal(e))
	}
	switch e.Op {
	case syntax.True, syntax.False:
		return r.literal(e, Boolean, truth(e.Op == syntax.True))
	case syntax.Number:
		n, _ := strconv.Atoi(e.Text) // the parser has checked it
		return r.integer(e, n)
	case syntax.Word:
		w, _ := syntax.ParseWord(e.Text) // likewise
		return r.word(e, w)
	}
	args := make([]*Term, len(e.Args))
	for i, arg := range e.Args {
		args[i] = r.term(arg)
	}
	return r.apply(e, args)
}

func (r *reader) apply(e *syntax.Expr, args []*Term) *Term {
	if e.Op == syntax.Not && args[0].Type.enumerated() && !args[0].Known {
		panic(r.mistyped(e.Args[0], args[0], "type boolean").
			WithFix("! binds more tightly than a comparison: write !(%s = ...)", brief(e.Args[0])))
	}
	switch e.Op {
	case syntax.Not, syntax.And, syntax.Or, syntax.Xor, syntax.Xnor, syntax.Implies, syntax.Iff:
		return r.make(e, e.Op, r.uniform(e, args, Boolean), args...)
	case syntax.Negative, syntax.Add, syntax.Subtract, syntax.Multiply, syntax.Divide, syntax.Mod, syntax.Min, syntax.Max:
		return r.make(e, e.Op, r.uniform(e, args, Integer), args...)
	case syntax.Less, syntax.LessEqual, syntax.Greater, syntax.GreaterEqual:
		r.uniform(e, args, Integer)
		return r.make(e, e.Op, Type{}, args...)
	case syntax.Abs:
		r.require(e, args, Integer)
		return r.make(e, syntax.Max, args[0].Type, args[0], r.make(e, syntax.Negative, args[0].Type, args[0]))
	case syntax.Count:
		r.require(e, args, Boolean)
		return r.make(e, e.Op, Type{Kind: Integer}, args...)
	case syntax.Equal, syntax.NotEqual:
		return r.equality(e, args[0], args[1])
	case syntax.In, syntax.Union, syntax.Set, syntax.Range:
		return r.setOperation(e, args)
	case syntax.Case, syntax.IfElse:
		return r.cases(e, args)
	case syntax.Array:
		return r.arrayLiteral(e, args)
	case syntax.Next:
		r.forbidNext(e.Args[0], args[0], "next()")
		r.forbidInput(e.Args[0], args[0], "next()")
		return r.make(e, e.Op, args[0].Type, args...)
	default:
		return r.wordOperation(e, args)
	}
}

// uniform checks that the operands are all of one kind, or all words of one type.
func (r *reader) uniform(e *syntax.Expr, args []*Term, kind Kind) Type {
	typ := Type{Kind: kind}
	if args[0].Type.Kind == Word {
		typ = args[0].Type
	}
	for i, arg := range args {
		if arg.Type != typ {
			panic(r.wrongType(e.Args[i], arg, typ))
		}
	}
	return typ
}

func (r *reader) require(e *syntax.Expr, args []*Term, kind Kind) {
	for i, arg := range args {
		if !arg.Type.is(kind) {
			panic(r.wrongType(e.Args[i], arg, Type{Kind: kind}))
		}
	}
}

// condition reads a Boolean expression.
func (r *reader) condition(e *syntax.Expr) *Term {
	t := r.term(e)
	if !t.Type.is(Boolean) {
		panic(r.wrongType(e, t, Type{}))
	}
	return t
}

// common returns the least type of all the terms.
func (r *reader) common(at syntax.Node, terms []*Term) Type {
	typ := terms[0].Type
	for _, t := range terms[1:] {
		joined, ok := join(typ, t.Type)
		if !ok {
			err := r.errorf(at, "the values here do not have one type: %s and %s", typ, t.Type)
			err.Fix = conversion(t, typ)
			if err.Fix == "" || terms[0].Known && terms[0].Type.Kind == Integer {
				err.Fix = conversion(terms[0], t.Type)
			}
			panic(err)
		}
		typ = joined
	}
	return typ
}

// compatible reports whether values of the two types can be equal.
func compatible(a, b Type) bool {
	typ, ok := join(a, b)
	return ok && (typ.Kind == a.Kind || typ.Kind == b.Kind)
}

func (r *reader) equality(e *syntax.Expr, a, b *Term) *Term {
	switch {
	case a.Type.Set || b.Type.Set:
		panic(r.errorf(e, "%s does not take a set", e.Op).WithFix("test for membership with in"))
	case !compatible(a.Type, b.Type):
		panic(r.incomparable(e, a, b))
	case a.Type.Kind != array:
		return r.make(e, e.Op, Type{}, a, b)
	}
	pairs := r.allElements(e, a)
	for i, other := range r.allElements(e, b) {
		pairs[i] = r.equality(e, pairs[i], other)
	}
	if e.Op == syntax.Equal {
		return r.make(e, syntax.And, Type{}, pairs...)
	}
	return r.make(e, syntax.Or, Type{}, pairs...)
}

func (r *reader) incomparable(e *syntax.Expr, a, b *Term) *source.Error {
	if a.Op == Literal && b.Op != Literal {
		return r.wrongType(e.Args[0], a, b.Type)
	}
	return r.wrongType(e.Args[1], b, a.Type)
}

func (r *reader) setOperation(e *syntax.Expr, args []*Term) *Term {
	if e.Op == syntax.Set && len(args) == 1 {
		return args[0]
	}
	for i, arg := range args {
		if arg.Type.Kind >= Word {
			panic(r.errorf(e.Args[i], "a set cannot hold values of type %s", arg.Type))
		}
	}
	switch e.Op {
	case syntax.In:
		if !compatible(args[0].Type, args[1].Type) {
			panic(r.incomparable(e, args[0], args[1]))
		}
		return r.make(e, e.Op, Type{}, args...)
	case syntax.Range:
		r.bounds(e.Args[0], e.Args[1])
		return r.make(e, e.Op, Type{Kind: Integer, Set: true}, args...)
	}
	typ := r.common(e, args)
	typ.Set = true
	return r.make(e, syntax.Union, typ, args...)
}

func (r *reader) cases(e *syntax.Expr, args []*Term) *Term {
	if e.Op == syntax.IfElse {
		args = slices.Insert(args, 2, r.literal(e, Boolean, truth(true)))
	}
	var values []*Term
	for i := 0; i < len(args); i += 2 {
		if !args[i].Type.is(Boolean) {
			panic(r.wrongType(e.Args[i], args[i], Type{}))
		}
		values = append(values, args[i+1])
	}
	return r.make(e, syntax.Case, r.common(e, values), args...)
}

func (r *reader) arrayLiteral(e *syntax.Expr, args []*Term) *Term {
	return r.make(e, e.Op, Type{Kind: array, shape: &shape{0, len(args) - 1, r.common(e, args)}}, args...)
}

// constantInt reads an expression whose value is a fixed integer.
func (r *reader) constantInt(e *syntax.Expr) int { return r.intOf(e, r.term(e)) }

func (r *reader) intOf(e *syntax.Expr, t *Term) int {
	if !t.Type.is(Integer) {
		panic(r.wrongType(e, t, Type{Kind: Integer}))
	}
	if !t.Known {
		panic(r.errorf(e, "expected a constant, but %s has no fixed value", brief(e)))
	}
	return int(t.Value.Int)
}
