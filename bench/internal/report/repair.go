package report

import (
	"fmt"
	"strconv"

	"github.com/amr-bdd/amr-bdd/bench/internal/result"
)

// published is Table 1 of the paper, by extension: the seconds of concrete repair
// and of abstract repair, and the factor between them.
var published = [][3]string{
	{"17.4 s", "0.14 s", "124"}, {"24.9 s", "0.14 s", "178"}, {"35.0 s", "0.14 s", "250"}, {"117.0 s", "0.14 s", "836"},
}

func table1(rows []result.Row) Table {
	t := Table{
		Title: "The paper's Table 1, measured again",
		Header: []string{
			"model", "states", "published concrete", "published AMR", "published factor",
			"explicit", "paper", "best", "factor", "d",
		},
		Notes: []string{
			"The published concrete repair is another algorithm, Zhang and Ding's, on another machine.",
			"The paper does not give its extended models, so ours only have the same sizes.",
			"Our times are of the whole process, and in brackets of the work alone. The factor is explicit's work over paper's: below 1, explicit repair is the faster.",
		},
	}
	withWork := func(r result.Row) string {
		if work(r) == 0 {
			return timeOf(r)
		}
		return fmt.Sprintf("%s (%s)", timeOf(r), duration(work(r)))
	}
	for _, group := range groups(rows, model) {
		r, name, theirs, factor := group[0], "AFS1", [3]string{}, ""
		if r.N > 0 {
			name = fmt.Sprint("extension ", r.N)
		}
		if r.N >= 0 && r.N < len(published) {
			theirs = published[r.N]
		}
		explicit, paper := beside(group, r, result.Explicit), beside(group, r, result.Paper)
		if work(explicit) > 0 && work(paper) > 0 {
			factor = figure(work(explicit) / work(paper))
		}
		t.Rows = append(t.Rows, []string{
			name, count(r.States), theirs[0], theirs[1], theirs[2],
			withWork(explicit), withWork(paper), withWork(beside(group, r, result.Best)), factor, count(paper.Distance),
		})
	}
	return t
}

func repairTable(title string, rows []result.Row, notes ...string) Table {
	t := Table{
		Title: title,
		Header: []string{
			"family", "N", "states", "method", "time", "speed-up", "memory", "nodes",
			"blocks", "refinements", "d", "reachable d", "least", "phases",
		},
		Notes: notes,
	}
	for _, r := range rows {
		blocks, refinements, d := positive(r.AbstractStates), "", count(r.Distance)
		if r.AbstractStates > 0 {
			refinements = strconv.Itoa(r.Refinements)
		}
		if r.Method == result.Paper && r.RepairedOn == "concrete" {
			blocks = "concrete"
		}
		if d == "" && r.Finished() && r.Status != result.Done {
			d = r.Status
		}
		t.Rows = append(t.Rows, []string{
			r.Family, strconv.Itoa(r.N), count(r.States), method(r), timeOf(r), speedUp(rows, r), memory(r.PeakBytes),
			positive(r.PeakNodes), blocks, refinements, d, count(r.ReachableDistance), least(r), phases(r),
		})
	}
	return t.withoutEmptyColumns()
}

// least sets a repair against the family's least reachable distance.
func least(r result.Row) string {
	switch {
	case r.ReachableDistance == "":
		return ""
	case r.ReachableDistance == r.Least, r.Least == "" && r.Optimal:
		return "yes"
	case r.Least == "":
		return "unknown"
	default:
		return count(r.Least)
	}
}

func repaired(r result.Row) bool { return r.Status == "repaired" }

// symbolic reports whether r's method is one that the baseline is a match for.
func symbolic(r result.Row) bool { return r.Method == result.Paper || r.Method == result.Best }

// speedUp is over the baseline, where both found a repair.
func speedUp(rows []result.Row, r result.Row) string {
	if explicit := beside(rows, r, result.Explicit); symbolic(r) && repaired(r) && repaired(explicit) {
		return ratio(explicit, r)
	}
	return ""
}

func crossoverTable(rows []result.Row) Table {
	t := Table{
		Title:  "Beside explicit repair",
		Header: []string{"family", "method", "faster from", "N", "states", "explicit", "time", "speed-up"},
		Notes: []string{
			"A method is faster from the least measured size past which it never loses. The other columns are at the largest size that both repaired.",
		},
	}
	for _, series := range groups(where(rows, symbolic), result.Row.Series) {
		var last result.Row
		crossover := ""
		for _, r := range series {
			explicit := beside(rows, r, result.Explicit)
			if repaired(explicit) && repaired(r) {
				last = r
			}
			switch wins := repaired(r) && (explicit.Limited() || repaired(explicit) && r.Seconds < explicit.Seconds); {
			case wins && crossover == "":
				crossover = fmt.Sprintf("N = %d, %s states", r.N, count(r.States))
			case !wins && repaired(explicit):
				crossover = ""
			}
		}
		if crossover == "" {
			crossover = "not up to this N"
		}
		if explicit := beside(rows, last, result.Explicit); repaired(last) {
			t.Rows = append(t.Rows, []string{
				last.Family, method(last), crossover, strconv.Itoa(last.N), count(last.States),
				timeOf(explicit), timeOf(last), ratio(explicit, last),
			})
		}
	}
	return t
}
