package flat

import (
	"maps"
	"slices"

	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// Decls returns the declarations of an instance, with each ISA expanded.
func (in *Instance) Decls() []syntax.Decl { return in.decls }

// Resolve reads an expression of any file in an instance. The result may
// be an array, or stand for an instance.
func (m *Model) Resolve(file *source.File, in *Instance, e *syntax.Expr) (_ *Term, err error) {
	defer syntax.Catch(&err)
	r := m.inMain(file)
	r.in = in
	return r.resolve(e), nil
}

// Denotes returns the instance that t stands for, or nil.
func (t *Term) Denotes() *Instance {
	if t.Op != scope {
		return nil
	}
	return t.symbol.instance
}

// Scalar reports whether t is neither an array nor an instance.
func (t *Term) Scalar() bool { return t.Type.Kind < array }

// A Name is something that an instance can read.
type Name struct {
	Text string
	Term *Term
	// Parameter marks a formal parameter of the instance itself.
	Parameter bool
	// Dots counts the instances through which the name goes.
	Dots int
}

// Names lists the variables, DEFINEs, parameters and instances that an instance
// declares, the elements of its arrays, and the same inside the instances among
// those, up to some number of dots.
func (m *Model) Names(in *Instance, maxDots int) []Name {
	var names []Name
	var visit func(prefix string, owner *symbol, dots int)
	visit = func(prefix string, owner *symbol, dots int) {
		for _, key := range slices.Sorted(maps.Keys(owner.members)) {
			s := owner.members[key]
			if s.parameter && dots > 0 || s.name == SelectorName {
				continue
			}
			t, err := m.meaningOf(s)
			if err != nil {
				continue
			}
			name := Name{Text: qualify(prefix, key), Term: t, Parameter: s.parameter, Dots: dots}
			names = append(names, name)
			switch {
			case t.symbol == nil:
			case t.Denotes() == nil:
				visit(name.Text, t.symbol, dots)
			case dots < maxDots:
				visit(name.Text, t.symbol, dots+1)
			}
		}
	}
	visit("", in.symbol, 0)
	return names
}

// meaningOf may fail for a parameter that nothing has read yet.
func (m *Model) meaningOf(s *symbol) (_ *Term, err error) {
	defer syntax.Catch(&err)
	return m.inMain(m.Program.File).meaning(&syntax.Expr{}, s), nil
}

// Hash is equal for terms of the same structure over variables of the same
// index, also from one flattening to another.
func (t *Term) Hash() uint64 {
	if t.hash != 0 {
		return t.hash
	}
	h := uint64(t.Op)<<40 | uint64(t.Type.Kind)<<32 | uint64(t.Type.Width)<<1
	if t.Type.Signed {
		h++
	}
	mix := func(n uint64) {
		// The finaliser of SplitMix64.
		h = h*31 + n + 0x9e3779b97f4a7c15
		h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
		h = (h ^ h>>27) * 0x94d049bb133111eb
		h ^= h >> 31
	}
	mix(uint64(t.Low))
	switch {
	case t.Variable != nil:
		mix(uint64(t.Variable.Index))
	case t.Word != nil:
		for _, digit := range t.Word.Bits() {
			mix(uint64(digit))
		}
	case t.Op == Literal:
		mix(uint64(t.Value.Int))
		for _, c := range t.Value.Symbol {
			mix(uint64(c))
		}
	}
	for _, arg := range t.Args {
		mix(arg.Hash())
	}
	t.hash = h
	return h
}
