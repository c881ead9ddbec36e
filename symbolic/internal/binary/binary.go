// Package binary spells the code of a variable's value in BDD variables, the most
// significant first.
package binary

import (
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
)

// Decode returns the number that some bits spell.
func Decode(bits []bool) *big.Int {
	code := new(big.Int)
	for i, set := range bits {
		if set {
			code.SetBit(code, len(bits)-1-i, 1)
		}
	}
	return code
}

// Equal returns where vars spell code, which must fit in them.
func Equal(m *bdd.Manager, vars []bdd.Var, code *big.Int) bdd.Node {
	bits := make([]bool, len(vars))
	for i := range bits {
		bits[i] = code.Bit(len(bits)-1-i) == 1
	}
	return m.Cube(vars, bits)
}

// Below returns where vars spell a number less than n, which must not be negative.
func Below(m *bdd.Manager, vars []bdd.Var, n *big.Int) bdd.Node {
	if n.BitLen() > len(vars) {
		return m.True()
	}
	less := m.False()
	for i, v := range slices.Backward(vars) {
		if zero := m.Literal(v, false); n.Bit(len(vars)-1-i) == 1 {
			less = zero.Or(less)
		} else {
			less = zero.And(less)
		}
	}
	return less
}
