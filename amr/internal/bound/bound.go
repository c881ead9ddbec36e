// Package bound proves, on BDDs and without searching for a repair, that every
// repair costs at least so much, or that there is none.
package bound

import (
	"math/big"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// closedSetWork caps the last argument, which seldom pays on a large model.
const closedSetWork = 300_000

// Lower returns a cost that no repair of p beats; some target must fail. It adds
// up three arguments, which charge different edits:
//
//   - a state that no repair may reach is excluded: it goes, with its transitions;
//   - a state that fails a spec by its own labels or steps is edited or cut off;
//   - a closed set in which a spec fails has a state that is edited or cut off.
//
// Each is given up after the given BDD work.
func Lower(p *problem.Problem, work int64) *big.Int {
	m, sum := p.M.Space().Manager(), new(big.Int)
	a := &argument{Problem: p, neverMemo: map[ctl.Formula]symbolic.States{}, localMemo: map[ctl.Formula]symbolic.States{}}
	try := func(work int64, charge func() *big.Int) bool {
		return m.Try(work, func() { sum.Add(sum, charge()) })
	}
	// An argument builds on those before it.
	if try(work, a.chargeExcluded) && try(work, a.chargeEdited) {
		try(min(work, closedSetWork), a.chargeClosedSets)
	}
	if sum.Sign() == 0 {
		return big.NewInt(1)
	}
	return sum
}

// An argument has what is known of all the repairs of a problem.
type argument struct {
	*problem.Problem
	requirements []requirement
	// scope has the states that stay reachable, or else cost at least 1.
	scope symbolic.States
	// rest has the reachable states that are not excluded, and charged those of
	// the reachable ones to which an argument has charged an edit.
	rest, charged symbolic.States

	neverMemo, localMemo map[ctl.Formula]symbolic.States
}

// A requirement is a formula, in positive normal form, that holds after any repair in
// those of the given states that are still reachable.
type requirement struct {
	f     ctl.Formula
	where symbolic.States
}

// listRequirements reads the specs. A live state stays live, so CTL goes on binding it.
func (a *argument) listRequirements() {
	var add func(f ctl.Formula, where symbolic.States)
	add = func(f ctl.Formula, where symbolic.States) {
		switch {
		case f.Op() == ctl.OpAnd:
			add(f.Left(), where)
			add(f.Right(), where)
		case f.Op() == ctl.AG:
			add(f.Left(), a.M.Reachable().And(a.M.Live()))
		default:
			a.requirements = append(a.requirements, requirement{f, where})
		}
	}
	for _, d := range a.Demands() {
		if !d.Initial.IsZero() {
			add(d.Initial.PNF(), a.M.Initial().And(a.M.Live()))
		}
		if !d.Always.IsZero() {
			add(d.Always.PNF(), a.M.Reachable())
		}
	}
}

// chargeClosedSets counts disjoint sets that no transition leaves, each with a
// state that fails a requirement: the failing bottom SCCs, at best. Without an edit in
// such a set, nothing in it changes its verdict.
func (a *argument) chargeClosedSets() *big.Int {
	const most = 256
	k := a.M
	failing := k.Space().NoStates()
	for _, d := range a.requirements {
		failing = failing.Or(d.where.And(a.scope).And(k.Live()).Minus(k.Sat(d.f)))
	}
	all, n := k.Reachable(), int64(0)
	failing = failing.Minus(a.charged)
	for taken := a.charged; n < most && !failing.IsEmpty(); n++ {
		if failing = failing.Minus(k.EU(all, taken)); failing.IsEmpty() {
			break
		}
		// Descend while a failing state lies strictly below.
		for below := failing; !below.IsEmpty(); {
			s := below.Pick()
			taken = k.Forward(s, all)
			below = failing.And(taken).Minus(k.EU(taken, s))
		}
	}
	return big.NewInt(n)
}
