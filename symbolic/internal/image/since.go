package image

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
)

// Since returns the edit that turns the steps of old into those of r, on the
// states of care. Both must come straight from New, over the same variables. The
// steps of old are taken to leave the states of domain only. It looks at just the
// parts that differ, and gives up if that takes long.
func (r *Relation) Since(old *Relation, domain, care bdd.Node) (remove, add bdd.Node, ok bool) {
	ok = r.m.Try(int64(splitWork*(care.Size()+r.partsSize())), func() {
		fresh, changed := lacking(r.parts, old.parts), []bdd.Node{care.Diff(domain)}
		var appended []bdd.Node
		for i, was := range r.replaced(lacking(old.parts, r.parts), fresh) {
			switch {
			case i == len(fresh):
				changed = append(changed, r.m.And(was...).Not().Exists(r.everything.after.set))
			case was == nil:
				appended = append(appended, fresh[i])
			default:
				changed = append(changed, r.m.And(was...).Xor(fresh[i]).Exists(r.everything.after.set))
			}
		}
		// All the steps of a state where a part has changed are replaced.
		region := r.m.Or(changed...).And(care)
		if remove, add = r.m.And(appended...).Not().Or(region), region; !region.IsFalse() {
			add = r.leaving(region)
		}
	})
	return remove, add, ok
}

// replaced returns, for each fresh part, those of gone that it seems to replace,
// and last those that nothing does. Any answer is right, and a good one keeps
// the differences small.
func (md *model) replaced(gone, fresh []bdd.Node) [][]bdd.Node {
	groups, written, widest := make([][]bdd.Node, len(fresh)+1), make([][]int, len(fresh)+1), len(fresh)
	for i, f := range fresh {
		if written[i] = md.written(f); len(written[i]) > len(written[widest]) {
			widest = i
		}
	}
	for _, was := range gone {
		own, partner := md.written(was), widest
		for i, f := range fresh {
			if groups[i] == nil && (slices.Equal(written[i], own) || was.SubsetOf(f)) {
				partner = i
				break
			}
		}
		groups[partner] = append(groups[partner], was)
	}
	return groups
}

// lacking returns those of parts that others lacks.
func lacking(parts, others []bdd.Node) []bdd.Node {
	has := setOf(others)
	return slices.DeleteFunc(slices.Clone(parts), func(f bdd.Node) bool { return has[f] })
}
