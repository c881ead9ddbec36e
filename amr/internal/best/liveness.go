package best

import (
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// au proposes moves toward whole, which is A[f U g], or AF g where f is true.
func (m *mover) au(whole, f, g ctl.Formula, at states) {
	k, done := m.k, m.k.Sat(whole)
	if weak := ctl.Binary(ctl.AW, f, g); f != ctl.True() && !at.SubsetOf(k.Sat(weak)) {
		m.repair(weak, at)
		return
	}
	pending := k.Forward(at, k.Live().Minus(done))
	if m.single {
		m.divert(lasso(k, at, pending), g, whole)
		return
	}
	m.breakCycles(whole, at)
	// Where the goal is out of reach, first add a way to it, or keep out.
	if trap := pending.Minus(k.EU(pending, done)); !trap.IsEmpty() {
		first := m.then(func(m *mover) { m.breakCycles(whole, at) })
		ends, out := bottoms(k, trap), goal{done, m.game.Possible(g)}
		first.connect(ends, out)
		m.remove(k.Forward(ends, trap).Times(trap), out)
		first.avoid(at, trap, done, k.Live().Minus(trap))
	}
	if pending.Meets(m.game.Possible(g)) {
		m.repair(g, bottoms(k, hull(k, pending)))
		m.repair(g, at)
	}
}

// breakCycles proposes to remove the transitions that lie on a fair cycle on which
// whole, an until, fails, and that bring its goal no nearer.
//
// Sets of states cannot tell a transition on a cycle from one between two cycles. So
// it first breaks the cycles on which at most one variable changes, where the
// difference is small, and cuts more widely only for those that remain.
func (m *mover) breakCycles(whole ctl.Formula, at states) {
	k := m.k
	if !m.p.Allow.Remove {
		m.emit(k)
		return
	}
	done := k.Sat(whole)
	pending := k.Forward(at.And(k.Live()).Minus(done), k.Live().Minus(done))
	cut, cycles := m.sp.NoSteps(), hull(k, pending)
	take := func(steps relation) {
		steps = steps.Minus(m.game.Fixed())
		cut, k = cut.Or(steps), k.RemoveSteps(steps)
	}
	take(fairLoops(k, cycles.And(k.EU(pending, done))))
	cycles = hull(k, cycles)
	take(m.localBackEdges(k, cycles))
	take(backEdges(k, k, hull(k, cycles), func(cycles states) states { return k.EU(pending.Minus(cycles), done) }))
	if cut.IsEmpty() {
		m.emit(m.k)
	} else {
		m.remove(cut, into(done))
	}
}

// fairLoops returns the self-loops on which one of some states can stay for ever. One
// that is unfair does no harm, here or in a longer cycle that is cut elsewhere.
func fairLoops(k *symbolic.Kripke, from states) relation {
	loops := k.Between(from, from).And(from.Loops())
	if len(k.Justice()) > 0 {
		steps := k.Steps(loops.Sources(), from).And(loops)
		for _, condition := range k.Justice() {
			loops = loops.From(steps.And(condition).Sources())
		}
	}
	return loops
}

// localBackEdges returns transitions that break the fair cycles, within some states,
// on which only one variable changes. It trusts that any way out of such a cycle leads
// to the goal, which the search will check.
func (m *mover) localBackEdges(k *symbolic.Kripke, cycles states) relation {
	cut := m.sp.NoSteps()
	if cycles.IsEmpty() || m.k.Explicit() {
		return cut
	}
	moves := properSteps(k, cycles)
	var fair []relation // by condition of justice, the transitions that can meet it
	if len(k.Justice()) > 0 {
		steps := k.Steps(cycles, cycles)
		for _, condition := range k.Justice() {
			fair = append(fair, steps.And(condition).Transitions())
		}
	}
	empty := k.RemoveSteps(m.sp.Relation(m.sp.Manager().True()))
	for _, v := range m.variables {
		frame := m.keeping(without(m.variables, v))
		local := moves.And(frame)
		region := local.Sources().And(local.Targets())
		if region.IsEmpty() {
			continue
		}
		// These steps meet just the conditions that the real ones can, and are far
		// smaller, since they do not say which input takes which transition.
		steps := local.From(region)
		for i, condition := range k.Justice() {
			steps = steps.Minus(condition).Or(fair[i].And(frame).From(region).And(condition))
		}
		graph := empty.AddSteps(steps)
		cut = cut.Or(backEdges(k, graph, hull(graph, region), m.k.Live().Minus))
	}
	return cut
}

// backEdges returns transitions of graph, a part of k, that break all its cycles but
// the self-loops. Each round takes the states of the cycles that have a step of k to
// one of their exits, and cuts the ways that lead back to those states.
func backEdges(k, graph *symbolic.Kripke, cycles states, exits func(cycles states) states) relation {
	cut, loops := k.Space().NoSteps(), cycles.Loops()
	for !cycles.IsEmpty() {
		leaving := k.PreIn(cycles, exits(cycles))
		if leaving.IsEmpty() {
			break
		}
		cut = cut.Or(graph.Between(leaving, graph.EU(cycles, leaving)))
		cycles = hull(graph, cycles.Minus(leaving))
	}
	return cut.Minus(loops)
}
