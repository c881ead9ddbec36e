package symbolic

import (
	"github.com/amr-bdd/amr-bdd/ctl"
)

// Sat returns the live states that satisfy f, whose atoms must be k's. Results
// are kept, so specs share the work on their common subformulas. A state satisfies
// a formula of LTL if all its fair paths do, with no past before it.
func (k *Kripke) Sat(f ctl.Formula) States {
	s, ok := k.sat[f]
	if !ok {
		s = k.evaluate(f)
		if k.sat == nil {
			k.sat = map[ctl.Formula]States{}
		}
		k.sat[f] = s
	}
	return s
}

func (k *Kripke) evaluate(f ctl.Formula) States {
	live := k.Live()
	if f.Linear() || k.readsSteps(f) {
		return k.linear(f).sat(live)
	}
	if f.Propositional() {
		return k.Where(f).And(live)
	}
	not := live.Minus
	var p, q States
	if p = k.Sat(f.Left()); f.Op().Arity() == 2 {
		q = k.Sat(f.Right())
	}
	switch f.Op() {
	case ctl.EX:
		return k.Pre(p)
	case ctl.AX:
		return not(k.Pre(not(p)))
	case ctl.EF:
		return k.EU(live, p)
	case ctl.AG:
		return not(k.EU(live, not(p)))
	case ctl.EG:
		return k.EG(p)
	case ctl.AF:
		return not(k.EG(not(p)))
	case ctl.EU:
		return k.EU(p, q)
	case ctl.EW:
		return k.EU(p, q).Or(k.EG(p))
	case ctl.AW:
		return not(k.EU(not(q), not(p.Or(q))))
	case ctl.AU:
		return not(k.EU(not(q), not(p.Or(q))).Or(k.EG(not(q))))
	case ctl.EBF, ctl.ABF:
		return k.boundedUntil(f, live, p, f.Op().Universal())
	case ctl.EBG, ctl.ABG:
		return not(k.boundedUntil(f, live, not(p), !f.Op().Universal()))
	case ctl.EBU, ctl.ABU:
		return k.boundedUntil(f, p, q, f.Op().Universal())
	default:
		return connective(f.Op(), live, p, q)
	}
}

// connective applies a Boolean operator to subsets of all.
func connective(op ctl.Op, all, p, q States) States {
	switch op {
	case ctl.OpNot:
		return all.Minus(p)
	case ctl.OpAnd:
		return p.And(q)
	case ctl.OpOr:
		return p.Or(q)
	case ctl.OpImplies:
		return all.Minus(p).Or(q)
	case ctl.OpIff:
		return all.Minus(p.Xor(q))
	case ctl.OpXor:
		return p.Xor(q)
	case ctl.OpTrue:
		return all
	default:
		return all.sp.NoStates()
	}
}

// Where returns the valuations, live or not, in S or not, whose labels satisfy
// the propositional formula f.
func (k *Kripke) Where(f ctl.Formula) States {
	all := States{k.sp, k.sp.m.True()}
	where := map[ctl.Formula]States{}
	for _, g := range f.Subformulas() {
		if g.Op() == ctl.OpAtom {
			where[g] = k.labels[g.Name()]
		} else {
			where[g] = connective(g.Op(), all, where[g.Left()], where[g.Right()])
		}
	}
	return where[f]
}

// EU returns the states with a path through p, a subset of S, to q.
func (k *Kripke) EU(p, q States) States { return States{k.sp, k.steps.Backward(q.f, p.f)} }

// EG returns the states with an infinite fair path inside p, a subset of S, by
// the fixpoint of Emerson and Lei.
func (k *Kripke) EG(p States) States {
	if len(k.justice) == 0 {
		return States{k.sp, k.steps.Endless(p.f)}
	}
	// It ends when every condition in a row has left p as it was.
	for i, met := 0, 0; met < len(k.justice) && !p.IsEmpty(); i++ {
		z := k.EU(p, k.PreVia(k.justice[i%len(k.justice)], p, p))
		if met++; z != p {
			p, met = States{k.sp, k.steps.Endless(z.f)}, 0
		}
	}
	return p
}

// boundedUntil returns the states from which some path, or every path, stays in
// p until it meets q within the bounds of f.
func (k *Kripke) boundedUntil(f ctl.Formula, p, q States, every bool) States {
	step := func(z States) States {
		if every {
			return p.Minus(k.PreIn(p, k.Live().Minus(z)))
		}
		return k.PreIn(p, z)
	}
	from, to := f.Bounds()
	return iterate(iterate(q, to-from, func(z States) States { return q.Or(step(z)) }), from, step)
}

// iterate applies step n times, or until it changes nothing.
func iterate(z States, n int, step func(States) States) States {
	for range n {
		next := step(z)
		if next == z {
			break
		}
		z = next
	}
	return z
}
