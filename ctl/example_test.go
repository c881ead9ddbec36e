package ctl_test

import (
	"fmt"

	"github.com/amr-bdd/amr-bdd/ctl"
)

func ExampleParse() {
	declared := []string{"request", "grant"}
	f, err := ctl.Parse("AG(request->AF(grant))", declared)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(f, f.Atoms())

	_, err = ctl.Parse("AF grnat", declared)
	fmt.Println(err)
	// Output:
	// AG (request -> AF grant) [request grant]
	// formula:1:4: unknown proposition "grnat"
	//     AF grnat
	//        ^
	//   did you mean grant?
}

func ExampleFormula_PNF() {
	p, q := ctl.Atom("p"), ctl.Atom("q")
	fmt.Println(ctl.Not(ctl.Unary(ctl.AG, ctl.Or(p, q))).PNF())
	fmt.Println(ctl.Not(ctl.Binary(ctl.AU, p, q)).PNF())
	// Output:
	// EF (!p & !q)
	// E[!q W !p & !q]
}
