package exact

import (
	"math"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// candidates picks spare valuations for new states, in up to so many rounds.
// Valuations that the problem cannot tell apart are of one kind, and a round has
// one of each. So any repair with m new states has a twin within m rounds.
func candidates(p *problem.Problem, atoms []string, own, rounds int) [][]symbolic.States {
	if rounds == 0 {
		return nil
	}
	space := min(maxCandidates, int(math.Sqrt(float64(room(operators(p)))))-own)
	kinds := kindsOfState(p, atoms, space)
	var picked [][]symbolic.States
	for len(kinds) > 0 && len(picked) < min(rounds, space/len(kinds)) {
		round := make([]symbolic.States, len(kinds))
		for i, kind := range kinds {
			if kind.IsEmpty() {
				return picked
			}
			if round[i] = kind.And(p.Declared()).Pick(); round[i].IsEmpty() {
				round[i] = kind.Pick()
			}
			kinds[i] = kind.Minus(round[i])
		}
		picked = append(picked, round)
	}
	return picked
}

// kindsOfState partitions the spare valuations. It returns nil if that takes more
// than limit parts.
func kindsOfState(p *problem.Problem, atoms []string, limit int) []symbolic.States {
	sp := p.M.Space()
	var conditions []symbolic.Relation
	if !p.M.Explicit() {
		for _, atom := range atoms {
			conditions = append(conditions, sp.Relation(p.M.Label(atom).Node()))
		}
	}
	for _, cut := range cuts(p) {
		conditions = append(conditions, cut.by)
	}
	// No step changes a frozen variable, so new states agree on them with old ones.
	all := sp.States(sp.Manager().True())
	legal := p.Legal(all.Times(all))
	spare := p.M.Spare().And(legal.From(p.M.States()).Targets())
	if conditions = append(conditions, legal); len(p.Env) > 0 {
		conditions = append(conditions, p.Choices(p.M.Written(spare)))
	}
	var kinds []symbolic.States
	for !spare.IsEmpty() {
		if len(kinds) >= limit {
			return nil
		}
		kind, s := spare, spare.Pick()
		for _, r := range conditions {
			kind = kind.Minus(unlike(sp, r, s))
		}
		kinds, spare = append(kinds, kind), spare.Minus(kind)
	}
	return kinds
}

// unlike returns the valuations that r treats otherwise than the single state s,
// as a source or as a target.
func unlike(sp *symbolic.Space, r symbolic.Relation, s symbolic.States) symbolic.States {
	all := sp.States(sp.Manager().True())
	differs := func(cube bdd.Node) symbolic.Relation { return sp.Relation(r.Node().Xor(r.Node().Restrict(cube))) }
	return differs(s.Node()).Sources().Or(differs(all.Times(s).Node()).Targets())
}
