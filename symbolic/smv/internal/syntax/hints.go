package syntax

import (
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/internal/temporal"
)

// slips maps what people write in other languages to this one's spelling.
var slips = [][2]string{
	{"&&", "&"}, {"||", "|"}, {"==", "="}, {"<>", "!="}, {"<=>", "<->"}, {"=>", "->"}, {"~", "!"}, {"%", "mod"},
	{"^", "xor"}, {"//", "--"}, {"/*", "/-- and --/"}, {"¬", "!"}, {"∧", "&"}, {"∨", "|"}, {"→", "->"}, {"⇒", "->"},
	{"↔", "<->"}, {"≤", "<="}, {"≥", ">="}, {"≠", "!="},
}

// unexpected describes the next token, which is not what was wanted.
func (p *parser) unexpected(wanted string) *source.Error {
	t := p.tok
	rest := p.file.Text[t.Start:]
	switch {
	case t.kind == endOfText:
		return p.file.Errorf(p.last.End, "expected %s, but the text ends here", wanted)
	case t.kind == unended:
		return p.file.Errorf(t.Start, "this comment is never closed").WithFix("end it with --/")
	case t.text == "#":
		return p.file.Errorf(t.Start, "#%s is a directive for the C preprocessor", p.peek().text).
			WithFix("run the file through cpp first; a comment starts with --")
	case t.text == "@":
		return p.file.Errorf(t.Start, "@%s belongs to nuXmv's timed models", p.peek().text).WithFix(finiteOnly)
	}
	err := p.file.Errorf(t.Start, "expected %s, found %.40q", wanted, t.text)
	for _, slip := range slips {
		if strings.HasPrefix(rest, slip[0]) || p.last.End == t.Start && strings.HasPrefix(p.file.Text[p.last.Start:], slip[0]) {
			return err.WithFix("write %s for %s", slip[1], slip[0])
		}
	}
	line := p.file.Text[strings.LastIndexByte(p.file.Text[:t.Start], '\n')+1 : t.End]
	switch {
	case strings.ContainsFunc(line, func(r rune) bool { return r != '-' && source.Plain(r) == '-' }):
		return err.WithFix("this line has a typographic dash; a comment starts with two hyphens, --")
	case t.text[0] >= utf8.RuneSelf:
		return err.WithFix("outside comments, use ASCII letters, digits and _ $ # -")
	case p.last.kind == name && strings.Contains(p.last.text, "--"):
		return err.WithFix("- may be part of a name: put a space before the comment")
	case p.atLetter("U"):
		return err.WithFix("in CTL, until is written A[p U q] or E[p U q]")
	case t.text == "=" && wanted == `":="`:
		return err.WithFix("write := for =")
	}
	return err
}

const finiteOnly = "only the finite-state language of NuSMV is read"

// The sections and functions that only nuXmv has. They are free to be names.
var (
	foreignSections  = strings.Fields("FUN URGENT PARSYNTH")
	foreignFunctions = strings.Fields("READ WRITE CONSTARRAY typeof floor pow sqrt exp ln sin cos tan asin acos atan")
)

func (p *parser) rejectForeignSection() {
	if slices.Contains(foreignSections, p.tok.text) {
		panic(p.foreign(p.tok.Start, p.tok.text))
	}
}

func (p *parser) foreign(at int, word string) *source.Error {
	return p.file.Errorf(at, "%s belongs to nuXmv", word).WithFix(finiteOnly)
}

func (p *parser) notName() *source.Error {
	if p.tok.kind == keyword && !p.atSection() {
		return p.file.Errorf(p.tok.Start, "%s is a reserved word and cannot be a name", p.tok.text).
			WithFix("choose another name")
	}
	return p.unexpected("a name")
}

func (p *parser) notExpression() *source.Error {
	switch {
	case p.atLetter("XGFYZHO") && startsOperand(p.peek()):
		return p.file.Errorf(p.tok.Start, "%s is an operator of LTL, which only LTLSPEC takes", p.tok.text).
			WithFix("in CTL, write AX, AF or AG for all paths and EX, EF or EG for some path")
	case p.atLetter("XGFYZHOUSVT"):
		return p.notName()
	case p.tok.text == "init":
		return p.file.Errorf(p.tok.Start, "init() stands only on the left of an assignment").
			WithFix("constrain the initial states with INIT")
	}
	return p.unexpected("an expression")
}

func (p *parser) notFunction(name *Expr) *source.Error {
	if slices.Contains(foreignFunctions, name.Text) {
		return p.foreign(name.Start, name.Text+"()")
	}
	known := slices.Concat(slices.Sorted(maps.Keys(functions)), sections)
	for _, o := range temporal.Operators {
		if !o.Binary && !o.Linear {
			known = append(known, o.Word)
		}
	}
	return p.file.Errorf(name.Start, "%s is not a function or an operator", name.Text).WithSuggestion(name.Text, known)
}

func (p *parser) unclosedCase(start int) *source.Error {
	line, _ := p.file.Position(p.tok.Start)
	return p.file.Errorf(start, "this case has no esac").WithFix("add esac; after its last branch, before line %d", line)
}
