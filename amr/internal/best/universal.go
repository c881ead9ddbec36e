package best

import "github.com/amr-bdd/amr-bdd/ctl"

// ax proposes moves toward AX f: cut the offending transitions, or repair the
// successors, or cut only those that cannot be repaired.
func (m *mover) ax(f ctl.Formula, at states) {
	k := m.k
	good, hope := k.Sat(f), m.game.Possible(f)
	bad := k.Post(at).And(k.Live()).Minus(good)
	m.cutToward(at.Times(bad), good, hope)
	if hopeless := bad.Minus(hope); hopeless.IsEmpty() {
		m.repair(f, bad)
	} else if hopeless != bad {
		m.cutToward(at.Times(hopeless), good, hope)
	}
	if m.fine {
		for _, s := range sample(bad, samples) {
			m.cutToward(at.Times(s), good, hope)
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
	if m.fine {
		way := path(k, at, inner, bad)
		m.repair(f, way[len(way)-1])
		m.divert(way, g, whole)
		return
	}
	m.avoid(at, bad, exit, k.Live().Minus(bad))
	hope := m.game.Possible(f).Or(m.game.Possible(g))
	if hopeless := k.Live().Minus(m.game.Possible(whole)); hopeless.Meets(k.Forward(at, inner)) {
		m.avoid(at, hopeless, exit, hope.And(k.Live()))
	}
	m.repair(f, met)
	m.repair(g, met.And(k.Post(k.Forward(at, inner.Minus(bad))).Or(at)))
	m.repair(g, at)
	m.shortCircuit(whole, at)
}

// avoid proposes moves that keep the paths from at out of bad until they come
// to exit: cut what leaves the largest safe set, or cut only the last step and
// send the states that it strands to good.
func (m *mover) avoid(at, bad, exit, good states) {
	k := m.k
	if !m.p.Allow.Remove {
		return
	}
	if m.fine {
		m.cutAlong(path(k, at, k.States().Minus(exit), bad), good, good)
		return
	}
	sound := k.States().Minus(bad)
	safe := m.game.Safe(k, sound, exit)
	for _, keep := range distinct(safe, sound) {
		inner := keep.Minus(exit)
		if from := k.Forward(at.And(inner), inner); !from.IsEmpty() {
			m.cut(from.Times(k.States().Minus(keep)), good.And(keep))
		}
	}
}

// divert proposes single edits that stop a path along which whole fails: cut one
// of its transitions, or make the goal g true on the way.
func (m *mover) divert(way []states, g, whole ctl.Formula) {
	for _, s := range ends(way) {
		m.repair(g, s)
	}
	m.cutAlong(way, m.k.Sat(whole), m.game.Possible(whole))
}

// cutAlong proposes to cut each transition of a path.
func (m *mover) cutAlong(way []states, good, hope states) {
	for i := len(way) - 1; i > 0; i-- {
		if i <= samples/2 || i >= len(way)-samples {
			m.cutToward(way[i-1].Times(way[i]), good, hope)
		}
	}
}

// shortCircuit proposes to let at go only where whole, a universal formula,
// holds already. It loses much of a system, with few edits, so under the
// reachable objective it is a last resort unless at is small.
func (m *mover) shortCircuit(whole ctl.Formula, at states) {
	if m.pool.bound() != nil && !m.p.CountEdits && !few(at) {
		return
	}
	good := m.k.Sat(whole)
	m.cutToward(at.Times(m.k.Live().Minus(good)), good, m.game.Possible(whole))
}
