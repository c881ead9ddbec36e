package variant

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// reparse returns a program with an edit, which lies inside one declaration or
// adds declarations to a module. The spans in what is new are of no use.
func reparse(program *syntax.Program, e source.Edit, withSpecs bool) (*syntax.Program, error) {
	text := program.File.Text
	edited := &syntax.Program{File: program.File}
	home := 0
	for i, m := range program.Modules {
		copied := *m
		if !withSpecs {
			copied.Decls = slices.DeleteFunc(slices.Clone(m.Decls), isSpec)
		}
		if edited.Modules = append(edited.Modules, &copied); m.Start <= e.Start {
			home = i
		}
	}
	m := edited.Modules[home]
	// New declarations go last, so that the others keep their numbers.
	from, to, piece := len(m.Decls), len(m.Decls), "ASSIGN "+e.Text
	for i, decl := range m.Decls {
		s := decl.Extent()
		if s.Start < e.Start && e.End <= s.End && (e.Start < s.End || e.Text[0] == ' ') {
			from, to, piece = i, i+1, keyword(decl)+text[s.Start:e.Start]+e.Text+text[e.End:s.End]
		}
	}
	file := source.Inline(program.File.Name, "MODULE m "+piece)
	parsed, err := syntax.Parse(file)
	if err != nil {
		return nil, err
	}
	if len(file.Text) > len(text) { // an error must lie inside its file
		edited.File = file
	}
	m.Decls = slices.Concat(m.Decls[:from], parsed.Modules[0].Decls, m.Decls[to:])
	return edited, nil
}

func isSpec(decl syntax.Decl) bool {
	_, ok := decl.(*syntax.Spec)
	return ok
}

// keyword returns what must precede a declaration that stands alone.
func keyword(decl syntax.Decl) string {
	switch decl.(type) {
	case *syntax.Assign:
		return "ASSIGN "
	case *syntax.Define:
		return "DEFINE "
	case *syntax.Var:
		return "VAR "
	default:
		return ""
	}
}
