package bound

import (
	"math/big"

	"github.com/amr-bdd/amr-bdd/amr/internal/control"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// chargeExcluded finds the states that no repair reaches, and returns what it
// costs to be rid of them.
func (a *argument) chargeExcluded() *big.Int {
	k := a.M
	a.listRequirements()
	a.scope, a.rest = k.Reachable(), k.Reachable()
	for _, d := range a.requirements {
		a.rest = a.rest.Minus(d.where.And(a.never(d.f)))
	}
	if a.rest != k.Reachable() {
		a.rest = control.New(a.Problem).Sustainable(a.rest)
	}
	if !a.Allow.Add && a.rest != k.Reachable() {
		a.rest = k.Forward(k.Initial().And(a.rest), a.rest)
	}
	excluded := k.Reachable().Minus(a.rest)
	a.charged = excluded
	if a.CountEdits {
		a.scope = k.Initial()
		return k.Between(a.scope, excluded).Count()
	}
	if excluded.IsEmpty() {
		return new(big.Int)
	}
	all := k.Transitions(k.Reachable())
	cost := all.Minus(all.From(a.rest).Into(a.rest)).Count()
	return cost.Add(cost, excluded.Count())
}

// never returns states in which f is false after every repair that leaves them live.
func (a *argument) never(f ctl.Formula) symbolic.States {
	s, ok := a.neverMemo[f]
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
	a.neverMemo[f] = s
	return s
}
