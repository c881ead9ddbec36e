package kernel

import (
	"github.com/amr-bdd/amr-bdd/bdd/internal/dag"
	"github.com/dalzilio/rudd"
)

// An Op is a binary connective.
type Op = rudd.Operator

// The connectives. rudd's OPdiff is wrong; Less is !f & g.
const (
	And     = rudd.OPand
	Or      = rudd.OPor
	Xor     = rudd.OPxor
	Iff     = rudd.OPbiimp
	Implies = rudd.OPimp
	Less    = rudd.OPless
)

// arg makes a handle for operand number i. rudd reads only the number in it.
func (k *Kernel) arg(i int, f dag.Ref) rudd.Node {
	k.args[i] = int(f)
	return &k.args[i]
}

// Apply returns f op g.
func (k *Kernel) Apply(op Op, f, g dag.Ref) dag.Ref {
	switch {
	case op == Less && g == dag.False:
		return g
	case op != Less && op != Implies:
		f, g = min(f, g), max(f, g)
	}
	return k.call(func() rudd.Node { return k.b.Apply(k.arg(0, f), k.arg(1, g), op) })
}

// or and and spare the call to rudd where the result is plain.
func (k *Kernel) or(f, g dag.Ref) dag.Ref {
	if f == g || min(f, g) == dag.False {
		return max(f, g)
	}
	return k.Apply(Or, f, g)
}

func (k *Kernel) and(f, g dag.Ref) dag.Ref {
	if f == g || min(f, g) == dag.True {
		return max(f, g)
	}
	return k.Apply(And, f, g)
}

// Ite returns "if f then g else h". rudd's own would need a second large cache.
func (k *Kernel) Ite(f, g, h dag.Ref) dag.Ref {
	if g == dag.False && h == dag.True {
		return k.call(func() rudd.Node { return k.b.Not(k.arg(0, f)) })
	}
	return k.or(k.and(f, g), k.Apply(Less, f, h))
}

// Make returns "if the variable at level then high else low". The branches may
// depend on any variable.
func (k *Kernel) Make(level int32, low, high dag.Ref) dag.Ref {
	if level < k.level(low) && level < k.level(high) {
		return k.node(level, low, high)
	}
	return k.Ite(k.node(level, dag.False, dag.True), high, low)
}

// node is Make for branches that lie under the level.
func (k *Kernel) node(level int32, low, high dag.Ref) dag.Ref {
	if low == high {
		return low
	}
	f, _ := makenode(k.tables, level, int(low), int(high), nil) // it panics before it could fail
	return dag.Ref(f)
}

// Load builds the roots of g, with each level l moved to to[l]. It calls poll
// now and then.
func (k *Kernel) Load(g dag.Graph, to []int32, poll func()) []dag.Ref {
	refs := make([]dag.Ref, len(g.Nodes))
	refs[dag.True] = dag.True
	for i := 2; i < len(refs); i++ {
		n := g.Nodes[i]
		refs[i] = k.Make(to[n.Level], refs[n.Low], refs[n.High])
		if i%stepsPerPoll == 0 {
			poll()
		}
	}
	roots := make([]dag.Ref, len(g.Roots))
	for i, f := range g.Roots {
		roots[i] = refs[f]
	}
	return roots
}

// Rename returns f with each level l moved to to[l]. rudd's Replace cannot swap or
// merge levels, and takes time exponential in the number that one crosses.
func (k *Kernel) Rename(f dag.Ref, to []int32) dag.Ref {
	g := k.Extract(f)
	k.steps += int64(len(g.Nodes))
	return k.Load(g, to, k.poll)[0]
}

// Restrict returns a function that agrees with f wherever care holds, by
// Coudert and Madre's restrict operator.
func (k *Kernel) Restrict(f, care dag.Ref) dag.Ref {
	if f <= dag.True || care <= dag.True {
		return f
	}
	if f == care {
		return dag.True
	}
	n, c := k.Node(f), k.Node(care)
	t := task{op: opRestrict, f: f, g: care}
	if r := k.place(t); r.task == t {
		return r.ref
	}
	careLow, careHigh := c.Cofactors(care, n.Level)
	switch {
	case c.Level < n.Level:
		f = k.Restrict(f, k.or(c.Low, c.High))
	case careLow == dag.False:
		f = k.Restrict(n.High, careHigh)
	case careHigh == dag.False:
		f = k.Restrict(n.Low, careLow)
	default:
		if low, high := k.Restrict(n.Low, careLow), k.Restrict(n.High, careHigh); low != n.Low || high != n.High {
			f = k.node(n.Level, low, high)
		}
	}
	return k.remember(t, f)
}

// Intersects reports whether f & g is satisfiable. It makes no node.
func (k *Kernel) Intersects(f, g dag.Ref) bool {
	if f, g = min(f, g), max(f, g); f <= dag.True || f == g {
		return f != dag.False
	}
	return k.eitherBranch(task{op: opIntersects, f: f, g: g}, (*Kernel).Intersects)
}

// Exceeds reports whether f & !g is satisfiable. It makes no node.
func (k *Kernel) Exceeds(f, g dag.Ref) bool {
	if f <= dag.True || g <= dag.True || f == g {
		return f != dag.False && g != dag.True && f != g
	}
	return k.eitherBranch(task{op: opExceeds, f: f, g: g}, (*Kernel).Exceeds)
}

// eitherBranch reports whether test holds of the low or of the high cofactors.
func (k *Kernel) eitherBranch(t task, test func(k *Kernel, f, g dag.Ref) bool) bool {
	if r := k.place(t); r.task == t {
		return r.ref == dag.True
	}
	f, g := k.Node(t.f), k.Node(t.g)
	top := min(f.Level, g.Level)
	f0, f1 := f.Cofactors(t.f, top)
	g0, g1 := g.Cofactors(t.g, top)
	answer := dag.False
	if test(k, f0, g0) || test(k, f1, g1) {
		answer = dag.True
	}
	return k.remember(t, answer) == dag.True
}
