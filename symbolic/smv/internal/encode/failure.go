package encode

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic/internal/binary"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// As in NuSMV, a failure is a value. It is an error only if it reaches the top
// of an assignment, constraint or spec, but then on any valuation, whether or
// not that is reachable.

func (e *Encoder) anyFails(args []value) bdd.Node {
	var fails []bdd.Node
	for _, arg := range args {
		if !arg.fails.IsFalse() {
			fails = append(fails, arg.fails)
		}
	}
	return e.c.Or(fails...)
}

// undecided returns where &, | or -> fails: an operand does, and no other
// decides the result.
func (e *Encoder) undecided(op syntax.Op, args []value) bdd.Node {
	fails := e.anyFails(args)
	for i, arg := range args {
		if fails.IsFalse() {
			break
		}
		decides := arg.truth
		if op == syntax.And || op == syntax.Implies && i == 0 {
			decides = decides.Not()
		}
		fails = fails.Diff(decides.Diff(arg.fails))
	}
	return fails
}

// inRange returns where a variable's bits are the code of one of its values.
func (e *Encoder) inRange(u use) bdd.Node {
	if e.ranges[u].IsZero() {
		e.ranges[u] = e.codesOf(u.Variable.Domain, e.slots[u.Variable.Index], u.next)
	}
	return e.ranges[u]
}

// codesOf returns the codes in s of the values of d.
func (e *Encoder) codesOf(d flat.Domain, s *Slot, next bool) bdd.Node {
	below := func(n int64) bdd.Node { return binary.Below(e.c.Manager, s.bits(next), big.NewInt(n)) }
	switch {
	case !listable(d):
		return e.c.True()
	case d.Size() == s.Domain.Size():
		return below(d.Size())
	case d.Values == nil && s.Domain.Values == nil:
		return below(d.High - s.Domain.Low + 1).Diff(below(d.Low - s.Domain.Low))
	}
	var codes []bdd.Node
	for _, c := range values(d) {
		n, _ := s.Code(c)
		codes = append(codes, e.hasCode(s.bits(next), n))
	}
	return e.c.Or(codes...)
}

// support lists the variables on which f depends, as they were declared.
func (e *Encoder) support(f bdd.Node) []use {
	var uses []use
	for _, bit := range f.Support() {
		uses = append(uses, e.owners[bit])
	}
	slices.SortFunc(uses, func(a, b use) int {
		return cmp.Or(cmp.Compare(a.Variable.Index, b.Variable.Index), strings.Compare(a.name(), b.name()))
	})
	return slices.Compact(uses)
}

func (u use) name() string {
	if u.next {
		return syntax.AssignNext.Of(u.Variable.Name)
	}
	return u.Variable.Name
}

// Possible narrows a condition to the codes that stand for values.
func (e *Encoder) Possible(f bdd.Node) bdd.Node { return e.possible(f) }

// possible narrows f to the codes that stand for values.
func (e *Encoder) possible(f bdd.Node) bdd.Node {
	if f.IsFalse() {
		return f
	}
	var ranges []bdd.Node
	for _, u := range e.support(f) {
		ranges = append(ranges, e.inRange(u))
	}
	return f.And(e.c.And(ranges...))
}

// checked evaluates a term that must not fail.
func (e *Encoder) checked(u use) value {
	v := e.eval(u)
	e.forbid(v.fails, u)
	return v
}

// forbid raises the error of one of the terms if fails is possible.
func (e *Encoder) forbid(fails bdd.Node, terms ...use) {
	if fails = e.possible(fails); fails.IsFalse() || e.model.Abstract() {
		return
	}
	point, when := e.example(fails)
	e.keepAll = true
	defer e.Forget()
	u := terms[slices.IndexFunc(terms, func(u use) bool { return e.eval(u).fails.Intersects(point) })]
	for {
		inner, found := e.cause(u, point)
		if !found {
			panic(Failure(u.Term, when))
		}
		u = inner
	}
}

// example picks a valuation of all the variables from f, which is possible, and
// says it in words, as far as it matters to f.
func (e *Encoder) example(f bdd.Node) (point bdd.Node, when string) {
	var bits []bdd.Var
	var ranges []bdd.Node
	for i, v := range e.model.Variables {
		bits = append(append(bits, e.slots[i].Bits...), e.slots[i].Next...)
		ranges = append(ranges, e.inRange(use{v.Term, false}), e.inRange(use{v.Term, true}))
	}
	point = e.c.Cube(bits, f.And(e.c.And(ranges...)).Pick(bits))
	var facts []string
	for _, u := range e.support(f) {
		s := e.slots[u.Variable.Index]
		facts = append(facts, u.name()+" = "+s.Format(binary.Decode(point.Pick(s.bits(u.next)))))
	}
	return point, When(facts)
}

// When spells the values under which an error happens, to follow its cause.
func When(facts []string) string {
	const shown = 12
	if len(facts) > shown {
		facts = append(facts[:shown], "...")
	}
	if len(facts) == 0 {
		return ""
	}
	return " when " + strings.Join(facts, ", ")
}

