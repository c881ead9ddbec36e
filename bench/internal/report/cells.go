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
		return english.Rounded(n)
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
