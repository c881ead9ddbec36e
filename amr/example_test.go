package amr_test

import (
	"context"
	"fmt"
	"log"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/symbolic/kripke"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

// Read an SMV model, repair it, and print the repaired file.
func ExampleRepair() {
	const text = `MODULE main
VAR a : boolean;
    b : boolean;
INIT !a & !b
SPEC AG !(a & b)
`
	ctx := context.Background()
	model, err := smv.Read(ctx, "flags.smv", []byte(text), smv.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := amr.Repair(ctx, model, amr.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, "keeping", result.Fix.States, "of", result.States, "states")
	fmt.Print(string(result.Fix.Text))
	// Output:
	// repaired keeping 3 of 4 states
	// MODULE main
	// VAR a : boolean;
	//     b : boolean;
	// INIT !a & !b
	// SPEC AG !(a & b)
	//
	// -- Added by amr-bdd to make this hold: AG !(a & b)
	// TRANS !next(a & b)
}

// Build a model in Go, check it, and repair it with new transitions only.
func ExampleRepair_explicit() {
	ctx := context.Background()
	model, err := kripke.Structure{
		States: []kripke.State{
			{Name: "idle", Initial: true, Labels: []string{"ready"}, Successors: []string{"busy"}},
			{Name: "busy", Successors: []string{"idle", "jammed"}},
			{Name: "jammed", Successors: []string{"jammed"}},
		},
		Specs: []string{"AG EF ready"},
	}.Model(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("holds:", model.Kripke().Holds(model.Specs()[0]))
	result, err := amr.Repair(ctx, model, amr.Options{Allow: amr.Allow{Add: true}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Fix.Rules[0].Text)
	// Output:
	// holds: false
	// add the transition from jammed to idle
}
