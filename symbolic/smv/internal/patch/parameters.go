package patch

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// A parameterUse finds the expressions that name an instance's parameter from
// outside it, as in a.go. That is legal, but NuSMV 2.7 fails an assertion when
// an assignment depends on one, so a patch must not use them.
type parameterUse struct {
	model *flat.Model
	names map[string]bool // of all parameters, as main sees them
	terms map[*flat.Term]bool
}

func newParameterUse(model *flat.Model) *parameterUse {
	p := &parameterUse{model: model, names: map[string]bool{}, terms: map[*flat.Term]bool{}}
	for _, in := range model.Instances {
		for _, formal := range in.Module.Params {
			p.names[in.Qualify(formal.Text)] = true
		}
	}
	return p
}

// inText reports whether an expression of an instance has such a name itself.
func (p *parameterUse) inText(e *syntax.Expr, in *flat.Instance) bool {
	return e.Op == syntax.Dot && p.names[p.model.Spell(e, in)] ||
		slices.ContainsFunc(e.Args, func(arg *syntax.Expr) bool { return p.inText(arg, in) })
}

// inDefines reports whether a DEFINE that t uses has one.
func (p *parameterUse) inDefines(t *flat.Term) bool {
	found, known := p.terms[t]
	if !known {
		found = t.Op == flat.Named && t.Define.Body != nil && p.inText(t.Define.Body, t.Define.Instance) ||
			slices.ContainsFunc(t.Args, p.inDefines)
		p.terms[t] = found
	}
	return found
}
