package best

import (
	"math/big"

	"github.com/amr-bdd/amr-bdd/symbolic"
)

// reconnect proposes transitions into what a repair of the given cost has cut
// off, where that can be made harmless, since a lost state costs more than the
// transition that saves it. No spec needs them, and in a model written as rules
// they are transitions that nobody meant, so there they are made only if cost is all.
func (m *mover) reconnect(cost *big.Int) {
	k := m.k
	lost := m.p.M.Reachable().Minus(k.Reachable())
	if lost.IsEmpty() || !m.p.Allow.Add || m.p.CountEdits || m.found.readable {
		return
	}
	safe := m.game.Safe(k, m.compliant(k), k.Space().NoStates())
	lost = lost.And(safe)
	kept := k.Reachable().Count()
	gain := m.worthwhile(cost, kept)
	if lost.IsEmpty() || lost.Count().Cmp(gain) < 0 {
		return
	}
	saver := m.then(func(next *mover) {
		saved := next.k.Reachable().Minus(k.Reachable())
		if saved.Count().Cmp(gain) >= 0 {
			m.emit(next.k)
		}
	}).on(k.RemoveSteps(lost.Times(k.States().Minus(safe))))
	entries := tops(k, lost)
	sources := []states{symbolic.Diff(m.p.M, k).Removed.Sources().And(k.Reachable()), k.Reachable()}
	if m.single {
		sources = append(sources, m.kinds(k.Reachable())...)
	}
	for _, from := range distinct(sources...) {
		open := m.p.Legal(m.optionsFrom(from))
		if !m.single {
			saver.add(m.nearestSources(open.Into(entries)))
			continue
		}
		for _, to := range sample(entries, samples/2) {
			saver.add(m.closest(open.Into(to)))
		}
	}
}

// compliant returns the live states that meet what the specs ask of every state.
func (s *search) compliant(k *symbolic.Kripke) states {
	all := k.Live()
	for _, f := range s.always {
		all = all.And(k.Sat(f))
	}
	return all
}
