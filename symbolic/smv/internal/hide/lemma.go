package hide

import (
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic/internal/binary"
	"github.com/amr-bdd/amr-bdd/symbolic/internal/must"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/encode"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// A Lemma is values that never go together, whatever the visible variables do. It
// follows from the assignments of the hidden ones, and lets the abstraction track
// a predicate of those from step to step.
type Lemma struct {
	Scope  Scope
	Values []Value
}

// A Scope is where a lemma holds.
type Scope uint8

// The scopes.
const (
	EveryState Scope = iota
	InitialState
	EveryStep
)

// A Value is that of a variable of the abstract model, by its code.
type Value struct {
	Name string
	Next bool
	Code *big.Int
}

// Together returns where the variables have some values: in the next state, if later is set.
func (m *Model) Together(layout *encode.Layout, values []Value, later bool) bdd.Node {
	together := layout.Manager.True()
	for _, value := range values {
		s := layout.Slot(m.Variables[slices.IndexFunc(m.Variables, func(v *flat.Variable) bool { return v.Name == value.Name })])
		bits := s.Bits
		if (later || value.Next) && s.Kind == syntax.State {
			bits = s.Next
		}
		together = together.And(binary.Equal(layout.Manager, bits, value.Code))
	}
	return together
}

// Facts returns what the lemmas say of the initial states and of the steps.
func (m *Model) Facts(layout *encode.Layout) (initial, steps bdd.Node) {
	b := layout.Manager
	initial, steps = b.True(), b.True()
	for _, l := range m.Lemmas {
		if l.Scope != EveryStep {
			initial = initial.Diff(m.Together(layout, l.Values, false))
		}
		if l.Scope != InitialState {
			steps = steps.Diff(m.Together(layout, l.Values, l.Scope == EveryState))
		}
	}
	return initial, steps
}

// Game returns the order in which a step of m is settled, given the Facts of steps.
func (m *Model) Game(layout *encode.Layout, facts bdd.Node) *must.Game {
	b := layout.Manager
	g := &must.Game{}
	g.Total, g.ShowsDeadlocks = m.deadlocks()
	g.Total = g.Total || m.DeadlockFree
	g.First.Among, g.Read.Among, g.Last.Among, g.Unread.Among = b.True(), b.True(), b.True(), facts
	turns := map[*encode.Slot]*must.Turn{}
	read, early := m.timing()
	for _, v := range early {
		turns[layout.Slot(v)] = &g.First
	}
	for _, v := range m.Variables {
		s := layout.Slot(v)
		if !m.IsTerm(v.Name) && m.abstraction.roles[v.Name] != free {
			continue
		}
		if g.Unknowns = append(g.Unknowns, s.Bits...); read[v] || v.Kind == syntax.Input {
			turns[s] = &g.Read
		} else if v.Kind != syntax.Frozen {
			turns[s] = &g.Unread
		}
	}
	for _, s := range layout.Slots {
		turn, bits := &g.Last, s.Next
		if s.Kind == syntax.Input {
			turn, bits = &g.First, s.Bits
		}
		if turns[s] != nil {
			turn = turns[s]
		}
		turn.Bits, turn.Among = append(turn.Bits, bits...), turn.Among.And(binary.Below(b, bits, s.Size()))
	}
	return g
}

// IsVariable reports whether u is a variable of the concrete model, and so stands for itself.
func (u Unknown) IsVariable() bool { return u.Term.Variable == u.Variable }
