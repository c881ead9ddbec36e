// Package variant encodes a model with one edit as the few clauses in which it
// differs from the model without. The edited declaration is parsed again and the
// program flattened again, as far as the edit can change it. Only the
// terms that are new are turned into BDDs.
package variant

import (
	"cmp"
	"context"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/encode"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// A Base is the model that is edited.
type Base struct {
	// Flat is a flattening of its own, in which every term keeps its value.
	Flat    *flat.Model
	Encoder *encode.Encoder
	// Whole says that the Flattener needs all the assignments and constraints.
	Whole bool

	ctx       context.Context
	flatten   Flattener
	manager   *bdd.Manager
	toNext    bdd.Renaming
	added     []addedSpec
	instances map[string]int
	terms     map[uint64]*flat.Term

	clauses []edit.Clause
	pieces  map[place]*piece
	work    int64
}

// An addedSpec is one that is not in the file. Its atoms are read by their names.
type addedSpec struct {
	names []*source.File
	atoms []*syntax.Expr
}

// A Flattener flattens a program, or an edit of it, as the model was read.
type Flattener func(context.Context, *syntax.Program) (*flat.Model, error)

// New encodes a program, to which some specs were added.
func New(ctx context.Context, program *syntax.Program, added []*flat.Spec, flatten Flattener, layout *encode.Layout, initial bdd.Node) (*Base, error) {
	model, err := flatten(ctx, program)
	if err != nil {
		return nil, err
	}
	b := &Base{
		Flat: model, ctx: ctx, flatten: flatten, manager: layout.Manager,
		instances: map[string]int{}, terms: map[uint64]*flat.Term{}, pieces: map[place]*piece{},
	}
	if b.Encoder, err = encode.New(model, layout); err != nil {
		return nil, err
	}
	b.toNext = b.Encoder.ToNext()
	for i, in := range model.Instances {
		b.instances[in.Name] = i
	}
	for _, v := range model.Variables {
		b.keep(v.Term)
	}
	if err := b.addSpecs(added); err != nil {
		return nil, err
	}
	err = b.encode(added, initial)
	b.work = workPerTerm * int64(len(b.terms))
	return b, err
}

// Assume adds a clause that no edit changes.
func (b *Base) Assume(role edit.Role, f bdd.Node) {
	b.clauses = append(b.clauses, edit.Clause{Role: role, Node: f})
}

func (b *Base) addSpecs(specs []*flat.Spec) error {
	for _, spec := range specs {
		var s addedSpec
		for _, atom := range spec.Atoms {
			name := source.Inline("formula", atom.Name)
			e, err := syntax.ParseExpr(name)
			if err != nil {
				return err
			}
			s.names, s.atoms = append(s.names, name), append(s.atoms, e)
		}
		b.added = append(b.added, s)
	}
	return nil
}

// Clauses returns the meaning of the model.
func (b *Base) Clauses() []edit.Clause { return b.clauses }

// Work estimates the cost of parsing and flattening so far, in units of BDD work.
func (b *Base) Work() int64 { return b.work }

// workPerTerm is what flattening and hashing one term takes.
const workPerTerm = 12

// Variant returns what an edit changes. It reports false if the edited model has
// an error, or other variables. A circle of assignments is left for the final check to find.
func (b *Base) Variant(e edit.Edit) (edit.Variant, bool) {
	x := itself
	if e.Site.In.SpecsRead {
		x = andSpecs
	} else if b.Whole {
		x = behaviour
	}
	program, x, err := reparse(b.Flat.Program, e.Edit, x)
	if err != nil {
		return nil, false
	}
	if x == itself {
		b.work += workPerTerm * int64(len(b.terms)) / 3
	} else {
		b.work += workPerTerm * int64(len(b.terms))
	}
	model, err := b.flatten(b.ctx, program)
	if err != nil || !slices.EqualFunc(model.Variables, b.Flat.Variables, sameType) || len(model.Instances) != len(b.Flat.Instances) {
		return nil, false
	}
	d := &difference{Base: b, model: model}
	defer func() { b.Encoder.Drop(d.fresh) }()
	if !d.assignments(x > itself) || !d.constraints() || x == andSpecs && !d.labels() {
		return nil, false
	}
	slices.SortFunc(d.changes, func(a, b edit.Change) int { return cmp.Compare(a.Clause, b.Clause) })
	return d.changes, true
}

func sameType(a, b *flat.Variable) bool {
	x, y := a.Domain, b.Domain
	return x.Type == y.Type && x.Low == y.Low && x.High == y.High && slices.Equal(x.Values, y.Values)
}

// keep makes the encoder remember the values of t and its operands.
func (b *Base) keep(t *flat.Term) {
	if t.Shared = true; b.terms[t.Hash()] == t {
		return
	}
	for i, arg := range t.Args {
		if same := b.terms[arg.Hash()]; same != nil {
			t.Args[i] = same
		} else {
			b.keep(arg)
		}
	}
	b.terms[t.Hash()] = t
}
