package bench

import (
	"io"

	"github.com/amr-bdd/amr-bdd/bench/internal/report"
	"github.com/amr-bdd/amr-bdd/bench/internal/result"
)

// Results has one row for each case that was measured. The zero value is empty.
type Results struct{ rows []result.Row }

// Merge adds the rows of a file of JSON lines. A later row for a case replaces an
// earlier one, unless only the earlier one came to an answer.
func (r *Results) Merge(name string, data []byte) error {
	rows, err := result.Read(name, data)
	r.rows = result.Merge(append(r.rows, rows...))
	return err
}

// A Table is plain text in rows and columns, with notes on how to read it.
type Table struct {
	Title  string
	Header []string
	Rows   [][]string
	Notes  []string
}

// Tables returns the results as tables for people to read.
func (r *Results) Tables() []Table {
	var tables []Table
	for _, t := range report.Tables(r.rows) {
		tables = append(tables, Table(t))
	}
	return tables
}

// A Plot is a picture with logarithmic axes. SVG is one element, to stand in HTML.
type Plot struct{ Title, SVG string }

// Plots draws time and memory against states, for each family that was scaled.
func (r *Results) Plots() []Plot {
	var plots []Plot
	for _, p := range report.Plots(r.rows) {
		plots = append(plots, Plot(p))
	}
	return plots
}

// WriteJSONL writes a line of JSON for each case, as Merge reads it.
func (r *Results) WriteJSONL(w io.Writer) error {
	for _, row := range r.rows {
		if err := row.Write(w); err != nil {
			return err
		}
	}
	return nil
}

// WriteCSV writes one table with a line for each case.
func (r *Results) WriteCSV(w io.Writer) error { return report.WriteCSV(w, r.rows) }
