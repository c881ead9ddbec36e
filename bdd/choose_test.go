package bdd_test

import (
	"testing"

	"github.com/amr-bdd/amr-bdd/bdd"
)

func TestLeastKeepsTheFirstRowOfEachKey(t *testing.T) {
	m := bdd.New()
	vars := m.NewVars(4) // a key of two bits, then a value of two
	rows := m.FromRows(vars, []uint64{0b0001, 0b0010, 0b0110, 0b0111, 0b1111})
	if m.Least(rows, vars[2:]) != m.FromRows(vars, []uint64{0b0001, 0b0110, 0b1111}) {
		t.Error("Least did not keep the least value of each key")
	}
	if rows.Prefer(m.Literal(vars[3], false), m.VarSet(vars[2:]...)) != m.FromRows(vars, []uint64{0b0010, 0b0110, 0b1111}) {
		t.Error("Prefer did not keep the even values, and the odd one that has no rival")
	}
}
