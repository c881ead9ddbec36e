package smv_test

import (
	"context"
	"fmt"

	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

func ExampleRead() {
	const text = `
MODULE main
VAR n : 0..9;
ASSIGN
  init(n) := 0;
  next(n) := (n + 2) mod 10;
SPEC AG EF n = 0
SPEC EF n = 7`
	m, err := smv.Read(context.Background(), "even.smv", []byte(text), smv.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(m.Kripke().Reachable().Count(), "states")
	for _, spec := range m.Specs() {
		fmt.Println(spec.Text, m.Kripke().Holds(spec))
	}
	// Output:
	// 5 states
	// AG EF n = 0 true
	// EF n = 7 false
}

func ExampleReadPair() {
	const before = `
MODULE main
VAR n : 0..3;
ASSIGN
  init(n) := 0;
  next(n) := n < 3 ? {0, n + 1} : 0;
`
	const after = before + "TRANS next(n) != 3"
	a, b, err := smv.ReadPair(context.Background(), "before.smv", []byte(before), "after.smv", []byte(after), smv.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println("distance", symbolic.Distance(a.Kripke(), b.Kripke()))
	fmt.Println("reachable distance", symbolic.ReachableDistance(a.Kripke(), b.Kripke()))
	// Output:
	// distance 1
	// reachable distance 3
}
