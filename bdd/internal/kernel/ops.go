package kernel

import "github.com/amr-bdd/amr-bdd/bdd/internal/dag"

func (k *Kernel) or(f, g dag.Ref) dag.Ref  { return k.Apply(Or, f, g) }
func (k *Kernel) and(f, g dag.Ref) dag.Ref { return k.Apply(And, f, g) }

// Ite returns "if f then g else h".
func (k *Kernel) Ite(f, g, h dag.Ref) dag.Ref {
	if g == dag.False && h == dag.True {
		return k.Apply(Xor, dag.True, f)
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
	k.lowest = max(k.lowest, level)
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
