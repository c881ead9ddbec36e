package smv_test

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/sample"
)

// readOrRefuse returns the model, or nil after an error that has a position.
func readOrRefuse(t *testing.T, text []byte, options smv.Options) *smv.Model {
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	m, err := smv.Read(ctx, "fuzz.smv", text, options)
	if _, positioned := errors.AsType[*source.Error](err); err != nil && !positioned && ctx.Err() == nil {
		t.Fatalf("an error without a position: %v", err)
	}
	return m
}

func FuzzModel(f *testing.F) {
	for seed := range uint64(10) {
		text, _ := sample.Random(seed)
		f.Add([]byte(text))
	}
	f.Add([]byte("MODULE main VAR i : 0..1; c : array 0..1 of process m(self); INIT c[i].a[i] MODULE m(p) VAR a : array 0..1 of boolean; DEFINE p.d := a;"))
	f.Add([]byte("MODULE main VAR x : {a.b, 1}; LTLSPEC G [0,1] x = 1 U X TRUE COMPUTE MAX[TRUE, AGEX TRUE] PSLSPEC {x; x} COMPASSION (TRUE, TRUE)"))
	f.Fuzz(func(t *testing.T, text []byte) { readOrRefuse(t, text, smv.Options{}) })
}

func FuzzOrder(f *testing.F) {
	const text = "MODULE main VAR a : array -1..0 of 0..5; w : word[3]; IVAR i : 0..2; INIT a[0] < toint(w)"
	f.Add([]byte("a[-1] w.2 -- note\ni.0 a[0].1 w"))
	f.Fuzz(func(t *testing.T, order []byte) {
		if m := readOrRefuse(t, []byte(text), smv.Options{Order: order}); m != nil && m.Kripke().Initial().Count().Int64() != 6*27 {
			t.Errorf("the order changes the model: %v initial states", m.Kripke().Initial().Count())
		}
	})
}
