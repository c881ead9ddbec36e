package image

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
)

const (
	minChangeVars    = 5 // with fewer variables, one relation is as good
	changeSetsPerVar = 8
)

// byChanges splits a relation that has no scheduler, such as a disjunction of
// guarded commands, by the set of variables that a step changes. It returns nil
// if there are many such sets, as in a synchronous model.
func (s splitter) byChanges(whole branch) []branch {
	// Only a part that speaks of most variables can keep them from moving together.
	wide := func(f bdd.Node) bool { return 2*len(s.written(f)) > len(whole.moved) }
	if len(whole.moved) < minChangeVars || !slices.ContainsFunc(whole.parts, wide) {
		return nil
	}
	var branches []branch
	var sort func(f bdd.Node, moved, rest []int) bool
	sort = func(f bdd.Node, moved, rest []int) bool {
		if f.IsFalse() {
			return true
		}
		if len(rest) == 0 {
			f = f.Restrict(s.valid(without(whole.moved, moved)...))
			branches = append(branches, branch{whole.choice, []bdd.Node{f}, slices.Clone(moved)})
			return len(branches) <= changeSetsPerVar*len(whole.moved)
		}
		v := rest[0]
		return sort(f.Diff(s.unchanged(v)), append(moved, v), rest[1:]) &&
			sort(f.AndExists(s.unchanged(v), s.m.VarSet(s.vars[v].Next...)), moved, rest[1:])
	}
	if !sort(s.m.And(whole.parts...).And(s.valid(whole.moved...)), nil, whole.moved) {
		return nil
	}
	return branches
}
