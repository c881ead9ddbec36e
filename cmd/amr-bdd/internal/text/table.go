package text

import (
	"slices"
	"strings"
)

// Table writes rows under a header, without rules. Each letter of align, l or
// r, aligns one column. The libraries for this slow the start of every command.
func (p *Printer) Table(indent int, align string, header []string, rows [][]string) {
	rows = slices.Concat([][]string{header}, rows)
	widths := make([]int, len(header))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], width(cell))
		}
	}
	look := faint
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			gap := strings.Repeat(" ", widths[i]-width(cell))
			if cells[i] = cell + gap; align[i] == 'r' {
				cells[i] = gap + cell
			}
		}
		p.line(spaces(indent), span{look, strings.TrimRight(strings.Join(cells, "  "), " ")})
		look = plain
	}
}
