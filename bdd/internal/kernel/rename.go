package kernel

import (
	"github.com/amr-bdd/amr-bdd/bdd/internal/dag"
	"github.com/dalzilio/rudd"
)

// maxHop is the longest move of a level that is left to rudd, whose Replace
// takes time exponential in the number of levels crossed.
const maxHop = 3

// A Renaming maps levels to levels. It is a rudd.Replacer, since rudd's own
// cannot swap and takes its number from an unguarded global.
type Renaming struct {
	id     int
	to     []int32
	shared []bool // levels that stay, though another moves there
	last   int32  // the lowest level involved
	wild   bool   // a level moves far, or two move to the same place
	clash  bool   // the function being renamed depends on a shared level
}

// NewRenaming returns the map of from[i] to to[i]. No two renamings of a kernel
// may have the same id.
func (k *Kernel) NewRenaming(id int, from, to []int32) *Renaming {
	r := &Renaming{id: id, to: make([]int32, k.levels), shared: make([]bool, k.levels), last: -1}
	for l := range r.to {
		r.to[l] = int32(l)
	}
	for i, l := range from {
		r.wild = r.wild || max(l-to[i], to[i]-l) > maxHop || r.shared[to[i]]
		r.to[l], r.shared[to[i]] = to[i], true
		r.last = max(r.last, l, to[i])
	}
	for _, l := range from {
		r.shared[l] = false
	}
	return r
}

// Id implements rudd.Replacer.
func (r *Renaming) Id() int { return r.id } //nolint:revive,staticcheck // rudd chose the name

// Replace implements rudd.Replacer. rudd cannot merge two levels, so at the
// first sign of that it panics out of the walk.
func (r *Renaming) Replace(level int32) (int32, bool) {
	if level > r.last {
		return level, false
	}
	if r.shared[level] {
		r.clash = true
		panic(r)
	}
	return r.to[level], true
}

// Rename returns f with all the substitutions of r made at once.
func (k *Kernel) Rename(f dag.Ref, r *Renaming) dag.Ref {
	if !r.wild {
		if g := k.replace(f, r); !r.clash {
			return g
		}
	}
	return k.Load(k.Extract(f), r.to)[0]
}

func (k *Kernel) replace(f dag.Ref, r *Renaming) dag.Ref {
	r.clash = false
	defer func() {
		if r.clash {
			_ = recover() // the panic of Replace
		}
	}()
	return k.call(func() rudd.Node { return k.b.Replace(k.arg(0, f), r) })
}
