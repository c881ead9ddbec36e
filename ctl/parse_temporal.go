package ctl

import (
	"slices"
	"strconv"

	"github.com/amr-bdd/amr-bdd/internal/temporal"
)

// operators is a parser as the grammar of the temporal operators sees it.
type operators struct{ *parser }

func (p operators) Next() (text string, at int) {
	if p.tok.kind == quotedToken {
		return "", p.tok.at
	}
	return p.tok.text, p.tok.at
}

func (p operators) Expect(text string)               { p.expect(text) }
func (p operators) Unexpected(wanted string) Formula { return p.unexpected(wanted) }
func (p operators) Operand() Formula                 { return p.nested(p.unary) }
func (p operators) Formula() Formula                 { return p.binary(loosest) }

// AtName takes a declared name for an operator only where an operand follows it.
func (p operators) AtName() bool {
	ahead := p.scanner
	next, err := ahead.scan()
	return (p.known[p.tok.text] || p.declared == nil && p.linear && len(p.tok.text) > 1) && err == nil && !p.startsOperand(next)
}

// startsOperand reports whether a token can only belong to an operand.
func (p *parser) startsOperand(t token) bool {
	if t.kind == wordToken {
		return !slices.Contains([]string{"U", "W", "BU", "xor", "xnor"}, t.text) && (!p.linear || !temporal.IsInfix(t.text))
	}
	return t.kind == quotedToken || t.kind == numberToken || t.is("!") || t.is("(") || t.is("[")
}

func (p operators) Bound() int {
	if p.tok.kind != numberToken {
		example := "0..3"
		if p.linear {
			example = "[0,3]"
		}
		p.unexpected("a range of steps such as " + example)
		return 0
	}
	n, err := strconv.Atoi(p.advance().text)
	if err != nil || n > maxSize {
		return maxSize + 1
	}
	return n
}

func (p operators) Apply(start int, o temporal.Operator, steps temporal.Range, operands ...Formula) Formula {
	switch p.grow(max(start, steps.At), max(1, steps.To)); {
	case p.step:
		return p.fail(p.file.Errorf(start, "a condition on a transition cannot use %s", o.Quantifier+o.Word).
			WithFix("write next(p) for p in the target state"))
	case p.linear && !o.Linear:
		return p.fail(p.file.Errorf(start, "an LTL formula does not take the operators of CTL").
			WithFix("write X, F, G or f U g, without A or E"))
	case steps.From > steps.To:
		return p.fail(p.file.Errorf(steps.At, "the first bound is larger than the second"))
	}
	operands = append(operands, Formula{})
	return Binary(AX+Op(o.Index()), operands[0], operands[1]).Within(steps.From, steps.To)
}
