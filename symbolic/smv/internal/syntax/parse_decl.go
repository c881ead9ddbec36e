package syntax

import (
	"slices"
	"strings"
)

func (p *parser) module() *Module {
	start := p.tok.Start
	if !p.accept("MODULE") {
		err := p.unexpected("MODULE")
		if err.Fix == "" {
			err.Fix = "a model starts with MODULE main"
		}
		panic(err)
	}
	m := &Module{Name: p.ident(), Params: p.parameters(p.ident)}
	for p.tok.kind != endOfText && p.tok.text != "MODULE" {
		m.Decls = append(m.Decls, p.section()...)
	}
	m.Span = p.from(start)
	return m
}

// parameters reads a list in brackets, which may be empty or absent.
func (p *parser) parameters(item func() *Expr) []*Expr {
	if !p.accept("(") || p.accept(")") {
		return nil
	}
	items := p.list(item)
	p.expect(")")
	return items
}

var specKinds = map[string]SpecKind{
	"SPEC": CTLSpec, "CTLSPEC": CTLSpec, "INVARSPEC": InvarSpec,
	"LTLSPEC": LTLSpec, "PSLSPEC": PSLSpec, "COMPUTE": ComputeSpec,
}

// section reads a keyword and what is declared under it.
func (p *parser) section() []Decl {
	if !p.atSection() {
		p.rejectForeignSection()
		err := p.unexpected("a keyword such as VAR, ASSIGN or SPEC")
		if err.Fix == "" {
			err = err.WithSuggestion(p.tok.text, sections)
		}
		panic(err)
	}
	head := p.advance()
	switch head.text {
	case "VAR", "IVAR", "FROZENVAR":
		return p.each(func() Decl { return p.variable(VarKind(head.text)) })
	case "DEFINE", "MDEFINE":
		return p.each(p.define)
	case "ASSIGN":
		return p.each(func() Decl { return p.assign(head.Span) })
	case "CONSTANTS":
		var names []*Expr
		if p.tok.text != ";" {
			names = p.list(p.name)
		}
		p.expect(";")
		return []Decl{&Constants{p.from(head.Start), names}}
	case "ISA":
		module := p.ident()
		return []Decl{&Isa{p.from(head.Start), module}}
	}
	if kind, ok := specKinds[head.text]; ok {
		return []Decl{p.spec(kind, head.Start)}
	}
	return []Decl{p.constraint(head)}
}

func (p *parser) each(item func() Decl) []Decl {
	var decls []Decl
	for !p.atSection() {
		p.rejectMisspeltSection()
		decls = append(decls, item())
	}
	return decls
}

// rejectMisspeltSection catches a name that stands where a keyword was meant.
func (p *parser) rejectMisspeltSection() {
	if next := p.peek(); p.tok.kind != name || next.kind != name && next.kind != keyword {
		return
	}
	p.rejectForeignSection()
	if err := p.file.Errorf(p.tok.Start, "%s is not a keyword", p.tok.text).WithSuggestion(p.tok.text, sections); err.Fix != "" {
		panic(err)
	}
}

func (p *parser) variable(kind VarKind) Decl {
	v := &Var{Kind: kind, Name: p.name()}
	if p.tok.text == ":=" {
		panic(p.unexpected(`":" and a type`).WithFix("an assignment goes under ASSIGN, a definition under DEFINE"))
	}
	p.expect(":")
	v.Type = p.typeSpecifier()
	p.expect(";")
	v.Span = p.from(v.Name.Start)
	return v
}

