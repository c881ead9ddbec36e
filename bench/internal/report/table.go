// Package report turns measured rows into tables, plots and CSV.
package report

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bench/internal/result"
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
		checkTable("Checking", of(rows, result.Check)),
		checkTable("Checking LTL", of(rows, result.LTL)),
		widthTable(of(rows, result.Width)),
		qualityTable(of(rows, result.Quality)),
		slipsTable(of(rows, result.Slips)),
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

func (t Table) withoutEmptyColumns() Table {
	for column := len(t.Header) - 1; column >= 0; column-- {
		if slices.ContainsFunc(t.Rows, func(row []string) bool { return row[column] != "" }) {
			continue
		}
		t.Header = slices.Delete(t.Header, column, column+1)
		for i, row := range t.Rows {
			t.Rows[i] = slices.Delete(row, column, column+1)
		}
	}
	return t
}
