package mutate

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// A root is a declaration whose expressions may be edited.
type root struct {
	*edit.Declaration
	// in is the first of the instances that have it. The types are taken from there.
	in        *flat.Instance
	instances []*flat.Instance
	expr      *syntax.Expr   // nil for an instance
	arguments []*syntax.Expr // of an instance
	module    string         // of an instance
	target    *syntax.Expr   // of an assignment
	// ahead says that it may read the next state, and relation that it is a TRANS.
	ahead, relation bool
	// constraint says that it is an INIT, INVAR or TRANS.
	constraint bool
	mentioned  map[string]bool // made when first needed
}

// findRoots lists the declarations that are in the cone in some instance.
func (p *Proposer) findRoots() {
	found := map[syntax.Decl]*root{}
	for _, in := range p.model.Instances {
		for _, decl := range in.Decls() {
			if _, seen := found[decl]; !seen {
				found[decl] = p.newRoot(in, decl)
			}
			if r := found[decl]; r != nil {
				if r.instances = append(r.instances, in); len(r.instances) == 1 {
					p.roots = append(p.roots, r)
				}
			}
		}
	}
	for _, a := range p.model.Assignments {
		if r := found[a.Source]; r != nil {
			r.Names = append(r.Names, a.Variable.Name)
		}
	}
	for _, d := range p.model.Defines {
		if r := found[d.Source]; r != nil {
			r.Names = append(r.Names, d.Name)
		}
	}
}

func (p *Proposer) newRoot(in *flat.Instance, decl syntax.Decl) *root {
	r := &root{Declaration: declaration(in, decl.Extent(), ""), in: in}
	switch decl := decl.(type) {
	case *syntax.Assign:
		r.Title, r.Names = decl.Kind.Of(decl.Target.String()), []string{decl.Target.String()}
		r.expr, r.target, r.ahead = decl.Value, decl.Target, decl.Kind == syntax.AssignNext
	case *syntax.Define:
		r.Title, r.Names, r.expr = "DEFINE "+decl.Name.String(), []string{decl.Name.String()}, decl.Body
		r.SpecsRead = p.cone.specs[decl]
		r.OnlySpecsRead = r.SpecsRead && !p.cone.behaviour[decl]
		r.ahead = p.term(in, decl.Body) != nil && p.term(in, decl.Body).Next
		r.relation = r.ahead
	case *syntax.Constraint:
		if decl.Kind == syntax.Justice || decl.Kind == syntax.Compassion {
			return nil
		}
		r.Title, r.expr, r.constraint = string(decl.Kind), decl.Expr, true
		r.ahead, r.relation = decl.Kind == syntax.Trans, decl.Kind == syntax.Trans
		return r
	case *syntax.Var:
		t := decl.Type
		for t.Kind == syntax.ArrayType {
			t = t.Elem
		}
		if t.Kind != syntax.ModuleType || len(t.Args) == 0 {
			return nil
		}
		r.Title, r.Names = "the arguments of "+decl.Name.String(), []string{decl.Name.String()}
		r.arguments, r.module, r.SpecsRead = t.Args, t.Module.Text, true
		return r
	default:
		return nil
	}
	if !p.cone.declarations[decl] {
		return nil
	}
	return r
}

func declaration(in *flat.Instance, span syntax.Span, title string) *edit.Declaration {
	d := &edit.Declaration{Span: edit.Span(span), Title: title}
	if in.Parent != nil {
		d.Module = in.Module.Name.Text
	}
	return d
}

// A spot is an expression in its place.
type spot struct {
	*syntax.Expr
	root   *root
	parent *spot
	index  int // among the operands of parent

	term     *flat.Term
	resolved bool
	probe    *edit.Edit
}

// walk visits every expression of r, parents first. It does not take names apart,
// but for their subscripts.
func (r *root) walk(visit func(*spot)) {
	var descend func(s *spot)
	descend = func(s *spot) {
		visit(s)
		for i, arg := range s.Args {
			if !s.IsName() || s.Op == syntax.Index && i == 1 {
				descend(&spot{Expr: arg, root: r, parent: s, index: i})
			}
		}
	}
	for _, e := range append(slices.Clone(r.arguments), r.expr) {
		if e != nil {
			descend(&spot{Expr: e, root: r})
		}
	}
}

// outer returns the spot with the brackets around it.
func (s *spot) outer() *spot {
	for s.parent != nil && s.parent.Op == syntax.Paren {
		s = s.parent
	}
	return s
}

// under reports whether s is an operand of one of the operators, brackets aside.
func (s *spot) under(ops ...syntax.Op) bool {
	parent := s.outer().parent
	return parent != nil && slices.Contains(ops, parent.Op)
}

func (s *spot) isCase() bool { return s.Op == syntax.Case || s.Op == syntax.IfElse }

// isGuard reports whether s is the condition of a branch.
func (s *spot) isGuard() bool {
	s = s.outer()
	return s.under(syntax.Case) && s.index%2 == 0 || s.under(syntax.IfElse) && s.index == 0
}

// isTest reports whether s is, or is part of, a premise or the guard of a branch, or is a
// case, whose new branches need a guard.
func (s *spot) isTest() bool {
	if s.isCase() {
		return true
	}
	for ; s.parent != nil; s = s.parent {
		if s.isGuard() || s.parent.Op == syntax.Implies && s.index == 0 {
			return true
		}
	}
	return false
}

// isResult reports whether the value of s can be that of its whole declaration.
func (s *spot) isResult() bool {
	for ; s.parent != nil; s = s.parent {
		if s.isGuard() || !s.parent.isCase() && !slices.Contains([]syntax.Op{syntax.Paren, syntax.Set, syntax.Union}, s.parent.Op) {
			return false
		}
	}
	return true
}

func (s *spot) insideNext() bool {
	for s = s.parent; s != nil; s = s.parent {
		if s.Op == syntax.Next {
			return true
		}
	}
	return false
}

// term reads an expression in an instance. It returns nil if that fails, as it
// may for an argument that nothing uses.
func (p *Proposer) term(in *flat.Instance, e *syntax.Expr) *flat.Term {
	t, err := p.model.Resolve(p.model.Program.File, in, e)
	if err != nil {
		return nil
	}
	return t
}

func (p *Proposer) termAt(s *spot) *flat.Term {
	if !s.resolved {
		s.term, s.resolved = p.term(s.root.in, s.Expr), true
	}
	return s.term
}

// isCondition reports whether s is one Boolean.
func (p *Proposer) isCondition(s *spot) bool {
	if s.Op == syntax.Paren { // so that a deep nest is not read again at each level
		return false
	}
	t := p.termAt(s)
	return t != nil && t.Type.Kind == flat.Boolean && !t.Type.Set
}

// eachModule visits the first instance of each module.
func eachModule(model *flat.Model, visit func(*flat.Instance)) {
	seen := map[*syntax.Module]bool{}
	for _, in := range model.Instances {
		if !seen[in.Module] && len(in.Module.Decls) > 0 {
			seen[in.Module] = true
			visit(in)
		}
	}
}
