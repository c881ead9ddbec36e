package paper

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

type (
	block  = symbolic.Block
	blocks = symbolic.Blocks
)

const (
	may  = symbolic.May
	must = symbolic.Must
)

// A model is a KMTS under repair, with the operations that made it. It is
// immutable.
type model struct {
	*search
	*symbolic.KMTS
	operations []problem.Operation
	original   blocks
}

func newModel(p *problem.Problem, kmts *symbolic.KMTS) *model {
	x := &search{Problem: p, maxMoves: baseMoves + movesPerBlock*len(kmts.Blocks().List())}
	return &model{search: x, KMTS: kmts, original: kmts.Blocks()}
}

// after returns the model that an operation makes of m.
func (m *model) after(operation string, kmts *symbolic.KMTS) *model {
	if !m.move() {
		return nil
	}
	done := problem.Operation{Text: operation, Before: m.Concrete(), After: kmts.Concrete()}
	return &model{m.search, kmts, append(slices.Clip(m.operations), done), m.original}
}

// sure returns the live blocks where f is true. Unknown counts as needing repair.
func (m *model) sure(f ctl.Formula) blocks { return m.Sat(f).Surely.And(m.Live()) }

// failing returns the other live blocks.
func (m *model) failing(f ctl.Formula) blocks { return m.Live().Minus(m.Sat(f).Surely) }

// successors returns the live may- or must-successors of some blocks.
func (m *model) successors(modality symbolic.Modality, of ...block) blocks {
	return m.Post(modality, m.Set(of...)).And(m.Live())
}

// newBlocks returns the blocks that AddState made.
func (m *model) newBlocks() blocks {
	fresh := m.Set()
	for _, b := range m.Blocks().Minus(m.original).List() {
		if !m.States(b).Meets(m.M.States()) {
			fresh = fresh.Or(m.Set(b))
		}
	}
	return fresh
}

// union returns the concrete states of some blocks.
func (m *model) union(set blocks) symbolic.States {
	states := m.M.Space().NoStates()
	for _, b := range set.List() {
		states = states.Or(m.States(b))
	}
	return states
}

// A constraint is one of the paper's C: something that a repair must preserve.
type constraint func(*model) bool

// holdsAt is the constraint (s, f).
func holdsAt(s block, f ctl.Formula) constraint {
	return func(m *model) bool { return m.Sat(f).Surely.Has(s) }
}

// specHolds is the constraint that a spec hold. The KMTS was refined for the
// failing targets only, so where it cannot tell, the concrete structure does.
func specHolds(spec symbolic.Spec) constraint {
	return func(m *model) bool {
		verdict := m.Verdict(spec)
		return verdict == symbolic.True || verdict == symbolic.Unknown && m.Concrete().Holds(spec)
	}
}

type constraints []constraint

func (c constraints) and(more constraint) constraints { return append(slices.Clip(c), more) }

// with returns C ∪ {(s, f)}.
func (c constraints) with(s block, f ctl.Formula) constraints { return c.and(holdsAt(s, f)) }

// satisfies reports whether m is no FAILURE and M ⊨ C. The latest constraints
// come first, as they are the cheapest and the likeliest to fail.
func (m *model) satisfies(c constraints) bool {
	if m == nil {
		return false
	}
	for _, holds := range slices.Backward(c) {
		if !holds(m) {
			return false
		}
	}
	return true
}
