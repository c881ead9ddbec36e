package ctl

import (
	"encoding/json"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/amr-bdd/amr-bdd/internal/source"
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	wordToken
	quotedToken
	numberToken
	symbolToken
)

type token struct {
	kind tokenKind
	text string // of a quoted token, without quotes and escapes
	at   int
}

// is reports whether t is the given keyword or symbol.
func (t token) is(text string) bool { return t.kind != quotedToken && t.text == text }

// mathematical maps the signs of a printed page to their ASCII spellings.
var mathematical = map[rune]string{'¬': "!", '∧': "&", '∨': "|", '→': "->", '⇒': "->", '↔': "<->", '⇔': "<->"}

// A scanner splits a formula into tokens.
type scanner struct {
	file *source.File
	at   int
}

// peek returns the character at an offset in its plain form, or -1 at the end.
func (s *scanner) peek(at int) (r rune, next int) {
	if at >= len(s.file.Text) {
		return -1, at
	}
	r, size := utf8.DecodeRuneInString(s.file.Text[at:])
	return source.Plain(r), at + size
}

// match returns where text ends if it stands at the current offset.
func (s *scanner) match(text string) (end int, ok bool) {
	end = s.at
	for _, want := range text {
		var r rune
		if r, end = s.peek(end); r != want {
			return 0, false
		}
	}
	return end, true
}

// skip moves over the characters that satisfy in, and returns them.
func (s *scanner) skip(in func(rune) bool) string {
	start := s.at
	for r, next := s.peek(s.at); r >= 0 && in(r); r, next = s.peek(s.at) {
		s.at = next
	}
	return s.file.Text[start:s.at]
}

func (s *scanner) scan() (token, error) {
	for s.skip(unicode.IsSpace); strings.HasPrefix(s.file.Text[s.at:], "--"); s.skip(unicode.IsSpace) {
		s.skip(func(r rune) bool { return r != '\n' })
	}
	start := s.at
	r, next := s.peek(start)
	switch {
	case r < 0:
		return token{endToken, "", start}, nil
	case r == '"':
		return s.quoted(next)
	case startsWord(r):
		word := s.skip(func(r rune) bool {
			_, arrow := s.match("->")
			return continuesWord(r) && !arrow
		})
		return token{wordToken, strings.Map(source.Plain, word), start}, nil
	case isDigit(r):
		return token{numberToken, s.skip(isDigit), start}, nil
	}
	for _, symbol := range []string{"<->", "->", "..", "&&", "||", "<=>", "=>", "!="} {
		if end, ok := s.match(symbol); ok {
			s.at = end
			return token{symbolToken, symbol, start}, nil
		}
	}
	s.at = next
	if symbol, ok := mathematical[r]; ok {
		return token{symbolToken, symbol, start}, nil
	}
	return token{symbolToken, string(r), start}, nil
}

// quoted scans a name that is written like a JSON string. Only a typographic
// quote can be closed by one, so that any name can be spelled.
func (s *scanner) quoted(body int) (token, error) {
	start, text := s.at, s.file.Text
	for at := body; at < len(text); {
		r, next := s.peek(at)
		if r == '\\' {
			_, next = s.peek(next)
		} else if r == '"' && (text[at] == '"' || text[start] != '"') {
			var name string
			if json.Unmarshal([]byte(`"`+text[body:at]+`"`), &name) != nil {
				return token{}, s.file.Errorf(start, "this quoted name has a bad escape or a control character").
					WithFix("spell it as in JSON")
			}
			s.at = next
			return token{quotedToken, name, start}, nil
		}
		at = next
	}
	return token{}, s.file.Errorf(start, "this quote is never closed")
}

func isDigit(r rune) bool    { return '0' <= r && r <= '9' }
func startsWord(r rune) bool { return r == '_' || unicode.IsLetter(r) }

func continuesWord(r rune) bool {
	return startsWord(r) || isDigit(r) || unicode.IsMark(r) || strings.ContainsRune("$#-.", r)
}
