package bound

import (
	"math/big"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// chargeDoomed finds the states that no repair reaches, and returns what it
// costs to be rid of them.
func (a *argument) chargeDoomed() *big.Int {
	k := a.M
	a.listDuties()
	a.scope, a.rest = k.Reachable(), k.Reachable()
	for _, d := range a.duties {
		a.rest = a.rest.Minus(d.where.And(a.never(d.f)))
	}
	for before := k.Reachable(); a.rest != before; {
		before, a.rest = a.rest, a.sustained(a.rest)
	}
	if !a.Allow.Add && a.rest != k.Reachable() {
		a.rest = k.Forward(k.Initial().And(a.rest), a.rest)
	}
	doomed := k.Reachable().Minus(a.rest)
	a.charged = doomed
	if a.CountEdits {
		a.scope = k.Initial()
		return k.Between(a.scope, doomed).Count()
	}
	if doomed.IsEmpty() {
		return new(big.Int)
	}
	all := k.Transitions(k.Reachable())
	cost := all.Minus(all.From(a.rest).Into(a.rest)).Count()
	return cost.Add(cost, doomed.Count())
}

// sustained drops from safe the states that cannot stay if the rest go. Its
// greatest fixpoint is the largest controllable, non-blocking set.
func (a *argument) sustained(safe symbolic.States) symbolic.States {
	k := a.M
	if !a.Protected.IsEmpty() {
		safe = safe.Minus(k.Steps(safe, k.Reachable().Minus(safe)).And(a.Protected).Sources())
	}
	if a.Allow.Add {
		return safe
	}
	if len(a.Env) > 0 {
		lost := a.Choices(k.Steps(safe, k.Reachable())).Minus(a.Choices(k.Steps(safe, safe)))
		safe = safe.Minus(lost.Sources())
	}
	moving := k.PreIn(safe, safe).Or(safe.And(k.Blocked()))
	return moving.Minus(k.Live().Minus(k.EG(moving)))
}

// never returns states in which f is false after every repair that leaves them live.
func (a *argument) never(f ctl.Formula) symbolic.States {
	s, ok := a.nevers[f]
	if ok {
		return s
	}
	switch s = a.M.Space().NoStates(); f.Op() {
	case ctl.OpFalse:
		s = a.M.Reachable()
	case ctl.OpAtom, ctl.OpNot:
		if !a.Allow.Relabel {
			s = a.M.Reachable().Minus(a.M.Where(f))
		}
	case ctl.OpAnd:
		s = a.never(f.Left()).Or(a.never(f.Right()))
	case ctl.OpOr, ctl.AU, ctl.EU, ctl.AW, ctl.EW:
		s = a.never(f.Left()).And(a.never(f.Right()))
	case ctl.AG, ctl.EG:
		s = a.never(f.Left())
	}
	a.nevers[f] = s
	return s
}
