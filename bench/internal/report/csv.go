package report

import (
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/amr-bdd/amr-bdd/bench/internal/result"
	"github.com/amr-bdd/amr-bdd/internal/source"
)

var csvHeader = strings.Fields(`case experiment family n file method allow status seconds cpu_seconds
	peak_bytes runs states distance reachable_distance least_distance abstract_states refinements
	repaired_on peak_nodes phases verdicts repaired minimal mean_ratio worst_ratio note`)

// WriteCSV writes one table, with a line for each row.
func WriteCSV(w io.Writer, rows []result.Row) error {
	seconds := func(x float64) string { return strconv.FormatFloat(x, 'f', 6, 64) }
	records := [][]string{csvHeader}
	for _, r := range rows {
		var times []string
		for _, p := range r.Phases {
			times = append(times, p.Name+"="+seconds(p.Seconds))
		}
		quality := make([]string, 4)
		if len(r.Samples) > 0 {
			quality = score(r.Samples, pool(where(rows, func(o result.Row) bool { return model(o) == model(r) })))
		}
		record := []string{
			r.Name(), r.Experiment, r.Family, strconv.Itoa(r.N), r.File, r.Method, r.Allow, r.Status,
			seconds(r.Seconds), seconds(r.CPUSeconds), fmt.Sprint(r.PeakBytes), strconv.Itoa(r.Runs),
			string(r.States), string(r.Distance), string(r.ReachableDistance), string(r.Least),
			strconv.Itoa(r.AbstractStates), strconv.Itoa(r.Refinements), r.RepairedOn, strconv.Itoa(r.PeakNodes),
			strings.Join(times, ";"), r.Verdicts, quality[0], quality[1], quality[2], quality[3], r.Note,
		}
		for i, cell := range record {
			// A spreadsheet would take such a cell for a formula.
			if strings.IndexAny(cell, "=+-@\t\r") == 0 {
				cell = "'" + cell
			}
			record[i] = source.Visible(cell)
		}
		records = append(records, record)
	}
	return csv.NewWriter(w).WriteAll(records)
}
