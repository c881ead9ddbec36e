package report

import (
	"cmp"
	"fmt"
	"math"

	"github.com/amr-bdd/amr-bdd/bench/internal/result"
	"github.com/amr-bdd/amr-bdd/internal/english"
)

func checkTable(title string, rows []result.Row) Table {
	t := Table{
		Title:  title + " beside NuSMV",
		Header: []string{"model", "states", "verdicts", "check", "memory", "NuSMV", "NuSMV -dynamic", "ratio"},
	}
	var logs float64
	var both, onlyOurs, onlyTheirs int
	for _, group := range groups(rows, model) {
		r := group[0]
		ours := beside(group, r, result.Checker)
		plain, dynamic := beside(group, r, result.NuSMV), beside(group, r, result.NuSMVDynamic)
		theirs := plain
		if dynamic.Finished() && (!plain.Finished() || dynamic.Seconds < plain.Seconds) {
			theirs = dynamic
		}
		verdicts := cmp.Or(ours.Verdicts, theirs.Verdicts)
		switch {
		case ours.Finished() && theirs.Finished():
			both, logs = both+1, logs+math.Log(ours.Seconds/theirs.Seconds)
			if ours.Verdicts != theirs.Verdicts {
				verdicts += ", but NuSMV has " + theirs.Verdicts
			}
		case ours.Finished() && cmp.Or(plain.Status, dynamic.Status) != "":
			onlyOurs++
		case theirs.Finished() && ours.Status != "":
			onlyTheirs++
		}
		t.Rows = append(t.Rows, []string{
			cmp.Or(r.File, fmt.Sprint(r.Family, " ", r.N)), count(cmp.Or(ours.States, r.States)), verdicts,
			timeOf(ours), memory(ours.PeakBytes), timeOf(plain), timeOf(dynamic), ratio(ours, theirs),
		})
	}
	if both > 0 {
		t.Notes = append(t.Notes, fmt.Sprintf(
			"The ratio is check's time over that of NuSMV's faster mode. Its geometric mean is %s, on the %s that both answer.",
			figure(math.Exp(logs/float64(both))), english.Few(both, "model")))
	}
	if onlyOurs+onlyTheirs > 0 {
		t.Notes = append(t.Notes, fmt.Sprintf("Only check answers %d, and only NuSMV %d.", onlyOurs, onlyTheirs))
	}
	if len(where(rows, func(r result.Row) bool { return r.Method != result.Checker })) == 0 {
		t.Title, t.Notes = title, []string{"With NuSMV on PATH, its times stand beside these."}
	}
	return t.withoutEmptyColumns()
}
