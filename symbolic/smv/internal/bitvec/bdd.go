package bitvec

import "github.com/amr-bdd/amr-bdd/bdd"

// A Vector is a word of BDDs.
type Vector = Bits[bdd.Node]

// An Int is an integer of BDDs.
type Int = Number[bdd.Node]

// A Circuit builds vectors in a manager.
type Circuit struct {
	*bdd.Manager
	Arithmetic[bdd.Node]
}

// NewCircuit returns the circuit of a manager.
func NewCircuit(m *bdd.Manager) Circuit { return Circuit{m, Arithmetic[bdd.Node]{m}} }

// Variables returns the vector of vars, which has the most significant first.
func (c Circuit) Variables(vars []bdd.Var) Vector {
	v := make(Vector, len(vars))
	for i, bit := range vars {
		v[len(v)-1-i] = c.Var(bit)
	}
	return v
}
