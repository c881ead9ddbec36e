package bdd

import (
	"slices"
	"weak"

	"github.com/amr-bdd/amr-bdd/bdd/internal/dag"
	"github.com/amr-bdd/amr-bdd/bdd/internal/kernel"
)

// A Node is a Boolean function. Two nodes of a manager are == exactly when
// they are the same function, so a Node can be a map key. The zero Node is no
// function. The operands of an operation must have the same manager.
type Node struct{ c *cell }

// A cell is the one place that knows where a function is in the current kernel.
type cell struct {
	m       *Manager
	ref     dag.Ref
	size    int32              // 0 until known
	support []Var              // nil until known
	weak    weak.Pointer[cell] // to itself, from its first collection on
}

func (m *Manager) node(f dag.Ref) Node {
	if f <= dag.True {
		return m.constants[f]
	}
	if m.cellAt[f] == 0 {
		m.cells = append(m.cells, &cell{m: m, ref: f})
		m.cellAt[f] = int32(len(m.cells))
	}
	return Node{m.cells[m.cellAt[f]-1]}
}

// ref returns the place of f in the current kernel of m.
func (m *Manager) ref(f Node) dag.Ref {
	if f.c.m != m {
		panic("bdd: nodes of different managers")
	}
	return f.c.ref
}

// False returns the constant false.
func (m *Manager) False() Node { return m.constants[dag.False] }

// True returns the constant true.
func (m *Manager) True() Node { return m.constants[dag.True] }

// Var returns the function that is true when v is.
func (m *Manager) Var(v Var) Node { return m.Literal(v, true) }

// Literal returns the function that is true when v has the given value.
func (m *Manager) Literal(v Var, value bool) Node {
	return m.build(func(k *kernel.Kernel) dag.Ref { return guard(k, m.level[v], value, dag.True) })
}

// guard returns the conjunction of a literal and f.
func guard(k *kernel.Kernel, level int32, value bool, f dag.Ref) dag.Ref {
	if value {
		return k.Make(level, dag.False, f)
	}
	return k.Make(level, f, dag.False)
}

// Cube returns the function that is true when each vars[i] is values[i].
func (m *Manager) Cube(vars []Var, values []bool) Node {
	return m.build(func(k *kernel.Kernel) dag.Ref { return m.cube(k, vars, values) })
}

func (m *Manager) cube(k *kernel.Kernel, vars []Var, values []bool) dag.Ref {
	f := dag.True
	for _, i := range slices.Backward(m.byLevel(vars)) {
		f = guard(k, m.level[vars[i]], values[i], f)
	}
	return f
}

// byLevel returns the indices of vars, that of the topmost variable first.
func (m *Manager) byLevel(vars []Var) []int {
	indices := make([]int, len(vars))
	for i := range indices {
		indices[i] = i
	}
	slices.SortFunc(indices, func(i, j int) int { return int(m.level[vars[i]] - m.level[vars[j]]) })
	return indices
}

// And returns the conjunction of fs, which is true if there are none.
func (m *Manager) And(fs ...Node) Node { return fold(fs, m.True(), Node.And) }

// Or returns the disjunction of fs, which is false if there are none.
func (m *Manager) Or(fs ...Node) Node { return fold(fs, m.False(), Node.Or) }

// fold combines fs as a balanced tree: a chain would copy its growing result
// at every step.
func fold(fs []Node, unit Node, op func(Node, Node) Node) Node {
	switch len(fs) {
	case 0:
		return unit
	case 1:
		return fs[0]
	}
	return op(fold(fs[:len(fs)/2], unit, op), fold(fs[len(fs)/2:], unit, op))
}

// IsZero reports whether f is the zero Node.
func (f Node) IsZero() bool { return f.c == nil }

// IsTrue reports whether f is the constant true.
func (f Node) IsTrue() bool { return f.c.ref == dag.True }

// IsFalse reports whether f is the constant false.
func (f Node) IsFalse() bool { return f.c.ref == dag.False }

// Not returns !f.
func (f Node) Not() Node { return f.Ite(f.c.m.False(), f.c.m.True()) }

// And returns f & g.
func (f Node) And(g Node) Node { return f.apply(kernel.And, g) }

// Or returns f | g.
func (f Node) Or(g Node) Node { return f.apply(kernel.Or, g) }

// Xor returns f xor g.
func (f Node) Xor(g Node) Node { return f.apply(kernel.Xor, g) }

// Iff returns f <-> g.
func (f Node) Iff(g Node) Node { return f.apply(kernel.Iff, g) }

// Implies returns f -> g.
func (f Node) Implies(g Node) Node { return f.apply(kernel.Implies, g) }

// Diff returns f & !g.
func (f Node) Diff(g Node) Node { return g.apply(kernel.Less, f) }

func (f Node) apply(op kernel.Op, g Node) Node {
	m := f.c.m
	m.sample(f, g)
	return m.build(func(k *kernel.Kernel) dag.Ref { return k.Apply(op, f.c.ref, m.ref(g)) })
}

// Ite returns "if f then g else h".
func (f Node) Ite(g, h Node) Node {
	m := f.c.m
	m.sample(f, h)
	return m.build(func(k *kernel.Kernel) dag.Ref { return k.Ite(f.c.ref, m.ref(g), m.ref(h)) })
}

// Intersects reports whether f & g is satisfiable.
func (f Node) Intersects(g Node) bool { return f.test((*kernel.Kernel).Intersects, g) }

// SubsetOf reports whether f implies g.
func (f Node) SubsetOf(g Node) bool { return !f.test((*kernel.Kernel).Exceeds, g) }

func (f Node) test(holds func(k *kernel.Kernel, f, g dag.Ref) bool, g Node) bool {
	m := f.c.m
	return m.build(func(k *kernel.Kernel) dag.Ref {
		if holds(k, f.c.ref, m.ref(g)) {
			return dag.True
		}
		return dag.False
	}).IsTrue()
}

// Restrict returns a function, usually smaller than f, that agrees with f
// wherever care holds (Coudert and Madre's restrict). If care is a cube, that
// is the cofactor of f. Otherwise the result depends on the variable order.
func (f Node) Restrict(care Node) Node {
	m := f.c.m
	return m.build(func(k *kernel.Kernel) dag.Ref { return k.Restrict(f.c.ref, m.ref(care)) })
}
