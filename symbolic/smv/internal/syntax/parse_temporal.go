package syntax

import (
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/ctl"
)

// temporal reads a formula with a temporal operator in front, or returns nil
// if none stands here. The operand reaches as far as a comparison does.
func (p *parser) temporal() *Expr {
	start := p.tok.Start
	switch {
	case p.linear && p.atLetter("XGFYZHO"):
		return p.linearPrefix()
	case p.atLetter("AE"):
		return p.until()
	}
	ops := p.prefixesHere()
	if ops == nil {
		return nil
	}
	p.advance()
	var bounds []*Expr
	if ops[0].Bounded() {
		bounds = p.steps()
	}
	e := p.binary(levelCompare)
	for _, op := range slices.Backward(ops) {
		e = p.node(CTL, start, append([]*Expr{e}, bounds...)...)
		e.Path = op
	}
	return e
}

// prefixesHere returns the CTL operators that the next token spells: one, or
// several run together as in the paper's AGEX q. A name is never followed by
// an operand, so the second form hides no name of the model.
func (p *parser) prefixesHere() []ctl.Op {
	text := p.tok.text
	if !strings.HasPrefix(text, "A") && !strings.HasPrefix(text, "E") {
		return nil
	}
	if op, ok := prefixes[text]; ok {
		return []ctl.Op{op}
	}
	var ops []ctl.Op
	for ; len(text) >= 2 && prefixes[text[:2]].Temporal(); text = text[2:] {
		ops = append(ops, prefixes[text[:2]])
	}
	if text != "" || !startsOperand(p.peek()) {
		return nil
	}
	return ops
}

func startsOperand(t token) bool {
	_, function := functions[t.text]
	return t.kind == name && t.text != "W" || t.kind == number || function || prefixes[t.text].Temporal() ||
		slices.Contains([]string{"(", "!", "A", "E", "TRUE", "FALSE", "case", "self"}, t.text)
}

// atLetter reports whether the next token is one of these one-letter keywords.
func (p *parser) atLetter(letters string) bool {
	return p.tok.kind == keyword && len(p.tok.text) == 1 && strings.Contains(letters, p.tok.text)
}

// until reads A[p U q] and its kin, in square or round brackets.
func (p *parser) until() *Expr {
	closing, ok := map[string]string{"[": "]", "(": ")"}[p.peek().text]
	if !ok {
		panic(p.notName())
	}
	quantifier := p.advance()
	p.advance()
	left := p.expr()
	op, ok := untils[[2]string{quantifier.text, p.tok.text}]
	if !ok {
		panic(p.unexpected("U, W or BU"))
	}
	p.advance()
	var bounds []*Expr
	if op.Bounded() {
		bounds = p.steps()
	}
	args := append([]*Expr{left, p.expr()}, bounds...)
	p.expect(closing)
	e := p.node(CTL, quantifier.Start, args...)
	e.Path = op
	return e
}

// steps reads the range of a bounded operator.
func (p *parser) steps() []*Expr {
	from := p.number()
	p.expect("..")
	return []*Expr{from, p.number()}
}

func (p *parser) linearPrefix() *Expr {
	head := p.advance()
	if p.accept("[") {
		from := p.number()
		p.expect(",")
		head.text += " [" + from.Text + "," + p.number().Text + "]"
		p.expect("]")
	}
	e := p.node(LTL, head.Start, p.binary(levelCompare))
	e.Text = head.text
	return e
}

func (p *parser) linearUntil(left *Expr) *Expr {
	text := p.advance().text
	e := p.node(LTL, left.Start, left, p.binary(levelTemporal))
	e.Text = text
	return e
}
