package text

import (
	"strings"

	// Version 1.1 fills a large cache at start-up, which every command would pay for.
	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"
)

// Table writes rows under a header, without rules. Each letter of align, l or
// r, aligns one column.
func (p *Printer) Table(indent int, align string, header []string, rows [][]string) {
	var columns tw.Alignment
	for _, letter := range align {
		if letter == 'r' {
			columns = append(columns, tw.AlignRight)
		} else {
			columns = append(columns, tw.AlignLeft)
		}
	}
	var out strings.Builder
	table := tablewriter.NewTable(&out,
		tablewriter.WithRenderer(renderer.NewBlueprint(tw.Rendition{
			Borders:  tw.BorderNone,
			Settings: tw.Settings{Lines: tw.LinesNone, Separators: tw.SeparatorsNone},
		})),
		tablewriter.WithRowAutoWrap(tw.WrapNone),
		tablewriter.WithAlignment(columns),
	)
	err := table.Bulk(append([][]string{header}, rows...))
	if err == nil {
		err = table.Render()
	}
	if p.err == nil {
		p.err = err
	}
	look := faint
	for line := range strings.Lines(out.String()) {
		p.line(spaces(indent), span{look, strings.TrimRight(strings.TrimPrefix(line, " "), " \n")})
		look = plain
	}
}
