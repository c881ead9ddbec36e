package symbolic

import "github.com/amr-bdd/amr-bdd/ctl"

// Sat returns the 3-valued meaning of f (Def. 2.3) over fair paths. Where it is
// definite in a live block, every state of the block agrees (Theorem 3.4). A
// formula of LTL is unknown.
func (m *KMTS) Sat(f ctl.Formula) Value {
	if f.Linear() || m.k.readsSteps(f) {
		return Value{m.Set(), m.all}
	}
	if m.checker == nil {
		m.checker = newChecker[Blocks](m)
	}
	return Value{m.checker.sat(Must, f), m.checker.sat(May, f)}
}

func (m *KMTS) universe() Blocks      { return m.all }
func (m *KMTS) alive(Modality) Blocks { return m.live }
func (m *KMTS) conditions() int       { return len(m.k.justice) }

func (m *KMTS) labelled(modality Modality, atom string) Blocks {
	if modality == Must {
		return m.Label(atom).Surely
	}
	return m.Label(atom).Possibly
}

func (m *KMTS) pre(modality Modality, to Blocks) Blocks { return m.Pre(modality, to) }

func (m *KMTS) fairPre(modality Modality, condition int, to Blocks) Blocks {
	return m.justice()[condition].of(modality).pre(to)
}

func (m *KMTS) until(modality Modality, p, q Blocks) Blocks { return m.paths(modality).until(p, q) }

// not is negation in three values: what is unknown stays so.
func (m *KMTS) not(v Value) Value { return Value{m.all.Minus(v.Possibly), m.all.Minus(v.Surely)} }

// eu needs only a finite must-path: what ends it is live, or need not be.
func (m *KMTS) eu(p, q Value) Value {
	return Value{m.until(Must, p.Surely, q.Surely), m.until(May, p.Possibly, q.Possibly)}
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
