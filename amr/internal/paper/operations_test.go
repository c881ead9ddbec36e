package paper

import (
	"math/rand/v2"
	"testing"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/bridge"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/oracle"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// An outcome is an operation's result with what section 5.2 promises of it: the
// greatest concrete distance, and d-hat.
type outcome struct {
	name       string
	m          *model
	most, dHat int
}

func randomOperation(r *rand.Rand, m *model) outcome {
	all := m.Blocks().List()
	a, b := all[r.IntN(len(all))], all[r.IntN(len(all))]
	n := int(m.Concrete().States().Count().Int64())
	// A transition that moves between may-only and must counts twice.
	twiceIf := func(moves bool) int {
		if moves {
			return 2
		}
		return 1
	}
	switch r.IntN(7) {
	case 0:
		return outcome{"AddMust", m.AddMust(a, b), n, twiceIf(m.Modality(a, b) == may)}
	case 1:
		return outcome{"AddMay", m.AddMay(a, b, m.States(a)), 1, 1}
	case 2:
		return outcome{"RemoveMust", m.RemoveMust(a, b), n, twiceIf(!single(m.States(a)))}
	case 3:
		return outcome{"RemoveMay", m.RemoveMay(a, b), n * n, 1}
	case 4:
		if literal := oracle.RandomLiteral(r, "p", "q"); !holdsAt(a, literal)(m) {
			return outcome{"ChangeLabel", m.ChangeLabel(a, literal), n, 1}
		}
		return outcome{}
	case 5:
		grown, _ := m.AddState(m.spareFor(a, ctl.True()))
		return outcome{"AddState", grown, 1, 1}
	default:
		return outcome{"RemoveState", m.RemoveState(a), n, 1}
	}
}

// Each operation keeps the KMTS the quotient of its concrete structure, within
// the paper's bounds on both distances.
func TestOperations(t *testing.T) {
	applied := map[string]int{}
	for seed := range *cases / 3 {
		r := oracle.Rand(seed)
		k := bridge.Encode(oracle.RandomStructure(r, 2+r.IntN(11), "p", "q"), bridge.Explicit)
		p := newProblem(k, everything, ctlSpec(ctl.And(oracle.RandomFormula(r, 2, "p"), oracle.RandomFormula(r, 2, "q"))))
		m := newModel(p, abstraction(t, p).KMTS)
		for range 8 {
			o := randomOperation(r, m)
			if o.m == nil || o.m == m {
				continue
			}
			applied[o.name]++
			d := oracle.Distance(bridge.Decode(m.Concrete()), bridge.Decode(o.m.Concrete()))
			dHat := symbolic.AbstractDistance(m.KMTS, o.m.KMTS)
			if d < 1 || d > o.most || dHat != o.dHat || symbolic.AbstractDistance(o.m.KMTS, m.KMTS) != dHat {
				t.Fatalf("seed %d: %s has d = %d and d-hat = %d, want 1 to %d and %d", seed, o.name, d, dHat, o.most, o.dHat)
			}
			if err := bridge.CheckQuotient(o.m.KMTS); err != nil {
				t.Fatalf("seed %d: after %s, %v", seed, o.name, err)
			}
			m = o.m
		}
	}
	if len(applied) != 7 {
		t.Errorf("applied only %v", applied)
	}
}

func TestUnusedBlocksAreRemoved(t *testing.T) {
	k := bridge.Encode(oracle.RandomStructure(oracle.Rand(1), 6, "p"), bridge.Explicit)
	p := newProblem(k, problem.Allow{Add: true, States: true}, ctlSpec(ctl.Atom("p")))
	m := newModel(p, abstraction(t, p).KMTS)
	grown, n := m.newTarget(0, ctl.Atom("p"), nil)
	if d := symbolic.Distance(k, grown.withoutUnusedBlocks().Concrete()); d.Sign() != 0 {
		t.Errorf("with no way into the new block, %v edits remain", d)
	}
	if used := grown.AddMust(0, n); used.withoutUnusedBlocks() != used {
		t.Error("a block that is in use was removed")
	}
}
