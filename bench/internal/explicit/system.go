// Package explicit is the explicit-state baseline: the algorithms of "Abstract
// Model Repair" run directly on a concrete Kripke structure, held as adjacency
// arrays and bit sets.
//
// It is written to be a hard opponent. A model arrives as a compiled successor
// function, so nothing is parsed or interpreted. Each algorithm takes all the
// states that need it in one linear pass, where the paper's pseudo-code checks
// the model again after every edit.
package explicit

// A System is a model as an explicit-state checker sees it once it is compiled.
// A state is a code of 64 bits.
type System struct {
	Initial []uint64
	// Next appends the steps from a state, to distinct states.
	Next  func(state uint64, steps []Step) []Step
	Atoms []Atom
	Specs []string
	// Justice says that only the paths with infinitely many steps that are not
	// Unfair count.
	Justice bool
}

// A Step leads to a state.
type Step struct {
	To     uint64
	Unfair bool // no input that takes this step meets the justice constraint
}

// An Atom is an atomic proposition.
type Atom struct {
	Name  string
	Holds func(state uint64) bool
}
