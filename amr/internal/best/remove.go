package best

// remove proposes to take away the steps of r that are not protected. If that leaves
// a state without a successor, or without one for some choice of the environment, it
// proposes in three ways to redirect the steps toward a goal instead.
func (m *mover) remove(r relation, to goal) {
	if r = r.Minus(m.game.Fixed()); !m.p.Allow.Remove || r.IsEmpty() {
		return
	}
	from, after := r.Sources().And(m.k.States()), m.on(m.k.RemoveSteps(r))
	lost := m.choices(from).Minus(after.choices(from))
	if lost.IsEmpty() {
		m.emit(after.k)
		// A state may have a successor still, but no fair path.
		if len(m.k.Justice()) > 0 && !m.single {
			after.add(m.skipping(r, m.optionsFrom(from.And(m.p.Stuck(after.k))), to.holds))
		}
		return
	}
	if !m.p.Allow.Add {
		return
	}
	after.add(m.skipping(r, lost, to.holds))
	m.budget.optional(func() {
		for _, steps := range m.keepingLabels(r, lost, to.possible.Or(to.holds)) {
			after.add(steps)
		}
	})
	after.addToward(lost.Minus(r), to, m.systemBits)
}

// choices returns what the environment can pick in the states of from. With no
// environment, that is anything at all in the states that have a successor.
func (m *mover) choices(from states) relation {
	from = from.And(m.k.States())
	if len(m.p.Env) > 0 {
		return m.p.Choices(m.k.Steps(from, m.k.States()))
	}
	return m.sp.Relation(m.k.PreIn(from, m.k.States()).Node())
}

// skipping returns a step for each of some lost choices, to one of the first good
// states that the removed steps led on to.
func (m *mover) skipping(removed, lost relation, good states) relation {
	ahead := m.sp.NoSteps()
	if !m.p.Allow.Add || lost.IsEmpty() {
		return ahead
	}
	skipped, sources := m.k.States().Minus(good), []states{lost.Sources()}
	if few(sources[0]) {
		sources = sample(sources[0], fewStates)
	}
	for _, from := range sources {
		first := m.k.Between(from, skipped).And(removed).Targets()
		ahead = ahead.Or(from.Times(m.k.Post(m.k.Forward(first, skipped)).And(good)))
	}
	return m.nearest(m.p.Legal(lost.And(ahead)).Minus(removed), m.systemBits)
}

// keepingLabels returns, for each atom that will do, a step for each of some lost
// choices to a valuation that is labelled as the removed step's target was, but for
// that atom. Other specs may have relied on the target, and they see only its labels.
func (m *mover) keepingLabels(removed, lost relation, among states) (found []relation) {
	if !few(lost.Sources()) {
		return nil
	}
	if among = among.And(m.admissible()).And(m.declared); !m.p.Allow.States {
		among = among.And(m.k.States())
	}
	options := m.p.Legal(lost.Minus(removed)).Into(among)
	old := m.k.Between(lost.Sources(), m.k.States()).And(removed)
	var unchanged []relation
	for _, atom := range m.k.Atoms() {
		is, isNot := m.k.Label(atom), among.Or(m.k.States()).Minus(m.k.Label(atom))
		unchanged = append(unchanged, old.Into(is).Sources().Times(is).Or(old.Into(isNot).Sources().Times(isNot)))
	}
	for changed := range unchanged {
		steps := options
		for i, same := range unchanged {
			if i != changed {
				steps = steps.And(same)
			}
		}
		if !steps.IsEmpty() && m.p.Choices(steps) == m.p.Choices(options) {
			found = append(found, m.nearest(steps, m.systemBits))
		}
	}
	return distinct(found...)
}

// admissible returns the valuations in which a repair could meet what the specs ask
// of every state.
func (s *search) admissible() states {
	all := s.game.Universe()
	for _, f := range s.always {
		all = all.And(s.game.Possible(f))
	}
	return all
}
