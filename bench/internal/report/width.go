package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/bench/internal/result"
)

func widthTable(rows []result.Row) Table {
	t := Table{
		Title:  "Checking against the width of a datapath",
		Header: []string{"model", "verdicts", "NuSMV -coi", "NuSMV -coi -dynamic", "concrete", "hidden"},
		Notes:  []string{"Concrete is check --json, which counts the states, and hidden is check --no-count."},
	}
	for _, group := range groups(rows, model) {
		var times, verdicts []string
		for _, method := range []string{result.NuSMV, result.NuSMVDynamic, result.Checker, result.Hidden} {
			r := beside(group, group[0], method)
			if times = append(times, timeOf(r)); r.Finished() {
				verdicts = append(verdicts, r.Verdicts)
			}
		}
		name := fmt.Sprint(group[0].Family, " ", group[0].N)
		t.Rows = append(t.Rows, append([]string{name, strings.Join(slices.Compact(verdicts), ", but also ")}, times...))
	}
	return t.withoutEmptyColumns()
}
