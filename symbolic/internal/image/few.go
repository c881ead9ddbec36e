package image

import "github.com/amr-bdd/amr-bdd/bdd"

// To split and cluster a large relation can cost far more than to follow it from
// a few states. So a search starts on the parts as they are, for this much work
// for each of their nodes, up to a most.
const unpreparedWork, mostUnprepared = 16, 1 << 20

func (md *model) partsSize() (size int) {
	for _, f := range md.parts {
		size += f.Size()
	}
	return size
}

// unprepared reports whether r is its parts alone, and has not been split yet.
func (r *Relation) unprepared() bool {
	return r.base == r.whole && !r.whole.known[local] && len(r.parts) > 1 &&
		len(r.filters) == 0 && r.added.IsFalse() && r.domain.IsTrue()
}

// reachFew returns all that from reaches, if that is found with little work.
func (r *Relation) reachFew(from bdd.Node) (reached bdd.Node, ok bool) {
	all := r.everything.event(r.m.True(), r.parts)
	ok = r.m.Try(int64(min(unpreparedWork*r.partsSize(), mostUnprepared)), func() {
		reached = from
		for frontier := from; !frontier.IsFalse(); reached = reached.Or(frontier) {
			r.tick()
			frontier = all.image(forward, frontier, r.m.True()).Diff(reached)
		}
	})
	if ok {
		r.few = reached
	}
	return reached, ok
}

// fromFew returns the steps that leave a set as a source of one event, or nil
// unless that is small.
func (md *model) fromFew(states bdd.Node) *source {
	all := md.everything.event(md.m.True(), md.parts)
	f, ok := md.bounded(md.partsSize(), func() bdd.Node { return all.steps(states, md.m.True(), false) })
	if !ok {
		return nil
	}
	return md.sourceOf(func() []*event { return []*event{md.everything.event(md.m.True(), []bdd.Node{f})} })
}

// leaving returns the steps that leave a set, straight from the parts.
func (md *model) leaving(states bdd.Node) bdd.Node {
	each := make([]bdd.Node, len(md.parts))
	for i, f := range md.parts {
		each[i] = f.Restrict(states)
	}
	return md.m.And(each...).And(states)
}
