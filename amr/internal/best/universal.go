package best

import (
	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/ctl"
)

// ax proposes moves toward AX f: cut the offending transitions, or repair the
// successors, or cut only those that cannot be repaired.
func (m *mover) ax(f ctl.Formula, at states) {
	k := m.k
	to := m.toward(f)
	bad := k.Post(at).And(k.Live()).Minus(to.holds)
	m.remove(at.Times(bad), to)
	if beyondRepair := bad.Minus(to.possible); beyondRepair.IsEmpty() {
		m.repair(f, bad)
	} else if beyondRepair != bad {
		m.remove(at.Times(beyondRepair), to)
	}
	if m.single {
		for _, s := range sample(bad, samples) {
			m.remove(at.Times(s), to)
			m.repair(f, s)
		}
	}
}

// aw proposes moves toward whole, which is A[f W g], or AG f where g is false.
func (m *mover) aw(whole, f, g ctl.Formula, at states) {
	k := m.k
	exit := k.Sat(g)
	inner := k.Live().Minus(exit)
	bad := inner.Minus(k.Sat(f))
	met := k.Forward(at, inner).And(bad)
	if m.single {
		way := path(k, at, inner, bad)
		m.repair(f, way[len(way)-1])
		m.divert(way, g, whole)
		return
	}
	m.avoid(at, bad, exit, k.Live().Minus(bad))
	m.repair(f, met)
	m.repair(g, at)
}

// avoid proposes moves that keep the paths from at out of bad until they come
// to exit: cut what leaves the largest safe set, or only the last step, which
// is then redirected to good, or to a new state that the specs admit.
func (m *mover) avoid(at, bad, exit, good states) {
	k := m.k
	if !m.p.Allow.Remove {
		return
	}
	if m.single {
		m.cutAlong(path(k, at, k.States().Minus(exit), bad), into(good))
		return
	}
	notBad := k.States().Minus(bad)
	safe := m.game.Safe(k, notBad, exit)
	for _, keep := range distinct(safe, notBad) {
		inner := keep.Minus(exit)
		if from := k.Forward(at.And(inner), inner); !from.IsEmpty() {
			m.remove(problem.Loosely(k, from).Times(k.States().Minus(keep)), goal{good.And(keep), m.admissible().And(k.Spare())})
		}
	}
}

// divert proposes single edits that stop a path along which whole fails: cut one
// of its transitions, or make the goal g true on the way.
func (m *mover) divert(way []states, g, whole ctl.Formula) {
	for _, s := range ends(way) {
		m.repair(g, s)
	}
	m.cutAlong(way, m.toward(whole))
}

// cutAlong proposes to cut each transition of a path.
func (m *mover) cutAlong(way []states, to goal) {
	for i := len(way) - 1; i > 0; i-- {
		if i <= samples/2 || i >= len(way)-samples {
			m.remove(way[i-1].Times(way[i]), to)
		}
	}
}

// confine proposes to let at go only where whole, a universal formula, holds already.
// It loses much of a system with few edits, so unless edits are all that count it waits
// until moves on whole sets have found nothing.
func (m *mover) confine(whole ctl.Formula, at states) {
	if m.single && m.found.bound() == nil || !m.single && m.p.CountEdits {
		m.remove(at.Times(m.k.Live().Minus(m.k.Sat(whole))), m.toward(whole))
	}
}
