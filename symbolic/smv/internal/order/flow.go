package order

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// Flow orders the bits of a model by how its values move. The variables that are
// tested go on top, in Static's order. The others only carry values. Those that
// pass them to one another form a class, whose bits are interleaved, so that a
// memory is laid out by bit and not by cell. Flow returns nil if no class is large
// enough to be a memory.
func Flow(model *flat.Model) []Bit {
	f := &flow{classes: newClasses(len(model.Variables)), tested: make([]bool, len(model.Variables))}
	f.walk(model)
	// Only now is it known which variables must not join two classes.
	f.joining = true
	f.walk(model)
	for _, spec := range model.Specs {
		for _, t := range spec.Conditions {
			f.visit(t, true)
		}
	}

	bits := slices.DeleteFunc(Static(model), func(b Bit) bool { return !f.tested[b.Variable.Index] })
	members, largest := f.members(model.Variables), 0
	for _, v := range model.Variables {
		if class := members[f.class(v.Index)]; v == class[0] && !f.tested[v.Index] {
			bits, largest = append(bits, Interleave(class...)...), max(largest, len(class))
		}
	}
	if largest < leastCells {
		return nil
	}
	return bits
}

// leastCells is the size from which the layout of a memory matters.
const leastCells = 5

// A flow is what Flow learns from the terms.
type flow struct {
	classes
	tested  []bool // by variable
	joining bool
	seen    map[use]int
}

// A use is a term where it is tested, or where it is a value.
type use struct {
	term   *flat.Term
	tested bool
}

// walk visits the steps of a model. The initial values say nothing of how values move.
func (f *flow) walk(model *flat.Model) {
	f.seen = map[use]int{}
	for _, a := range model.Assignments {
		if a.Kind != syntax.AssignInit {
			f.meet(f.visit(a.Variable.Term, false), f.visit(a.Value, false))
		}
	}
	for _, c := range model.Constraints {
		if c.Kind == syntax.Trans || c.Kind == syntax.Invar {
			f.visit(c.Term, true)
		}
	}
}

// visit returns a variable that carries a value into t, or none.
func (f *flow) visit(t *flat.Term, tested bool) int {
	if v := t.Variable; v != nil {
		if tested && !f.joining && v.Domain.Bits() < dataBits {
			f.tested[v.Index] = true
		}
		if f.tested[v.Index] {
			return none
		}
		return v.Index
	}
	carrier, seen := f.seen[use{t, tested}]
	if seen {
		return carrier
	}
	carrier = none
	for i, arg := range t.Args {
		if tests(t, i) {
			f.visit(arg, true)
		} else {
			carrier = f.meet(carrier, f.visit(arg, tested && !passes(t)))
		}
	}
	if t.Type.Kind == flat.Boolean && len(t.Args) > 0 && t.Args[0].Type.Kind != flat.Boolean && t.Op != flat.Select {
		carrier = none // a comparison's answer is no value of its operands
	}
	if t.Shared || t.Op == flat.Named {
		f.seen[use{t, tested}] = carrier
	}
	return carrier
}

func (f *flow) meet(a, b int) int {
	if f.joining {
		return f.join(a, b)
	}
	return none
}

// tests reports whether t chooses by its operand i.
func tests(t *flat.Term, i int) bool {
	switch t.Op {
	case syntax.Case:
		return i%2 == 0
	case syntax.And, syntax.Or, syntax.Implies:
		return t.Type.Kind == flat.Boolean
	default:
		return steers(t, i)
	}
}

// passes reports whether t, though it is tested, only gives a variable its next
// value or compares two values.
func passes(t *flat.Term) bool {
	switch t.Op {
	case syntax.Next:
		return true
	case syntax.Iff, syntax.Xor, syntax.Xnor, syntax.Equal, syntax.NotEqual:
		return t.Next || !slices.ContainsFunc(t.Args, func(arg *flat.Term) bool { return arg.Known || arg.Word != nil })
	default:
		return false
	}
}
