package mutate

import (
	"cmp"
	"sort"
	"strings"

	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// A text is a file with its tokens. It knows how the file is laid out.
type text struct {
	all    string
	tokens []syntax.Token
}

func newText(all string) *text { return &text{all, syntax.Tokens(all)} }

func (t *text) at(s syntax.Span) string { return t.all[s.Start:s.End] }

// from returns the index of the first token that starts at an offset or later.
func (t *text) from(offset int) int {
	return sort.Search(len(t.tokens), func(i int) bool { return t.tokens[i].Start >= offset })
}

// after returns the token that follows an expression, such as its operator.
func (t *text) after(e *syntax.Expr) syntax.Span { return t.tokens[t.from(e.End)].Span }

func (t *text) lineStart(offset int) int { return strings.LastIndexByte(t.all[:offset], '\n') + 1 }

// startsLine reports whether only blanks precede an offset on its line.
func (t *text) startsLine(offset int) bool {
	return strings.TrimSpace(t.all[t.lineStart(offset):offset]) == ""
}

// indent returns the blanks that start the line of an offset.
func (t *text) indent(offset int) string {
	line := t.all[t.lineStart(offset):offset]
	return line[:len(line)-len(strings.TrimLeft(line, " \t"))]
}

// lineEnd returns the end of the line of an offset, and whether at most a comment
// that ends with the line lies between.
func (t *text) lineEnd(offset int) (end int, alone bool) {
	rest, _, _ := strings.Cut(t.all[offset:], "\n")
	code := strings.TrimSpace(rest)
	return offset + len(rest), code == "" || strings.HasPrefix(code, "--")
}

// comments returns what must stay of a span that is deleted.
func (t *text) comments(s syntax.Span) string {
	var kept strings.Builder
	for i, at := t.from(s.Start), s.Start; at < s.End; i++ {
		gapEnd, next := s.End, s.End
		if i < len(t.tokens) && t.tokens[i].Start < s.End {
			gapEnd, next = t.tokens[i].Start, t.tokens[i].End
		}
		if gap := t.all[at:gapEnd]; strings.TrimSpace(gap) != "" {
			if gap[0] == '-' || gap[0] == '/' { // - may be part of a name
				kept.WriteByte(' ')
			}
			kept.WriteString(gap)
		}
		at = next
	}
	return kept.String()
}

// withBlanks widens a span that is to be deleted, to its whole lines if it has them
// to itself, and else over the blanks that follow it.
func (t *text) withBlanks(s syntax.Span) syntax.Span {
	end, _ := t.lineEnd(s.End)
	rest := t.all[s.End:end]
	if t.startsLine(s.Start) && strings.TrimSpace(rest) == "" && t.comments(s) == "" && end < len(t.all) {
		return syntax.Span{Start: t.lineStart(s.Start), End: end + 1}
	}
	return syntax.Span{Start: s.Start, End: end - len(strings.TrimLeft(rest, " \t"))}
}

// newLines returns the insertion of some lines after the token that ends at an offset.
// Where more code follows on that line, they join it.
func (t *text) newLines(offset int, indent string, lines ...string) (syntax.Span, string) {
	added := "\n" + indent + strings.Join(lines, "\n"+indent)
	if end, alone := t.lineEnd(offset); alone {
		return syntax.Span{Start: end, End: end}, added
	}
	return syntax.Span{Start: offset, End: offset}, " " + strings.Join(lines, " ")
}

// apart returns the text that replaces a span, with the blanks that keep it from running
// into its neighbours. A name may have a - in it.
func (t *text) apart(s syntax.Span, text string) string {
	joins := func(before, after string) bool {
		return before != "" && after != "" && len(syntax.Tokens(before+after)) < len(syntax.Tokens(before))+len(syntax.Tokens(after))
	}
	before, after := "", ""
	if i := t.from(s.Start) - 1; i >= 0 && t.tokens[i].End == s.Start {
		before = t.tokens[i].Text
	}
	if s.End < len(t.all) {
		after = t.all[s.End : s.End+1]
	}
	if strings.Contains(text, "\n") {
		return text
	}
	if joins(before, text) {
		text = " " + text
	}
	if joins(cmp.Or(text, before), after) {
		text += " "
	}
	return text
}

// oneLine spells an expression as it is written, unless that has comments or several lines.
func (t *text) oneLine(e *syntax.Expr) string {
	if written := t.at(e.Span); !strings.Contains(written, "\n") && t.comments(e.Span) == "" {
		return written
	}
	return e.String()
}

func bracket(text string, needed bool) string {
	if needed {
		return "(" + text + ")"
	}
	return text
}

// primary reports whether e needs no brackets anywhere.
func primary(e *syntax.Expr) bool {
	switch e.Op {
	case syntax.Paren, syntax.Next, syntax.Not, syntax.Case:
		return true
	default:
		return e.IsName() || len(e.Args) == 0
	}
}

// looserThanAnd reports whether e needs brackets as an operand of &.
func looserThanAnd(e *syntax.Expr) bool { return e.Op == syntax.Or || looserThanOr(e) }

func looserThanOr(e *syntax.Expr) bool {
	switch e.Op {
	case syntax.Implies, syntax.Iff, syntax.IfElse, syntax.Xor, syntax.Xnor:
		return true
	default:
		return false
	}
}
