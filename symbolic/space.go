package symbolic

import (
	"context"
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic/internal/binary"
)

// VariableKind says what part a variable plays.
type VariableKind uint8

// The kinds of variable. An input labels a step and is no part of a state.
const (
	StateVariable VariableKind = iota
	FrozenVariable
	InputVariable
)

// A Variable has Size values, whose codes 0 to Size-1 are spelled in Bits.
type Variable struct {
	Name string
	Kind VariableKind
	// Bits has the most significant first. Next is its copy in the next state,
	// and is nil for an input.
	Bits, Next []bdd.Var
	Size       *big.Int
	// Format spells the value with the given code as the model's file would.
	Format func(code *big.Int) string
	// Enumerated marks a variable whose values the user listed by name.
	Enumerated bool
	// Fresh marks the variable that the file does not declare. It is 0 in all of
	// the file's states, and its other values make room for new ones.
	Fresh bool
}

// A Space is the variables over which states and transitions range.
type Space struct {
	m         *bdd.Manager
	variables []*Variable

	stateBits, nextBits, inputBits []bdd.Var
	state, next, input             bdd.VarSet
	pair, source, step             bdd.VarSet // state+next, state+input, input+next
	toNext, toState                bdd.Renaming
	inputs                         bdd.Node // the codes that stand for input values

	blocks *blockIndex // nil until there is a KMTS
}

// NewSpace returns the space of the given variables, whose bits belong to m.
// Their order here, not the BDD order, decides which state is the least.
func NewSpace(m *bdd.Manager, variables []*Variable) *Space {
	sp := &Space{m: m, variables: variables, inputs: m.True()}
	for _, v := range variables {
		if v.Kind == InputVariable {
			sp.inputBits = append(sp.inputBits, v.Bits...)
			sp.inputs = sp.inputs.And(binary.Below(m, v.Bits, v.Size))
		} else {
			sp.stateBits = append(sp.stateBits, v.Bits...)
			sp.nextBits = append(sp.nextBits, v.Next...)
		}
	}
	sp.state, sp.next, sp.input = m.VarSet(sp.stateBits...), m.VarSet(sp.nextBits...), m.VarSet(sp.inputBits...)
	sp.pair = m.VarSet(slices.Concat(sp.stateBits, sp.nextBits)...)
	sp.source = m.VarSet(slices.Concat(sp.stateBits, sp.inputBits)...)
	sp.step = m.VarSet(slices.Concat(sp.inputBits, sp.nextBits)...)
	sp.toNext, sp.toState = m.Renaming(sp.stateBits, sp.nextBits), m.Renaming(sp.nextBits, sp.stateBits)
	return sp
}

// Manager returns the owner of the space's BDDs.
func (sp *Space) Manager() *bdd.Manager { return sp.m }

// Variables lists the variables as they were declared. Do not change it.
func (sp *Space) Variables() []*Variable { return sp.variables }

// Run calls f, and stops its work on the space's BDDs when ctx ends.
func (sp *Space) Run(ctx context.Context, f func() error) error { return sp.m.Run(ctx, f) }

// States wraps a BDD over the state bits.
func (sp *Space) States(f bdd.Node) States { return States{sp, f} }

// Relation wraps a BDD over the state, input and next-state bits.
func (sp *Space) Relation(f bdd.Node) Relation { return Relation{sp, f} }

// NoStates returns the empty set.
func (sp *Space) NoStates() States { return States{sp, sp.m.False()} }

// NoSteps returns the empty relation.
func (sp *Space) NoSteps() Relation { return Relation{sp, sp.m.False()} }

// Inputs returns the steps in which every input has one of its values.
func (sp *Space) Inputs() Relation { return Relation{sp, sp.inputs} }

// Unchanged returns the steps in which the state variable v keeps its value.
func (sp *Space) Unchanged(v *Variable) Relation {
	same := sp.m.True()
	for i, bit := range slices.Backward(v.Bits) {
		same = same.And(sp.m.Var(bit).Iff(sp.m.Var(v.Next[i])))
	}
	return Relation{sp, same}
}

// An Assignment gives one variable a value, spelled as in the model's file.
type Assignment struct {
	Variable *Variable
	Value    string
}

// assignments decodes values, the bits of all inputs or of all other variables.
func (sp *Space) assignments(values []bool, inputs bool) []Assignment {
	var list []Assignment
	for _, v := range sp.variables {
		if (v.Kind == InputVariable) != inputs {
			continue
		}
		code := binary.Decode(values[:len(v.Bits)])
		values = values[len(v.Bits):]
		if !v.Fresh || code.Sign() != 0 {
			list = append(list, Assignment{v, v.Format(code)})
		}
	}
	return list
}
