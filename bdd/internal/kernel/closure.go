package kernel

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd/internal/dag"
)

// A saturation is one call of Closure.
type saturation struct {
	*Kernel
	p    *Product
	path []split // the calls under way, outermost first
}

// A split is a set that is growing, as its two cofactors.
type split struct {
	level  int32
	halves [2]dag.Ref
	inner  int // the half that the next split on the path stands for
}

// Closure returns the least superset of set that has its own image, under p and
// a relation, within a bound. It finds p unfit unless that is a whole step,
// forward or backward.
//
// It saturates: the two cofactors of the set are closed under the steps that
// leave the top bit as it is, before the steps that flip it are taken (Brand,
// Bäck and Laarman, "A decision diagram operation for reachability", 2023). So
// the lower levels are always closed, and the sets on the way stay small.
//
// If it runs out of slots, it returns what it has found so far, and false.
func (k *Kernel) Closure(p *Product, set, relation, bound dag.Ref) (_ dag.Ref, complete bool) {
	if k.closures == nil {
		k.closures = map[task]dag.Ref{}
	}
	p.Unfit = p.Unfit || !p.whole
	s := saturation{Kernel: k, p: p}
	if k.fits(func() { set = s.close(set, relation, bound) }) {
		return set, true
	}
	k.setLimit(min(k.Used()+len(s.path), k.slots+int(k.levels)))
	for i, at := range slices.Backward(s.path) {
		if i < len(s.path)-1 {
			at.halves[at.inner] = set
		}
		set = k.node(at.level, at.halves[0], at.halves[1])
	}
	return set, false
}

func (s *saturation) close(set, relation, bound dag.Ref) dag.Ref {
	p := s.p
	if set <= dag.True || relation == dag.False || bound == dag.False || set == bound || p.Unfit {
		return set
	}
	ns, nr, nb := s.Node(set), s.Node(relation), s.Node(bound)
	top := min(ns.Level, nr.Level, nb.Level)
	if top > p.last {
		return set
	}
	t := task{p.op, set, relation, bound}
	if closed, ok := s.closures[t]; ok {
		return closed
	}
	for _, level := range [...]int32{ns.Level, nb.Level} {
		if r := p.roles[level]; r != 0 && r&(lowered|receives) == 0 {
			p.Unfit = true
			return set
		}
	}
	if p.roles[top]&(displaced|raised) != 0 {
		top--
	}
	var steps [2][2]dag.Ref // from a value of the top bit to a value
	low, high := nr.Cofactors(relation, top)
	switch here := p.roles[top]; here {
	case quantified:
		return s.close(set, s.or(low, high), bound)
	case 0:
		steps[0][0], steps[1][1] = low, high
	default:
		steps[0][0], steps[0][1] = s.Node(low).Cofactors(low, top+1)
		steps[1][0], steps[1][1] = s.Node(high).Cofactors(high, top+1)
		if here&lowered != 0 {
			steps[0][1], steps[1][0] = steps[1][0], steps[0][1]
		}
	}
	at := split{level: top}
	var bounds [2]dag.Ref
	at.halves[0], at.halves[1] = ns.Cofactors(set, top)
	bounds[0], bounds[1] = nb.Cofactors(bound, top)
	closed := s.closeHalves(at, steps, bounds)
	s.closures[t], s.closures[task{p.op, closed, relation, bound}] = closed, closed
	return closed
}

// closeHalves closes each half in turn and lets it feed the other, until one gains nothing.
func (s *saturation) closeHalves(at split, steps [2][2]dag.Ref, bounds [2]dag.Ref) dag.Ref {
	depth := len(s.path)
	s.path = append(s.path, at)
	for turn := 0; ; turn++ {
		this, other := turn%2, 1-turn%2
		s.path[depth].inner = this
		at.halves[this] = s.close(at.halves[this], steps[this][this], bounds[this])
		s.path[depth].halves = at.halves
		before := at.halves[other]
		if before != bounds[other] {
			at.halves[other] = s.or(before, s.Image(s.p, at.halves[this], steps[this][other], bounds[other]))
		}
		s.path[depth].halves = at.halves
		s.step()
		if turn > 0 && at.halves[other] == before || s.p.Unfit {
			break
		}
	}
	closed := s.node(at.level, at.halves[0], at.halves[1])
	s.path = s.path[:depth]
	return closed
}
