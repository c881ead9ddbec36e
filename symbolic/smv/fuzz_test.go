package smv_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"strings"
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

// TestUntypedExpressions puts every kind of name under every operator, which
// mutating bytes seldom does. Each text is read or refused, without a panic.
func TestUntypedExpressions(t *testing.T) {
	const declarations = `MODULE cell(p) VAR v : 0..1; r : array 0..1 of boolean; DEFINE d := [v, 1];
		MODULE main IVAR in1 : 0..1; FROZENVAR f : boolean;
		VAR b : boolean; i : 0..1; one : 1..1; s : {a, c}; m : {a, 1}; u : word[1]; w : signed word[2];
		  r : array 0..1 of array 0..1 of 0..1; cs : array 0..1 of cell(r); p : process cell(self);
		DEFINE t := {0, 1}; q := [[1, a], [0, c]]; none := case FALSE : 1; esac; n.k := 1;`
	names := strings.Fields("b i one s m u w r r[i] cs cs[i] cs[0] p self t q none n in1 f a 0 1 -1 TRUE 0ud1_1 0sd2_1 0..1 running")
	forms := strings.Split("?[?]|?[?:?]|?.v|?.r|?.d|?.p|?.k|(? & ?)|(? -> ?)|(? = ?)|(? != ?)|(? < ?)|(? + ?)|(? / ?)|(? mod ?)|(? << ?)|"+
		"(? :: ?)|(? in ?)|(?..?)|{?, ?}|[?, ?]|!?|abs(?)|max(?, ?)|next(?)|bool(?)|toint(?)|count(?)|signed(?)|sizeof(?)|resize(?, ?)|"+
		"uwconst(?, ?)|case ? : ?; esac|case b : ?; TRUE : ?; esac|(EX ?)", "|")
	places := strings.Split("DEFINE x := ?; INVARSPEC x = x|DEFINE x := ?; TRANS x in x|INIT ?|SPEC ?|LTLSPEC G ?|VAR x : 0..?;|VAR x : cell(?); SPEC x.p = x.p|"+
		"ASSIGN next(i) := ?;|ASSIGN init(m) := ?;|ASSIGN b := ?;|ASSIGN next(r) := ?;|ASSIGN r[0] := ?;|ASSIGN init(?) := ?;|DEFINE ? := ?;|"+
		"VAR ? : boolean;|SPEC TRUE IN ?", "|")
	r := rand.New(rand.NewPCG(*firstProgram, 2))
	var fill func(form string, depth int) string
	fill = func(form string, depth int) string {
		for strings.Contains(form, "?") {
			operand := names[r.IntN(len(names))]
			if r.IntN(3) < depth {
				operand = fill(forms[r.IntN(len(forms))], depth-1)
			}
			form = strings.Replace(form, "?", operand, 1)
		}
		return form
	}
	accepted := 0
	for range 4 * *programs {
		line := fill(places[r.IntN(len(places))], 2)
		func() {
			defer func() {
				if p := recover(); p != nil {
					t.Errorf("%s: %v", line, p)
				}
			}()
			if readOrRefuse(t, []byte(declarations+line), smv.Options{}) != nil {
				accepted++
			}
		}()
	}
	if accepted == 0 {
		t.Error("nothing got as far as the BDDs")
	}
}
