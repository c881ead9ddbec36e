package report

import (
	"fmt"
	"math"

	"github.com/amr-bdd/amr-bdd/bench/internal/result"
)

// fitted is how many of the largest sizes an exponent is fitted to. At smaller
// ones the start of the process hides the growth.
const fitted = 3

func growthTable(rows []result.Row) Table {
	t := Table{
		Title:  "Growth",
		Header: []string{"experiment", "family", "method", "N", "states", "time", "exponent"},
		Notes: []string{
			fmt.Sprintf("Time grows as N to the exponent: a least-squares fit on log axes to the %d largest sizes that finished.", fitted),
		},
	}
	polynomial := func(r result.Row) bool {
		return r.N > 0 && (symbolic(r) && repaired(r) || r.Method == result.Checker && r.Finished())
	}
	for _, series := range groups(where(rows, polynomial), result.Row.Series) {
		if series = series[max(0, len(series)-fitted):]; len(series) < 2 {
			continue
		}
		last := series[len(series)-1]
		t.Rows = append(t.Rows, []string{
			last.Experiment, last.Family, method(last), fmt.Sprint(series[0].N, " to ", last.N),
			count(last.States), timeOf(last), fmt.Sprintf("%.1f", exponent(series)),
		})
	}
	return t
}

// exponent is the slope of log time against log N, by least squares.
func exponent(series []result.Row) float64 {
	var sumX, sumY, sumXX, sumXY float64
	for _, r := range series {
		x, y := math.Log(float64(r.N)), math.Log(r.Seconds)
		sumX, sumY, sumXX, sumXY = sumX+x, sumY+y, sumXX+x*x, sumXY+x*y
	}
	n := float64(len(series))
	return (n*sumXY - sumX*sumY) / (n*sumXX - sumX*sumX)
}
