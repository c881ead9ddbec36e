package best

import (
	"cmp"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

type (
	states   = symbolic.States
	relation = symbolic.Relation
)

// A mover proposes edits of one structure. A move is only a step toward a
// repair: the search checks where it leads, and moves on from there.
type mover struct {
	*search
	k *symbolic.Kripke
	// single asks for moves that edit one state, in place of whole sets.
	single bool
	emit   func(*symbolic.Kripke)
	done   map[task]bool
}

// A task is to make a formula true in some states.
type task struct {
	f  ctl.Formula
	at states
}

// on returns a mover like m for another structure.
func (m *mover) on(k *symbolic.Kripke) *mover {
	return &mover{search: m.search, k: k, single: m.single, emit: m.emit}
}

// then returns a mover like m that hands each of its moves to next, to go on.
func (m *mover) then(next func(*mover)) *mover {
	first := m.on(m.k)
	first.emit = func(k *symbolic.Kripke) { next(m.on(k)) }
	return first
}

// meet proposes moves for a spec that fails.
func (m *mover) meet(spec symbolic.Spec) {
	k := m.k
	failing, nowhere := k.Violations(spec), k.Space().NoStates()
	switch d := m.p.Demand(spec); {
	case d.Paths != nil:
		m.linear(spec.Formula, failing)
	case !d.Initial.IsZero():
		m.repair(d.Initial, failing)
	case d.Successor:
		m.unblock(failing)
	case !d.Always.IsZero():
		m.relabel(d.Always, m.focus(failing))
		m.avoid(k.Initial(), k.States().Minus(k.Where(d.Always)), nowhere, k.States().And(k.Where(d.Always)))
	default:
		m.remove(k.Steps(failing, k.States()).Minus(d.Steps), goal{k.Live(), m.game.Universe()})
		m.avoid(k.Initial(), failing, nowhere, k.Live().Minus(failing))
	}
}

// unblock proposes moves for reachable states that need a successor or a fair
// path: a way out of them, or no way in.
func (m *mover) unblock(stuck states) {
	k := m.k
	ends := m.focus(bottoms(k, stuck))
	m.connect(ends, goal{m.compliant(k), m.game.Universe().Minus(stuck)})
	m.add(ends.Loops())
	// Close a loop that may be fair: start again, or go back to what justice asks for.
	for _, condition := range k.Justice() {
		for _, back := range distinct(stuck.And(k.Initial()), stuck.And(condition.Sources())) {
			m.connect(ends, into(back))
		}
	}
	m.avoid(k.Initial(), stuck, k.Space().NoStates(), k.Live())
}

// repair proposes moves toward f, in positive normal form, at the live states of
// at that fail it.
func (m *mover) repair(f ctl.Formula, at states) {
	k := m.k
	at = m.focus(at.And(k.Live()).Minus(k.Sat(f)).And(m.game.Possible(f)))
	if at.IsEmpty() || m.done[task{f, at}] {
		return
	}
	if m.done == nil {
		m.done = map[task]bool{}
	}
	m.done[task{f, at}] = true
	if f.Propositional() {
		m.relabel(f, at)
		return
	}
	l, r := f.Left(), f.Right()
	switch f.Op() {
	case ctl.OpAnd, ctl.OpOr:
		m.repair(l, at)
		m.repair(r, at)
	case ctl.AX:
		m.ax(l, at)
	case ctl.EX:
		m.ex(l, at)
	case ctl.AG:
		m.aw(f, l, ctl.False(), at)
	case ctl.AW:
		m.aw(f, l, r, at)
	case ctl.EF:
		m.eu(f, ctl.True(), l, at)
	case ctl.EU:
		m.eu(f, l, r, at)
	case ctl.EG:
		m.eg(f, l, at)
	case ctl.EW:
		m.eg(f, l, at)
		m.eu(f, l, r, at)
	case ctl.AF:
		m.au(f, ctl.True(), l, at)
	case ctl.AU:
		m.au(f, l, r, at)
	}
	if f.Op().Universal() && f.Op() != ctl.AX {
		m.confine(f, at)
	}
	if f.Op().Temporal() {
		m.revive(cmp.Or(r, l))
	}
}

// repairEach proposes moves toward f in all of at together, or in each of a few
// single states.
func (m *mover) repairEach(f ctl.Formula, at states) {
	if !m.single {
		m.repair(f, at)
		return
	}
	for _, s := range sample(at.Minus(m.k.Sat(f)).And(m.game.Possible(f)), samples) {
		m.repair(f, s)
	}
}

// focus narrows a set to the states that m's moves are to edit.
func (m *mover) focus(s states) states {
	if m.single {
		return s.Pick()
	}
	return s
}

// relabel proposes the ways of making the propositional f true at some states.
func (m *mover) relabel(f ctl.Formula, at states) {
	at = at.And(m.game.Relabellable())
	if at.IsEmpty() {
		return
	}
	for _, k := range labellings(m.k, f, at) {
		if at.SubsetOf(k.Where(f)) {
			m.emit(k)
		}
	}
}

// maxLabellings bounds the ways of satisfying one propositional formula.
const maxLabellings = 6

// labellings returns relabellings of k that aim to make f true throughout at.
func labellings(k *symbolic.Kripke, f ctl.Formula, at states) []*symbolic.Kripke {
	if at = at.Minus(k.Where(f)); at.IsEmpty() {
		return []*symbolic.Kripke{k}
	}
	var ways []*symbolic.Kripke
	switch f.Op() {
	case ctl.OpAtom:
		ways = append(ways, k.Relabel(at, f.Name(), true))
	case ctl.OpNot:
		ways = append(ways, k.Relabel(at, f.Left().Name(), false))
	case ctl.OpOr:
		// The right side first: of p -> q it keeps the premise.
		ways = append(labellings(k, f.Right(), at), labellings(k, f.Left(), at)...)
	case ctl.OpAnd:
		for _, half := range labellings(k, f.Left(), at) {
			for _, whole := range labellings(half, f.Right(), at) {
				if at.SubsetOf(whole.Where(f)) {
					ways = append(ways, whole)
				}
			}
		}
	}
	return ways[:min(len(ways), maxLabellings)]
}
