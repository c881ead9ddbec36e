package explicit

import (
	"maps"
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
)

// A kripke is a Kripke structure (Def. 2.1). An edit makes another, which shares
// what the edit leaves alone.
type kripke struct {
	*graph
	labels map[string]set
	known  map[ctl.Formula]set
}

// sat returns the states that satisfy f, which is in positive normal form.
func (m *kripke) sat(f ctl.Formula) set {
	if m.known == nil {
		m.known = map[ctl.Formula]set{}
	}
	if m.known[f] == nil {
		m.known[f] = m.evaluate(f)
	}
	return m.known[f]
}

func (m *kripke) evaluate(f ctl.Formula) set {
	var p, q set
	if f.Op().Arity() > 0 {
		p = m.sat(f.Left())
	}
	if f.Op().Arity() > 1 {
		q = m.sat(f.Right())
	}
	switch f.Op() {
	case ctl.OpFalse:
		return m.none()
	case ctl.OpTrue:
		return m.states
	case ctl.OpAtom:
		return m.labels[f.Name()]
	case ctl.OpNot:
		return m.not(p)
	case ctl.OpAnd:
		return p.and(q)
	case ctl.OpOr:
		return p.or(q)
	case ctl.EX:
		return m.ex(p)
	case ctl.EF:
		return m.eu(m.states, p)
	case ctl.EG:
		return m.eg(p)
	case ctl.EU:
		return m.eu(p, q)
	case ctl.EW:
		return m.eu(p, q).or(m.eg(p))
	default:
		return m.not(m.sat(ctl.Not(f).PNF()))
	}
}

// holds reports whether f is true in the states of at that start a fair path.
// AG needs only a forward search for that.
func (m *kripke) holds(at set, f ctl.Formula) bool {
	if f.Op() == ctl.AG {
		return m.holds(m.forward(at, m.states), f.Left())
	}
	return m.failing(at, f).isEmpty()
}

func (m *kripke) failing(at set, f ctl.Formula) set { return at.minus(m.sat(f)).and(m.live()) }

// relabel is ChangeLabel: it makes a literal true in the states of at. What is
// known of formulas without its atom stays known.
func (m *kripke) relabel(at set, literal ctl.Formula) *kripke {
	name := literal.Atoms()[0]
	n := &kripke{m.graph, maps.Clone(m.labels), maps.Clone(m.known)}
	if literal.Op() == ctl.OpAtom {
		n.labels[name] = m.labels[name].or(at)
	} else {
		n.labels[name] = m.labels[name].minus(at)
	}
	maps.DeleteFunc(n.known, func(f ctl.Formula, _ set) bool { return slices.Contains(f.Atoms(), name) })
	return n
}

func (m *kripke) rewire(at set, row rowFunc) *kripke {
	g := &graph{states: m.states, initial: m.initial, successors: m.successors.with(at, row), justice: m.justice}
	return &kripke{graph: g, labels: m.labels}
}

// connect is AddMust: it gives each state s of from a fair transition to to(s).
func (m *kripke) connect(from set, to func(state) state) *kripke {
	return m.rewire(from, func(s state, edges []edge) []edge {
		row, t := m.successors.of(s), to(s)
		edges = append(edges, row...)
		if slices.ContainsFunc(row, func(e edge) bool { return e.end() == t }) {
			return edges
		}
		return append(edges, edge(t))
	})
}

func towards(t state) func(state) state { return func(state) state { return t } }

// cut is RemoveMay: it leaves the states of from only their transitions into to.
func (m *kripke) cut(from, to set) *kripke {
	return m.rewire(from, func(s state, edges []edge) []edge {
		for _, e := range m.successors.of(s) {
			if to.has(e.end()) {
				edges = append(edges, e)
			}
		}
		return edges
	})
}

// grow is AddState, with the self-loop that keeps the relation total. No atom
// is true in the new state.
func (m *kripke) grow() (*kripke, state) {
	s := state(m.states.count())
	n := m.connect(m.only(s), towards(s))
	n.states = m.states.or(m.only(s))
	return n, s
}

// distance is d (Def. 4.1) between the parts x of m and y of n.
func distance(m, n *kripke, x, y set) int {
	both, relabelled := x.and(y), m.none()
	for name, label := range m.labels {
		relabelled = relabelled.or(label.xor(n.labels[name]))
	}
	d := x.xor(y).count() + relabelled.and(both).count()
	for s := range x.minus(y).all() {
		d += len(m.successors.of(s))
	}
	for s := range y.minus(x).all() {
		d += len(n.successors.of(s))
	}
	if m.graph == n.graph {
		return d
	}
	for s := range both.all() {
		if m.successors[s/pageSize] != n.successors[s/pageSize] {
			d += difference(m.successors.of(s), n.successors.of(s))
		}
	}
	return d
}

// difference counts the states to which just one of two rows leads.
func difference(a, b []edge) int {
	if slices.Equal(a, b) {
		return 0
	}
	d := len(a) + len(b)
	for _, e := range a {
		if slices.ContainsFunc(b, func(f edge) bool { return f.end() == e.end() }) {
			d -= 2
		}
	}
	return d
}
