package text

import (
	"strings"

	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/view"
)

// Abstraction writes each refinement step, with the blocks of the last KMTS and
// of the small early ones.
func (p *Printer) Abstraction(a *view.Abstraction) {
	const (
		earlyRows  = 24
		mostSplits = 3
	)
	p.line(span{bold, a.Model}, plain.of(": %s", a.Size()))
	p.hiding(a.Rounds)
	rows, gap := 0, true
	for i, round := range a.Steps {
		rows += len(round.Blocks)
		table := len(round.Blocks) > 0 && (rows <= earlyRows || i == len(a.Steps)-1)
		if gap || table {
			p.line()
		}
		p.line(bold.of("Step %d", i), plain.of(": %s", round.Summary()))
		if gap = table; table {
			p.blocks(round.Blocks)
		}
		for _, split := range clip(round.Splits, mostSplits) {
			p.flow([]span{faint.of("  split: ")}, plain.words(split))
		}
	}
	p.line()
	p.paragraph(0, a.Summary())
	var list specList
	for _, s := range a.Specs {
		list.fit(s)
	}
	for _, s := range a.Specs {
		p.spec(list, s, "")
	}
}

func (p *Printer) blocks(blocks []view.Block) {
	const mostSuccessors = 4
	var rows [][]string
	for _, b := range blocks {
		name := b.Name
		if b.Initial {
			name += " (initial)"
		}
		rows = append(rows, []string{
			name, b.States.String(), b.Value(),
			strings.Join(clip(b.Must, mostSuccessors), " "), strings.Join(clip(b.May, mostSuccessors), " "), b.Meaning(),
		})
	}
	p.Table(2, "lrllll", []string{"block", "states", "spec", "must go to", "may go to", "which states"}, rows)
}
