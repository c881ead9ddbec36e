package syntax

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/amr-bdd/amr-bdd/internal/source"
)

// Parse reads a model.
func Parse(file *source.File) (_ *Program, err error) {
	defer Catch(&err)
	p := newParser(file)
	program := &Program{File: file}
	for p.tok.kind != endOfText || len(program.Modules) == 0 {
		program.Modules = append(program.Modules, p.module())
	}
	return program, nil
}

// ParseExpr reads a text that is one expression or CTL formula.
func ParseExpr(file *source.File) (_ *Expr, err error) {
	defer Catch(&err)
	p := newParser(file)
	e := p.expr()
	p.accept(";")
	if p.tok.kind != endOfText {
		panic(p.unexpected("an operator or the end of the formula"))
	}
	return e, nil
}

// ParseNames reads a text that is a list of names, such as an order file.
func ParseNames(file *source.File) (names []*Expr, err error) {
	defer Catch(&err)
	for p := newParser(file); p.tok.kind != endOfText; {
		names = append(names, p.name())
	}
	return names, nil
}

// Catch, when deferred, stops a panic with a *source.Error and stores it in
// err. The steps of reading recurse deeply and end at the first error in the
// input, so they unwind this way, as go/parser does.
func Catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case *source.Error:
		*err = r
	default:
		panic(r)
	}
}

type parser struct {
	file    *source.File
	scanner scanner
	tok     token // the next token
	last    token // the one before it
	depth   int
	nodes   int
	linear  bool // inside an LTL formula
}

func newParser(file *source.File) *parser {
	p := &parser{file: file, scanner: newScanner(file.Text)}
	p.advance()
	return p
}

func (p *parser) advance() token {
	p.last, p.tok = p.tok, p.scanner.next()
	return p.last
}

func (p *parser) peek() token {
	ahead := p.scanner
	return ahead.next()
}

func (p *parser) accept(text string) bool {
	found := p.tok.text == text
	if found {
		p.advance()
	}
	return found
}

func (p *parser) expect(text string) {
	if p.accept(text) {
		return
	}
	err := p.unexpected(strconv.Quote(text))
	if text == ";" && err.Fix == "" && strings.Contains(p.file.Text[p.last.End:p.tok.Start], "\n") {
		err = p.file.Errorf(p.last.End, "%s", err.Cause).WithFix("add ; at the end of this line")
	}
	panic(err)
}

// from spans from start to the end of the last token read.
func (p *parser) from(start int) Span { return Span{start, p.last.End} }

// atSection reports whether the declarations under a keyword end here.
func (p *parser) atSection() bool {
	return p.tok.kind == endOfText || p.tok.kind == keyword && slices.Contains(sections, p.tok.text)
}

// descend enters a level of nesting; the caller leaves it by p.depth--.
func (p *parser) descend() {
	p.depth++
	p.checkDepth(p.depth)
}

func (p *parser) checkDepth(depth int) {
	if depth > MaxDepth {
		panic(p.file.Errorf(p.tok.Start, "nested more than %d levels deep, which is the limit", MaxDepth))
	}
}

// node makes the expression that runs from start to the last token read.
func (p *parser) node(op Op, start int, args ...*Expr) *Expr {
	if p.nodes++; p.nodes > MaxNodes {
		panic(p.file.Errorf(start, "more than %d operators and operands, which is the limit", MaxNodes))
	}
	e := &Expr{Span: p.from(start), Op: op, Args: args, Temporal: op == CTL || op == LTL || op == Compute}
	for _, arg := range args {
		e.Temporal = e.Temporal || arg.Temporal
		e.depth = max(e.depth, arg.depth+1)
	}
	p.checkDepth(int(e.depth))
	return e
}

// leaf makes an expression of the next token.
func (p *parser) leaf(op Op) *Expr {
	t := p.advance()
	e := p.node(op, t.Start)
	e.Text = t.text
	return e
}

// list reads items that commas separate.
func (p *parser) list(item func() *Expr) []*Expr {
	items := []*Expr{item()}
	for p.accept(",") {
		items = append(items, item())
	}
	return items
}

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
			WithFix("run the file through cpp -P first; a comment starts with --")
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
	case t.text == "=" && wanted == `":="`:
		return err.WithFix("write := for =")
	}
	return err
}

const finiteOnly = "only the finite-state language of NuSMV is read"
