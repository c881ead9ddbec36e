package ctl

import (
	"regexp"
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/internal/temporal"
)

var spelling = [...]string{
	OpFalse: "FALSE", OpTrue: "TRUE", OpNot: "!",
	OpAnd: "&", OpOr: "|", OpImplies: "->", OpIff: "<->", OpXor: "xor",
}

// A precedence is how tightly an operator binds.
type precedence int

const (
	loosest precedence = iota
	equivalence
	disjunction
	conjunction
	linearUntil
	tightest
)

func (op Op) precedence() precedence {
	switch op {
	case OpImplies:
		return loosest
	case OpIff:
		return equivalence
	case OpOr, OpXor:
		return disjunction
	case OpAnd:
		return conjunction
	case U, V, S, T, BU, BS:
		return linearUntil
	default:
		return tightest
	}
}

// Proposition returns the atom that stands for an explicit model's proposition.
// Its Name is name itself, or name in quotes if that is no plain identifier.
func Proposition(name string) Formula {
	plain := name != "" && !temporal.IsPrefix(name, false) &&
		!slices.Contains([]string{"TRUE", "FALSE", "U", "W", "BU", "xor", "xnor"}, name)
	for i, r := range name {
		plain = plain && continuesWord(r) && (i > 0 || startsWord(r))
	}
	if plain {
		return Atom(name)
	}
	return Atom(source.Quote(name))
}

// String spells f as NuSMV does, with only the brackets that it needs. An atom
// is printed as its Name, and must bind no looser than a comparison.
func (f Formula) String() string {
	if f.IsZero() {
		return ""
	}
	p := printer{linear: f.Linear()}
	p.formula(f)
	return p.String()
}

type printer struct {
	strings.Builder
	linear bool
}

func (p *printer) formula(f Formula) {
	op := f.Op()
	switch {
	case op == OpAtom && p.linear && len(f.Name()) == 1 && (temporal.IsPrefix(f.Name(), true) || temporal.IsInfix(f.Name())):
		p.WriteString(source.Quote(f.Name()))
	case op == OpAtom:
		p.WriteString(f.Name())
	case op.Arity() == 0:
		p.WriteString(spelling[op])
	case op.Arity() == 1:
		p.operator(f)
		// Unlike AG, ! binds tighter than a comparison inside an atom, and a
		// bound would swallow an atom's leading minus.
		g := f.Left()
		exposed := (op == OpNot || op.Bounded()) && g.Op() == OpAtom && !isPrimary(g.Name())
		p.operand(g, exposed || g.Op().precedence() < tightest)
	case op.Temporal() && !op.Linear():
		p.WriteString(op.written().Quantifier + "[")
		p.infix(f, false, false)
		p.WriteByte(']')
	default:
		binds, left, right := op.precedence(), f.Left().Op().precedence(), f.Right().Op().precedence()
		toRight := op == OpImplies
		p.infix(f, left < binds || left == binds && toRight, right < binds || right == binds && !toRight)
	}
}

func (p *printer) infix(f Formula, bracketLeft, bracketRight bool) {
	p.operand(f.Left(), bracketLeft)
	p.WriteByte(' ')
	p.operator(f)
	p.operand(f.Right(), bracketRight)
}

func (p *printer) operator(f Formula) {
	if f.Op().Temporal() {
		p.WriteString(f.Op().written().Spell(f.Bounds()))
	} else {
		p.WriteString(spelling[f.Op()])
	}
	if f.Op() != OpNot {
		p.WriteByte(' ')
	}
}

func (p *printer) operand(f Formula, bracket bool) {
	if bracket {
		p.WriteByte('(')
		defer p.WriteByte(')')
	}
	p.formula(f)
}

// isPrimary reports whether an atom has no operator outside brackets or quotes.
func isPrimary(atom string) bool {
	depth := 0
	for i, r := range quoted.ReplaceAllString(atom, "name") {
		switch {
		case r == '(' || r == '[':
			depth++
		case r == ')' || r == ']':
			depth--
		case depth == 0 && (!continuesWord(r) || i == 0 && r == '-'):
			return false
		}
	}
	return true
}

var quoted = regexp.MustCompile(`"(\\.|[^"\\])*"`)
