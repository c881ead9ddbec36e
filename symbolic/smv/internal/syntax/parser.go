package syntax

import (
	"slices"
	"strconv"
	"strings"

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
func ParseExpr(file *source.File) (*Expr, error) { return ParseSpec(file, CTLSpec) }

// ParseSpec reads a text that is the formula of one spec of CTL or of LTL.
func ParseSpec(file *source.File, kind SpecKind) (_ *Expr, err error) {
	defer Catch(&err)
	p := newParser(file)
	p.linear = kind == LTLSpec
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

// Catch is deferred to stop a panic with a *source.Error and store it in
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
