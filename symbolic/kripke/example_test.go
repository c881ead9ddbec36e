package kripke_test

import (
	"context"
	"fmt"

	"github.com/amr-bdd/amr-bdd/symbolic/kripke"
)

func ExampleStructure() {
	m, err := kripke.Structure{
		States: []kripke.State{
			{Name: "shut", Initial: true, Successors: []string{"shut", "ajar"}},
			{Name: "ajar", Labels: []string{"open"}, Successors: []string{"ajar"}},
		},
		Specs: []string{"EF open", "AG EF !open"},
	}.Model(context.Background())
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, spec := range m.Specs() {
		fmt.Println(spec.Text, m.Kripke().Holds(spec))
	}
	// Output:
	// EF open true
	// AG EF !open false
}
