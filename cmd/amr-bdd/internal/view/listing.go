package view

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/aymanbagabas/go-udiff"
)

// A listing is a model's text, by lines.
type listing struct {
	text   string
	starts []int // of each line, and then the end
}

func newListing(text string) listing {
	l := listing{text: text, starts: []int{0}}
	for line := range strings.Lines(text) {
		l.starts = append(l.starts, l.starts[len(l.starts)-1]+len(line))
	}
	return l
}

func (l listing) offset(line, column int) int {
	at := l.starts[min(line, len(l.starts))-1]
	for range column - 1 {
		_, size := utf8.DecodeRuneInString(l.text[at:])
		at += size
	}
	return at
}

// line returns the index of the line of an offset.
func (l listing) line(offset int) int {
	i, isStart := slices.BinarySearch(l.starts, offset)
	if !isStart {
		i--
	}
	return max(0, min(i, len(l.starts)-2))
}

// A Hunk is the lines that the edits at one place change.
type Hunk struct {
	Line  int
	In    string
	Lines []DiffLine
}

// A DiffLine has the Sign "-" if it goes, "+" if it comes, and " " if it stays.
type DiffLine struct{ Sign, Text string }

// hunks applies edits, which are in file order. Those that share a line share a hunk.
func (l listing) hunks(edits []TextEdit) (hunks []Hunk) {
	for len(edits) > 0 {
		first := l.line(l.offset(edits[0].Line, edits[0].Column))
		h, last, at := Hunk{In: edits[0].In}, first, l.starts[first]
		var after strings.Builder
		for ; len(edits) > 0 && l.line(l.offset(edits[0].Line, edits[0].Column)) <= last; edits = edits[1:] {
			start := l.offset(edits[0].Line, edits[0].Column)
			after.WriteString(l.text[at:start] + edits[0].New)
			at = start + len(edits[0].Old)
			last = l.line(at)
		}
		end := l.starts[last+1]
		h.Line, h.Lines = l.compare(first, l.text[l.starts[first]:end], after.String()+l.text[at:end])
		hunks = append(hunks, h)
	}
	return hunks
}

// compare lists what differs between two versions of the lines from one on, and says
// on which line that begins. Lines that only come are shown with their neighbours.
func (l listing) compare(first int, before, after string) (number int, lines []DiffLine) {
	add := func(sign, text string) {
		for line := range strings.Lines(text) {
			lines = append(lines, DiffLine{sign, strings.TrimSuffix(line, "\n")})
		}
	}
	whole := func(text string) string { return strings.TrimSuffix(text, "\n") + "\n" }
	before, after = whole(before), whole(after)
	changes := udiff.Lines(before, after)
	if len(changes) == 0 {
		return first + 1, nil
	}
	index := first + strings.Count(before[:changes[0].Start], "\n")
	onlyAdds := len(changes) == 1 && changes[0].Start == changes[0].End
	if onlyAdds && index > 0 {
		add(" ", strings.TrimRight(l.text[l.starts[index-1]:l.starts[index]], " \t\n"))
	}
	for i, c := range changes {
		if i > 0 {
			add(" ", before[changes[i-1].End:c.Start])
		}
		add("-", before[c.Start:c.End])
		add("+", c.New)
	}
	if onlyAdds && index+1 < len(l.starts) {
		add(" ", strings.TrimRight(l.text[l.starts[index]:l.starts[index+1]], " \t\n"))
	}
	return index + 1, lines
}

// A SourceLine is a line of the model, cut into pieces where the suspects begin and end.
type SourceLine struct {
	Number int
	Pieces []Piece
	// Ranks has the places, from 1, of the suspects that begin on it.
	Ranks []int
}

// A Piece is text that is all part of a suspect, or none of it.
type Piece struct {
	Text    string
	Suspect bool
}

// Source returns the model's text, with the suspects marked.
func (f *Fix) Source() []SourceLine {
	l := f.source
	marked, lines := make([]bool, len(l.text)), make([]SourceLine, len(l.starts)-1)
	for rank, s := range f.Suspects {
		start := l.offset(s.Line, s.Column)
		for i := range len(s.Text) {
			marked[start+i] = true
		}
		lines[s.Line-1].Ranks = append(lines[s.Line-1].Ranks, rank+1)
	}
	for i := range lines {
		lines[i].Number = i + 1
		from, end := l.starts[i], l.starts[i]+len(strings.TrimSuffix(l.text[l.starts[i]:l.starts[i+1]], "\n"))
		for at := from + 1; at <= end; at++ {
			if at == end || marked[at] != marked[from] {
				lines[i].Pieces, from = append(lines[i].Pieces, Piece{l.text[from:at], marked[from]}), at
			}
		}
	}
	return lines
}
