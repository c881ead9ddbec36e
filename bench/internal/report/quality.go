package report

import (
	"fmt"
	"math/big"
	"strconv"

	"github.com/amr-bdd/amr-bdd/bench/internal/result"
	"github.com/amr-bdd/amr-bdd/internal/english"
)

func qualityTable(rows []result.Row) Table {
	t := Table{
		Title:  "Quality on small random problems",
		Header: []string{"problems", "states", "method", "repaired", "minimal", "mean ratio", "worst ratio", "mean time"},
		Notes: []string{
			"Repaired is a share of the problems that any method repairs, and minimal of those whose minimum is proved.",
			"The ratios are of a repair's distance to that minimum.",
		},
	}
	for _, group := range groups(rows, model) {
		known := pool(group)
		for _, r := range group {
			cells := []string{timeOf(r), "", "", "", ""}
			if len(r.Samples) > 0 {
				cells = score(r.Samples, known)
			}
			t.Rows = append(t.Rows, append([]string{r.Family, strconv.Itoa(r.N), method(r)}, cells...))
		}
	}
	return t
}

// pool returns, for each problem, the cheapest repair that any method found.
func pool(rows []result.Row) map[int]result.Sample {
	known := map[int]result.Sample{}
	for _, r := range rows {
		for i, s := range r.Samples {
			if k, seen := known[i]; s.Cost > 0 && (!seen || s.Cost < k.Cost || s.Cost == k.Cost && s.Proved) {
				known[i] = s
			}
		}
	}
	return known
}

func score(samples []result.Sample, known map[int]result.Sample) []string {
	var repairs, proved, compared, minimal int
	var ratios, worst, seconds float64
	for i, s := range samples {
		seconds += s.Seconds
		if known[i].Proved {
			proved++
		}
		if s.Cost == 0 {
			continue
		}
		repairs++
		if known[i].Proved {
			over := float64(s.Cost) / float64(known[i].Cost)
			compared, ratios, worst = compared+1, ratios+over, max(worst, over)
			if s.Cost == known[i].Cost {
				minimal++
			}
		}
	}
	cells := []string{share(repairs, len(known)), share(minimal, proved), "", "", duration(seconds / float64(len(samples)))}
	if compared > 0 {
		cells[2], cells[3] = figure(ratios/float64(compared)), figure(worst)
	}
	return cells
}

func share(part, whole int) string {
	if whole == 0 {
		return ""
	}
	return fmt.Sprintf("%s of %d", english.Share(big.NewInt(int64(part)), big.NewInt(int64(whole))), whole)
}
