package best

import (
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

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
		ends := bottoms(k, trap)
		next.connect(ends, k.Sat(whole), m.game.Possible(g))
		m.cutToward(k.Forward(ends, trap).Times(trap), k.Sat(whole), m.game.Possible(g))
		next.avoid(at, trap, k.Sat(whole), k.Live().Minus(trap))
	}
	if late.Meets(m.game.Possible(g)) {
		m.repair(g, bottoms(k, hull(k, late)))
		m.repair(g, at)
	}
	m.shortCircuit(whole, at)
}

// hasten proposes to cut the transitions that lie on a fair cycle short of the
// goal of whole, an until, and bring that goal no nearer.
//
// Sets of states cannot tell a transition on a cycle from one between two
// cycles. So it first breaks the cycles in which few variables change, where the
// difference is small, and cuts more bluntly only for those that remain.
func (m *mover) hasten(whole ctl.Formula, at states) {
	k := m.k
	if !m.p.Allow.Remove {
		m.emit(k)
		return
	}
	b := breaker{search: m.search, k: k, done: k.Sat(whole), cut: k.Space().NoSteps()}
	b.late = k.Forward(at.And(k.Live()).Minus(b.done), k.Live().Minus(b.done))
	b.cycles, b.loops = hull(k, b.late), k.States().Loops()
	b.breakLoops()
	blunt, groups := b, m.groups()
	b.breakLocalCycles(groups)
	ways := []breaker{b, blunt}
	if len(groups) > manyGroups && b.cycles.IsEmpty() {
		ways = ways[:1]
	}
	for _, b := range ways {
		if b.remove(b.waysBack(b.k, b.cycles, b.leadsOn)); b.cut.IsEmpty() {
			m.emit(k)
		} else {
			m.cut(b.cut, b.done)
		}
	}
}

// groups lists each variable that can change, then those of each instance of a
// module together.
func (s *search) groups() [][]*symbolic.Variable {
	var singles, instances [][]*symbolic.Variable
	place := map[string]int{}
	for _, v := range s.sp.Variables() {
		if v.Kind != symbolic.StateVariable || v.Fresh {
			continue
		}
		singles = append(singles, []*symbolic.Variable{v})
		if dot := strings.LastIndex(v.Name, "."); dot >= 0 {
			if _, ok := place[v.Name[:dot]]; !ok {
				place[v.Name[:dot]], instances = len(instances), append(instances, nil)
			}
			instances[place[v.Name[:dot]]] = append(instances[place[v.Name[:dot]]], v)
		}
	}
	if len(singles) < 2 {
		return nil
	}
	return append(singles, slices.DeleteFunc(instances, func(group []*symbolic.Variable) bool { return len(group) < 2 })...)
}

// A breaker cuts the fair cycles of the late states, and leaves each of them its
// way to the states that are done.
type breaker struct {
	*search
	k          *symbolic.Kripke // without the cut
	late, done states
	cycles     states   // covers the fair cycles that are left
	loops      relation // all self-loops
	cut        relation
}

func (b *breaker) remove(cut relation) {
	cut = cut.Minus(b.game.Fixed())
	b.cut, b.k = b.cut.Or(cut), b.k.RemoveSteps(cut)
}

// breakLoops cuts the self-loops on which a state can stay for ever. One that is
// unfair does no harm, here or in a longer cycle that is cut elsewhere.
func (b *breaker) breakLoops() {
	from := b.cycles.And(b.k.EU(b.late, b.done))
	loops := b.k.Between(from, from).And(b.loops)
	if len(b.k.Justice()) > 0 {
		steps := b.k.Steps(loops.Sources(), from).And(loops)
		for _, condition := range b.k.Justice() {
			loops = loops.From(steps.And(condition).Sources())
		}
	}
	b.remove(loops)
	b.cycles = hull(b.k, b.cycles)
}

// manyGroups is the number of groups beyond which a search of the whole graph for
// each one costs too much.
const manyGroups = 16

// breakLocalCycles cuts the cycles in which only the variables of one group change.
func (b *breaker) breakLocalCycles(groups [][]*symbolic.Variable) {
	if len(groups) == 0 || b.cycles.IsEmpty() {
		return
	}
	moves := properSteps(b.k, b.cycles)
	fairMoves := b.fairTransitions()
	bare := b.k.RemoveSteps(b.sp.Relation(b.sp.Manager().True()))
	cut := b.sp.NoSteps()
	for _, group := range groups {
		frame := b.onlyChanging(group)
		local := moves.And(frame)
		region := local.Sources().And(local.Targets())
		if region.IsEmpty() {
			continue
		}
		graph := bare.AddSteps(b.withInputs(local.From(region).Minus(b.cut), frame.From(region), fairMoves))
		if len(groups) <= manyGroups {
			b.remove(b.waysBack(graph, hull(graph, region), b.leadsOn))
			continue
		}
		// Trust that any way out of the cycles leads on. The search will check.
		anyExit := func(_, cycles states) states { return b.k.Live().Minus(cycles) }
		cut = cut.Or(b.waysBack(graph, hull(graph, region), anyExit))
	}
	b.remove(cut)
	b.cycles = hull(b.k, b.cycles)
}

// fairTransitions returns, for each condition of justice, the transitions among
// the cycles that can meet it.
func (b *breaker) fairTransitions() []relation {
	if len(b.k.Justice()) == 0 {
		return nil
	}
	var fair []relation
	steps := b.k.Steps(b.cycles, b.cycles)
	for _, condition := range b.k.Justice() {
		fair = append(fair, steps.And(condition).Transitions())
	}
	return fair
}

// withInputs returns steps for moves, and for the fair transitions within frame,
// that meet just the conditions of justice that the real steps can. They are far
// smaller than the real ones, which say which input takes which transition.
func (b *breaker) withInputs(moves, frame relation, fair []relation) relation {
	steps := moves
	for i, condition := range b.k.Justice() {
		steps = steps.Minus(condition).Or(fair[i].And(frame).Minus(b.cut).And(condition))
	}
	return steps
}

// leadsOn extends done by the late states that reach it outside cycles.
func (b *breaker) leadsOn(done, cycles states) states { return b.k.EU(b.late.Minus(cycles), done) }

// waysBack returns transitions of graph that break all its cycles. Each round
// takes the states that are one step from being done, and their ways back to
// themselves.
func (b *breaker) waysBack(graph *symbolic.Kripke, cycles states, extend func(done, cycles states) states) relation {
	cut, done := b.sp.NoSteps(), b.done
	for !cycles.IsEmpty() {
		done = extend(done, cycles)
		next := b.nextDone(cycles, done)
		if next.IsEmpty() {
			break
		}
		cut = cut.Or(graph.Between(next, graph.EU(cycles, next)))
		done, cycles = done.Or(next), hull(graph, cycles.Minus(next))
	}
	return cut.Minus(b.loops)
}

// nextDone returns the states of cycles that can be made to leave them for done.
func (b *breaker) nextDone(cycles, done states) states {
	next := b.k.PreIn(cycles, done)
	if !b.game.Contested() {
		return next
	}
	// Under fairness, a cycle that cannot be cut may do no harm.
	sure := b.game.Keep(b.k, next, b.k.States().Minus(cycles))
	if sure.IsEmpty() && (b.p.Allow.Add || len(b.k.Justice()) > 0) {
		return next
	}
	return sure
}
