package lint

import (
	"context"
	"testing"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/encode"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/sample"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func TestConstantComparisonsAreConstant(t *testing.T) {
	checked := 0
	for seed := range uint64(200) {
		text, meaning := sample.Random(seed)
		if !meaning.Valid {
			continue
		}
		model := must(flat.Flatten(context.Background(), must(syntax.Parse(source.Inline("random", text)))))
		layout := must(encode.NewLayout(bdd.New(), model))
		layout.Allocate(nil)
		e := must(encode.New(model, layout))
		for _, c := range (Model{Flat: model, Specs: model.Specs}).constantComparisons() {
			other := c.Term
			if checked++; c.result {
				other = &flat.Term{Op: syntax.Not, Args: []*flat.Term{c.Term}}
			}
			if !e.Possible(e.Label(other)).IsFalse() {
				t.Errorf("seed %d: wrong that %s", seed, c.explain(Model{}))
			}
		}
	}
	if checked < 100 {
		t.Errorf("only %d comparisons were found", checked)
	}
}
