package mutate

import (
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// unlikeSiblings is what an edit costs for making an argument differ in form from those
// that the other instances of its module have in that place. It is negative if the edit
// makes them alike.
func (p *Proposer) unlikeSiblings(s *spot, e edit.Edit) float64 {
	const weight, mostCompared = 1.5, 8
	for s.parent != nil {
		s = s.parent
	}
	i := slices.Index(s.root.arguments, s.Expr)
	if i < 0 || e.End > s.End {
		return 0
	}
	before, after := form(p.at(s.Span)), form(p.all[s.Start:e.Start]+e.Text+p.all[e.End:s.End])
	change, siblings := 0.0, 0.0
	for _, r := range p.roots {
		if r == s.root || r.module != s.root.module || siblings == mostCompared {
			continue
		}
		siblings++
		if other := form(p.at(r.arguments[i].Span)); other == before && other != after {
			change++
		} else if other == after && other != before {
			change--
		}
	}
	return weight * change / max(siblings, 1)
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
