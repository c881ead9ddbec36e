package flat

import (
	"cmp"
	"context"
	"slices"

	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// Flatten instantiates the module main of a program and checks the result.
func Flatten(ctx context.Context, program *syntax.Program) (_ *Model, err error) {
	defer syntax.Catch(&err)
	f := &flattener{
		Model:     &Model{Program: program},
		modules:   map[string]*syntax.Module{},
		constants: map[string]*Term{},
		elements:  map[element]*Term{},
		specNames: map[string]bool{},
	}
	f.flattener = f
	f.instantiateMain()
	for i := 0; i < len(f.Instances); i++ { // the list may grow
		f.declareThroughParameters(f.Instances[i])
	}
	f.declareProcesses()
	for i, v := range f.Variables {
		v.Index = i
	}
	for _, s := range f.defines {
		f.checkDefine(s)
	}
	for _, in := range f.Instances {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		f.body(in)
	}
	slices.SortStableFunc(f.Specs, func(a, b *Spec) int { return cmp.Compare(a.Source.Start, b.Source.Start) })
	f.checkSingleAssignment()
	f.checkCircularAssignments()
	return f.Model, nil
}

// A flattener holds the symbol tables. It outlives Flatten, to read further
// formulas in the model's terms.
type flattener struct {
	*Model
	modules   map[string]*syntax.Module
	constants map[string]*Term
	dotted    bool // some constant has a name like a.b
	defines   []*symbol
	elements  map[element]*Term
	specNames map[string]bool

	terms, bits, depth int // spent of the limits
}

// A reader turns the expressions of one file into terms, in one instance.
type reader struct {
	*flattener
	file *source.File
	in   *Instance
	// In a CTL spec NuSMV lets a constant guard excuse a constant index that is out of range.
	inCTL bool
}

func (f *flattener) reader(in *Instance) *reader {
	return &reader{flattener: f, file: f.Program.File, in: in}
}

func (r *reader) place(node syntax.Node) Place { return Place{r.file, node.Extent().Start} }

func (r *reader) errorf(node syntax.Node, format string, args ...any) *source.Error {
	return r.place(node).Errorf(format, args...)
}

// The lengths that count as one term: of a list of terms or values, and of a text.
const (
	itemsPerTerm = 8
	bytesPerTerm = 64
)

// spend counts n terms against the limit.
func (r *reader) spend(node syntax.Node, n int) {
	if r.terms += n; r.terms > MaxTerms {
		panic(r.errorf(node, "the flattened model has more than %d operators and declarations, which is the limit", MaxTerms))
	}
}

// body reads the assignments, constraints and specs of an instance.
func (f *flattener) body(in *Instance) {
	r := f.reader(in)
	for _, decl := range in.decls {
		switch decl := decl.(type) {
		case *syntax.Assign:
			r.assignment(decl)
		case *syntax.Constraint:
			r.constraint(decl)
		case *syntax.Spec:
			f.Specs = append(f.Specs, r.spec(decl))
		}
	}
}

func (r *reader) constraint(c *syntax.Constraint) {
	read := func(e *syntax.Expr) *Term {
		t := r.condition(e)
		if c.Kind != syntax.Trans {
			r.forbidNext(e, t, string(c.Kind))
		}
		if c.Kind == syntax.Init || c.Kind == syntax.Invar {
			r.forbidInput(e, t, string(c.Kind))
		}
		return t
	}
	flat := &Constraint{Kind: c.Kind, Term: read(c.Expr), Instance: r.in, Source: c}
	if c.Response != nil {
		flat.Response = read(c.Response)
	}
	r.Constraints = append(r.Constraints, flat)
}

// Condition reads a Boolean expression of any file in main. It may use inputs
// and next().
func (m *Model) Condition(file *source.File, e *syntax.Expr) (_ *Term, err error) {
	defer syntax.Catch(&err)
	return m.viewed(m.inMain(file).condition(e)), nil
}

// Spec reads a formula of CTL or of LTL in main, without adding it to the model.
func (m *Model) Spec(file *source.File, kind syntax.SpecKind, e *syntax.Expr) (_ *Spec, err error) {
	defer syntax.Catch(&err)
	return m.Viewed(m.inMain(file).spec(&syntax.Spec{Span: e.Span, Kind: kind, Expr: e})), nil
}

// inMain starts afresh, since an earlier error may have ended a descent.
func (m *Model) inMain(file *source.File) *reader {
	m.flattener.depth, m.flattener.terms = 0, 0
	return &reader{flattener: m.flattener, file: file, in: m.Instances[0]}
}

// Declares reports whether a plain name means anything in the instance,
// or is a symbolic constant.
func (m *Model) Declares(in *Instance, name string) bool {
	return in.symbol.members[name] != nil || m.flattener.constants[name] != nil
}
