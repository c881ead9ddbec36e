package source

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"
)

// Plain maps the spaces, dashes and quotes that word processors substitute to
// their ASCII forms. Scanners apply it outside comments and strings.
func Plain(r rune) rune {
	if r < utf8.RuneSelf {
		return r
	}
	switch r {
	case '\u2010', '\u2011', '\u2012', '\u2013', '\u2014', '\u2015', '\u2212':
		return '-'
	case '\u2018', '\u2019', '\u201a', '\u201b', '\u2032':
		return '\''
	case '\u201c', '\u201d', '\u201e', '\u201f', '\u2033', '«', '»':
		return '"'
	case '\u200b', '\u2060', '\ufeff': // spaces of no width
		return ' '
	}
	if unicode.IsSpace(r) {
		return ' '
	}
	return r
}

// Visible replaces the control characters of text, but for tabs and newlines,
// and any bytes that are not UTF-8. Text from a user passes through it on its
// way to a terminal, a page or a spreadsheet.
func Visible(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// Width returns the columns that a line takes in a monospaced font.
func Width(line string) (columns int) {
	for _, r := range line {
		switch kind := width.LookupRune(r).Kind(); {
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			columns += 2
		case !unicode.Is(unicode.Mn, r):
			columns++
		}
	}
	return columns
}

// Suggest returns the known word that word is most likely a slip for, the first
// of equals, or "" if none is near.
func Suggest(word string, known []string) string {
	const longest = 200 // the edit distance takes quadratic time
	length := utf8.RuneCountInString(word)
	if length > longest {
		return ""
	}
	lower := strings.ToLower(word)
	// A third of the word may be wrong, but never all of it.
	best, limit := "", min(max(length/3, 1), 3, length-1)
	for _, k := range known {
		if gap := utf8.RuneCountInString(k) - length; k == word || max(gap, -gap) > limit {
			continue
		}
		if d := slips(lower, strings.ToLower(k)); d <= limit {
			best, limit = k, d-1
		}
	}
	return best
}

// Advice is what to say of a word that is not known: "did you mean" if Suggest
// finds one that is, or else the given text.
func Advice(word string, known []string, otherwise string) string {
	composed := norm.NFC.String(word)
	if i := slices.IndexFunc(known, func(k string) bool { return k != word && norm.NFC.String(k) == composed }); i >= 0 {
		return fmt.Sprintf("it looks like a known name, but its accents are stored another way: write %+q, not %+q", known[i], word)
	}
	if near := Suggest(word, known); near != "" {
		return fmt.Sprintf("did you mean %q?", near)
	}
	return otherwise
}

// slips is the edit distance, but one swap of neighbours counts as one slip.
func slips(a, b string) int {
	d := levenshtein.ComputeDistance(a, b)
	if d == 2 && len(a) == len(b) {
		for i := range len(a) - 1 {
			if a[i] == b[i+1] && a[i+1] == b[i] && a[:i] == b[:i] && a[i+2:] == b[i+2:] {
				return 1
			}
		}
	}
	return d
}

// Quote spells s as a JSON string, with no more escapes than JSON requires.
func Quote(s string) string {
	var b strings.Builder
	b.WriteByte('"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			b.WriteByte('\\')
			b.WriteRune(r)
		case unicode.IsControl(r):
			fmt.Fprintf(&b, `\u%04x`, r)
		default:
			b.WriteRune(r)
		}
	}
	b.WriteByte('"')
	return b.String()
}

// Within reports whether a name is another, or a part of that array or instance.
func Within(name, whole string) bool {
	return name == whole || strings.HasPrefix(name, whole+".") || strings.HasPrefix(name, whole+"[")
}
