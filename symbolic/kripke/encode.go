package kripke

import (
	"maps"
	"math/big"
	"math/bits"
	"slices"
	"strconv"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/english"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// A numbering gives names consecutive codes.
type numbering struct {
	names []string
	codes map[string]uint64
}

func newNumbering() *numbering { return &numbering{names: []string{}, codes: map[string]uint64{}} }

func (n *numbering) add(name string) {
	if _, ok := n.codes[name]; !ok {
		n.codes[name] = uint64(len(n.names))
		n.names = append(n.names, name)
	}
}

func (n *numbering) addAll(words []word) {
	for _, w := range words {
		n.add(w.text)
	}
}

// minSpare is the least number of codes that are left for new states.
const minSpare = 16

// An encoding is a Space of one variable, whose values are the states of some
// documents in their order there, and then the names for new states.
type encoding struct {
	sp           *symbolic.Space
	state        *symbolic.Variable
	states       *numbering
	propositions *numbering
}

func newEncoding(documents ...*document) *encoding {
	e := &encoding{states: newNumbering(), propositions: newNumbering()}
	for i, d := range documents {
		if i == 0 {
			e.states = &numbering{slices.Clone(d.numbers.names), maps.Clone(d.numbers.codes)}
		} else {
			for _, name := range d.numbers.names {
				e.states.add(name)
			}
		}
		for _, p := range d.declared() {
			e.propositions.add(p)
		}
	}
	width := bits.Len(uint(len(e.states.names) + minSpare - 1))
	for i := 1; len(e.states.names) < 1<<width; i++ {
		e.states.add("new" + strconv.Itoa(i))
	}
	e.state = &symbolic.Variable{
		Name: "state", Size: big.NewInt(1 << width),
		Format: func(code *big.Int) string { return e.states.names[code.Uint64()] },
	}
	m := bdd.New()
	for range width {
		pair := m.NewVars(2)
		e.state.Bits, e.state.Next = append(e.state.Bits, pair[0]), append(e.state.Next, pair[1])
	}
	e.sp = symbolic.NewSpace(m, []*symbolic.Variable{e.state})
	return e
}

// kripke builds the structure of a valid document, all of whose names e has.
func (e *encoding) kripke(d *document) *symbolic.Kripke {
	var states, initial []uint64
	holders := make([][]uint64, len(e.propositions.names))
	for i, state := range d.states.entries {
		code := uint64(i)
		if e.states.names[i] != state.key.text {
			code = e.states.codes[state.key.text]
		}
		states = append(states, code)
		for _, p := range state.words {
			i := e.propositions.codes[p.text]
			holders[i] = append(holders[i], code)
		}
	}
	for _, state := range d.initial.words {
		initial = append(initial, e.states.codes[state.text])
	}
	labels := map[string]symbolic.States{}
	for i, p := range e.propositions.names {
		labels[ctl.Proposition(p).Name()] = e.set(holders[i]...)
	}
	rows := make([]uint64, len(d.steps))
	for i, t := range d.steps {
		rows[i] = states[t.from]<<len(e.state.Bits) | states[t.to]
	}
	return symbolic.NewKripke(symbolic.Definition{
		Space: e.sp, States: e.set(states...), Valuations: e.sp.States(e.sp.Manager().True()),
		Initial: e.set(initial...), Rows: rows, Labels: labels,
	})
}

func (e *encoding) set(codes ...uint64) symbolic.States {
	return e.sp.States(e.sp.Manager().FromRows(e.state.Bits, codes))
}

// members lists the codes of a set, ascending.
func (e *encoding) members(set symbolic.States) []uint64 { return set.Node().Rows(e.state.Bits) }

// A transition is a pair of codes.
type transition struct{ from, to uint64 }

func (e *encoding) pairBits() []bdd.Var { return slices.Concat(e.state.Bits, e.state.Next) }

// successors lists the targets of r by source, ascending.
func (e *encoding) successors(r symbolic.Relation) map[uint64][]uint64 {
	width, targets := len(e.state.Bits), map[uint64][]uint64{}
	for _, row := range r.Node().Rows(e.pairBits()) {
		targets[row>>width] = append(targets[row>>width], row&(1<<width-1))
	}
	return targets
}

func (e *encoding) namesOf(codes []uint64) []string {
	names := make([]string, len(codes))
	for i, code := range codes {
		names[i] = e.states.names[code]
	}
	return names
}

// mostNames is the longest list of states that is spelled out.
const mostNames = 12

// spell names the states of a set, or the first of them and how many more.
func (e *encoding) spell(set symbolic.States) string {
	return english.Some(e.namesOf(e.members(set)), mostNames)
}
