package fix_test

import (
	"context"
	"fmt"
	"log"

	"github.com/amr-bdd/amr-bdd/amr/fix"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

func ExampleFind() {
	const text = `MODULE main
VAR n : 0..3;
ASSIGN init(n) := 0;
  next(n) := case n > 3 : 0; n < 3 : n + 1; TRUE : n; esac;
SPEC AG AF n = 0`
	ctx := context.Background()
	model, err := smv.Read(ctx, "counter.smv", []byte(text), smv.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := fix.Find(ctx, model, fix.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, e := range result.Fix.Edits {
		fmt.Printf("line %d, in %s: %s becomes %s\n", e.Line, e.In, e.Old, e.New)
	}
	// Output: line 4, in next(n): > becomes >=
}
