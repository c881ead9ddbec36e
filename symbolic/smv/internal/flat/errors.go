package flat

import (
	"fmt"
	"slices"

	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// brief spells e for a message.
func brief(e *syntax.Expr) string {
	if text := e.String(); len(text) <= 40 {
		return text
	}
	return "this expression"
}

func (r *reader) mistyped(e *syntax.Expr, t *Term, wanted string) *source.Error {
	return r.errorf(e, "expected %s, but %s is of type %s", wanted, brief(e), t.Type)
}

func (r *reader) wrongType(e *syntax.Expr, t *Term, wanted Type) *source.Error {
	wanted.Set = false
	err := r.mistyped(e, t, "type "+wanted.String())
	err.Fix = conversion(t, wanted)
	return err
}

// conversion advises how to get from t to the wanted type, if there is a way.
func conversion(t *Term, wanted Type) string {
	switch have := t.Type; {
	case have.Kind == Integer && wanted.Kind == Boolean && t.Known && t.Value.Int == 1:
		return "write TRUE for 1"
	case have.Kind == Integer && wanted.Kind == Boolean && t.Known && t.Value.Int == 0:
		return "write FALSE for 0"
	case have.Kind == Integer && wanted.Kind == Boolean:
		return "0 and 1 are not booleans: write FALSE and TRUE, or compare the integer, as in x != 0"
	case have.is(Boolean) && wanted.Kind == Integer:
		return "convert a boolean with toint(), or add several up with count()"
	case have.is(Integer) && wanted.Kind == Word && t.Known && wanted.Signed:
		return fmt.Sprintf("write swconst(%d, %d)", t.Value.Int, wanted.Width)
	case have.is(Integer) && wanted.Kind == Word && t.Known:
		return fmt.Sprintf("write uwconst(%d, %d)", t.Value.Int, wanted.Width)
	case have.is(Boolean) && wanted.Kind == Word:
		return "convert a boolean with word1()"
	case have.Kind == Word && wanted.Kind == Word:
		return "convert a word with resize(), signed() or unsigned()"
	case have.Kind == Word && wanted.Kind == Integer:
		return "convert a word with toint()"
	}
	return ""
}

func (r *reader) misplacedTemporal(e *syntax.Expr) *source.Error {
	for e.Op != syntax.CTL && e.Op != syntax.LTL {
		e = e.Args[slices.IndexFunc(e.Args, func(arg *syntax.Expr) bool { return arg.Temporal })]
	}
	return r.errorf(e, "a temporal operator cannot stand here").
		WithFix("use it in a SPEC or an LTLSPEC, under other temporal operators and !, &, |, xor, xnor, -> and <-> only")
}

// culprit follows operands that have a property down to its origin.
func culprit(t *Term, has func(*Term) bool) *Term {
	for {
		i := slices.IndexFunc(t.Args, has)
		if i < 0 {
			return t
		}
		t = t.Args[i]
	}
}

// forbidNext rejects next() in t, which was read from e and stands in where.
func (r *reader) forbidNext(e *syntax.Expr, t *Term, where string) {
	if !t.Next {
		return
	}
	at := culprit(t, func(t *Term) bool { return t.Next }).Place
	if at.File == r.file && e.Start <= at.Offset && at.Offset < e.End {
		panic(at.Errorf("next() cannot be used in %s", where))
	}
	line, _ := at.File.Position(at.Offset)
	panic(r.errorf(e, "next() cannot be used in %s, but this depends on the next() on line %d", where, line))
}

// forbidInput is forbidNext for input variables.
func (r *reader) forbidInput(e *syntax.Expr, t *Term, where string) {
	if !t.Input {
		return
	}
	v := culprit(t, func(t *Term) bool { return t.Input }).Variable
	if v == r.Selector {
		panic(r.errorf(e, "running cannot be used in %s: the choice of process is an input, no part of a state", where))
	}
	panic(r.errorf(e, "the input variable %s cannot be used in %s", v.Name, where).
		WithFix("an input is no part of a state; declare it under VAR to make it one"))
}
