package syntax

import (
	"maps"
	"slices"

	"github.com/amr-bdd/amr-bdd/internal/source"
)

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
	known := slices.Concat(slices.Sorted(maps.Keys(functions)), slices.Sorted(maps.Keys(prefixes)), sections)
	return p.file.Errorf(name.Start, "%s is not a function or an operator", name.Text).WithSuggestion(name.Text, known)
}

func (p *parser) unclosedCase(start int) *source.Error {
	line, _ := p.file.Position(p.tok.Start)
	return p.file.Errorf(start, "this case has no esac").WithFix("add esac; after its last branch, before line %d", line)
}
