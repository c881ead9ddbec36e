package report

import (
	"fmt"
	"slices"

	"github.com/amr-bdd/amr-bdd/bench/internal/result"
)

func slipsTable(rows []result.Row) Table {
	t := Table{
		Title:  "Seeded slips",
		Header: []string{"model", "method", "mended", "by an edit", "first restores", "shuffled", "one of five", "doubles by an edit", "time / check"},
		Notes: []string{
			"All but the last two columns are of single slips. An answer restores if its reachable distance from the correct model is 0.",
			"Shuffled is how often the first would, were the answers, ten at most, in a random order.",
			"Time / check is the median, over the slips, of a run against a check of the same faulty model in the same process.",
		},
	}
	for _, r := range rows {
		cells := []string{timeOf(r), "", "", "", "", "", ""}
		if r.Finished() {
			cells = slipCells(r.Slips)
		}
		name := r.File
		if name == "" {
			name = fmt.Sprint(r.Family, " ", r.N)
		}
		t.Rows = append(t.Rows, append([]string{name, r.Method}, cells...))
	}
	for _, group := range groups(rows, func(r result.Row) string { return r.Method }) {
		var all []result.Slip
		for _, r := range group {
			all = append(all, r.Slips...)
		}
		if len(group) > 1 {
			t.Rows = append(t.Rows, append([]string{"all", group[0].Method}, slipCells(all)...))
		}
	}
	return t
}

func slipCells(slips []result.Slip) []string {
	count := func(edits int, test func(result.Slip) bool) string {
		part, whole := 0, 0
		for _, s := range slips {
			if s.Edits == edits {
				if whole++; test(s) {
					part++
				}
			}
		}
		return share(part, whole)
	}
	var ratios []float64
	chance, singles := 0.0, 0.0
	for _, s := range slips {
		if ratios = append(ratios, s.Seconds/s.CheckSeconds); s.Edits == 1 {
			if singles++; s.Rank > 0 {
				chance += 1 / float64(s.Answers)
			}
		}
	}
	if singles == 0 {
		return []string{"no slip breaks a spec", "", "", "", "", "", ""}
	}
	slices.Sort(ratios)
	edited := func(s result.Slip) bool { return s.Method == "source" }
	return []string{
		count(1, func(s result.Slip) bool { return s.Method != "" }), count(1, edited),
		count(1, func(s result.Slip) bool { return s.Rank == 1 }), fmt.Sprintf("%.0f%%", 100*chance/singles),
		count(1, func(s result.Slip) bool { return 1 <= s.Rank && s.Rank <= 5 }), count(2, edited),
		figure(ratios[len(ratios)/2]),
	}
}
