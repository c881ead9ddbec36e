package smv_test

import (
	"strings"
	"testing"

	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

func TestRebasedDoesNotTrustItsHint(t *testing.T) {
	const before = `MODULE main
IVAR go : boolean;
VAR x : 0..7; y : boolean;
ASSIGN init(x) := 0; next(x) := go & x < 3 ? x + 1 : x;
`
	after := strings.Replace(before, "x < 3", "x < 6", 1) + "TRANS x = 1 -> go\n"
	first, second, err := smv.ReadPair(t.Context(), "a", []byte(before), "b", []byte(after), smv.Options{})
	if err != nil {
		t.Fatal(err)
	}
	a, b := first.Kripke(), second.Kripke()
	if b.Rebased(a, a.Reachable()) != b {
		t.Error("a hint that lacks reachable states was believed")
	}
	k, all := b.Rebased(a, b.Reachable()), b.Reachable()
	if k == b || k.States() != all || k.Steps(all, all) != b.Steps(all, all) || symbolic.Diff(a, k).Size().Cmp(symbolic.Distance(a, b)) != 0 {
		t.Errorf("rebased, the structure has %v states and the distance %v", k.States().Count(), symbolic.Distance(a, k))
	}
}
