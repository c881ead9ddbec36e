// Package report turns measured rows into tables, plots and a web page.
package report

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/amr-bdd/amr-bdd/bench/internal/result"
	"github.com/amr-bdd/amr-bdd/internal/english"
)

// A Table is plain text in rows and columns.
type Table struct {
	Title  string
	Header []string
	Rows   [][]string
	Notes  []string
}

// Tables returns the tables that have something to show.
func Tables(rows []result.Row) []Table {
	rows = sorted(rows)
	scaling, repair := of(rows, result.Scaling), of(rows, result.Repair)
	input := of(rows, result.Input)
	tables := []Table{
		table1(of(rows, result.Table1)),
		repairTable("Scaling: every method under the same operations", scaling,
			"All four operations are allowed, unless the method names others; exact may only remove.",
			"Exact starts from best's repair, and needs no SAT solver where that meets its lower bound.",
			"The speed-up is over explicit, whole process against whole process.",
			"Least says whether the reachable d is the least possible, and if not, what is."),
		crossoverTable(scaling),
		repairTable("Repair with no flags", repair),
		repairTable("Large explicit input", input),
		growthTable(slices.Concat(scaling, repair, input)),
		checkTable(of(rows, result.Check)),
		qualityTable(of(rows, result.Quality)),
		errorTable(rows),
	}
	return slices.DeleteFunc(tables, func(t Table) bool { return len(t.Rows) == 0 })
}

func errorTable(rows []result.Row) Table {
	t := Table{Title: "Errors", Header: []string{"case", "message"}}
	for _, row := range rows {
		if row.Status == result.Failed {
			t.Rows = append(t.Rows, []string{row.Name(), row.Note})
		}
	}
	return t
}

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

// method names a row's method, with its operations if they were chosen.
func method(r result.Row) string {
	if r.Allow == "" {
		return r.Method
	}
	return r.Method + " (" + r.Allow + ")"
}

// figure spells x to three significant digits, and a large x as a whole number.
func figure(x float64) string {
	if x == 0 || math.IsInf(x, 0) || math.IsNaN(x) {
		return fmt.Sprint(x)
	}
	return strconv.FormatFloat(x, 'f', max(0, 2-int(math.Floor(math.Log10(math.Abs(x))))), 64)
}

func duration(seconds float64) string {
	switch {
	case seconds < 1e-3:
		return fmt.Sprintf("%.0f µs", seconds*1e6)
	case seconds < 1:
		return figure(seconds*1e3) + " ms"
	default:
		return figure(seconds) + " s"
	}
}

// timeOf spells a row's time, or why it has none.
func timeOf(r result.Row) string {
	switch {
	case r.Method == result.Exact && repaired(r) && !r.Optimal:
		return duration(r.Seconds) + ", unproved"
	case r.Finished():
		return duration(r.Seconds)
	case r.Status == result.Timeout:
		return fmt.Sprintf("over %g s", r.MaxSeconds)
	default:
		return r.Status
	}
}

// ratio spells the time of a over that of b, if both finished.
func ratio(a, b result.Row) string {
	if !a.Finished() || !b.Finished() {
		return ""
	}
	return figure(a.Seconds / b.Seconds)
}

func memory(bytes int64) string {
	if bytes == 0 {
		return ""
	}
	return fmt.Sprintf("%.0f MiB", float64(bytes)/(1<<20))
}

// count spells a count in a narrow column: from 10^7 on, to three digits.
func count(c result.Count) string {
	n, ok := new(big.Int).SetString(string(c), 10)
	switch {
	case !ok:
		return ""
	case len(c) <= 7:
		return english.Number(n)
	default:
		return strings.NewReplacer("e+0", "e", "e+", "e").Replace(new(big.Float).SetInt(n).Text('e', 2))
	}
}

// positive spells n, and nothing for 0.
func positive(n int) string {
	if n == 0 {
		return ""
	}
	return count(result.Count(strconv.Itoa(n)))
}

// logStates is the decimal logarithm of a count that may be past any float64.
func logStates(r result.Row) float64 {
	const digits = 15
	head := r.States[:min(len(r.States), digits)]
	x, _ := strconv.ParseFloat(string(head), 64)
	return math.Log10(x) + float64(len(r.States)-len(head))
}

// phases names the two phases that took longest, with their shares.
func phases(r result.Row) string {
	list := slices.Clone(r.Phases)
	slices.SortStableFunc(list, func(a, b result.Phase) int { return cmp.Compare(b.Seconds, a.Seconds) })
	var parts []string
	for _, p := range list[:min(len(list), 2)] {
		parts = append(parts, fmt.Sprintf("%s %.0f%%", p.Name, 100*p.Seconds/work(r)))
	}
	return strings.Join(parts, ", ")
}

// work is the time of all phases, which leaves out the start of the process.
func work(r result.Row) float64 {
	total := 0.0
	for _, p := range r.Phases {
		total += p.Seconds
	}
	return total
}
