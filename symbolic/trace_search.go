package symbolic

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/progress"
)

// A visit is the states that first meet a goal after some number of steps.
type visit struct {
	goal   goal
	states States
	// from has the moves that lead here: one stay, or any number of steps.
	from []arrival
}

// An arrival is a move, made by some states of an earlier visit.
type arrival struct {
	origin *visit
	move   move
	states States
}

// A traceSearch goes breadth first through the product of a structure and the
// goals of a formula, so the first end that it meets has the shortest path.
type traceSearch struct {
	*explainer
	seen map[goal]States
	// steps has the moves into the next layer, and end the best way to finish.
	steps []arrival
	end   *arrival
}

// explain returns a run from one of the given states that shows g, or nil.
func (k *Kripke) explain(from States, g goal) *Trace {
	s := &traceSearch{explainer: newExplainer(k), seen: map[goal]States{}}
	s.enter(g, from, nil)
	for depth := 0; s.end == nil; depth++ {
		if len(s.steps) == 0 || depth == maxTraceLength {
			return nil
		}
		progress.From(k.sp.m.Context()).Tick()
		s.advance()
	}
	t := s.retrace()
	if s.end.move.kind == loop && !k.closeLasso(t, s.end.move.from) {
		return nil
	}
	return t
}

// enter visits the states that meet g for the first time, and makes their moves.
func (s *traceSearch) enter(g goal, states States, from []arrival) {
	states = states.And(s.where(g))
	if seen, ok := s.seen[g]; ok {
		states = states.Minus(seen)
		s.seen[g] = seen.Or(states)
	} else {
		s.seen[g] = states
	}
	if states.IsEmpty() {
		return
	}
	here := &visit{g, states, from}
	for _, m := range s.movesOf(g) {
		a := arrival{here, m, states.And(m.from)}
		switch {
		case a.states.IsEmpty():
		case m.kind == stay:
			s.enter(m.next, a.states, []arrival{a})
		case m.kind == step:
			s.steps = append(s.steps, a)
		case s.end == nil || m.kind == stop && s.end.move.kind == loop:
			s.end = &a
		}
	}
}

// advance takes one image for each goal of the next layer.
func (s *traceSearch) advance() {
	var goals []goal
	byGoal := map[goal][]arrival{}
	for _, a := range s.steps {
		if byGoal[a.move.next] == nil {
			goals = append(goals, a.move.next)
		}
		byGoal[a.move.next] = append(byGoal[a.move.next], a)
	}
	s.steps = nil
	for _, g := range goals {
		sources := s.k.sp.NoStates()
		for _, a := range byGoal[g] {
			sources = sources.Or(a.states)
		}
		s.enter(g, s.k.Post(sources), byGoal[g])
	}
}

// retrace walks back from the end to the start, one state at a time.
func (s *traceSearch) retrace() *Trace {
	states := []States{s.end.states.Pick()}
	var facts []Fact
	// Until the length is known, a fact's position counts from the end.
	note := func(g goal) { facts = append(facts, Fact{len(states), g.f, g.want}) }
	v := s.end.origin
	for len(v.from) > 0 {
		a, before := s.arrivalAt(v, states[len(states)-1])
		if v.goal.f != a.origin.goal.f && worthStating(v.goal.f) {
			note(v.goal)
		}
		if !a.move.aside.f.IsZero() {
			note(a.move.aside)
		}
		if v = a.origin; a.move.kind == step {
			states = append(states, before)
		}
	}
	if len(facts) == 0 {
		note(v.goal)
	}
	slices.Reverse(states)
	slices.Reverse(facts)
	t := s.k.through(states)
	for _, fact := range facts {
		fact.At = len(states) - fact.At
		t.Facts = append(t.Facts, fact)
	}
	return t
}

// arrivalAt returns a move that brings one state into v, and the state before.
func (s *traceSearch) arrivalAt(v *visit, state States) (arrival, States) {
	for _, a := range v.from {
		if a.move.kind == stay {
			return a, state
		}
		if before := s.k.PreIn(a.states, state); !before.IsEmpty() {
			return a, before.Pick()
		}
	}
	panic("symbolic: a state of an image has no predecessor")
}

// worthStating leaves out a connective whose operands get facts of their own.
func worthStating(f ctl.Formula) bool { return f.Propositional() || f.Op().Temporal() }
