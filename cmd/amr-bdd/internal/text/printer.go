// Package text writes results for people to read in a terminal.
package text

import (
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/amr-bdd/amr-bdd/internal/source"
)

// A Printer writes lines. What it is given may come from a model, so it lets no
// control character through but its own colours.
type Printer struct {
	w      io.Writer
	colour bool
	width  int
	err    error
}

// pipeWidth is where lines wrap unless a narrower or wider terminal says so.
const pipeWidth = 100

// NewPrinter returns a printer that uses colour if w is a terminal that has it.
func NewPrinter(w io.Writer) *Printer {
	p := &Printer{w: w, width: pipeWidth}
	if width, ok := terminalWidth(w); ok {
		p.colour, p.width = os.Getenv("NO_COLOR") == "" && knowsEscapes(), min(max(width, 60), 140)
	}
	return p
}

func terminalWidth(w io.Writer) (int, bool) {
	f, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(f.Fd())) {
		return 0, false
	}
	width, _, err := term.GetSize(int(f.Fd()))
	if err != nil || width <= 0 {
		width = pipeWidth
	}
	return width, true
}

// knowsEscapes is false for a dumb terminal, and for the old Windows console,
// which sets neither variable.
func knowsEscapes() bool {
	name := os.Getenv("TERM")
	return name != "dumb" && (name != "" || os.Getenv("WT_SESSION") != "")
}

// Err returns the first error in writing.
func (p *Printer) Err() error { return p.err }

// A style is the parameter of an ANSI escape.
type style string

const (
	plain  style = ""
	bold   style = "1"
	faint  style = "2"
	red    style = "1;31"
	green  style = "32"
	yellow style = "33"
	cyan   style = "36"
)

// A span is text in one style.
type span struct {
	style style
	text  string
}

func (s style) of(format string, args ...any) span { return span{s, fmt.Sprintf(format, args...)} }

func (p *Printer) line(spans ...span) {
	var b strings.Builder
	for _, s := range spans {
		text := source.Visible(s.text)
		if p.colour && s.style != plain && strings.TrimSpace(text) != "" {
			text = "\x1b[" + string(s.style) + "m" + text + "\x1b[0m"
		}
		b.WriteString(text)
	}
	if p.err == nil {
		_, p.err = io.WriteString(p.w, strings.TrimRight(b.String(), " ")+"\n")
	}
}

func width(text string) int { return source.Width(source.Visible(text)) }

func spaces(n int) span { return span{plain, strings.Repeat(" ", n)} }

// flow writes words after a head, and wraps them under the first one.
func (p *Printer) flow(head []span, words []span) {
	indent := 0
	for _, s := range head {
		indent += width(s.text)
	}
	line, used := head, indent
	for i, word := range words {
		if i > 0 && used+1+width(word.text) > p.width {
			p.line(line...)
			line, used = []span{spaces(indent)}, indent
		} else if i > 0 {
			line, used = append(line, spaces(1)), used+1
		}
		line, used = append(line, word), used+width(word.text)
	}
	p.line(line...)
}

// words splits prose for flow.
func (s style) words(text string) []span {
	var words []span
	for word := range strings.FieldsSeq(text) {
		words = append(words, span{s, word})
	}
	return words
}

// list separates items with commas for flow, which keeps each on one line.
func (s style) list(open string, items []string, end string) []span {
	var words []span
	for i, item := range items {
		if i == 0 {
			item = open + item
		}
		if i < len(items)-1 {
			item += ","
		} else {
			item += end
		}
		words = append(words, span{s, item})
	}
	return words
}

func (p *Printer) paragraph(indent int, text string) {
	p.flow([]span{spaces(indent)}, plain.words(text))
}

// Warning writes a warning, on one line so that it can be searched for.
func (p *Printer) Warning(text string) { p.line(yellow.of("warning: "), span{plain, text}) }

// Error writes an error after a prefix, which may be empty.
func (p *Printer) Error(prefix, text string) {
	first, rest, more := strings.Cut(text, "\n")
	if p.line(span{red, prefix}, span{bold, first}); more {
		p.line(span{plain, rest})
	}
}
