package flat

import (
	"maps"
	"slices"
	"strconv"

	"github.com/amr-bdd/amr-bdd/internal/english"
	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// A symbol is a node of the tree of declared names. The elements of an array
// are its members "[0]", "[1]" and so on.
type symbol struct {
	name     string // as seen from main
	members  map[string]*symbol
	declared syntax.Node // nil if it only has members, like the a of a declared a.b
	term     *Term       // nil until a DEFINE or parameter is first used
	instance *Instance   // if it is one

	define    *Define // of a DEFINE or parameter
	parameter bool
	expanding bool
	spelling  string // of a parameter, once it is known
}

// member returns the member of s with that name, which it adds if need be.
func (s *symbol) member(name string) *symbol {
	if s.members[name] == nil {
		if s.members == nil {
			s.members = map[string]*symbol{}
		}
		s.members[name] = &symbol{name: qualify(s.name, name)}
	}
	return s.members[name]
}

func subscript(index int) string { return "[" + strconv.Itoa(index) + "]" }

func (f *flattener) instantiateMain() {
	r := f.reader(nil)
	for _, m := range f.Program.Modules {
		if first := f.modules[m.Name.Text]; first != nil {
			panic(r.twice(m.Name, first, "module "+m.Name.Text+" is declared"))
		}
		f.modules[m.Name.Text] = m
	}
	main := f.modules["main"]
	if main == nil {
		panic(r.errorf(f.Program.Modules[0].Name, "there is no module main").WithFix("name the top module main"))
	}
	if len(main.Params) > 0 {
		panic(r.errorf(main.Params[0], "module main cannot have parameters"))
	}
	in := &Instance{Module: main, symbol: &symbol{declared: main}}
	in.Process = in
	f.instantiate(in)
}

func (r *reader) twice(second, first syntax.Node, what string) *source.Error {
	if second.Extent().Start < first.Extent().Start {
		first, second = second, first
	}
	line, _ := r.Program.File.Position(first.Extent().Start)
	return r.errorf(second, "%s twice, here and on line %d", what, line)
}

// instantiate declares the names of an instance: DEFINEs before variables,
// whose bounds may use them.
func (f *flattener) instantiate(in *Instance) {
	f.Instances = append(f.Instances, in)
	in.symbol.instance = in
	r := f.reader(in)
	in.decls = r.include([]*syntax.Module{in.Module})
	for i, formal := range in.Module.Params {
		s := r.declare(formal)
		s.parameter = true
		s.define = &Define{Name: s.name, Instance: in.Parent, Body: elementType(in.Source.Type).Args[i]}
	}
	for _, decl := range in.decls {
		switch decl := decl.(type) {
		case *syntax.Define:
			if !r.throughParameter(decl.Name) {
				r.declareDefine(decl)
			}
		case *syntax.Constants:
			for _, name := range decl.Names {
				r.declareConstant(name)
			}
		}
	}
	for _, decl := range in.decls {
		if v, ok := decl.(*syntax.Var); ok && !r.throughParameter(v.Name) {
			r.declareVar(v)
		}
	}
}

// include lists the declarations of the last of a chain of modules, in which
// each has an ISA of the next.
func (r *reader) include(chain []*syntax.Module) []syntax.Decl {
	var decls []syntax.Decl
	for _, decl := range chain[len(chain)-1].Decls {
		r.spend(decl, 1)
		isa, ok := decl.(*syntax.Isa)
		if !ok {
			decls = append(decls, decl)
			continue
		}
		m := r.module(isa.Module, 0, chain)
		decls = append(decls, r.include(append(chain, m))...)
	}
	return decls
}

// module finds a module that is to be used inside those of chain.
func (r *reader) module(name *syntax.Expr, actuals int, chain []*syntax.Module) *syntax.Module {
	m := r.modules[name.Text]
	switch {
	case m == nil && slices.Contains([]string{"integer", "real", "clock", "Integer", "Real"}, name.Text):
		panic(r.errorf(name, "the type %s has infinitely many values and belongs to nuXmv", name.Text).
			WithFix("use a range such as 0..255, or a word"))
	case m == nil:
		panic(r.errorf(name, "there is no module or type %s", name.Text).
			WithSuggestion(name.Text, append(slices.Sorted(maps.Keys(r.modules)), "boolean")))
	case slices.Contains(chain, m):
		panic(r.errorf(name, "module %s contains itself", name.Text))
	case len(chain) >= MaxModules:
		panic(r.errorf(name, "modules are nested more than %d deep, which is the limit", MaxModules))
	case len(m.Params) != actuals:
		panic(r.errorf(name, "module %s has %s, but is given %d", name.Text, english.Few(len(m.Params), "parameter"), actuals))
	}
	return m
}

// throughParameter reports whether a declared name is a member of a parameter,
// whose actual may not be declared yet.
func (r *reader) throughParameter(name *syntax.Expr) bool {
	s := r.in.symbol.members[name.Head().Text]
	return name.Op != syntax.Ident && s != nil && s.parameter
}

func (f *flattener) declareThroughParameters(in *Instance) {
	r := f.reader(in)
	for _, decl := range in.decls {
		if d, ok := decl.(*syntax.Define); ok && r.throughParameter(d.Name) {
			r.declareDefine(d)
		}
		if v, ok := decl.(*syntax.Var); ok && r.throughParameter(v.Name) {
			r.declareVar(v)
		}
	}
}

func (r *reader) declareDefine(d *syntax.Define) {
	s := r.declare(d.Name)
	s.define = &Define{Name: s.name, Instance: r.in, Body: d.Body, Source: d}
	r.defines = append(r.defines, s)
	r.Defines = append(r.Defines, s.define)
}

// checkDefine reads a DEFINE, whose errors count even if nothing uses it.
func (f *flattener) checkDefine(s *symbol) {
	name := s.define.Source.Name
	r := f.reader(s.define.Instance)
	r.forbidAmbiguity(name, name.Text)
	r.meaning(name, s)
}

func (r *reader) declareConstant(name *syntax.Expr) Constant {
	c := Constant{Symbol: name.String()}
	r.dotted = r.dotted || name.Op != syntax.Ident
	if r.constants[c.Symbol] == nil {
		r.constants[c.Symbol] = r.literal(name, Symbolic, c)
	}
	return c
}

// declare claims the symbol for a name.
func (r *reader) declare(name *syntax.Expr) *symbol {
	s := r.locate(name)
	if s.declared != nil {
		panic(r.twice(name, s.declared, name.String()+" is declared"))
	}
	r.spend(name, len(s.name)/bytesPerTerm)
	s.declared, s.term = name, nil
	return s
}

// locate finds or adds the symbol of a name that is being declared.
func (r *reader) locate(name *syntax.Expr) *symbol {
	switch name.Op {
	case syntax.Self:
		return r.in.symbol
	case syntax.Ident:
		return r.in.symbol.member(name.Text)
	}
	if r.depth++; r.depth > MaxModules {
		panic(r.errorf(name, "this name has more than %d parts, which is the limit", MaxModules))
	}
	owner := r.locate(name.Args[0])
	r.depth--
	if owner.parameter {
		if owner = r.meaning(name, owner).symbol; owner == nil {
			panic(r.errorf(name, "%s is not a module instance", name.Args[0]))
		}
	}
	if name.Op == syntax.Dot {
		return owner.member(name.Text)
	}
	return owner.member(subscript(r.constantInt(name.Args[1])))
}

// declareProcesses adds the selector and each process's "running".
func (f *flattener) declareProcesses() {
	processes := slices.DeleteFunc(slices.Clone(f.Instances), func(in *Instance) bool { return in.Process != in })
	if len(processes) == 1 {
		return
	}
	f.Processes = processes
	main, at := f.Instances[0], processes[1].Source
	r := f.reader(main)
	reserve := func(in *Instance, name string) *symbol {
		s := in.symbol.member(name)
		if s.declared != nil {
			panic(r.errorf(s.declared, "%s is reserved in a model with processes", name).WithFix("choose another name"))
		}
		s.declared = at
		return s
	}
	domain := Domain{Type: Type{Kind: Symbolic}}
	for _, p := range processes {
		domain.Values = append(domain.Values, p.constant())
	}
	f.constants["main"] = r.literal(at, Symbolic, main.constant())
	f.Selector = r.variable(reserve(main, SelectorName), at, syntax.Input, domain)
	f.Variables = slices.Insert(f.Variables, 0, f.Selector)
	for _, p := range processes {
		s := reserve(p, "running")
		chosen := r.make(at, syntax.Equal, Type{}, f.Selector.Term, r.literal(at, Symbolic, p.constant()))
		d := &Define{Name: s.name, Instance: p}
		s.term = r.named(at, d, chosen)
		p.Running = s.term
		f.Defines = append(f.Defines, d)
	}
}

// constant is the selector's value for a process.
func (in *Instance) constant() Constant {
	if in.Parent == nil {
		return Constant{Symbol: "main"}
	}
	return Constant{Symbol: in.Name}
}
