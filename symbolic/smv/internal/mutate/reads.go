package mutate

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// reads says what a model reads. A variable that only reads itself does not count.
type reads struct {
	terms      map[*flat.Term]bool // variables and DEFINEs
	parameters map[*syntax.Expr]bool
	symbols    map[string]bool
}

func newReads(model *flat.Model) reads {
	r := reads{map[*flat.Term]bool{}, map[*syntax.Expr]bool{}, map[string]bool{}}
	var visit func(t, own *flat.Term)
	visit = func(t, own *flat.Term) {
		if t == own || r.terms[t] {
			return
		}
		if t.Op == flat.Var || t.Op == flat.Named || t.Op == flat.Select {
			r.terms[t], own = true, nil
		}
		if t.Op == flat.Literal {
			r.symbols[t.Value.Symbol] = true
		}
		for _, arg := range t.Args {
			visit(arg, own)
		}
	}
	for _, a := range model.Assignments {
		visit(a.Value, a.Variable.Term)
	}
	for _, c := range model.Constraints {
		visit(c.Term, nil)
	}
	for _, t := range atomTerms(model.Specs) {
		visit(t, nil)
	}
	eachModule(model, func(in *flat.Instance) {
		for _, decl := range in.Decls() {
			for _, e := range expressions(decl) {
				r.addParameters(in.Module, e)
			}
		}
	})
	return r
}

func (r reads) addParameters(m *syntax.Module, e *syntax.Expr) {
	if formal := parameter(m, e.Text); formal != nil && e.Op == syntax.Ident {
		r.parameters[formal] = true
	}
	for _, arg := range e.Args {
		r.addParameters(m, arg)
	}
}

func parameter(m *syntax.Module, name string) *syntax.Expr {
	if i := slices.IndexFunc(m.Params, func(formal *syntax.Expr) bool { return formal.Text == name }); i >= 0 {
		return m.Params[i]
	}
	return nil
}

// lacks reports whether nothing reads a name of an instance.
func (r reads) lacks(in *flat.Instance, n flat.Name) bool {
	if n.Parameter {
		return !r.parameters[parameter(in.Module, n.Text)]
	}
	return n.Term.Scalar() && !n.Term.Known && !r.terms[n.Term]
}

// expressions lists what a declaration reads.
func expressions(decl syntax.Decl) []*syntax.Expr {
	switch decl := decl.(type) {
	case *syntax.Assign:
		return []*syntax.Expr{decl.Value}
	case *syntax.Define:
		return []*syntax.Expr{decl.Body}
	case *syntax.Constraint:
		return []*syntax.Expr{decl.Expr}
	case *syntax.Spec:
		return []*syntax.Expr{decl.Expr}
	case *syntax.Var:
		if decl.Type.Kind != syntax.EnumType {
			return decl.Type.Args
		}
	}
	return nil
}

// UnreadNames counts the variables, DEFINEs, parameters and symbolic constants that nothing reads.
func UnreadNames(model *flat.Model) (n int) {
	r := newReads(model)
	count := func(read bool) {
		if !read {
			n++
		}
	}
	for _, v := range model.Variables {
		count(r.terms[v.Term] || v == model.Selector)
		// Of two values, one may well go unnamed.
		for _, c := range v.Domain.Values {
			if len(v.Domain.Values) > 2 && v != model.Selector && c.Symbol != "" && !r.symbols[c.Symbol] {
				r.symbols[c.Symbol], n = true, n+1
			}
		}
	}
	for _, d := range model.Defines {
		count(d.Source == nil || d.Term == nil || d.Term.Known || r.terms[d.Term])
	}
	eachModule(model, func(in *flat.Instance) {
		for _, formal := range in.Module.Params {
			count(r.parameters[formal])
		}
	})
	return n
}
