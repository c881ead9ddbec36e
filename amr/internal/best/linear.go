package best

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/ltl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// linear proposes moves toward an LTL formula that has no twin in CTL, and that
// fails in some initial states. An edit of a state is one of all its copies in the
// product with the tableau, so it is the search's next check that tells what is left.
func (m *mover) linear(f ctl.Formula, failing states) {
	run := m.k.Counterexample(problem.Linear(f))
	stronger := ltl.Stronger(f, m.p.OfStep)
	m.repair(ltl.Weaker(f, m.p.OfStep), failing)
	m.repair(stronger, failing)
	if run != nil {
		m.cutRun(f, run, m.k.Sat(stronger))
	}
	if !m.single {
		m.steer(failing)
	} else if run != nil {
		m.relabelAlong(f, run)
	}
}

// cutRun proposes to cut or redirect a step of a run that violates f, the latest
// first. A move on whole sets takes with it all the steps that look the same to f.
func (m *mover) cutRun(f ctl.Formula, run *symbolic.Trace, good states) {
	k := m.k
	var tried []relation
	for i, step := range slices.Backward(run.Steps) {
		if i >= samples/2 && i < len(run.Steps)-samples {
			continue
		}
		from, to := run.States[i], run.States[i+1]
		if !m.single {
			from, to = m.alike(f, from).And(k.Reachable()), m.alike(f, to)
		}
		cut := from.Times(to).And(m.alikeSteps(f, step))
		if cut = k.Steps(from, to).And(cut).Transitions().And(cut); slices.Contains(tried, cut) {
			continue
		}
		tried = append(tried, cut)
		if good.IsEmpty() {
			m.remove(cut, goal{k.Live().Minus(to), m.game.Universe()})
		} else {
			m.remove(cut, goal{good, m.game.Universe()})
		}
	}
}

// relabelAlong proposes to change one atom of f in one state of a run that violates it.
func (m *mover) relabelAlong(f ctl.Formula, run *symbolic.Trace) {
	for _, s := range distinct(ends(run.States)...) {
		for _, atom := range slices.DeleteFunc(f.Atoms(), m.p.OfStep) {
			if literal := ctl.Atom(atom); s.Meets(m.k.Label(atom)) {
				m.relabel(ctl.Not(literal), s)
			} else {
				m.relabel(literal, s)
			}
		}
	}
}

// alike returns the states in which the atoms of f are as in one state.
func (m *mover) alike(f ctl.Formula, state states) states {
	all := m.k.States()
	for _, atom := range f.Atoms() {
		if label := m.k.Label(atom); !label.IsZero() && state.Meets(label) {
			all = all.And(label)
		} else if !label.IsZero() {
			all = all.Minus(label)
		}
	}
	return all
}

// alikeSteps is alike for the atoms of steps.
func (m *mover) alikeSteps(f ctl.Formula, step relation) relation {
	all := m.sp.Relation(m.sp.Manager().True())
	for _, atom := range f.Atoms() {
		if label := m.k.StepLabel(atom); !label.IsZero() && step.Meets(label) {
			all = all.And(label)
		} else if !label.IsZero() {
			all = all.Minus(label)
		}
	}
	return all
}

// steer proposes, as a last resort, that a failing initial state follow one path
// on which all the LTL specs hold: a path of the structure, or else one with new
// steps. Pruning later gives back the choices that do no harm.
func (m *mover) steer(failing states) {
	if m.found.bound() != nil || !m.p.Allow.Remove || len(m.p.Env) > 0 {
		return
	}
	const start = "the start" // no atom of either format is spelled so
	f := m.p.OnPaths(m.specs)
	// G TRUE is never settled, so the run is a lasso.
	wish := problem.Linear(ctl.Not(ctl.And(ctl.And(ctl.Atom(start), f), ctl.Unary(ctl.G, ctl.True()))))
	graphs := []*symbolic.Kripke{m.k}
	if m.p.Allow.Add {
		for _, room := range distinct(m.k.States(), m.game.Universe().And(m.declared).Or(m.k.States())) {
			graphs = append(graphs, m.k.AddStates(room).AddSteps(m.p.Legal(room.Times(room)).And(m.invariant)))
		}
	}
	for _, graph := range graphs {
		if run := graph.WithLabel(start, failing.Pick()).Counterexample(wish); run != nil {
			m.follow(f, run)
			return
		}
	}
}

// follow proposes that the states of a lasso take no step but its own. A state that
// is left in two ways gets a copy, which is the memory that some specs need.
func (m *mover) follow(f ctl.Formula, run *symbolic.Trace) {
	k, path := m.k, slices.Clone(run.States[:len(run.Steps)])
	seen := m.sp.NoStates()
	for _, s := range path {
		k = k.AddStates(s)
	}
	for i, s := range path {
		if s.Meets(seen) {
			if k, path[i] = m.copyOf(k, s); path[i].IsEmpty() {
				return
			}
		}
		seen = seen.Or(path[i])
	}
	path = append(path, path[run.Loop])
	steps := m.sp.NoSteps()
	for i, step := range run.Steps {
		steps = steps.Or(path[i].Times(path[i+1]).And(m.alikeSteps(f, step)))
	}
	had := k.Steps(seen, k.States())
	m.emit(k.Rewire(had.Minus(steps).Minus(m.game.Fixed()), steps.Minus(had.And(steps).Transitions())))
}

// copyOf returns k with a new state that is labelled as s is, if there may be one.
func (m *mover) copyOf(k *symbolic.Kripke, s states) (*symbolic.Kripke, states) {
	spare := k.Spare()
	for _, v := range m.sp.Variables() {
		if v.Fresh {
			spare = spare.And(m.sp.States(s.Node().Exists(m.sp.Manager().VarSet(v.Bits...))))
		}
	}
	if !m.p.Allow.States || !m.p.Allow.Add || spare.IsEmpty() {
		return k, m.sp.NoStates()
	}
	twin := spare.Pick()
	for _, atom := range k.Atoms() {
		if value := s.Meets(k.Label(atom)); value != twin.Meets(k.Label(atom)) {
			k = k.Relabel(twin, atom, value)
		}
	}
	return k.AddStates(twin), twin
}
