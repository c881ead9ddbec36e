package smv_test

import (
	"cmp"
	"fmt"
	"testing"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/internal/binary"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

// outsideType names a variable that has the code of no value somewhere in a set
// of states or steps, or returns "". A set of states has any inputs.
func outsideType(k *symbolic.Kripke, set bdd.Node, inputs bool) string {
	for _, v := range k.Space().Variables() {
		if (inputs || v.Kind != symbolic.InputVariable) && !set.SubsetOf(binary.Below(k.Space().Manager(), v.Bits, v.Size)) {
			return v.Name
		}
	}
	return ""
}

// leavesType is outsideType for the reachable states and the steps between them.
func leavesType(k *symbolic.Kripke) string {
	all := k.Reachable()
	return cmp.Or(outsideType(k, all.Node(), false), outsideType(k, k.Steps(all, all).Node(), true))
}

// Each value can be any from low to high, whose count is no power of two.
func TestNoAssignmentLeavesTheType(t *testing.T) {
	for _, bounds := range [][2]int{{1, 3}, {1, 6}, {0, 4}, {-1, 1}, {-6, -2}, {5, 7}} {
		low, high := bounds[0], bounds[1]
		for _, value := range []string{
			"lo..hi", "lo..hi - 1 union hi", "{lo, lo + 1..hi}", "all", "b ? lo..hi : x", "case b : all; TRUE : lo; esac",
			"i", "i + 0", "next(y)", "max(lo, next(y))", "next(y) union lo..lo",
		} {
			for _, process := range []string{"", "process"} {
				m := mustParse(t, fmt.Sprintf(`VAR x : %d..%d; p : %s m(x, %[1]d, %[2]d); INIT x = %[1]d
					MODULE m(x, lo, hi) IVAR i : lo..hi; VAR b : boolean; y : lo..hi; DEFINE all := lo..hi;
					ASSIGN next(x) := %[4]s;`, low, high, process, value))
				size := int64(high - low + 1)
				if name, got := leavesType(m.Kripke()), m.Kripke().Reachable().Count().Int64(); name != "" || got > 2*size*size || got < size {
					t.Errorf("%s\nhas %d states, and %q leaves its type", m.Source(), got, name)
				}
			}
		}
	}
}

func TestRangeAsAValue(t *testing.T) {
	m := mustParse(t, "VAR n : 1..3; ASSIGN next(n) := 1..3; SPEC AG (n = 1 | n = 2 | n = 3) SPEC EF (n != 1 & n != 2 & n != 3)")
	k := m.Kripke()
	if k.Reachable().Count().Int64() != 3 || !k.Holds(m.Specs()[0]) || k.Holds(m.Specs()[1]) {
		t.Errorf("%v states; the specs are %v and %v", k.Reachable().Count(), k.Holds(m.Specs()[0]), k.Holds(m.Specs()[1]))
	}
}

// The solver behind hidden variables has its own evaluation of sets.
func TestARangeInASetWithAGuardedQuotient(t *testing.T) {
	text := inMain(`VAR x : 0..2; b : boolean; INIT b INVARSPEC b
		ASSIGN next(x) := x; next(b) := 1..2 in {x = 0 ? 5 : 5 / x} union {1, 2};`)
	a, err := smv.Hide(t.Context(), "test.smv", []byte(text), smv.Options{}.WithWide(2), smv.HideOptions{})
	if err != nil || !a.Report.Verdicts[0].Holds {
		t.Errorf("the invariant should hold: %v", err)
	}
}
