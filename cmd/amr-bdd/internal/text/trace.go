package text

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/view"
)

// A detail is how much of a long trace is shown: so many steps at each end, and
// so many values in a step.
type detail struct{ steps, values int }

var (
	full  = detail{steps: 250, values: 1 << 30}
	brief = detail{steps: 4, values: 5}
)

// trace writes a step on each line: its inputs in brackets, then what changes.
func (p *Printer) trace(indent int, title string, t *view.Trace, d detail, marked ...int) {
	if t == nil {
		return
	}
	p.line(spaces(indent), faint.of("%s, %s:", title, t.Shape()))
	digits, skipped := len(strconv.Itoa(len(t.Steps)-1)), 0
	margin := spaces(indent + digits + 4)
	for i, step := range t.Steps {
		remarks := t.Remarks(i)
		if middle := i > d.steps && i < len(t.Steps)-d.steps; middle && len(t.Steps) > 2*d.steps+3 && len(remarks) == 0 && !slices.Contains(marked, i) {
			skipped++
			continue
		}
		if skipped > 0 {
			p.line(margin, faint.of("... %d more (--json has all)", skipped))
			skipped = 0
		}
		words := slices.Concat(cyan.list("[", clip(step.Cause, d.values), "]"), plain.list("", clip(step.Effect(), d.values), ""))
		if t.LinesInText && step.Fired() != "" {
			words = append(words, faint.words("("+step.Fired()+")")...)
		}
		p.flow([]span{spaces(indent + 2), faint.of("%*d  ", digits, i)}, words)
		for _, remark := range remarks {
			p.flow([]span{margin, yellow.of("-- ")}, yellow.words(remark))
		}
	}
}

// clip keeps about the first n items, and counts the rest.
func clip(items []string, n int) []string {
	if len(items) <= n+1 {
		return items
	}
	return append(items[:n:n], fmt.Sprintf("and %d more", len(items)-n))
}
