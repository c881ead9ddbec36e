package source

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// An Error is a fault in the user's input, with its position.
type Error struct {
	File         string
	Line, Column int    // from 1; the column counts characters
	Cause        string // what is wrong
	Source       string // the whole line
	Fix          string // what to do about it, where that is known
}

// Position returns the line and column of an offset in Text, both from 1.
func (f *File) Position(offset int) (line, column int) {
	before := f.Text[:min(max(offset, 0), len(f.Text))]
	start := strings.LastIndexByte(before, '\n') + 1
	return strings.Count(before, "\n") + 1, utf8.RuneCountInString(before[start:]) + 1
}

// Errorf returns an error at an offset in Text.
func (f *File) Errorf(offset int, format string, args ...any) *Error {
	offset = min(max(offset, 0), len(f.Text))
	e := &Error{File: f.Name, Cause: fmt.Sprintf(format, args...)}
	e.Line, e.Column = f.Position(offset)
	if f.encoding == (windows1252{}) && !startsWithASCIIWord(f.Text[offset:]) {
		e.Cause += " (the file is not UTF-8, so it was read as Windows-1252)"
	}
	e.Source, _, _ = strings.Cut(f.Text[strings.LastIndexByte(f.Text[:offset], '\n')+1:], "\n")
	return e
}

func startsWithASCIIWord(text string) bool {
	end := strings.IndexFunc(text, func(r rune) bool { return r <= ' ' || r >= utf8.RuneSelf })
	return end < 0 || text[end] <= ' '
}

// WithFix sets the fix and returns e.
func (e *Error) WithFix(format string, args ...any) *Error {
	e.Fix = fmt.Sprintf(format, args...)
	return e
}

// WithSuggestion sets the fix to "did you mean" if a known word is near word,
// and returns e.
func (e *Error) WithSuggestion(word string, known []string) *Error {
	e.Fix = Advice(word, known, e.Fix)
	return e
}

// Error gives the position and cause, the source line with a caret, and the fix.
func (e *Error) Error() string {
	text := fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Column, e.Cause)
	if strings.TrimSpace(e.Source) != "" {
		text += "\n" + excerpt(e.Source, e.Column)
	}
	if e.Fix != "" {
		text += "\n  " + e.Fix
	}
	return text
}

// excerpt shows the part of a line around a column, with a caret below it.
func excerpt(line string, column int) string {
	const reach = 70
	var shown, margin strings.Builder
	if column-reach > 1 {
		shown.WriteString("...")
		margin.WriteString("   ")
	}
	at := 0
	for _, r := range line {
		at++
		if at < column-reach {
			continue
		}
		if at > column+reach {
			shown.WriteString("...")
			break
		}
		blank := ' '
		if r == '\t' {
			blank = r
		} else if unicode.IsControl(r) {
			r = unicode.ReplacementChar // must not reach a terminal
		}
		shown.WriteRune(r)
		if at < column {
			margin.WriteRune(blank)
		}
	}
	return "    " + shown.String() + "\n    " + margin.String() + "^"
}
