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
// holds already. It loses much of a system, with few edits.
func (m *mover) shortCircuit(whole ctl.Formula, at states) {
	good := m.k.Sat(whole)
	m.cutToward(at.Times(m.k.Live().Minus(good)), good, m.game.Possible(whole))
}

// au proposes moves toward whole, which is A[f U g], or AF g where f is true.
func (m *mover) au(whole, f, g ctl.Formula, at states) {
	k := m.k
	if weak := ctl.Binary(ctl.AW, f, g); f != ctl.True() && !at.SubsetOf(k.Sat(weak)) {
		m.repair(weak, at)
		if !m.fine {
			m.shortCircuit(whole, at)
		}
		return
	}
	late := k.Forward(at, k.Live().Minus(k.Sat(whole)))
	if m.fine {
		m.divert(lasso(k, at, late), g, whole)
		return
	}
	m.hasten(whole, at)
	// Where the goal is out of reach, first add a way to it, or keep out.
	if trap := late.Minus(k.EU(late, k.Sat(whole))); !trap.IsEmpty() {
		next := m.then(func(m *mover) { m.hasten(whole, at) })
		next.connect(bottoms(k, trap), k.Sat(whole), m.game.Possible(g))
		next.avoid(at, trap, k.Sat(whole), k.Live().Minus(trap))
	}
	m.repair(g, bottoms(k, hull(k, late)))
	m.repair(g, at)
	m.shortCircuit(whole, at)
}

// hasten proposes to cut the transitions that lie on a fair cycle short of the
// goal of whole, an until, and bring that goal no nearer.
func (m *mover) hasten(whole ctl.Formula, at states) {
	k := m.k
	done := k.Sat(whole)
	late := k.Forward(at.And(k.Live()).Minus(done), k.Live().Minus(done))
	cut := k.Space().NoSteps()
	// Each round takes the states of cycles that are one step from being done,
	// and cuts their ways back to themselves.
	for cycles := hull(k, late); m.p.Allow.Remove && !cycles.IsEmpty(); {
		done = k.EU(late.Minus(cycles), done)
		next := m.nextDone(cycles, done)
		if next.IsEmpty() {
			break
		}
		cut = cut.Or(next.Times(k.EU(cycles, next)))
		done = done.Or(next)
		cycles = hull(k, cycles.Minus(next))
	}
	if cut.IsEmpty() {
		m.emit(k)
		return
	}
	if len(k.Justice()) > 0 {
		// Waiting in place is mostly unfair already, and then needs no cut.
		m.cut(cut.Minus(late.Loops()), done)
	}
	m.cut(cut, done)
}

// nextDone returns the states of cycles that can be made to leave them for done.
func (m *mover) nextDone(cycles, done states) states {
	next := m.k.PreIn(cycles, done)
	if !m.game.Contested() {
		return next
	}
	// Under fairness, a cycle that cannot be cut may do no harm.
	sure := m.game.Keep(m.k, next, m.k.States().Minus(cycles))
	if sure.IsEmpty() && (m.p.Allow.Add || len(m.k.Justice()) > 0) {
		return next
	}
	return sure
}
