package syntax

import (
	"strings"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/temporal"
)

// String prints e on one line, with only the brackets that it needs.
func (e *Expr) String() string { return Print(e, nil) }

// Print is String with other names: rename, unless nil, is asked about each
// Ident, Self, Dot and Index from the outside in. It returns the text to print
// for that node, which must need no brackets, or "" to leave it.
func Print(e *Expr, rename func(*Expr) string) string {
	p := printer{rename: rename}
	p.expr(e, levelImplies)
	return p.String()
}

// LooserThanComparison reports whether e needs brackets as the operand of a
// CTL operator.
func (e *Expr) LooserThanComparison() bool { return e.Bare().level() < levelTemporal }

// Primary reports whether e needs no brackets as the operand of any operator.
func (e *Expr) Primary() bool { return e.level() == levelPrimary }

func (e *Expr) level() int {
	switch {
	case operators[e.Op].level > 0:
		return operators[e.Op].level
	case e.Op == IfElse:
		return levelIfElse
	case e.Op == LTL && len(e.Args) == 2:
		return levelUntil
	case e.Op == LTL, e.Op == CTL && e.Path.Arity() == 1:
		return levelTemporal
	case e.Op == Not, e.Op == Negative:
		return levelUnary
	default:
		return levelPrimary
	}
}

type printer struct {
	strings.Builder
	rename func(*Expr) string
	until  bool // directly inside A[ ] or E[ ], where NuSMV wants brackets around ?:
}

// expr prints e where operators looser than level need brackets.
func (p *printer) expr(e *Expr, level int) {
	if e = e.Bare(); e.level() < level || p.until && e.Op == IfElse {
		p.list("(", []*Expr{e}, ")")
		return
	}
	if p.rename != nil && (e.Op == Ident || e.Op == Self || e.Op == Dot || e.Op == Index) {
		if text := p.rename(e); text != "" {
			p.WriteString(text)
			return
		}
	}
	switch {
	case len(e.Args) == 0:
		p.WriteString(e.Text)
	case operators[e.Op].level > 0:
		p.infix(e, e.Op.String())
	case operators[e.Op].arity != 0:
		p.list(e.Op.String()+"(", e.Args, ")")
	default:
		p.special(e)
	}
}

func (p *printer) infix(e *Expr, text string) {
	first, rest := e.level(), e.level()+1
	if e.Op == Implies {
		first, rest = rest, first
	}
	if e.Op != Range {
		text = " " + text + " "
	}
	p.expr(e.Args[0], first)
	for _, arg := range e.Args[1:] {
		p.after(text, arg, rest)
	}
}

func (p *printer) special(e *Expr) {
	switch e.Op {
	case Not:
		p.after("!", e.Args[0], levelUnary)
	case Negative:
		p.after("-", e.Args[0], levelPrimary) // two minus signs would start a comment
	case Dot:
		p.expr(e.Args[0], levelPrimary)
		p.WriteString("." + e.Text)
	case Index, Bits:
		p.expr(e.Args[0], levelPrimary)
		for i, arg := range e.Args[1:] {
			p.after("[:"[i:i+1], arg, levelImplies)
		}
		p.WriteString("]")
	case Set:
		p.list("{", e.Args, "}")
	case Array:
		p.list("[", e.Args, "]")
	case Compute:
		p.list(e.Text+"[", e.Args, "]")
	case Case:
		p.WriteString("case")
		for i := 0; i < len(e.Args); i += 2 {
			p.after(" ", e.Args[i], levelImplies)
			p.after(" : ", e.Args[i+1], levelImplies)
			p.WriteString(";")
		}
		p.WriteString(" esac")
	case IfElse:
		p.expr(e.Args[0], levelOr)
		p.after(" ? ", e.Args[1], levelImplies)
		p.after(" : ", e.Args[2], levelIfElse)
	case CTL, LTL:
		p.temporal(e)
	}
}

func (p *printer) temporal(e *Expr) {
	o := temporal.Operators[e.Path-ctl.AX]
	word := o.Word
	if o.Bounded {
		word = o.Spell(e.Steps.From, e.Steps.To)
	}
	switch {
	case !o.Binary:
		p.after(word+" ", e.Args[0], levelTemporal)
	case o.Linear:
		p.infix(e, word)
	default:
		outer := p.until
		p.until = true
		p.after(o.Quantifier+"[", e.Args[0], levelImplies)
		p.after(" "+word+" ", e.Args[1], levelImplies)
		p.WriteString("]")
		p.until = outer
	}
}

func (p *printer) after(text string, e *Expr, level int) {
	p.WriteString(text)
	p.expr(e, level)
}

func (p *printer) list(opening string, items []*Expr, closing string) {
	outer := p.until
	p.until = false
	p.after(opening, items[0], levelImplies)
	for _, item := range items[1:] {
		p.after(", ", item, levelImplies)
	}
	p.WriteString(closing)
	p.until = outer
}
