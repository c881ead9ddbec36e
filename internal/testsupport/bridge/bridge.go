// Package bridge carries the oracle's structures to BDDs and back, for tests.
// Unlike a JSON file, it carries fairness, inputs and deadlocks too.
package bridge

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/testsupport/oracle"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// A state's code is its index. The codes beyond the last state are spare.
const (
	bits  = 5
	codes = 1 << bits
)

// Style is a way to encode a structure.
type Style int

// The styles.
const (
	// Explicit lists the states, as a JSON file does.
	Explicit Style = iota
	// Reachable has only the reachable states, as an SMV file does.
	Reachable
	// Inputs is Reachable with an input that names the next state, and with the
	// justice conditions on that input, which leaves the fair paths the same.
	Inputs
)

// Random returns a structure of 2 to 12 states over p and q, with a style. Many
// have justice conditions, and some that are not Explicit have deadlocks.
func Random(r *rand.Rand) (*oracle.Structure, Style) {
	n, style := 2+r.IntN(11), Style(r.IntN(3))
	m := oracle.RandomStructure(r, n, "p", "q")
	m.Justice = oracle.RandomJustice(r, n, max(0, r.IntN(4)-1))
	if style != Explicit && r.IntN(4) == 0 {
		m.States[r.IntN(n)].Successors = nil
	}
	return m, style
}

// Spec returns a formula as a spec of some kind.
func Spec(kind symbolic.SpecKind, f ctl.Formula) symbolic.Spec {
	return symbolic.Spec{Kind: kind, Text: f.String(), Formula: f}
}

// Encode returns m as BDDs, in a space of its own.
func Encode(m *oracle.Structure, style Style) *symbolic.Kripke {
	manager := bdd.New()
	state, input := variable("state", symbolic.StateVariable), variable("input", symbolic.InputVariable)
	variables := []*symbolic.Variable{state}
	for range bits {
		pair := manager.NewVars(2)
		state.Bits, state.Next = append(state.Bits, pair[0]), append(state.Next, pair[1])
	}
	judged := state
	if style == Inputs {
		input.Bits = manager.NewVars(bits)
		variables, judged = append(variables, input), input
	}
	sp := symbolic.NewSpace(manager, variables)
	d := symbolic.Definition{Space: sp, Valuations: sp.States(manager.True()), Labels: map[string]symbolic.States{}}
	where := func(holds func(oracle.State) bool) symbolic.States {
		set := sp.NoStates()
		for s := range m.States {
			if holds(m.States[s]) {
				set = set.Or(Set(sp, s))
			}
		}
		return set
	}
	if style == Explicit {
		d.States = where(func(oracle.State) bool { return true })
	}
	d.Initial = where(func(s oracle.State) bool { return s.Initial })
	for _, p := range m.Propositions {
		d.Labels[p] = where(func(s oracle.State) bool { return slices.Contains(s.Labels, p) })
	}
	steps := sp.NoSteps()
	for s := range m.States {
		steps = steps.Or(Set(sp, s).Times(Set(sp, m.States[s].Successors...)))
	}
	d.Parts = []symbolic.Relation{steps}
	for i, bit := range input.Bits {
		d.Parts = append(d.Parts, sp.Relation(manager.Var(bit).Iff(manager.Var(state.Next[i]))))
	}
	for _, set := range m.Justice {
		d.Justice = append(d.Justice, sp.Relation(among(manager, judged.Bits, set)))
	}
	for _, pair := range m.Compassion {
		d.Compassion = append(d.Compassion, symbolic.Compassion{
			Trigger: sp.Relation(among(manager, judged.Bits, pair[0])), Response: sp.Relation(among(manager, judged.Bits, pair[1])),
		})
	}
	k := symbolic.NewKripke(d)
	for atom, pairs := range m.StepLabels {
		label := sp.NoSteps()
		for _, pair := range pairs {
			label = label.Or(Set(sp, pair[0]).Times(Set(sp, pair[1])))
		}
		k = k.WithStepLabel(atom, label)
	}
	return k
}

func variable(name string, kind symbolic.VariableKind) *symbolic.Variable {
	return &symbolic.Variable{Name: name, Kind: kind, Size: big.NewInt(codes), Format: (*big.Int).String}
}

func among(m *bdd.Manager, vars []bdd.Var, values []int) bdd.Node {
	var rows []uint64
	for _, value := range values {
		rows = append(rows, uint64(value))
	}
	return m.FromRows(vars, rows)
}

// Set returns the states with the given indexes.
func Set(sp *symbolic.Space, indexes ...int) symbolic.States {
	return sp.States(among(sp.Manager(), sp.Variables()[0].Bits, indexes))
}

// Indexes is the inverse of Set.
func Indexes(sp *symbolic.Space, set symbolic.States) []int {
	var indexes []int
	for _, row := range set.Node().Rows(sp.Variables()[0].Bits) {
		indexes = append(indexes, int(row))
	}
	return indexes
}

// Decode returns the states of k, an edit of what Encode made, each named s and
// its index. Justice conditions must not speak of inputs.
func Decode(k *symbolic.Kripke) *oracle.Structure {
	sp := k.Space()
	all := Indexes(sp, k.States())
	positions := func(set symbolic.States) []int {
		var list []int
		for _, s := range Indexes(sp, set.And(k.States())) {
			list = append(list, slices.Index(all, s))
		}
		return list
	}
	m := &oracle.Structure{Propositions: k.Atoms()}
	for _, s := range all {
		one := Set(sp, s)
		m.States = append(m.States, oracle.State{
			Name: fmt.Sprint("s", s), Initial: one.Meets(k.Initial()), Successors: positions(k.Post(one)),
			Labels: slices.DeleteFunc(k.Atoms(), func(p string) bool { return !one.Meets(k.Label(p)) }),
		})
	}
	for _, condition := range k.Justice() {
		m.Justice = append(m.Justice, positions(condition.Sources()))
	}
	return m
}
