package kernel

import "github.com/amr-bdd/amr-bdd/bdd/internal/dag"

// A role says what a Product does at one level.
type role uint8

const (
	lowered    role = 1 << iota // the first operand's variable stands for the one under it
	receives                    // the result's variable stands for the one under it
	raised                      // the level under one that receives
	displaced                   // the level under one that is lowered
	quantified                  // after lowering, and before raising
)

// A Product is a relational product that renames on the way, so that an image
// takes one pass and not three. Each renamed variable must move by one level,
// between a bit and its next-state copy under it.
type Product struct {
	op    int32
	roles []role // by level
	last  int32  // the lowest level with a role
	whole bool   // it is a whole step, forward or backward
	// Unfit says that an operand depends on a variable that another is renamed
	// to, or the bound on one that is gone. The result is then void.
	Unfit bool
}

// NewProduct returns the product that moves the levels of down one down, then
// quantifies some levels, and then moves the level under each of up to it. No
// two products of a kernel may have the same id.
func (k *Kernel) NewProduct(id int, down, quantify, up []int32) *Product {
	p := &Product{op: firstProduct + int32(id), roles: make([]role, k.levels+1), last: -1}
	mark := func(levels []int32, offset int32, r role) {
		for _, l := range levels {
			p.roles[l+offset] |= r
			p.last = max(p.last, l+offset)
		}
	}
	mark(down, 0, lowered)
	mark(down, 1, displaced)
	mark(quantify, 0, quantified)
	mark(up, 0, receives)
	mark(up, 1, raised)
	p.whole = len(down) == 0 || len(up) == 0
	for _, r := range p.roles {
		p.Unfit = p.Unfit || r&raised != 0 && r != raised || r&lowered != 0 && r != lowered
		p.whole = p.whole && (r&(receives|displaced) == 0 || r&quantified != 0)
	}
	return p
}

// Image returns the product of f and g, within the bound h.
func (k *Kernel) Image(p *Product, f, g, h dag.Ref) dag.Ref {
	if f == dag.False || g == dag.False || h == dag.False {
		return dag.False
	}
	if f == dag.True && g == dag.True {
		return h
	}
	t := task{p.op, f, g, h}
	known := k.place(t)
	if known.task == t {
		return known.ref
	}
	nf, ng, nh := k.Node(f), k.Node(g), k.Node(h)
	roleF, roleH := p.roles[nf.Level], p.roles[nh.Level]
	nf.Level += int32(roleF & lowered)
	nh.Level += int32(roleH & receives / receives)
	top := min(nf.Level, ng.Level, nh.Level)
	if top > p.last {
		return k.and(k.and(f, g), h)
	}
	here := p.roles[top]
	if roleF&displaced != 0 || roleH&(raised|quantified) != 0 && roleH&receives == 0 || here&(receives|quantified) == receives {
		p.Unfit = true
	}
	if p.Unfit {
		return dag.False
	}
	f0, f1 := nf.Cofactors(f, top)
	g0, g1 := ng.Cofactors(g, top)
	h0, h1 := nh.Cofactors(h, top)
	r := k.Image(p, f0, g0, h0)
	switch {
	case here&quantified == 0:
		r = k.node(top-int32(here&raised/raised), r, k.Image(p, f1, g1, h1))
	case r != h:
		r = k.or(r, k.Image(p, f1, g1, h))
	}
	return k.remember(t, r)
}
