package syntax

import (
	"slices"
	"strconv"
	"strings"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/temporal"
)

// formulas is a parser as the grammar of the temporal operators sees it.
type formulas struct{ *parser }

func (p formulas) Next() (text string, at int)    { return p.tok.text, p.tok.Start }
func (p formulas) Expect(text string)             { p.expect(text) }
func (p formulas) Unexpected(wanted string) *Expr { panic(p.unexpected(wanted)) }

// Operand reaches as far as a comparison does.
func (p formulas) Operand() *Expr { return p.binary(levelCompare) }

// Formula leaves the U of A[p U q] alone, even in an LTLSPEC.
func (p formulas) Formula() *Expr {
	defer func(linear bool) { p.linear = linear }(p.linear)
	p.linear = false
	return p.expr()
}

// AtName lets operators be run together, as in AGEX q, and hides no name of the
// model by that, since a name is never followed by an operand.
func (p formulas) AtName() bool {
	next := p.peek()
	if p.atLetter("AE") && next.text != "[" && next.text != "(" {
		panic(p.notName())
	}
	return p.tok.kind == name && !startsOperand(next)
}

func (p formulas) Bound() int {
	e := p.number()
	n, err := strconv.Atoi(e.Text)
	if err != nil {
		panic(p.file.Errorf(e.Start, "a number of steps is an integer, not a word"))
	}
	return n
}

func (p formulas) Apply(start int, o temporal.Operator, steps temporal.Range, operands ...*Expr) *Expr {
	op := CTL
	if o.Linear {
		op = LTL
	}
	e := p.node(op, start, operands...)
	if e.Path = ctl.AX + ctl.Op(o.Index()); o.Bounded {
		e.Steps = new(steps)
	}
	return e
}

func startsOperand(t token) bool {
	_, function := functions[t.text]
	return t.kind == name && t.text != "W" || t.kind == number || function || temporal.IsPrefix(t.text, true) ||
		slices.Contains([]string{"(", "!", "TRUE", "FALSE", "case", "self"}, t.text)
}

// atLetter reports whether the next token is one of these one-letter keywords.
func (p *parser) atLetter(letters string) bool {
	return p.tok.kind == keyword && len(p.tok.text) == 1 && strings.Contains(letters, p.tok.text)
}
