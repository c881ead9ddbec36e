package kernel

import (
	"github.com/amr-bdd/amr-bdd/bdd/internal/dag"
	"github.com/dalzilio/rudd"
)

// rudd's cache hash is a quadratic in the operands, so at any size there are runs
// of nodes that evict each other. An operation that so loses the entries that it
// needs takes time exponential in its depth, and makes no node by which it could
// be stopped. So rudd is given only operands of a bounded depth. Deeper ones are
// first split here, under the memo, whose hash has no such runs and which grows.

const (
	ruddLevels = 12   // the depth up to which rudd gets an operation whole
	ruddCache  = 8191 // entries at the most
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

// truth has the value of each connective on f and g in bit 2f+g.
var truth = [...]dag.Ref{And: 0b1000, Or: 0b1110, Xor: 0b0110, Iff: 0b1001, Implies: 0b1011, Less: 0b0010}

// Apply returns f op g.
func (k *Kernel) Apply(op Op, f, g dag.Ref) dag.Ref {
	if r, ok := plain(truth[op], f, g); ok {
		return r
	}
	if f > g && op != Less && op != Implies {
		f, g = g, f
	}
	t := task{op: opApply, f: f, g: g, h: dag.Ref(op)}
	if known := k.place(t); known.task == t {
		return known.ref
	}
	nf, ng := k.Node(f), k.Node(g)
	top := min(nf.Level, ng.Level)
	var r dag.Ref
	if k.lowest-top < ruddLevels {
		r = k.shallow(op, f, g)
	} else {
		f0, f1 := nf.Cofactors(f, top)
		g0, g1 := ng.Cofactors(g, top)
		r = k.node(top, k.Apply(op, f0, g0), k.Apply(op, f1, g1))
	}
	k.applySteps++
	return k.remember(t, r)
}

// plain returns the result of a connective, if that is a constant or an operand.
func plain(truth, f, g dag.Ref) (_ dag.Ref, ok bool) {
	var other, low, high dag.Ref // the results where other is false, and true
	switch {
	case f <= dag.True:
		other, low, high = g, truth>>(2*f)&1, truth>>(2*f+1)&1
	case g <= dag.True:
		other, low, high = f, truth>>g&1, truth>>(2+g)&1
	case f == g:
		other, low, high = f, truth&1, truth>>3
	default:
		return 0, false
	}
	switch {
	case low == high || other == dag.False:
		return low, true
	case other == dag.True:
		return high, true
	}
	return other, high == dag.True
}

// shallow leaves an operation to rudd, which reads only the number in a handle.
func (k *Kernel) shallow(op Op, f, g dag.Ref) dag.Ref {
	k.args = [2]int{int(f), int(g)}
	h := k.b.Apply(&k.args[0], &k.args[1], op)
	if h == nil {
		panic("bdd: " + k.b.Error())
	}
	disarm(h)
	return dag.Ref(*h)
}

func (k *Kernel) resetCache() {
	if size := prime(min(k.slots/2, ruddCache)); len(*k.cache) != size {
		*k.cache = make([]entry, size)
	} else {
		clear(*k.cache)
	}
}
