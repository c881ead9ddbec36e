package text

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/view"
	"github.com/amr-bdd/amr-bdd/internal/english"
	"github.com/amr-bdd/amr-bdd/internal/progress"
)

// Position says how far a run has got.
func Position(s progress.Status, elapsed time.Duration) string {
	var parts []string
	if s.Phase != "" {
		parts = append(parts, "phase "+s.Phase)
	}
	if s.Tried > 0 {
		parts = append(parts, fmt.Sprintf("%s tried, %d left", english.Few(s.Tried, "candidate"), s.Left))
	}
	if s.Iteration > 0 && s.Left == 0 {
		parts = append(parts, fmt.Sprint("iteration ", s.Iteration))
	}
	if s.Nodes > 0 {
		parts = append(parts, english.Few(s.Nodes, "BDD node"))
	}
	return strings.Join(append(parts, fmt.Sprintf("%.1fs", elapsed.Seconds())), ", ")
}

// Watch keeps one line of progress up to date, from the first second on, if w
// is a terminal. Calling stop erases it.
func Watch(w io.Writer, position func() string) (stop func()) {
	columns, ok := terminalWidth(w)
	if !ok {
		return func() {}
	}
	stopping, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		shown := 0
		for wait := time.Second; ; wait = 200 * time.Millisecond {
			select {
			case <-time.After(wait):
				line := position()
				line = line[:min(len(line), columns-1)]
				shown = max(shown, len(line))
				_, _ = fmt.Fprintf(w, "\r%-*s", shown, line)
			case <-stopping:
				if shown > 0 {
					_, _ = fmt.Fprintf(w, "\r%*s\r", shown, "")
				}
				return
			}
		}
	}()
	return func() { close(stopping); <-stopped }
}

// Stats writes where the time went.
func (p *Printer) Stats(s *view.Stats) {
	var rows [][]string
	for _, phase := range append(s.Phases, view.Phase{Name: "total", Seconds: s.Seconds}) {
		rows = append(rows, []string{phase.Name, fmt.Sprintf("%.3f", phase.Seconds), fmt.Sprintf("%.0f%%", 100*phase.Seconds/s.Seconds)})
	}
	p.line()
	p.Table(0, "lrr", []string{"phase", "seconds", "share"}, rows)
	p.line(plain.of("peak: %s", english.Few(s.PeakNodes, "BDD node")))
}
