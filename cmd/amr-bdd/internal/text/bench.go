package text

import (
	"slices"
	"strings"
	"unicode"

	"github.com/amr-bdd/amr-bdd/bench"
)

// Bench writes the tables of some benchmark results.
func (p *Printer) Bench(tables []bench.Table) {
	for i, t := range tables {
		if i > 0 {
			p.line()
		}
		p.line(span{bold, t.Title})
		p.Table(2, alignment(t), t.Header, t.Rows)
		for _, note := range t.Notes {
			p.paragraph(0, note)
		}
	}
}

// alignment puts a column to the right if it has a cell that starts with a digit.
func alignment(t bench.Table) string {
	align := []byte(strings.Repeat("l", len(t.Header)))
	for column := range align {
		if slices.ContainsFunc(t.Rows, func(row []string) bool { return strings.IndexFunc(row[column], unicode.IsDigit) == 0 }) {
			align[column] = 'r'
		}
	}
	return string(align)
}

// Markdown is Bench for a document.
func (p *Printer) Markdown(tables []bench.Table) {
	for i, t := range tables {
		if i > 0 {
			p.line()
		}
		p.line(plain.of("### %s\n", escapeMarkdown(t.Title)))
		p.markdownRow(t.Header)
		p.line(plain.of("|%s", strings.NewReplacer("l", "---|", "r", "--:|").Replace(alignment(t))))
		for _, row := range t.Rows {
			p.markdownRow(row)
		}
		if len(t.Notes) > 0 {
			p.line(plain.of("\n%s", escapeMarkdown(strings.Join(t.Notes, " "))))
		}
	}
}

func (p *Printer) markdownRow(cells []string) {
	row := "|"
	for _, cell := range cells {
		row += " " + escapeMarkdown(cell) + " |"
	}
	p.line(span{plain, row})
}

// escapeMarkdown keeps text as it is, and on one line.
func escapeMarkdown(text string) string {
	var b strings.Builder
	for _, r := range strings.ReplaceAll(text, "\n", " ") {
		if strings.ContainsRune("\\`*_[]<>|&~$", r) {
			b.WriteByte('\\')
		}
		b.WriteRune(r)
	}
	return b.String()
}
