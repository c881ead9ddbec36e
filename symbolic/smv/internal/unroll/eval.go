package unroll

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/bitvec"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// A use is a term, read in one state of the run and the step that leaves it.
type use struct {
	*flat.Term
	time int
}

func (t use) arg(i int) use {
	if t.Op == syntax.Next {
		return use{t.Args[i], t.time + 1}
	}
	return use{t.Args[i], t.time}
}

func (u *Unrolling) eval(t use) value {
	v, ok := u.values[t]
	if !ok {
		u.evaluated++
		if v = u.compute(t); t.Shared || t.Op == flat.Var || t.Op == flat.Named {
			u.values[t] = v
		}
	}
	return v
}

func (u *Unrolling) compute(t use) value {
	switch {
	case t.Known && t.Type.Kind == flat.Boolean:
		return u.boolean(u.Bool(t.Value.Int != 0))
	case t.Known:
		return u.only(constant(t.Value))
	case t.Op == flat.Named, t.Op == syntax.Next:
		return u.eval(t.arg(0))
	case t.Op == flat.Var:
		return u.decode(t.Variable.Domain, u.code(t.Variable, t.time))
	case t.Op == syntax.Case:
		return u.cases(t)
	case t.Op == flat.Select:
		return u.selection(t)
	}
	args := make([]value, len(t.Args))
	for i := range args {
		args[i] = u.eval(t.arg(i))
	}
	v := u.apply(t.Term, args)
	if t.Type.Kind == flat.Boolean && (t.Op == syntax.And || t.Op == syntax.Or || t.Op == syntax.Implies) {
		v.fails = u.undecided(t.Op, args)
	} else {
		v.fails = v.fails.Or(u.anyFails(args))
	}
	return v
}

func (u *Unrolling) anyFails(args []value) bit {
	fails := u.False()
	for _, arg := range args {
		fails = fails.Or(arg.fails)
	}
	return fails
}

// undecided returns where &, | or -> fails: an operand does, and no other
// decides the result.
func (u *Unrolling) undecided(op syntax.Op, args []value) bit {
	fails := u.anyFails(args)
	for i := 0; i < len(args) && !fails.IsFalse(); i++ {
		open := args[i].bits[0].Iff(u.Bool(op == syntax.And || op == syntax.Implies && i == 0))
		fails = fails.And(open.Or(args[i].fails))
	}
	return fails
}

func (u *Unrolling) cases(t use) value {
	var guards []bit
	var values []value
	rest, fails := u.True(), u.False()
	for i := 0; i < len(t.Args) && !rest.IsFalse(); i += 2 {
		condition := u.eval(t.arg(i))
		if guard := rest.And(condition.bits[0]); !guard.IsFalse() {
			guards, values = append(guards, guard), append(values, u.eval(t.arg(i+1)))
		}
		fails, rest = fails.Or(rest.And(condition.fails)), rest.And(condition.bits[0].Not())
	}
	v := u.choose(t.Type, guards, values)
	v.fails = u.Or(v.fails, fails, rest)
	return v
}

// selects returns where the index of a selection picks its i-th operand.
func (u *Unrolling) selects(t use, index value, i int) bit {
	n := int64(t.Low + i - 1)
	if index.bits != nil {
		return u.hasCode(index.bits, n)
	}
	return u.member(element{low: n, high: n}, index.options)
}

func (u *Unrolling) selection(t use) value {
	var guards []bit
	var values []value
	index := u.eval(t.arg(0))
	for i := 1; i < len(t.Args); i++ {
		if guard := u.selects(t, index, i); !guard.IsFalse() {
			guards, values = append(guards, guard), append(values, u.eval(t.arg(i)))
		}
	}
	v := u.choose(t.Type, guards, values)
	v.fails = u.Or(v.fails, index.fails, u.Or(guards...).Not())
	return v
}

// apply computes an operator that takes all its operands. The result fails where
// the operator itself has no value.
func (u *Unrolling) apply(t *flat.Term, args []value) (v value) {
	switch {
	case t.Op == syntax.Range:
		return u.only(element{low: t.Args[0].Value.Int, high: t.Args[1].Value.Int})
	case t.Type.Set:
		return u.choose(t.Type, slices.Repeat([]bit{u.True()}, len(args)), args)
	case t.Type.Kind == flat.Boolean:
		return u.boolean(u.predicate(t, args))
	case t.Op == syntax.ToInt && t.Args[0].Type.Kind == flat.Word:
		return u.only(element{computed: new(bitvec.FromWord(args[0].bits, t.Args[0].Type.Signed))})
	}
	numbers := make([]number, len(args))
	for i, arg := range args {
		numbers[i] = u.integer(arg)
	}
	if t.Type.Kind == flat.Word {
		v.bits, v.fails = u.c.WordOperator(t, numbers)
		return v
	}
	n, fails := u.c.IntOperator(t.Op, numbers)
	v = u.only(element{computed: &n})
	v.fails = fails
	return v
}

func (u *Unrolling) predicate(t *flat.Term, args []value) bit {
	less := func(a, b value) bit {
		if a.bits != nil {
			return u.c.Less(a.bits, b.bits, t.Args[0].Type.Signed)
		}
		return u.c.IntLess(u.integer(a), u.integer(b))
	}
	switch t.Op {
	case syntax.Not:
		return args[0].bits[0].Not()
	case syntax.Bool:
		return u.Or(u.integer(args[0]).Bits...)
	case syntax.Equal, syntax.In:
		return u.within(args[0], args[1])
	case syntax.NotEqual:
		return u.within(args[0], args[1]).Not()
	case syntax.Less:
		return less(args[0], args[1])
	case syntax.Greater:
		return less(args[1], args[0])
	case syntax.LessEqual:
		return less(args[1], args[0]).Not()
	case syntax.GreaterEqual:
		return less(args[0], args[1]).Not()
	}
	truths := make([]bit, len(args))
	for i, arg := range args {
		truths[i] = arg.bits[0]
	}
	return bitvec.Connect(t.Op, truths)
}
