package bound

import (
	"math/big"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// chargeEdited counts the states that need an edit of their own, besides losing
// their transitions to excluded states.
func (a *argument) chargeEdited() *big.Int {
	blocked := a.rest.Minus(a.M.PreIn(a.rest, a.rest))
	edited := blocked.Minus(a.M.Blocked())
	for _, d := range a.Demands() {
		if d.Successor {
			edited = edited.Or(blocked)
		} else if !d.Steps.IsZero() {
			edited = edited.Or(a.M.Steps(a.rest, a.rest).Minus(d.Steps).Sources())
		}
	}
	for _, d := range a.requirements {
		edited = edited.Or(d.where.And(a.failsLocally(d.f)))
	}
	edited = edited.And(a.scope)
	a.charged = a.charged.Or(edited)
	return edited.Count()
}

// failsLocally returns states in which f is false, whatever a repair does elsewhere, as
// long as they keep their labels and their steps to states that are not excluded.
func (a *argument) failsLocally(f ctl.Formula) symbolic.States {
	s, ok := a.localMemo[f]
	if !ok {
		s = a.findLocal(f)
		a.localMemo[f] = s
	}
	return s
}

func (a *argument) findLocal(f ctl.Formula) symbolic.States {
	if f.Propositional() {
		return a.rest.Minus(a.M.Where(f))
	}
	l, r := f.Left(), f.Right()
	switch f.Op() {
	case ctl.OpAnd:
		return a.failsLocally(l).Or(a.failsLocally(r))
	case ctl.OpOr:
		return a.failsLocally(l).And(a.failsLocally(r))
	case ctl.AX, ctl.EX:
		return a.failsNext(f.Op(), l)
	case ctl.AG, ctl.EG:
		return a.failsLocally(l).Or(a.failsNext(f.Op(), f))
	case ctl.AF, ctl.EF:
		return a.failsLocally(l).And(a.idles(f.Op()))
	case ctl.AU, ctl.EU:
		return a.failsLocally(r).And(a.failsLocally(l).Or(a.failsNext(f.Op(), f)).Or(a.idles(f.Op())))
	default:
		return a.failsLocally(r).And(a.failsLocally(l).Or(a.failsNext(f.Op(), f)))
	}
}

// failsNext returns the states with a live successor in which f can never hold,
// if op is universal, and else those with no successor in which it could.
func (a *argument) failsNext(op ctl.Op, f ctl.Formula) symbolic.States {
	if op.Universal() {
		return a.M.PreIn(a.rest, a.rest.And(a.M.Live()).And(a.never(f)))
	}
	return a.rest.Minus(a.M.PreIn(a.rest, a.rest.Minus(a.never(f))))
}

// idles returns states with a fair path that never leaves them, if op is
// universal, and else those that no step leaves.
func (a *argument) idles(op ctl.Op) symbolic.States {
	k, loops := a.M, a.rest.Loops()
	transitions := k.Transitions(k.Reachable())
	if !op.Universal() {
		return a.rest.Minus(transitions.Into(a.rest).Minus(loops).Sources())
	}
	// To ask which inputs take a loop is costly, so they must all be fair.
	looping := transitions.And(loops)
	for _, condition := range k.Justice() {
		looping = looping.Minus(looping.From(looping.Minus(condition).Sources()))
	}
	return looping.Sources()
}
