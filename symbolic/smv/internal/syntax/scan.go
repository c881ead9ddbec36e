package syntax

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/amr-bdd/amr-bdd/internal/source"
)

type tokenKind uint8

const (
	endOfText tokenKind = iota
	name
	keyword
	number  // anything that starts with a digit
	symbol  // punctuation, or a character that has no meaning
	unended // a block comment that is never closed
)

type token struct {
	Span
	kind tokenKind
	text string
}

// sections are the keywords that may follow the end of a declaration.
var sections = strings.Fields(`MODULE VAR IVAR FROZENVAR DEFINE MDEFINE CONSTANTS ASSIGN INIT INVAR TRANS
	FAIRNESS JUSTICE COMPASSION SPEC CTLSPEC INVARSPEC LTLSPEC PSLSPEC COMPUTE ISA`)

var keywords = func() map[string]bool {
	set := map[string]bool{}
	for _, word := range slices.Concat(sections, strings.Fields(`NAME CONSTRAINT SIMPWFF CTLWFF LTLWFF
		COMPWFF IN MIN MAX process array of boolean word Word word1 bool toint signed unsigned
		extend resize sizeof uwconst swconst EX AX EF AF EG AG E F O G H X Y Z A U S V T BU EBF ABF EBG ABG
		case esac mod next init union in xor xnor self TRUE FALSE count abs max min`)) {
		set[word] = true
	}
	return set
}()

// A scanner cuts a text into tokens. Copying it saves its place.
type scanner struct {
	text    string  // with typographic characters made plain
	offsets []int32 // for each byte of text its offset in the file; nil if they agree
	at      int
}

func newScanner(text string) scanner {
	if !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf && source.Plain(r) != r }) {
		return scanner{text: text}
	}
	var plain []byte
	var offsets []int32
	for offset, r := range text {
		plain = utf8.AppendRune(plain, source.Plain(r))
		for len(offsets) < len(plain) {
			offsets = append(offsets, int32(offset))
		}
	}
	return scanner{text: string(plain), offsets: append(offsets, int32(len(text)))}
}

func (s *scanner) next() token {
	s.skipBlanks()
	start := s.at
	kind, size := measure(s.text[start:])
	s.at += size
	t := token{Span{start, s.at}, kind, s.text[start:s.at]}
	if kind == name && keywords[t.text] {
		t.kind = keyword
	}
	if s.offsets != nil {
		t.Span = Span{int(s.offsets[start]), int(s.offsets[s.at])}
	}
	return t
}

// lineMarker matches what the C preprocessor leaves in its output.
var lineMarker = regexp.MustCompile(`^# [0-9]+ "`)

func (s *scanner) skipBlanks() {
	for s.at < len(s.text) {
		switch rest := s.text[s.at:]; {
		case rest[0] == ' ' || '\t' <= rest[0] && rest[0] <= '\r':
			s.at++
		case strings.HasPrefix(rest, "--"), rest[0] == '#' && lineMarker.MatchString(rest):
			line, _, _ := strings.Cut(rest, "\n")
			s.at += len(line)
		case strings.HasPrefix(rest, "/--"):
			body, _, closed := strings.Cut(rest[len("/--"):], "--/")
			if !closed {
				return
			}
			s.at += len("/--") + len(body) + len("--/")
		default:
			return
		}
	}
}

// measure finds the kind and length of the token at the start of text.
func measure(text string) (tokenKind, int) {
	switch {
	case text == "":
		return endOfText, 0
	case isLetter(text[0]):
		return name, run(text, "$#-")
	case isDigit(text[0]):
		return number, run(text, "")
	case strings.HasPrefix(text, "/--"):
		return unended, len(text)
	case text[0] == '"':
		if n := strings.IndexAny(text[1:], "\"\n"); n > 0 && text[1+n] == '"' {
			return name, n + 2
		}
	}
	for _, long := range [...]string{"<->", "->", ":=", "::", "..", "<=", ">=", "!=", "<<", ">>"} {
		if text[0] == long[0] && strings.HasPrefix(text, long) {
			return symbol, len(long)
		}
	}
	_, size := utf8.DecodeRuneInString(text)
	return symbol, size
}

// run counts the letters, digits and extra characters at the start of text.
func run(text, extra string) int {
	n := 0
	for n < len(text) && (isLetter(text[n]) || isDigit(text[n]) || strings.IndexByte(extra, text[n]) >= 0) {
		n++
	}
	return n
}

func isLetter(c byte) bool { return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || c == '_' }
func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
