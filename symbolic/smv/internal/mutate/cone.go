package mutate

import (
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// A cone is the cone of influence of the specs that fail. A constraint can stop any
// path, so all of them are in it.
type cone struct {
	declarations map[syntax.Decl]bool
	// specs has the DEFINEs that any spec reads, and behaviour those that an
	// assignment or a constraint does.
	specs, behaviour map[syntax.Decl]bool
}

func newCone(model *flat.Model, all, failing []*flat.Spec) *cone {
	var assigned, constrained []*flat.Term
	writers := map[*flat.Variable][]*flat.Assignment{}
	for _, a := range model.Assignments {
		assigned, writers[a.Variable] = append(assigned, a.Value), append(writers[a.Variable], a)
	}
	for _, c := range model.Constraints {
		constrained = append(constrained, c.Term)
	}
	c := &cone{
		declarations: map[syntax.Decl]bool{},
		specs:        defines(atomTerms(all)), behaviour: defines(append(assigned, constrained...)),
	}
	pending := append(atomTerms(failing), constrained...)
	if failing == nil {
		for _, v := range model.Variables {
			pending = append(pending, v.Term)
		}
	}
	below(pending, func(t *flat.Term) (more []*flat.Term) {
		if t.Define != nil && t.Define.Source != nil {
			c.declarations[t.Define.Source] = true
		}
		if t.Variable != nil && t.Variable.Source != nil {
			c.declarations[t.Variable.Source] = true
		}
		for _, a := range writers[t.Variable] {
			c.declarations[a.Source], more = true, append(more, a.Value)
		}
		return more
	})
	return c
}

func atomTerms(specs []*flat.Spec) (terms []*flat.Term) {
	for _, s := range specs {
		for _, a := range s.Atoms {
			terms = append(terms, a.Term)
		}
	}
	return terms
}

func defines(terms []*flat.Term) map[syntax.Decl]bool {
	found := map[syntax.Decl]bool{}
	below(terms, func(t *flat.Term) []*flat.Term {
		if t.Define != nil && t.Define.Source != nil {
			found[t.Define.Source] = true
		}
		return nil
	})
	return found
}

// below visits some terms, their operands and the terms that visit returns, each once.
func below(pending []*flat.Term, visit func(*flat.Term) []*flat.Term) {
	seen := map[*flat.Term]bool{}
	for len(pending) > 0 {
		t := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; !seen[t] {
			seen[t] = true
			pending = append(append(pending, t.Args...), visit(t)...)
		}
	}
}