func (p *parser) typeSpecifier() *Type {
	p.descend()
	start, t := p.tok.Start, &Type{}
	switch {
	case p.accept("boolean"):
	case p.accept("{"):
		t.Kind, t.Args = EnumType, p.list(p.unary)
		p.expect("}")
	case slices.Contains([]string{"word", "Word", "signed", "unsigned"}, p.tok.text):
		t.Kind, t.Signed = WordType, p.accept("signed")
		if !t.Signed {
			p.accept("unsigned")
		}
		if !p.accept("Word") {
			p.expect("word")
		}
		p.expect("[")
		t.Args = []*Expr{p.expr()}
		p.expect("]")
	case p.accept("array"):
		if p.tok.text == "word" || p.tok.text == "integer" && p.peek().text == "of" {
			panic(p.file.Errorf(start, "array %s belongs to nuXmv", p.tok.text).WithFix("give the indices as a range, as in array 0..7 of"))
		}
		t.Kind, t.Args = ArrayType, p.bounds()
		p.expect("of")
		t.Elem = p.typeSpecifier()
	case p.tok.text == "bool" && p.peek().text == ";":
		panic(p.unexpected("a type").WithFix("write boolean"))
	case p.tok.text == "process" || p.tok.kind == name && p.atModuleType():
		t.Kind, t.Process = ModuleType, p.accept("process")
		t.Module, t.Args = p.ident(), p.parameters(p.expr)
	default:
		t.Kind, t.Args = RangeType, p.bounds()
	}
	t.Span = p.from(start)
	p.depth--
	return t
}

// atModuleType tells a module's name from the start of a range's lower bound.
func (p *parser) atModuleType() bool {
	next := p.peek().text
	_, infix := infixes[next]
	return !infix && next != "." && next != "["
}

func (p *parser) bounds() []*Expr {
	low := p.binary(levelShift)
	p.expect("..")
	return []*Expr{low, p.binary(levelShift)}
}

func (p *parser) define() Decl {
	d := &Define{Name: p.name()}
	p.expect(":=")
	d.Body = p.expr()
	p.expect(";")
	d.Span = p.from(d.Name.Start)
	return d
}

func (p *parser) assign(section Span) Decl {
	start, a := p.tok.Start, &Assign{Section: section}
	switch {
	case p.accept("init"):
		a.Kind = AssignInit
	case p.accept("next"):
		a.Kind = AssignNext
	}
	if a.Kind == AssignAlways {
		a.Target = p.name()
	} else {
		p.expect("(")
		a.Target = p.name()
		p.expect(")")
	}
	p.expect(":=")
	a.Becomes = p.last.Span
	a.Value = p.expr()
	p.expect(";")
	a.Span = p.from(start)
	return a
}

func (p *parser) constraint(head token) Decl {
	c := &Constraint{Kind: ConstraintKind(head.text)}
	if head.text == "FAIRNESS" {
		c.Kind = Justice
	}
	if c.Kind == Compassion {
		p.expect("(")
		c.Expr = p.expr()
		p.expect(",")
		c.Response = p.expr()
		p.expect(")")
	} else {
		c.Expr = p.expr()
	}
	p.accept(";")
	c.Span = p.from(head.Start)
	return c
}

func (p *parser) spec(kind SpecKind, start int) Decl {
	s := &Spec{Kind: kind}
	if p.accept("NAME") {
		s.Name = p.name()
		p.expect(":=")
	}
	switch kind {
	case PSLSpec:
		s.Expr = p.verbatim()
	case ComputeSpec:
		s.Expr = p.compute()
	default:
		p.linear = kind == LTLSpec
		s.Expr = p.expr()
		p.linear = false
	}
	if p.accept("IN") {
		s.In = p.name()
	}
	p.accept(";")
	s.Span = p.from(start)
	return s
}

// verbatim passes over a PSL formula and keeps its tokens, without comments.
func (p *parser) verbatim() *Expr {
	if p.atSection() {
		panic(p.unexpected("a formula"))
	}
	start := p.tok.Start
	var text strings.Builder
	for !p.atSection() {
		if p.tok.kind == unended {
			panic(p.unexpected("a formula"))
		}
		if text.Len() > 0 && p.last.End < p.tok.Start {
			text.WriteByte(' ')
		}
		text.WriteString(p.advance().text)
	}
	e := p.node(Verbatim, start)
	e.Text = strings.TrimRight(text.String(), "; ")
	return e
}

func (p *parser) compute() *Expr {
	head := p.tok
	if !p.accept("MIN") && !p.accept("MAX") {
		panic(p.unexpected("MIN or MAX"))
	}
	p.expect("[")
	from := p.expr()
	p.expect(",")
	to := p.expr()
	p.expect("]")
	e := p.node(Compute, head.Start, from, to)
	e.Text = head.text
	return e
}
