package cover

import (
	"cmp"
	"slices"
	"strings"
)

// String spells e in NuSMV's language.
func (e *Expr) String() string { return e.spell(false, false) }

// Operand is like String, but in brackets if e has a connective on top.
func (e *Expr) Operand() string { return e.spell(false, true) }

// Denial spells the negation of e, with the negation sign inside or outside,
// whichever needs fewer of them.
func (e *Expr) Denial() string {
	inside, outside := e.Not().String(), "!"+e.Operand()
	if len(e.args) > 0 && strings.Count(outside, "!") < strings.Count(inside, "!") {
		return outside
	}
	return inside
}

// Target spells an expression in the Future as it is said of the target state,
// without next(...).
func (e *Expr) Target() string { return e.spell(true, false) }

func (e *Expr) spell(insideNext, bracket bool) string {
	switch {
	case e.tense == Future && !insideNext:
		return "next(" + e.spell(true, false) + ")"
	case e.op == literal:
		return e.text
	case len(e.args) == 0 && e.op == and:
		return "TRUE"
	case len(e.args) == 0:
		return "FALSE"
	}
	args := e.args
	if !insideNext {
		args = e.byTense()
	}
	// A conjunction inside a disjunction needs no brackets, but is easier to read
	// with them.
	text := strings.Join(mapped(args, func(arg *Expr) string { return arg.spell(insideNext, true) }),
		map[operator]string{and: " & ", or: " | "}[e.op])
	if e.op == or && e.premises > 0 {
		text = Or(e.args[:e.premises]...).Not().spell(insideNext, false) + " -> " + Or(e.args[e.premises:]...).spell(insideNext, false)
	}
	if bracket {
		return "(" + text + ")"
	}
	return text
}

// byTense returns the operands with the present first, and with those in the
// Future joined into one.
func (e *Expr) byTense() []*Expr {
	var args, future []*Expr
	for _, arg := range e.args {
		if arg.tense == Future {
			future = append(future, arg)
		} else {
			args = append(args, arg)
		}
	}
	if len(future) > 0 {
		args = append(args, join(e.op, future))
	}
	slices.SortStableFunc(args, func(a, b *Expr) int { return cmp.Compare(a.tense, b.tense) })
	return args
}
