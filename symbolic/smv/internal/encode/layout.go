// Package encode turns a flat model into BDDs, and finds the errors that only
// evaluation shows: a value out of range, a case that is not exhaustive, a
// division by zero.
package encode

import (
	"slices"
	"strconv"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/order"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// A Layout gives bits to the variables of one model, or of several that are to
// be compared. Variables are matched by name.
type Layout struct {
	Manager *bdd.Manager
	Slots   []*Slot // without the Private ones
	Fresh   *Slot   // a small range from 0 that no model declares; the last of Slots

	byKey map[key]*Slot
}

// A Slot holds a variable. A value's code is its place in the domain: in the
// list of an enumeration, from the low end of a range, or the bits of a word.
type Slot struct {
	// Variable has the name and kind, and a domain that covers every model's.
	*flat.Variable
	Bits, Next []bdd.Var // the most significant first; an input has no Next
	// Private marks an input that not every model has. It is projected away.
	Private bool

	codes map[flat.Constant]int64 // of an enumeration
}

// A key tells variables apart: an input never matches a part of the state.
type key struct {
	name  string
	input bool
}

func keyOf(v *flat.Variable) key { return key{v.Name, v.Kind == syntax.Input} }

// NewLayout makes the slots for the variables of the models. They get their
// bits from Allocate.
func NewLayout(m *bdd.Manager, models ...*flat.Model) (*Layout, error) {
	l := &Layout{Manager: m, byKey: map[key]*Slot{}}
	declarations := map[*Slot]int{}
	for _, model := range models {
		for _, v := range model.Variables {
			s := l.Slot(v)
			if s == nil {
				s = l.add(v)
				l.Slots = append(l.Slots, s)
			} else if !s.admit(v) {
				return nil, mismatch(v, s)
			}
			declarations[s]++
		}
	}
	l.Slots = slices.DeleteFunc(l.Slots, func(s *Slot) bool {
		s.Private = s.Kind == syntax.Input && declarations[s] < len(models)
		return s.Private
	})
	l.Fresh = l.add(&flat.Variable{Name: freshName(models), Kind: syntax.State, Domain: freshDomain})
	l.Slots = append(l.Slots, l.Fresh)
	return l, nil
}

func mismatch(v *flat.Variable, s *Slot) error {
	return v.Term.Place.Errorf("%s is of type %.60s here and of type %.60s in the other model, so the two cannot be compared",
		v.Name, v.Domain, s.Domain)
}

// freshDomain has room for several new states that differ in nothing else.
var freshDomain = flat.Domain{Type: flat.Type{Kind: flat.Integer}, High: 15}

func freshName(models []*flat.Model) string {
	name := "new_state"
	for n := 2; slices.ContainsFunc(models, func(m *flat.Model) bool { return m.Declares(m.Instances[0], name) }); n++ {
		name = "new_state" + strconv.Itoa(n)
	}
	return name
}

func (l *Layout) add(v *flat.Variable) *Slot {
	s := &Slot{Variable: &flat.Variable{Name: v.Name, Kind: v.Kind, Domain: v.Domain, Absent: v.Absent}}
	l.byKey[keyOf(v)] = s
	return s
}

// Slot returns the slot of a variable, or nil.
func (l *Layout) Slot(v *flat.Variable) *Slot { return l.byKey[keyOf(v)] }

// Variables lists the variables of the slots, but for Fresh.
func (l *Layout) Variables() []*flat.Variable {
	var variables []*flat.Variable
	for _, s := range l.Slots[:len(l.Slots)-1] {
		variables = append(variables, s.Variable)
	}
	return variables
}

// Allocate makes the bits: Fresh on top, then those listed, each where it is
// first mentioned, then any others.
func (l *Layout) Allocate(listed []order.Bit) {
	listed = slices.Concat(order.Interleave(l.Fresh.Variable), listed)
	for i, bit := range listed {
		if s := l.Slot(bit.Variable); s.Bits == nil && order.Indivisible(listed[i:]) {
			s.allocateTogether(l.Manager)
		}
		// Bits that only the united domain has go above the variable's highest.
		s := l.Slot(bit.Variable)
		if bit.Weight == bit.Variable.Domain.Bits()-1 {
			for weight := s.Domain.Bits() - 1; weight > bit.Weight; weight-- {
				s.allocate(weight, l.Manager.NewVars)
			}
		}
		s.allocate(bit.Weight, l.Manager.NewVars)
	}
	for _, s := range l.Slots {
		s.allocateAll(l.Manager.NewVars)
	}
}

const unallocated bdd.Var = -1

// allocateTogether makes bits that reordering will not part.
func (s *Slot) allocateTogether(m *bdd.Manager) {
	count := s.Domain.Bits()
	if s.Kind != syntax.Input {
		count *= 2
	}
	unused := m.NewVars(count)
	s.allocateAll(func(n int) (vars []bdd.Var) {
		vars, unused = unused[:n], unused[n:]
		return vars
	})
}

func (s *Slot) allocateAll(newVars func(int) []bdd.Var) {
	for weight := s.Domain.Bits() - 1; weight >= 0; weight-- {
		s.allocate(weight, newVars)
	}
}

func (s *Slot) allocate(weight int, newVars func(int) []bdd.Var) {
	if s.Bits == nil {
		s.Bits = slices.Repeat([]bdd.Var{unallocated}, s.Domain.Bits())
		if s.Kind != syntax.Input {
			s.Next = slices.Clone(s.Bits)
		}
	}
	switch i := len(s.Bits) - 1 - weight; {
	case s.Bits[i] != unallocated:
	case s.Kind == syntax.Input:
		s.Bits[i] = newVars(1)[0]
	default:
		pair := newVars(2)
		s.Bits[i], s.Next[i] = pair[0], pair[1]
	}
}

// bind finds the slot of a variable. A model that comes after Allocate may add
// inputs, and nothing else.
func (l *Layout) bind(v *flat.Variable) (*Slot, error) {
	s := l.Slot(v)
	if v.Kind == syntax.Input && (s == nil || s.Private && !covers(s.Domain, v.Domain)) {
		s = l.add(v)
		s.Private = true
	}
	switch {
	case s == nil:
		return nil, v.Term.Place.Errorf("%s is no variable of the original model", v.Name)
	case !covers(s.Domain, v.Domain):
		return nil, mismatch(v, s)
	}
	s.allocateAll(l.Manager.NewTopVars)
	return s, nil
}

// Order lists the bits of Variables as the manager has them now.
func (l *Layout) Order() []order.Bit {
	owners := map[bdd.Var]order.Bit{}
	for _, v := range l.Variables() {
		for i, bit := range l.Slot(v).Bits {
			owners[bit] = order.Bit{Variable: v, Weight: v.Domain.Bits() - 1 - i}
		}
	}
	var bits []order.Bit
	for _, bit := range l.Manager.Order() {
		if owner, ok := owners[bit]; ok {
			bits = append(bits, owner)
		}
	}
	return bits
}
