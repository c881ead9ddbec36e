package bound

import (
	"math/big"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// chargeStuck counts the states that need an edit of their own, besides losing
// their transitions to doomed states.
func (a *argument) chargeStuck() *big.Int {
	stranded := a.rest.Minus(a.M.PreIn(a.rest, a.rest))
	stuck := stranded.Minus(a.M.Blocked())
	for _, d := range a.Demands() {
		if d.Successor {
			stuck = stuck.Or(stranded)
		} else if !d.Steps.IsZero() {
			stuck = stuck.Or(a.M.Steps(a.rest, a.rest).Minus(d.Steps).Sources())
		}
	}
	for _, d := range a.duties {
		stuck = stuck.Or(d.where.And(a.stuck(d.f)))
	}
	stuck = stuck.And(a.scope)
	a.charged = a.charged.Or(stuck)
	return stuck.Count()
}

// stuck returns states in which f is false, whatever a repair does elsewhere, as
// long as they keep their labels and their steps to states that are not doomed.
func (a *argument) stuck(f ctl.Formula) symbolic.States {
	s, ok := a.stucks[f]
	if !ok {
		s = a.findStuck(f)
		a.stucks[f] = s
	}
	return s
}

func (a *argument) findStuck(f ctl.Formula) symbolic.States {
	if f.Propositional() {
		return a.rest.Minus(a.M.Where(f))
	}
	l, r := f.Left(), f.Right()
	switch f.Op() {
	case ctl.OpAnd:
		return a.stuck(l).Or(a.stuck(r))
	case ctl.OpOr:
		return a.stuck(l).And(a.stuck(r))
	case ctl.AX, ctl.EX:
		return a.stuckNext(f.Op(), l)
	case ctl.AG, ctl.EG:
		return a.stuck(l).Or(a.stuckNext(f.Op(), f))
	case ctl.AF, ctl.EF:
		return a.stuck(l).And(a.idles(f.Op()))
	case ctl.AU, ctl.EU:
		return a.stuck(r).And(a.stuck(l).Or(a.stuckNext(f.Op(), f)).Or(a.idles(f.Op())))
	default:
		return a.stuck(r).And(a.stuck(l).Or(a.stuckNext(f.Op(), f)))
	}
}

// stuckNext returns the states with a live successor in which f can never hold,
// if op is universal, and else those with no successor in which it could.
func (a *argument) stuckNext(op ctl.Op, f ctl.Formula) symbolic.States {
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
