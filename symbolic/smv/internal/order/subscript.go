package order

import (
	"cmp"
	"slices"

	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
)

// subscriptsFirst sorts groups of variables so that those in a subscript are above the
// cells that it chooses among. Below them, the chosen value has a BDD that is exponential
// in their number. An array moves down, which leaves each subscript with its module.
// Cells that belong to several modules stay with those, and the subscript moves up.
func subscriptsFirst(groups [][]*flat.Variable, selections []*flat.Term) {
	groupOf, rank := map[*flat.Variable]int{}, make([]int, len(groups))
	for i, group := range groups {
		rank[i] = 2 * i
		for _, v := range group {
			groupOf[v] = i
		}
	}
	byRank := func(a, b *flat.Variable) int { return cmp.Compare(rank[groupOf[a]], rank[groupOf[b]]) }
	for _, t := range selections {
		// A subscript that is read from the array itself cannot be above it.
		seen := map[*flat.Term]bool{}
		cells := carried(t.Args[1:], seen)
		subscripts := carried(t.Args[:1], seen)
		if len(cells) < leastCells || len(subscripts) == 0 {
			continue
		}
		if slices.ContainsFunc(cells, func(v *flat.Variable) bool { return v.Instance != cells[0].Instance }) {
			above := rank[groupOf[slices.MinFunc(cells, byRank)]] - 1
			for _, v := range subscripts {
				rank[groupOf[v]] = min(rank[groupOf[v]], above)
			}
			continue
		}
		below := rank[groupOf[slices.MaxFunc(subscripts, byRank)]] + 1
		for _, v := range cells {
			rank[groupOf[v]] = max(rank[groupOf[v]], below)
		}
	}
	slices.SortStableFunc(groups, func(a, b []*flat.Variable) int { return byRank(a[0], b[0]) })
}

// carried lists the variables, not yet seen, whose values may flow into those of terms.
func carried(terms []*flat.Term, seen map[*flat.Term]bool) (variables []*flat.Variable) {
	var visit func(t *flat.Term)
	visit = func(t *flat.Term) {
		if seen[t] {
			return
		}
		seen[t] = true
		if t.Variable != nil && t.Variable.Domain.Bits() > 0 {
			variables = append(variables, t.Variable)
		}
		for i, arg := range t.Args {
			if !tests(t, i) {
				visit(arg)
			}
		}
	}
	for _, t := range terms {
		visit(t)
	}
	return variables
}
