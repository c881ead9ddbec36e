package report

import (
	"cmp"
	"slices"

	"github.com/amr-bdd/amr-bdd/bench/internal/result"
)

// sorted orders rows by family as first met, then by size.
func sorted(rows []result.Row) []result.Row {
	families := groups(rows, func(r result.Row) string { return r.Family })
	for _, family := range families {
		slices.SortStableFunc(family, func(a, b result.Row) int { return cmp.Compare(a.N, b.N) })
	}
	return slices.Concat(families...)
}

// groups splits rows by a key, in the order in which the keys are first met.
func groups[K comparable](rows []result.Row, key func(result.Row) K) [][]result.Row {
	var list [][]result.Row
	place := map[K]int{}
	for _, row := range rows {
		i, seen := place[key(row)]
		if !seen {
			i, list = len(list), append(list, nil)
			place[key(row)] = i
		}
		list[i] = append(list[i], row)
	}
	return list
}

// model is the key of the rows that differ only in their method.
func model(r result.Row) result.Case {
	r.Method = ""
	return r.Case
}

func where(rows []result.Row, test func(result.Row) bool) []result.Row {
	return slices.DeleteFunc(slices.Clone(rows), func(r result.Row) bool { return !test(r) })
}

func of(rows []result.Row, experiment string) []result.Row {
	return where(rows, func(r result.Row) bool { return r.Experiment == experiment })
}

// beside returns the row of another method on r's model, or the zero Row.
func beside(rows []result.Row, r result.Row, method string) result.Row {
	r.Method = method
	if i := slices.IndexFunc(rows, func(other result.Row) bool { return other.Case == r.Case }); i >= 0 {
		return rows[i]
	}
	return result.Row{}
}
