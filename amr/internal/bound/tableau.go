package bound

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// Satisfiable reports whether some structure, however far from p's model, might
// satisfy the specs. False is a proof that none does. Unless p allows
// relabelling, the structure must have the labels of the model's initial states,
// and only labels that some valuation has. True proves nothing: the decision has
// a budget, and does not know the model's fairness.
func Satisfiable(p *problem.Problem, specs []symbolic.Spec) bool {
	return treesSatisfiable(p, specs) && pathsSatisfiable(p, specs)
}

// treesSatisfiable is Satisfiable for what CTL can say of the specs.
func treesSatisfiable(p *problem.Problem, specs []symbolic.Spec) bool {
	initial := p.M.Initial().And(p.M.Live())
	f := p.Conjunction(specs)
	if initial.IsEmpty() || len(f.Subformulas()) > maxSubformulas {
		return true
	}
	t := newTableau(f, len(p.M.Justice()) > 0)
	possible, needed := labellings(p, t.m, t.bit, f.Atoms(), initial)
	satisfiable := true
	t.m.Try(tableauWork, func() {
		starts := t.survivors(possible).And(t.holds[f])
		satisfiable = !starts.IsFalse() && needed.SubsetOf(starts.Exists(t.m.VarSet(t.promiseBits()...)))
	})
	return satisfiable
}

const (
	maxSubformulas = 400
	maxLabellings  = 256
	tableauWork    = 1_000_000
)

// A tableau is that of Emerson and Halpern, on BDDs of its own. A node says
// which atoms hold, and what it promises of all, or of some, of its successors.
type tableau struct {
	m *bdd.Manager
	// fair says that a path may put off an until for ever by being unfair.
	fair        bool
	subformulas []ctl.Formula
	bits, next  []bdd.Var
	bit         map[ctl.Formula]bdd.Var // of an atom, or of a temporal formula's promise
	holds       map[ctl.Formula]bdd.Node
}

func newTableau(f ctl.Formula, fair bool) *tableau {
	t := &tableau{
		m: bdd.New(), fair: fair, subformulas: f.Subformulas(),
		bit: map[ctl.Formula]bdd.Var{}, holds: map[ctl.Formula]bdd.Node{},
	}
	for _, g := range t.subformulas {
		if g.Op() == ctl.OpAtom || g.Op().Temporal() {
			pair := t.m.NewVars(2)
			t.bit[g], t.bits, t.next = pair[0], append(t.bits, pair[0]), append(t.next, pair[1])
		}
	}
	return t
}

// labellings returns, over a bit of m for each atom, the labels that a state of a
// repair can have, and those that some initial states must go on having.
func labellings(p *problem.Problem, m *bdd.Manager, bits map[ctl.Formula]bdd.Var, atoms []string, initial symbolic.States) (possible, needed bdd.Node) {
	if possible, needed = m.True(), m.False(); p.Allow.Relabel {
		return possible, needed
	}
	needed, _ = labelsOf(p.M, m, bits, atoms, initial)
	if some, complete := labelsOf(p.M, m, bits, atoms, p.M.States().Or(p.M.Spare())); complete && !p.M.Explicit() {
		possible = some
	}
	return possible, needed
}

// labelsOf returns the ways in which the states label the atoms, and whether
// those are all of them.
func labelsOf(k *symbolic.Kripke, m *bdd.Manager, bits map[ctl.Formula]bdd.Var, atoms []string, states symbolic.States) (bdd.Node, bool) {
	labels := m.False()
	for n := 0; n < maxLabellings && !states.IsEmpty(); n++ {
		alike, s, cube := states, states.Pick(), m.True()
		for _, atom := range atoms {
			holds := s.Meets(k.Label(atom))
			if cube = cube.And(m.Literal(bits[ctl.Atom(atom)], holds)); holds {
				alike = alike.And(k.Label(atom))
			} else {
				alike = alike.Minus(k.Label(atom))
			}
		}
		labels, states = labels.Or(cube), states.Minus(alike)
	}
	return labels, states.IsEmpty()
}

func (t *tableau) promiseBits() []bdd.Var {
	var bits []bdd.Var
	for _, f := range t.temporal() {
		bits = append(bits, t.bit[f])
	}
	return bits
}

func (t *tableau) temporal() []ctl.Formula {
	return slices.DeleteFunc(slices.Clone(t.subformulas), func(f ctl.Formula) bool { return !f.Op().Temporal() })
}

// expand returns the nodes that claim f, by the expansion laws.
func (t *tableau) expand(f ctl.Formula) bdd.Node {
	l, r := t.holds[f.Left()], t.holds[f.Right()]
	switch f.Op() {
	case ctl.OpTrue:
		return t.m.True()
	case ctl.OpFalse:
		return t.m.False()
	case ctl.OpNot:
		return l.Not()
	case ctl.OpAnd:
		return l.And(r)
	case ctl.OpOr:
		return l.Or(r)
	case ctl.OpAtom, ctl.AX, ctl.EX:
		return t.m.Var(t.bit[f])
	case ctl.AF, ctl.EF:
		return l.Or(t.m.Var(t.bit[f]))
	case ctl.AG, ctl.EG:
		return l.And(t.m.Var(t.bit[f]))
	default:
		return r.Or(l.And(t.m.Var(t.bit[f])))
	}
}

// promised returns the nodes that keep the promise of a temporal formula.
func (t *tableau) promised(f ctl.Formula) bdd.Node {
	if f.Op() == ctl.AX || f.Op() == ctl.EX {
		return t.holds[f.Left()]
	}
	return t.holds[f]
}

// survivors deletes nodes until each has successors for its promises and can
// fulfil its untils. What is true in a live state of any structure is never deleted.
func (t *tableau) survivors(nodes bdd.Node) bdd.Node {
	for _, f := range t.subformulas {
		t.holds[f] = t.expand(f)
	}
	toNext, next := t.m.Renaming(t.bits, t.next), t.m.VarSet(t.next...)
	temporal, step := t.temporal(), t.m.True()
	for _, f := range temporal {
		if f.Op().Universal() {
			step = step.And(t.m.Var(t.bit[f]).Implies(t.promised(f).Rename(toNext)))
		}
	}
	some := func(z bdd.Node) bdd.Node { return step.AndExists(z.Rename(toNext), next) }
	// enough returns the nodes that find all the successors they need in z.
	enough := func(z bdd.Node) bdd.Node {
		served := some(z)
		for _, f := range temporal {
			if !f.Op().Universal() {
				served = served.And(t.m.Var(t.bit[f]).Implies(some(z.And(t.promised(f)))))
			}
		}
		return served
	}
	for before := t.m.False(); nodes != before; {
		before, nodes = nodes, nodes.And(enough(nodes))
		for _, f := range temporal {
			onward := some
			if f.Op().Universal() && !t.fair {
				onward = enough
			}
			nodes = t.fulfilling(nodes, f, onward)
		}
	}
	return nodes
}

// fulfilling drops the nodes that claim an until f but cannot get to its goal.
func (t *tableau) fulfilling(nodes bdd.Node, f ctl.Formula, onward func(bdd.Node) bdd.Node) bdd.Node {
	goal := f.Left()
	switch f.Op() {
	case ctl.AU, ctl.EU:
		goal = f.Right()
	case ctl.AF, ctl.EF:
	default:
		return nodes
	}
	claiming := nodes.And(t.holds[f])
	done := nodes.And(t.holds[goal])
	for before := t.m.False(); done != before; {
		before, done = done, done.Or(claiming.And(onward(done)))
	}
	return nodes.Diff(claiming).Or(done)
}
