package flat

import (
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// elementType returns t without the array types around it.
func elementType(t *syntax.Type) *syntax.Type {
	for t.Kind == syntax.ArrayType {
		t = t.Elem
	}
	return t
}

func (r *reader) declareVar(v *syntax.Var) {
	s := r.declare(v.Name)
	if r.constants[s.name] != nil {
		panic(r.errorf(v, "%s is declared already, as a symbolic constant", s.name).WithFix("rename one of the two"))
	}
	var dimensions [][2]int
	count := 1
	for t := v.Type; t.Kind == syntax.ArrayType; t = t.Elem {
		low, high := r.bounds(t.Args[0], t.Args[1])
		dimensions = append(dimensions, [2]int{low, high})
		if count *= high - low + 1; count > MaxVariables {
			panic(r.errorf(t, "this array has more than %d elements, which is the limit", MaxVariables))
		}
		if len(dimensions) > MaxModules {
			panic(r.errorf(t, "arrays are nested more than %d deep, which is the limit", MaxModules))
		}
	}
	r.spend(v, count*len(dimensions)*(1+len(s.name)/bytesPerTerm))
	if t := elementType(v.Type); t.Kind == syntax.ModuleType {
		r.declareArray(s, v, dimensions, func(s *symbol) { r.declareInstance(s, v, t) })
	} else {
		domain := r.domain(t)
		r.spend(v, count*len(domain.Values)/itemsPerTerm)
		r.declareArray(s, v, dimensions, func(s *symbol) { r.declareScalar(s, v, domain) })
	}
}

// declareArray declares s as an array of the given dimensions, if there are
// any, and hands each element to leaf.
func (r *reader) declareArray(s *symbol, v *syntax.Var, dimensions [][2]int, leaf func(*symbol)) {
	if len(dimensions) == 0 {
		leaf(s)
		return
	}
	low, high := dimensions[0][0], dimensions[0][1]
	var elements []*Term
	for i := low; i <= high; i++ {
		element := s.member(subscript(i))
		if element.declared != nil {
			panic(r.twice(v, element.declared, element.name+" is declared"))
		}
		element.declared = v
		r.declareArray(element, v, dimensions[1:], leaf)
		elements = append(elements, r.meaning(v.Name, element))
	}
	s.term = r.make(v, syntax.Array, Type{Kind: array, shape: &shape{low, high, elements[0].Type}}, elements...)
	s.term.symbol = s
}

func (r *reader) declareInstance(s *symbol, v *syntax.Var, t *syntax.Type) {
	var chain []*syntax.Module
	for in := r.in; in != nil; in = in.Parent {
		chain = append(chain, in.Module)
	}
	m := r.module(t.Module, len(t.Args), chain)
	if v.Kind != syntax.State {
		panic(r.errorf(t, "a module instance cannot be declared under %s", v.Kind).WithFix("declare it under VAR"))
	}
	if len(r.Instances) >= MaxInstances {
		panic(r.errorf(v, "the model has more than %d module instances, which is the limit", MaxInstances))
	}
	in := &Instance{Name: s.name, Module: m, Parent: r.in, Source: v, Process: r.in.Process, symbol: s}
	if t.Process {
		in.Process = in
	}
	r.instantiate(in)
}

func (r *reader) declareScalar(s *symbol, v *syntax.Var, domain Domain) {
	if len(r.Variables) >= MaxVariables {
		panic(r.errorf(v, "the model has more than %d variables, which is the limit", MaxVariables))
	}
	if r.bits += domain.Bits(); r.bits > MaxBits {
		panic(r.errorf(v, "the variables need more than %d bits, which is the limit", MaxBits))
	}
	variable := r.variable(s, v, v.Kind, domain)
	variable.Source = v
	r.Variables = append(r.Variables, variable)
}

// variable makes s a variable. One that has a single value is a constant too.
func (r *reader) variable(s *symbol, at syntax.Node, kind syntax.VarKind, domain Domain) *Variable {
	t := r.make(at, Var, domain.Type)
	t.Variable = &Variable{Name: s.name, Kind: kind, Domain: domain, Instance: r.in, Term: t}
	t.Known, t.Value = domain.Bits() == 0, Constant{Int: domain.Low}
	if domain.Values != nil {
		t.Value = domain.Values[0]
	}
	t.Input, t.varies = kind == syntax.Input && !t.Known, kind == syntax.State && !t.Known
	t.symbol, s.term = s, t
	return t.Variable
}

func (r *reader) domain(t *syntax.Type) Domain {
	switch t.Kind {
	case syntax.RangeType:
		low, high := r.bounds(t.Args[0], t.Args[1])
		return Domain{Type: Type{Kind: Integer}, Low: int64(low), High: int64(high)}
	case syntax.WordType:
		return Domain{Type: r.wordType(t.Args[0], r.constantInt(t.Args[0]), t.Signed)}
	case syntax.EnumType:
		return r.enumeration(t.Args)
	default:
		return Domain{}
	}
}

func (r *reader) bounds(from, to *syntax.Expr) (low, high int) {
	low, high = r.constantInt(from), r.constantInt(to)
	if low > high {
		panic(r.errorf(from, "the range %d..%d is empty", low, high).WithFix("put the lower bound first"))
	}
	return low, high
}

func (r *reader) wordType(at syntax.Node, width int, signed bool) Type {
	if width < 1 || width > syntax.MaxWidth {
		panic(r.errorf(at, "a word has from 1 to %d bits, not %d", syntax.MaxWidth, width))
	}
	return Type{Kind: Word, Width: width, Signed: signed}
}

func (r *reader) enumeration(values []*syntax.Expr) Domain {
	var d Domain
	seen := map[Constant]bool{}
	r.spend(values[0], len(values))
	for i, e := range values {
		value, typ := r.enumValue(e)
		if seen[value] {
			panic(r.errorf(e, "the value %s is listed twice", value))
		}
		seen[value] = true
		if i == 0 {
			d.Type = typ
		}
		d.Type, _ = join(d.Type, typ)
		d.Values = append(d.Values, value)
	}
	return d
}

func (r *reader) enumValue(e *syntax.Expr) (Constant, Type) {
	switch {
	case e.Op == syntax.True || e.Op == syntax.False:
		panic(r.errorf(e, "%s cannot be a value of an enumeration", e).WithFix("declare the variable as boolean"))
	case e.Op == syntax.Number || e.Op == syntax.Negative && e.Args[0].Op == syntax.Number:
		return r.term(e).Value, Type{Kind: Integer}
	case e.IsName() && e.Head().Op == syntax.Ident:
		return r.declareConstant(e), Type{Kind: Symbolic}
	}
	panic(r.errorf(e, "a value of an enumeration is a name or an integer"))
}
