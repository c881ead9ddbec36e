package best

import (
	"math/big"

	"github.com/amr-bdd/amr-bdd/symbolic"
)

// reconnect proposes transitions into what a repair of the given cost has cut
// off, where that is harmless, since a lost state costs more than the transition
// that saves it.
func (m *mover) reconnect(cost *big.Int) {
	k := m.k
	lost := m.p.M.Reachable().Minus(k.Reachable()).And(k.Live())
	for _, f := range m.always {
		lost = lost.And(k.Sat(f))
	}
	if lost.IsEmpty() || !m.p.Allow.Add || m.p.CountEdits {
		return
	}
	goal := new(big.Int).Sub(cost, m.worthwhile(cost))
	atStake := k.Transitions(lost).Count()
	if atStake.Add(atStake, lost.Count()).Cmp(m.worthwhile(cost)) < 0 {
		return
	}
	saver := m.then(func(next *mover) {
		if m.p.Cost(next.k).Cmp(goal) <= 0 {
			m.emit(next.k)
		}
	})
	entries := tops(k, lost)
	sources := []states{symbolic.Diff(m.p.M, k).Removed.Sources().And(k.Reachable()), k.Reachable()}
	if m.fine {
		sources = append(sources, m.kinds(k.Reachable())...)
	}
	for _, from := range distinct(sources...) {
		open := m.p.Legal(m.openings(from))
		if !m.fine {
			saver.add(m.nearestSources(open.Into(entries)))
			continue
		}
		for _, to := range sample(entries, samples/2) {
			saver.add(m.closest(open.Into(to)))
		}
	}
}
