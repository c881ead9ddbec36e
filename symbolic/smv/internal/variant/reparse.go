package variant

import (
	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// An extent is how much of a program an edit can change the meaning of.
type extent uint8

const (
	itself    extent = iota // one assignment or constraint
	behaviour               // all but the specs
	andSpecs
)

// unchanged stands in for a constraint that an edit leaves alone, so that the others keep
// their numbers.
var unchanged = &syntax.Constraint{Kind: syntax.Init, Expr: &syntax.Expr{Op: syntax.True}}

// reparse returns a program with an edit, which lies inside one declaration or adds
// declarations to a module. It leaves out what the edit cannot change, down to the least
// extent that is allowed. The spans in what is new are of no use.
func reparse(program *syntax.Program, e source.Edit, least extent) (*syntax.Program, extent, error) {
	home, edited := program.Modules[0], syntax.Decl(nil)
	for _, m := range program.Modules {
		if m.Start <= e.Start {
			home = m
		}
	}
	text, piece := program.File.Text, "ASSIGN "+e.Text
	for _, decl := range home.Decls {
		if s := decl.Extent(); s.Start < e.Start && e.End <= s.End && e.Start < s.End {
			edited, piece = decl, keyword(decl)+text[s.Start:e.Start]+e.Text+text[e.End:s.End]
		}
	}
	file := source.Inline(program.File.Name, "MODULE m "+piece)
	parsed, err := syntax.Parse(file)
	if err != nil {
		return nil, least, err
	}
	switch edited.(type) {
	case *syntax.Assign, *syntax.Constraint:
	default:
		least = max(least, behaviour)
	}
	result := &syntax.Program{File: program.File}
	if len(file.Text) > len(text) { // an error must lie inside its file
		result.File = file
	}
	for _, m := range program.Modules {
		copied := *m
		copied.Decls = revise(m.Decls, edited, parsed.Modules[0].Decls, least)
		if m == home && edited == nil { // new declarations go last, so that the others keep their numbers
			copied.Decls = append(copied.Decls, parsed.Modules[0].Decls...)
		}
		result.Modules = append(result.Modules, &copied)
	}
	return result, least, nil
}

// revise returns the declarations within an extent, with others in the place of one.
func revise(decls []syntax.Decl, edited syntax.Decl, others []syntax.Decl, x extent) []syntax.Decl {
	revised := make([]syntax.Decl, 0, len(decls)+len(others))
	for _, decl := range decls {
		_, isSpec := decl.(*syntax.Spec)
		_, isAssign := decl.(*syntax.Assign)
		_, isConstraint := decl.(*syntax.Constraint)
		switch {
		case decl == edited:
			revised = append(revised, others...)
		case isSpec && x < andSpecs, isAssign && x == itself:
		case isConstraint && x == itself:
			revised = append(revised, unchanged)
		default:
			revised = append(revised, decl)
		}
	}
	return revised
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
