package symbolic

import "github.com/amr-bdd/amr-bdd/ctl"

// Sat returns the 3-valued meaning of f (Def. 2.3) over fair paths. Where it is
// definite in a live block, every state of the block agrees (Theorem 3.4). A
// formula of LTL is unknown.
func (m *KMTS) Sat(f ctl.Formula) Value {
	if f.Linear() || m.k.readsSteps(f) {
		return Value{m.Set(), m.all}
	}
	v, ok := m.sat[f]
	if !ok {
		v = m.evaluate(existential(f))
		if m.sat == nil {
			m.sat = map[ctl.Formula]Value{}
		}
		m.sat[f] = v
	}
	return v
}

// evaluate takes a formula that existential has rewritten. Such a formula is
// surely true by must-transitions, and possibly true by may-transitions.
func (m *KMTS) evaluate(f ctl.Formula) Value {
	var p, q Value
	if f.Op().Arity() > 0 {
		p = m.Sat(f.Left())
	}
	if f.Op().Arity() > 1 {
		q = m.Sat(f.Right())
	}
	switch f.Op() {
	case ctl.OpTrue:
		return Value{m.all, m.all}
	case ctl.OpAtom:
		return m.Label(f.Name())
	case ctl.OpNot:
		return m.not(p)
	case ctl.OpAnd:
		return Value{p.Surely.And(q.Surely), p.Possibly.And(q.Possibly)}
	case ctl.OpOr:
		return Value{p.Surely.Or(q.Surely), p.Possibly.Or(q.Possibly)}
	case ctl.EX:
		return Value{m.Pre(Must, p.Surely.And(m.live)), m.Pre(May, p.Possibly.And(m.live))}
	case ctl.EU:
		return m.eu(p, Value{q.Surely.And(m.live), q.Possibly.And(m.live)})
	case ctl.EG:
		// A live state has some fair path, so AG p is as good as a must-lasso.
		always := m.live.Minus(m.steps.may.until(m.live, m.live.Minus(p.Surely)))
		return Value{m.steps.must.until(p.Surely, m.eg(Must, p.Surely).Or(always)), m.eg(May, p.Possibly)}
	default:
		return Value{m.Set(), m.Set()}
	}
}

// not is negation in three values: what is unknown stays so.
func (m *KMTS) not(v Value) Value { return Value{m.all.Minus(v.Possibly), m.all.Minus(v.Surely)} }

// eu needs only a finite must-path: what ends it is live, or need not be.
func (m *KMTS) eu(p, q Value) Value {
	return Value{m.steps.must.until(p.Surely, q.Surely), m.steps.may.until(p.Possibly, q.Possibly)}
}

// eg returns the blocks with an infinite fair may- or must-path inside p.
func (m *KMTS) eg(modality Modality, p Blocks) Blocks {
	steps := m.steps.of(modality)
	for p = p.And(m.live); ; {
		z := p.And(steps.pre(p))
		for _, fair := range m.justice() {
			z = steps.until(z, z.And(fair.of(modality).pre(z)))
		}
		if z == p {
			return z
		}
		p = z
	}
}

// existential rewrites the top of f to a constant, an atom, !, &, |, EX, EU or
// EG, so that checking and refinement have these cases only.
func existential(f ctl.Formula) ctl.Formula {
	p, q, not := f.Left(), f.Right(), ctl.Not
	switch f.Op() {
	case ctl.OpImplies:
		return ctl.Or(not(p), q)
	case ctl.OpIff:
		return ctl.Or(ctl.And(p, q), ctl.And(not(p), not(q)))
	case ctl.OpXor:
		return not(ctl.Binary(ctl.OpIff, p, q))
	case ctl.AX:
		return not(ctl.Unary(ctl.EX, not(p)))
	case ctl.EF:
		return ctl.Binary(ctl.EU, ctl.True(), p)
	case ctl.AG:
		return not(ctl.Unary(ctl.EF, not(p)))
	case ctl.AF:
		return not(ctl.Unary(ctl.EG, not(p)))
	case ctl.EW:
		return ctl.Or(ctl.Binary(ctl.EU, p, q), ctl.Unary(ctl.EG, p))
	case ctl.AW:
		return not(ctl.Binary(ctl.EU, not(q), not(ctl.Or(p, q))))
	case ctl.AU:
		return ctl.And(ctl.Binary(ctl.AW, p, q), ctl.Unary(ctl.AF, q))
	}
	if f.Op().Bounded() {
		return existential(f.PNF())
	}
	return f
}

// Verdict returns the 3-valued verdict on a spec that m was made for. A
// definite one is that of the concrete structure.
func (m *KMTS) Verdict(spec Spec) Truth { return m.Value(spec).throughout(m.roots(spec)) }

// Value returns the value in each block of a spec that m was made for. An
// invariant is true in a block that reaches no violation.
func (m *KMTS) Value(spec Spec) Value { return m.k.property(spec).value(m) }

// roots returns the blocks in which a spec has to be true.
func (m *KMTS) roots(spec Spec) Blocks {
	if spec.onFairPaths() {
		return m.initial.And(m.live)
	}
	return m.initial
}

// Violations returns the blocks whose own states break a spec that is an
// invariant or asks for freedom from deadlock.
func (m *KMTS) Violations(spec Spec) Value {
	p := m.k.property(spec)
	if local, ok := p.(invariant); ok {
		return local.broken(m)
	}
	return m.abstract(p.violations(), m.all)
}
