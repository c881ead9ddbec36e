package bdd_test

import (
	"fmt"

	"github.com/amr-bdd/amr-bdd/bdd"
)

// The states that a three-bit counter reaches when it counts in twos.
func Example() {
	m := bdd.New()
	var now, next []bdd.Var
	for range 3 {
		pair := m.NewVars(2)
		now, next = append(now, pair[0]), append(next, pair[1])
	}
	step := m.And(
		m.Var(next[0]).Iff(m.Var(now[0]).Xor(m.Var(now[1]))),
		m.Var(next[1]).Iff(m.Var(now[1]).Not()),
		m.Var(next[2]).Iff(m.Var(now[2])),
	)
	state, back := m.VarSet(now...), m.Renaming(next, now)

	reached := m.FromRows(now, []uint64{1})
	for old := m.False(); reached != old; {
		old, reached = reached, reached.Or(reached.AndExists(step, state).Rename(back))
	}
	fmt.Println(reached.Count(state), reached.Rows(now))
	// Output: 4 [1 3 5 7]
}
