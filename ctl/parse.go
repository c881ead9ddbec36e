package ctl

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/amr-bdd/amr-bdd/internal/english"
	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/internal/temporal"
)

const (
	maxNesting = 1000
	maxSize    = 100_000 // operands, and the steps that bounded operators unroll to
)

// Parse reads a CTL formula over the declared propositions, each of which becomes
// the atom that [Proposition] gives. Any other name is an error, unless declared
// is nil, which admits all names. An error gives its line and column in text.
func Parse(text string, declared []string) (Formula, error) {
	return (&parser{declared: declared}).parse(text)
}

// ParseLTL is like [Parse], but reads a formula of LTL.
func ParseLTL(text string, declared []string) (Formula, error) {
	return (&parser{declared: declared, linear: true}).parse(text)
}

// ParseStep is like [Parse], but reads a condition on one transition. In place
// of the temporal operators it has next(f), which it returns as EX f.
func ParseStep(text string, declared []string) (Formula, error) {
	return (&parser{declared: declared, step: true}).parse(text)
}

// A parser keeps its first error and from then on sees the end of the text,
// so that the grammar's functions need not pass errors up.
type parser struct {
	scanner
	declared     []string
	known        map[string]bool
	step, linear bool
	tok          token
	depth, size  int
	err          error
}

func (p *parser) parse(text string) (Formula, error) {
	p.file = source.Inline("formula", text)
	p.known = make(map[string]bool, len(p.declared))
	for _, name := range p.declared {
		p.known[name] = true
	}
	p.advance()
	f := p.binary(loosest)
	if p.tok.kind != endToken {
		p.unexpected("an operator or the end of the formula")
	}
	if p.err != nil {
		return Formula{}, p.err
	}
	return f, nil
}

// advance returns the current token and scans the next.
func (p *parser) advance() token {
	t := p.tok
	if p.err == nil {
		p.tok, p.err = p.scan()
	}
	return t
}

// fail records an error, and returns a formula to go on with.
func (p *parser) fail(err error) Formula {
	if p.err == nil {
		p.err = err
	}
	p.tok = token{}
	return False()
}

// fixes says what was probably meant by a token that has no place where it is.
var fixes = map[string]string{
	"&&": "write &", "and": "write &", "||": "write |", "or": "write |",
	"~": "write !", "not": "write !", "=>": "write ->", "<=>": "write <->",
	"0": "write FALSE", "false": "write FALSE", "1": "write TRUE", "true": "write TRUE",
	"=": comparisonFix, "!=": comparisonFix, "'": "put a name in double quotes",
}

// branchingFixes and linearFixes are more of fixes, each for one logic.
var (
	branchingFixes = map[string]string{
		"U": "write A[f U g] or E[f U g]", "W": "write A[f W g] or E[f W g]",
		"X": "write AX or EX", "F": "write AF or EF", "G": "write AG or EG",
	}
	linearFixes = map[string]string{"W": "write (f U g) | G f", "R": "write V"}
)

func (p *parser) fixFor(text string) string {
	if p.linear {
		return cmp.Or(linearFixes[text], fixes[text])
	}
	return cmp.Or(branchingFixes[text], fixes[text])
}

const comparisonFix = `a proposition stands alone, as p or !p; one whose name has spaces or signs goes in quotes`

func (p *parser) unexpected(want string) Formula {
	if p.tok.kind == endToken {
		return p.fail(p.file.Errorf(p.tok.at, "the formula ends where %s should follow", want))
	}
	err := p.file.Errorf(p.tok.at, "expected %s, found %q", want, p.tok.text)
	err.Fix = p.fixFor(p.tok.text)
	return p.fail(err)
}

func (p *parser) expect(symbol string) {
	if !p.tok.is(symbol) {
		p.unexpected(strconv.Quote(symbol))
	}
	p.advance()
}

// grow counts n towards the limit on size.
func (p *parser) grow(at, n int) {
	if p.size += n; p.size > maxSize {
		p.fail(p.file.Errorf(at, "the formula is over the limit of %d operands and bounded steps", maxSize))
	}
}

// nested runs parse one level deeper.
func (p *parser) nested(parse func() Formula) Formula {
	if p.depth++; p.depth > maxNesting {
		return p.fail(p.file.Errorf(p.tok.at, "the formula is nested deeper than the limit of %d", maxNesting))
	}
	f := parse()
	p.depth--
	return f
}

// binary parses operands joined by connectives that bind at least as tightly as
// level.
func (p *parser) binary(level precedence) Formula {
	start := p.tok.at
	f := p.nested(p.unary)
	for more := p.linear; more; {
		f, more = temporal.Infixed(operators{p}, start, f)
	}
	for {
		op, binds := p.connective()
		if binds < level {
			return f
		}
		p.advance()
		if op == OpImplies {
			f = Binary(op, f, p.nested(func() Formula { return p.binary(binds) }))
		} else {
			f = Binary(op, f, p.binary(binds+1))
		}
	}
}

// connective returns the current token's operator, or a precedence below all.
func (p *parser) connective() (Op, precedence) {
	if p.tok.is("xnor") {
		return OpIff, OpXor.precedence()
	}
	for op := OpAnd; op <= OpXor; op++ {
		if p.tok.is(spelling[op]) {
			return op, op.precedence()
		}
	}
	return OpFalse, loosest - 1
}

func (p *parser) unary() Formula {
	if f, ok := temporal.Prefixed(operators{p}, p.linear); ok {
		return f
	}
	p.grow(p.tok.at, 1)
	switch {
	case p.tok.is("!"):
		p.advance()
		return Not(p.nested(p.unary))
	case p.tok.is("("):
		return p.bracketed()
	case p.tok.kind == quotedToken:
		return p.atom(p.advance())
	case p.tok.kind == wordToken:
		return p.word(p.advance())
	}
	return p.unexpected("a formula")
}

func (p *parser) bracketed() Formula {
	p.expect("(")
	f := p.binary(loosest)
	p.expect(")")
	return f
}

// word parses the operand that starts with the word t.
func (p *parser) word(t token) Formula {
	switch {
	case t.is("TRUE"):
		return True()
	case t.is("FALSE"):
		return False()
	case p.step && t.is("next") && p.tok.is("("):
		f := p.bracketed()
		if !f.Propositional() {
			return p.fail(p.file.Errorf(t.at, "next(...) cannot be nested"))
		}
		return Unary(EX, f)
	}
	return p.atom(t)
}

func (p *parser) atom(t token) Formula {
	if p.declared == nil || p.known[t.text] {
		return Proposition(t.text)
	}
	err := p.file.Errorf(t.at, "unknown proposition %q", t.text)
	near := source.Suggest(t.text, p.declared)
	switch {
	case p.fixFor(t.text) != "":
		err.Fix = p.fixFor(t.text)
	case temporal.IsPrefix(strings.ToUpper(t.text), p.linear) && p.startsOperand(p.tok):
		err.Fix = "write " + strings.ToUpper(t.text)
	case near != "":
		err.Fix = fmt.Sprintf("did you mean %s?", Proposition(near))
	case len(p.declared) == 0:
		err.Fix = "the model has no propositions"
	default:
		const shown = 10
		err.Fix = "the model has " + english.Some(p.declared, shown)
	}
	return p.fail(err)
}
