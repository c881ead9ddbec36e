package mutate

import (
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// Siblings are the arguments in one place of the instances of a module, and the operands
// of a long chain. One that looks like many others is hardly suspect. Without this, the
// edits of a large generated model would nearly all be to them.

// An argument is a place in the instances of a module.
type argument struct {
	module string
	index  int
}

// amongSiblings is what an edit at a spot costs on their account.
func (p *Proposer) amongSiblings(s *spot, e edit.Edit) (cost float64) {
	const weight, few = 1.5, 4
	crowd := func(n int) float64 { return max(0, choose(n)-choose(few)) }
	for ; s.parent != nil; s = s.parent {
		if !s.parent.isCase() {
			cost += crowd(len(s.parent.Args) / 2)
		}
	}
	i := slices.Index(s.root.arguments, s.Expr)
	if i < 0 || e.End > s.End {
		return cost
	}
	forms, all := p.forms(argument{s.root.module, i})
	before, after := form(p.at(s.Span)), form(p.all[s.Start:e.Start]+e.Text+p.all[e.End:s.End])
	if cost += crowd(forms[before]); before != after && all > 1 {
		cost += weight * float64(forms[before]-1-forms[after]) / float64(all-1)
	}
	return cost
}

// forms counts the arguments of each form in a place, and all of them.
func (p *Proposer) forms(place argument) (forms map[string]int, all int) {
	if p.arguments[place] == nil {
		p.arguments[place] = map[string]int{}
		for _, r := range p.roots {
			if r.module == place.module {
				p.arguments[place][form(p.at(r.arguments[place.index].Span))]++
			}
		}
	}
	for _, n := range p.arguments[place] {
		all += n
	}
	return p.arguments[place], all
}

// form is the operators of an expression, without its names and constants.
func form(text string) string {
	var operators strings.Builder
	for _, t := range syntax.Tokens(text) {
		if strings.ContainsAny(t.Text[:1], "!&|=<>+-") {
			operators.WriteString(t.Text + " ")
		}
	}
	return operators.String()
}
