package best

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/oracle"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// words returns a space of n variables, each of the given number of bits.
func words(n, width int) *symbolic.Space {
	m := bdd.New()
	var variables []*symbolic.Variable
	for range n {
		v := &symbolic.Variable{Size: big.NewInt(1 << width)}
		for range width {
			pair := m.NewVars(2)
			v.Bits, v.Next = append(v.Bits, pair[0]), append(v.Next, pair[1])
		}
		variables = append(variables, v)
	}
	return symbolic.NewSpace(m, variables)
}

// randomSteps leaves each next bit free, or sets it, always or in some states.
func randomSteps(r *rand.Rand, sp *symbolic.Space) relation {
	m, variables := sp.Manager(), sp.Variables()
	literal := func(next bool) bdd.Node {
		v := variables[r.IntN(len(variables))]
		bits := v.Bits
		if next {
			bits = v.Next
		}
		return m.Literal(bits[r.IntN(len(bits))], r.IntN(2) == 0)
	}
	steps := literal(true).Or(literal(true))
	for _, bit := range nextBits(variables) {
		switch set := m.Var(bit).Iff(literal(false)); r.IntN(3) {
		case 0:
			steps = steps.And(set)
		case 1:
			steps = steps.And(literal(false).Implies(set))
		}
	}
	return sp.Relation(steps)
}

func TestNearestFreezesEachVariableThatItCan(t *testing.T) {
	for seed := range 200 {
		r, sp := oracle.Rand(seed), words(6, 2)
		m, n := sp.Manager(), newNearness(sp, sp.Variables()[:r.IntN(2)])
		steps, chosen := randomSteps(r, sp), m.VarSet(n.systemBits...)
		if few(steps.Sources()) {
			continue
		}
		want := steps.Node()
		for _, v := range n.variables {
			if frozen := want.And(sp.Unchanged(v).Node()); frozen.Exists(chosen) == want.Exists(chosen) {
				want = frozen
			}
		}
		if n.nearest(steps, n.systemBits).Node() != m.Least(want, n.systemBits) {
			t.Errorf("seed %d: the steps differ from those chosen one variable at a time", seed)
		}
	}
}

func TestNearestSkipsVariablesThatHaveNoChoice(t *testing.T) {
	work := func(length int) int64 {
		sp := words(length, 1)
		m, n := sp.Manager(), newNearness(sp, nil)
		var shifts []bdd.Node
		for i, v := range n.variables[1:] {
			shifts = append(shifts, m.Var(v.Next[0]).Iff(m.Var(n.variables[i].Bits[0])))
		}
		steps, before := sp.Relation(m.And(shifts...)), m.Work()
		if n.nearest(steps, n.nextBits) != steps.And(n.unchanged[n.variables[0]]) {
			t.Errorf("a shift register of %d does not just keep its free bit", length)
		}
		return m.Work() - before
	}
	if short, long := work(50), work(400); long > 20*short {
		t.Errorf("8 times the variables take %d times the work", long/short)
	}
}
