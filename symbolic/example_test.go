package symbolic_test

import (
	"context"
	"fmt"

	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

const counterText = `
MODULE main
VAR n : 0..3;
ASSIGN
  init(n) := 0;
  next(n) := (n + 1) mod 4;
SPEC AG EF n = 0
SPEC AG n != 2
`

func ExampleCheck() {
	ctx := context.Background()
	model, err := smv.Read(ctx, "counter.smv", []byte(counterText), smv.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	report, err := symbolic.Check(ctx, model, symbolic.CheckOptions{})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, verdict := range report.Verdicts {
		fmt.Println(verdict.Text, "is", verdict.Holds)
		if verdict.Trace == nil {
			continue
		}
		for _, state := range verdict.Trace.States {
			n := state.Valuation()[0]
			fmt.Println(" ", n.Variable.Name, "=", n.Value)
		}
	}
	// Output:
	// AG EF n = 0 is true
	// AG n != 2 is false
	//   n = 0
	//   n = 1
	//   n = 2
}

func ExampleAbstract() {
	ctx := context.Background()
	model, err := smv.Read(ctx, "counter.smv", []byte(counterText), smv.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	refinement, err := symbolic.Abstract(ctx, model.Kripke(), model.Specs()[1:], nil)
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, step := range refinement.Steps {
		fmt.Printf("%v %v %v\n", step.KMTS.Blocks().List(), step.Verdicts, step.Splits)
	}
	// Output:
	// [a0 a1] [unknown] [the states of a1 with a step into a0 become a2]
	// [a0 a1 a2] [unknown] [the states of a1 with a step into a2 become a3]
	// [a0 a1 a2 a3] [false] []
}
