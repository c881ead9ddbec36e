package syntax

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/amr-bdd/amr-bdd/internal/temporal"
)

func (p *parser) expr() *Expr { return p.binary(levelImplies) }

// binary reads an expression whose operators bind at least as tightly as level.
func (p *parser) binary(level int) *Expr {
	p.descend()
	left := p.unary()
	for {
		op, infix := infixes[p.tok.text]
		switch {
		case infix && operators[op].level >= level:
			left = p.infix(op, left)
		case p.tok.text == "?" && levelIfElse >= level:
			left = p.ifElse(left)
		case p.linear && temporal.IsInfix(p.tok.text) && levelUntil >= level:
			left, _ = temporal.Infixed(formulas{p}, left.Start, left)
		default:
			p.depth--
			return left
		}
	}
}

func (p *parser) infix(op Op, left *Expr) *Expr {
	level := operators[op].level + 1
	if op == Implies { // the one that associates to the right
		level--
	}
	args := []*Expr{left}
	for (len(args) == 1 || op.chains()) && p.accept(op.String()) {
		args = append(args, p.binary(level))
	}
	return p.node(op, left.Start, args...)
}

func (p *parser) ifElse(condition *Expr) *Expr {
	p.expect("?")
	then := p.expr()
	p.expect(":")
	return p.node(IfElse, condition.Start, condition, then, p.binary(levelIfElse))
}

func (p *parser) unary() *Expr {
	start := p.tok.Start
	op := Negative
	switch {
	case p.tok.text == "+" && p.peek().kind == number:
		p.advance()
		e := p.number()
		e.Start = start
		return e
	case p.accept("!"):
		op = Not
	case !p.accept("-"):
		if e, ok := temporal.Prefixed(formulas{p}, p.linear); ok {
			return e
		}
		return p.suffixes(p.primary())
	}
	p.descend()
	operand := p.unary()
	p.depth--
	return p.node(op, start, operand)
}

// suffixes reads the members, subscripts and bit selections that follow e.
func (p *parser) suffixes(e *Expr) *Expr {
	for {
		switch {
		case p.accept("."):
			if e.Op == Number {
				panic(p.file.Errorf(e.Start, "real numbers belong to nuXmv").WithFix(finiteOnly))
			}
			if p.tok.kind != name && p.tok.kind != number {
				panic(p.notName())
			}
			member := p.advance().text
			e = p.node(Dot, e.Start, e)
			e.Text = member
		case p.accept("["):
			op, args := Index, []*Expr{e, p.expr()}
			if p.accept(":") {
				op, args = Bits, append(args, p.expr())
			}
			p.expect("]")
			e = p.node(op, e.Start, args...)
		default:
			return e
		}
	}
}

func (p *parser) primary() *Expr {
	switch p.tok.kind {
	case name:
		e := p.leaf(Ident)
		if p.tok.text == "(" {
			panic(p.notFunction(e))
		}
		return e
	case number:
		return p.number()
	}
	switch p.tok.text {
	case "self":
		return p.leaf(Self)
	case "TRUE":
		return p.leaf(True)
	case "FALSE":
		return p.leaf(False)
	case "case":
		return p.cases()
	case "(":
		start, inner := p.advance().Start, p.expr()
		p.expect(")")
		return p.node(Paren, start, inner)
	case "{":
		return p.enclosed(Set, p.advance().Start, "}")
	case "[":
		return p.enclosed(Array, p.advance().Start, "]")
	}
	if op, ok := functions[p.tok.text]; ok {
		return p.call(op)
	}
	panic(p.notExpression())
}

func (p *parser) enclosed(op Op, start int, closing string) *Expr {
	args := p.list(p.expr)
	p.expect(closing)
	return p.node(op, start, args...)
}

func (p *parser) call(op Op) *Expr {
	if p.peek().text != "(" {
		panic(p.notName())
	}
	start := p.advance().Start
	p.advance()
	e := p.enclosed(op, start, ")")
	if want := operators[op].arity; want > 0 && len(e.Args) != want {
		panic(p.file.Errorf(start, "%s takes %s, not %d", op, [...]string{1: "one argument", 2: "two arguments"}[want], len(e.Args)))
	}
	return e
}

func (p *parser) cases() *Expr {
	start := p.advance().Start
	var args []*Expr
	for len(args) == 0 || !p.accept("esac") {
		if p.atSection() || p.tok.text == "init" {
			panic(p.unclosedCase(start))
		}
		condition := p.expr()
		if p.tok.text == ":=" {
			panic(p.unclosedCase(start))
		}
		p.expect(":")
		args = append(args, condition, p.expr())
		p.expect(";")
	}
	return p.node(Case, start, args...)
}

func (p *parser) number() *Expr {
	t := p.tok
	if t.kind != number {
		panic(p.unexpected("a number"))
	}
	if strings.Trim(t.text, "0123456789") != "" {
		if _, err := ParseWord(t.text); err != nil {
			panic(p.file.Errorf(t.Start, "%.40s: %v", t.text, err))
		}
		return p.leaf(Word)
	}
	if _, err := strconv.ParseInt(t.text, 10, 32); errors.Is(err, strconv.ErrRange) {
		panic(p.file.Errorf(t.Start, "an integer is at most %d", math.MaxInt32).WithFix("use a word for larger numbers"))
	}
	return p.leaf(Number)
}

func (p *parser) ident() *Expr {
	if p.tok.kind != name {
		panic(p.notName())
	}
	return p.leaf(Ident)
}

// name reads a complex identifier, such as a.b[2].
func (p *parser) name() *Expr {
	if p.tok.text == "self" {
		return p.suffixes(p.leaf(Self))
	}
	e := p.suffixes(p.ident())
	if !e.IsName() {
		panic(p.file.Errorf(e.Start, "expected a name, found a selection of bits").WithFix("name the whole word"))
	}
	return e
}
