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
	if len(whole.moved) < minChangeVars || len(whole.parts) == 0 {
		return nil
	}
	// Only a part that speaks of most variables can keep them from moving together.
	wide := slices.MaxFunc(whole.parts, func(f, g bdd.Node) int { return len(s.written(f)) - len(s.written(g)) })
	if 2*len(s.written(wide)) <= len(whole.moved) {
		return nil
	}
	others := slices.DeleteFunc(slices.Clone(whole.parts), func(f bdd.Node) bool { return f == wide })
	changes := s.changes(others)
	var pieces []bdd.Node
	var keeps [][]int
	var divide func(f bdd.Node, kept, rest []int) bool
	divide = func(f bdd.Node, kept, rest []int) bool {
		if f.IsFalse() {
			return true
		}
		if len(rest) == 0 {
			pieces, keeps = append(pieces, f), append(keeps, slices.Clone(kept))
			return len(pieces) <= changeSetsPerVar*len(whole.moved)
		}
		v := rest[0]
		return divide(f.And(changes[v]), kept, rest[1:]) && divide(s.substituted(f, v), append(kept, v), rest[1:])
	}
	if !divide(wide, nil, s.written(wide)) {
		return nil
	}
	branches := make([]branch, len(pieces))
	for i, f := range pieces {
		branches[i] = s.keeping(branch{whole.choice, append([]bdd.Node{f}, others...), whole.moved}, keeps[i])
	}
	return branches
}

// changes returns, by variable, the steps that change it and meet those of the
// parts that read nothing else.
func (s splitter) changes(parts []bdd.Node) []bdd.Node {
	changes := make([]bdd.Node, len(s.vars))
	for _, v := range s.everything.moved {
		changes[v] = s.valid(v).Diff(s.unchanged(v))
	}
	for _, f := range parts {
		if w := s.written(f); len(w) == 1 && !slices.ContainsFunc(f.Support(), func(b bdd.Var) bool { return s.owner[b] != w[0] }) {
			changes[w[0]] = changes[w[0]].And(f)
		}
	}
	return changes
}
