package bench_test

import (
	"fmt"
	"log"
	"os"

	"github.com/amr-bdd/amr-bdd/bench"
)

func ExampleModel_WriteJSON() {
	if err := (bench.Model{Family: "jam", N: 1}).WriteJSON(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// {
	//   "propositions": ["ready"],
	//   "states": {
	//     "s0": ["ready"],
	//     "s1": [],
	//     "s2": [],
	//     "s3": []
	//   },
	//   "initial": ["s0"],
	//   "transitions": {
	//     "s0": ["s0", "s1"],
	//     "s1": ["s2", "s3"],
	//     "s2": ["s0"],
	//     "s3": ["s3"]
	//   },
	//   "specs": ["AG EF ready"]
	// }
}

func ExampleCases() {
	names, err := bench.Cases("scaling/lock/4,8/paper")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(names)
	// Output: [scaling/lock/4/paper scaling/lock/8/paper]
}
