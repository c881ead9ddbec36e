package mutate

import "github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"

// reads has the names that a program reads. A member such as the b of a.b is under
// no module, since it may be any module's.
type reads map[scoped]bool

type scoped struct {
	module *syntax.Module
	name   string
}

func newReads(program *syntax.Program) reads {
	r := reads{}
	for _, m := range program.Modules {
		home := m
		if len(m.Params) == 0 && m.Name.Text != "main" { // ISA may put it in any module
			home = nil
		}
		for _, decl := range m.Decls {
			own := ""
			if a, ok := decl.(*syntax.Assign); ok {
				own = a.Target.Text
			}
			for _, e := range expressions(decl) {
				r.add(home, e, own)
			}
		}
	}
	return r
}

// add leaves out own, because a variable that only reads itself is of no use.
func (r reads) add(m *syntax.Module, e *syntax.Expr, own string) {
	switch {
	case e.Op == syntax.Dot:
		r[scoped{nil, e.Text}] = true
	case e.Op == syntax.Ident && e.Text != own:
		r[scoped{m, e.Text}] = true
	}
	for _, arg := range e.Args {
		r.add(m, arg, own)
	}
}

func (r reads) has(m *syntax.Module, name string) bool {
	return r[scoped{m, name}] || r[scoped{nil, name}]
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

// UnreadNames counts the variables, DEFINEs and parameters that nothing reads.
func UnreadNames(program *syntax.Program) int {
	r, n := newReads(program), 0
	for _, m := range program.Modules {
		names := append([]*syntax.Expr(nil), m.Params...)
		for _, decl := range m.Decls {
			switch decl := decl.(type) {
			case *syntax.Define:
				names = append(names, decl.Name)
			case *syntax.Var:
				if decl.Type.Kind != syntax.ModuleType {
					names = append(names, decl.Name)
				}
			}
		}
		for _, name := range names {
			if !r.has(m, name.Text) {
				n++
			}
		}
	}
	return n
}
