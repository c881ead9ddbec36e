package family

import "github.com/amr-bdd/amr-bdd/bench/internal/explicit"

// Most families code a state as one field of two bits for each process.

// field returns the local state of process i.
func field(state uint64, i int) uint64 { return state >> (2 * i) & 3 }

// move is the step that takes process i to a local state.
func move(state uint64, i int, local uint64) explicit.Step {
	return explicit.Step{To: state&^(3<<(2*i)) | local<<(2*i)}
}

// inField is the atom that process i is in a local state.
func inField(name string, i int, local uint64) explicit.Atom {
	return explicit.Atom{Name: name, Holds: func(s uint64) bool { return field(s, i) == local }}
}