// cause returns the operand whose failure at a point makes u fail, if any does.
func (e *Encoder) cause(u use, point bdd.Node) (use, bool) {
	for i := 0; i < len(u.Args); i++ {
		switch v := e.eval(u.arg(i)); {
		case v.fails.Intersects(point):
			return u.arg(i), true
		case u.Op == syntax.Case && v.truth.Intersects(point):
			return u.arg(i + 1), true
		case u.Op == syntax.Case:
			i++
		case u.Op == flat.Select:
			for k := 1; k < len(u.Args); k++ {
				if e.is(v, int64(u.Low+k-1)).Intersects(point) {
					return u.arg(k), true
				}
			}
			return u, false
		}
	}
	return u, false
}

const everyValuation = "every valuation counts, reachable or not"

// Failure returns the error that a term has no value of its own.
func Failure(t *flat.Term, when string) *source.Error {
	var cause string
	switch t.Op {
	case syntax.Case:
		return t.Place.Errorf("this case is not exhaustive: no condition holds%s", when).
			WithFix("end it with a branch TRUE : ...; %s", everyValuation)
	case flat.Select:
		if cause = "the index"; t.Args[0].Known {
			cause += " " + t.Args[0].Value.String()
		}
		cause += fmt.Sprintf(" is outside the array's range %d..%d", t.Low, t.Low+len(t.Args)-2)
	case syntax.Divide, syntax.Mod:
		cause = "division by zero"
	default:
		cause = fmt.Sprintf("the shift is not by 0 to %d bits", t.Type.Width)
	}
	return t.Place.Errorf("%s%s", cause, when).WithFix("guard it with a case; %s", everyValuation)
}

// checkRange raises an error if, where guard holds, an assignment can give its
// variable a value that it does not have.
func (e *Encoder) checkRange(a *flat.Assignment, v value, guard bdd.Node) {
	s, outside := e.outOfRange(a, v, guard)
	if outside.IsFalse() {
		return
	}
	point, when := e.example(outside)
	panic(OutOfRange(e.model, a, e.stray(s, membership(a.Variable.Domain), point), when))
}

// OutOfRange returns the error that an assignment gives a value that its variable lacks.
func OutOfRange(model *flat.Model, a *flat.Assignment, value flat.Constant, when string) *source.Error {
	return model.Program.File.Errorf(a.Source.Value.Start, "%s would be %s%s, outside its type %.60s",
		a.Kind.Of(a.Variable.Name), value, when, a.Variable.Domain).
		WithFix("widen the type, or guard the value with a case; %s", everyValuation)
}

// assumingNoError returns an assignment of an abstract model, where an error is taken to
// need unknowns with values that they cannot have. There it allows any value.
func (e *Encoder) assumingNoError(a *flat.Assignment, v value, guard bdd.Node) (c conjunct, wrong bdd.Node) {
	c, wrong = e.assigning(a, v, guard), v.fails
	if d := a.Variable.Domain; listable(d) {
		wrong = wrong.Or(e.escapes(v.options, e.domain(d)))
	}
	inRange := e.inRange(use{a.Variable.Term, a.Kind == syntax.AssignNext})
	wrong = wrong.And(guard)
	c.truth = wrong.Ite(inRange, c.truth)
	return c, wrong
}

// outOfRange returns the first option of v that the variable of a may lack, and
// the part of guard in which it does.
func (e *Encoder) outOfRange(a *flat.Assignment, v value, guard bdd.Node) (*scalar, bdd.Node) {
	d := a.Variable.Domain
	if !listable(d) {
		return nil, e.c.False()
	}
	has := membership(d)
	var allowed []option
	for _, o := range v.options {
		if o.kind == constant && has(o.constant) || o.kind == variable && covers(d, o.slot.Domain) {
			continue
		}
		if allowed == nil {
			allowed = e.domain(d)
		}
		if outside := e.possible(e.escapes([]option{o}, allowed).And(guard)); !outside.IsFalse() {
			return o.scalar, outside
		}
	}
	return nil, e.c.False()
}

// stray returns the value of s at a point, or for a range one that has rejects.
func (e *Encoder) stray(s *scalar, has func(flat.Constant) bool, point bdd.Node) flat.Constant {
	if s.kind == constant {
		return s.constant
	}
	for _, c := range s.listed() {
		if e.equal(s, e.constant(c)).Intersects(point) {
			return c
		}
	}
	n := e.number(s)
	if s.kind == interval {
		for _, end := range []int64{n.High, n.Low} {
			if !has(flat.Constant{Int: end}) {
				return flat.Constant{Int: end}
			}
		}
		for has(flat.Constant{Int: n.Low}) {
			n.Low++
		}
		return flat.Constant{Int: n.Low}
	}
	return flat.Constant{Int: n.Value(point.Intersects)}
}
