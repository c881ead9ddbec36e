package smv

import (
	"context"
	"testing"

	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/encode"
)

func TestWhereBranchesFire(t *testing.T) {
	const text = `MODULE main IVAR i : boolean; VAR x : boolean; y : boolean; z : boolean; p : process m(y, d);
DEFINE d := z ? FALSE : TRUE;
ASSIGN next(x) := case i : case y : x; x : y; TRUE : z; esac; i : !x; next(d) : i; TRUE : x; esac;
MODULE m(y, d) ASSIGN next(y) := y ? d : !y;`
	want := map[string]string{
		"i : case y : x; x : y; TRUE : z; esac": "running & i",
		"y : x":                                 "running & i & y",
		"x : y":                                 "running & i & !y & x",
		"TRUE : z":                              "running & i & !y & !x",
		"i : !x":                                "FALSE",
		"next(d) : i":                           "running & !i & !next(z)",
		"TRUE : x":                              "running & !i & next(z)",
		"y ? d":                                 "p.running & y",
		"!y":                                    "p.running & !y",
		"z ? FALSE":                             "running & !i & next(z) | p.running & y & z",
		"TRUE":                                  "running & !i & !next(z) | p.running & y & !z",
	}
	m, err := Read(context.Background(), "test.smv", []byte(text), Options{})
	if err != nil {
		t.Fatal(err)
	}
	var roots []encode.Root
	for _, a := range m.flat.Assignments {
		roots = append(roots, m.encoder.RootOf(a))
	}
	branches := m.encoder.Branches(roots...)
	if len(branches) != len(want) {
		t.Errorf("%d branches, want %d", len(branches), len(want))
	}
	for _, b := range branches {
		written := text[b.Span().Start:b.Span().End]
		if steps, err := m.Steps(context.Background(), want[written]); err != nil || steps.Node() != b.Fires {
			t.Errorf("%s does not fire just when %s (%v)", written, want[written], err)
		}
	}
}
