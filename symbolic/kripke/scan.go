package kripke

import (
	"encoding/json"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/amr-bdd/amr-bdd/internal/source"
)

// A span is a range of offsets in a file's text.
type span struct{ start, end int }

// A word is a JSON string.
type word struct {
	span
	text string
}

// A scanner reads the pieces of JSON that the format uses. Unlike encoding/json
// it keeps their positions, for errors and for editing the file in place.
type scanner struct {
	file *source.File
	at   int
	room []word // empty, for the next list
}

const endOfFile = -1

// peek skips white space, and returns the next character in its plain form and
// the offset after it.
func (s *scanner) peek() (r rune, next int) {
	for s.at < len(s.file.Text) {
		switch c := s.file.Text[s.at]; {
		case c == ' ':
			s.at++
			continue
		case ' ' < c && c < utf8.RuneSelf:
			return rune(c), s.at + 1
		}
		r, size := utf8.DecodeRuneInString(s.file.Text[s.at:])
		if r = source.Plain(r); !unicode.IsSpace(r) {
			return r, s.at + size
		}
		s.at += size
	}
	return endOfFile, s.at
}

// accept moves past the next character if it is want.
func (s *scanner) accept(want rune) bool {
	r, next := s.peek()
	if r == want {
		s.at = next
	}
	return r == want
}

func (s *scanner) unexpected(want string) *source.Error {
	r, _ := s.peek()
	if r == endOfFile {
		return s.file.Errorf(s.at, "the file ends where %s should follow", want)
	}
	err := s.file.Errorf(s.at, "expected %s, found %q", want, string(r))
	switch {
	case r == '/' || r == '#':
		return err.WithFix("JSON has no comments")
	case r == '\'' || unicode.IsLetter(r) || unicode.IsDigit(r):
		return err.WithFix("names and formulas go in double quotes")
	}
	return err
}

// sequence reads brackets around items that commas separate.
func (s *scanner) sequence(opening, closing rune, what string, item func() error) (span, error) {
	s.peek()
	start := s.at
	if !s.accept(opening) {
		return span{}, s.unexpected(what)
	}
	for more := !s.accept(closing); more; more = !s.accept(closing) {
		if err := item(); err != nil {
			return span{}, err
		}
		end := s.at
		comma := s.accept(',')
		switch r, _ := s.peek(); {
		case comma && r == closing:
			return span{}, s.file.Errorf(end+strings.IndexByte(s.file.Text[end:], ','), "trailing comma").
				WithFix("JSON allows no comma before %c: remove it", closing)
		case !comma && r == '"':
			return span{}, s.file.Errorf(end, "missing comma")
		case !comma && r != closing:
			return span{}, s.unexpected("a comma or " + string(closing))
		}
	}
	return span{start, s.at}, nil
}

// object reads an object, and calls value after each key and its colon. It
// returns the place of each key among the others.
func (s *scanner) object(what string, value func(key word) error) (span, map[string]uint64, error) {
	places, starts := map[string]uint64{}, []int(nil)
	whole, err := s.sequence('{', '}', what, func() error {
		key, err := s.word()
		if err != nil {
			return err
		}
		if first, ok := places[key.text]; ok {
			line, _ := s.file.Position(starts[first])
			return s.file.Errorf(key.start, "duplicate key %q", key.text).WithFix("it is on line %d already: merge the two", line)
		}
		places[key.text], starts = uint64(len(starts)), append(starts, key.start)
		if !s.accept(':') {
			return s.unexpected("a colon")
		}
		return value(key)
	})
	return whole, places, err
}

// word reads a string. One that opens with a typographic quote may close with
// one too.
func (s *scanner) word() (word, error) {
	r, body := s.peek()
	if r != '"' {
		return word{}, s.unexpected("a string")
	}
	start, text, escaped := s.at, s.file.Text, false
	for at := body; at < len(text) && text[at] != '\n'; {
		r, size := utf8.DecodeRuneInString(text[at:])
		switch {
		case r == '\\':
			escaped = true
			size++
		case r == '"' || text[start] != '"' && source.Plain(r) == '"':
			s.at = at + size
			w := word{span{start, s.at}, text[body:at]}
			if escaped {
				return s.unescape(w)
			}
			return w, nil
		}
		at += size
	}
	return word{}, s.file.Errorf(start, "this string is not closed on its line")
}

func (s *scanner) unescape(w word) (word, error) {
	if json.Unmarshal([]byte(`"`+w.text+`"`), &w.text) != nil {
		return word{}, s.file.Errorf(w.start, "this string has a bad escape or a control character").
			WithFix(`write \\ for a backslash and \t for a tab`)
	}
	return w, nil
}
