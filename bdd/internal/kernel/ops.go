package kernel

import (
	"github.com/amr-bdd/amr-bdd/bdd/internal/dag"
	"github.com/dalzilio/rudd"
)

// An Op is a commutative binary connective.
type Op = rudd.Operator

// The connectives. rudd's OPdiff is wrong, and left out.
const (
	And = rudd.OPand
	Or  = rudd.OPor
	Xor = rudd.OPxor
	Iff = rudd.OPbiimp
)

// Apply returns f op g.
func (k *Kernel) Apply(op Op, f, g dag.Ref) dag.Ref {
	return k.pin(k.b.Apply(k.arg(0, min(f, g)), k.arg(1, max(f, g)), op))
}

// Ite returns "if f then g else h".
func (k *Kernel) Ite(f, g, h dag.Ref) dag.Ref {
	return k.pin(k.b.Ite(k.arg(0, f), k.arg(1, g), k.arg(2, h)))
}

// AndExists returns f & g with the variables of a positive cube quantified.
func (k *Kernel) AndExists(f, g, cube dag.Ref) dag.Ref {
	return k.pin(k.b.AndExist(k.arg(0, cube), k.arg(1, f), k.arg(2, g)))
}

// Make returns "if the variable at level then high else low". The branches may
// depend on any variable.
func (k *Kernel) Make(level int32, low, high dag.Ref) dag.Ref {
	if low == high {
		return low
	}
	n := dag.Node{Level: level, Low: low, High: high}
	slot := &k.recent[n.Hash()>>(64-recentBits)]
	if slot.node != n {
		*slot = made{n, k.Ite(dag.Ref(*k.b.Ithvar(int(level))), high, low)}
	}
	return slot.ref
}

// Load builds the roots of g, with each level l moved to to[l]. It calls poll
// now and then.
func (k *Kernel) Load(g dag.Graph, to []int32, poll func()) []dag.Ref {
	refs := make([]dag.Ref, len(g.Nodes))
	refs[dag.True] = dag.True
	for i := 2; i < len(refs); i++ {
		n := g.Nodes[i]
		refs[i] = k.Make(to[n.Level], refs[n.Low], refs[n.High])
		if i%4096 == 0 {
			poll()
		}
	}
	roots := make([]dag.Ref, len(g.Roots))
	for i, f := range g.Roots {
		roots[i] = refs[f]
	}
	return roots
}

// Restrict returns a function that agrees with f wherever care holds, by
// Coudert and Madre's restrict operator.
func (k *Kernel) Restrict(f, care dag.Ref) dag.Ref {
	memo := map[[2]dag.Ref]dag.Ref{}
	var restrict func(f, care dag.Ref) dag.Ref
	restrict = func(f, care dag.Ref) dag.Ref {
		if f <= dag.True || care <= dag.True {
			return f
		}
		if f == care {
			return dag.True
		}
		key := [2]dag.Ref{f, care}
		r, ok := memo[key]
		if ok {
			return r
		}
		n, c := k.Node(f), k.Node(care)
		careLow, careHigh := c.Cofactors(care, n.Level)
		switch {
		case c.Level < n.Level:
			r = restrict(f, k.or(c.Low, c.High))
		case careLow == dag.False:
			r = restrict(n.High, careHigh)
		case careHigh == dag.False:
			r = restrict(n.Low, careLow)
		default:
			r = f
			if low, high := restrict(n.Low, careLow), restrict(n.High, careHigh); low != n.Low || high != n.High {
				r = k.Make(n.Level, low, high)
			}
		}
		memo[key] = r
		return r
	}
	return restrict(f, care)
}

// or spares the call to rudd on the chain of a cube.
func (k *Kernel) or(f, g dag.Ref) dag.Ref {
	if min(f, g) == dag.False {
		return max(f, g)
	}
	return k.Apply(Or, f, g)
}
