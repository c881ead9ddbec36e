package smv

import (
	"context"
	"errors"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/internal/progress"
	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/encode"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/order"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// Options adjust how a model is read. The zero Options suit most models.
type Options struct {
	// Order is the content of one of NuSMV's variable order files, and OrderName
	// its name for messages. Without one, the model's structure decides.
	Order     []byte
	OrderName string
	// SkipLTL lists the LTL specs as skipped.
	SkipLTL bool

	wide int // if not zero, in place of hide.Wide
}

// Read reads a model from a file's bytes. The name is used in errors, which
// give the line and column.
func Read(ctx context.Context, name string, data []byte, options Options) (*Model, error) {
	m := &Model{name: name, data: data}
	if err := load(ctx, options, m); err != nil {
		return nil, err
	}
	return m, nil
}

// ReadPair reads two models into one Space, so that they can be compared.
// Variables match by name, and take the values that either file gives them. A
// state variable that only one file declares keeps, in the other, the value with
// which it starts. An input that only one declares is projected away.
func ReadPair(ctx context.Context, nameA string, dataA []byte, nameB string, dataB []byte, options Options) (a, b *Model, err error) {
	a, b = &Model{name: nameA, data: dataA}, &Model{name: nameB, data: dataB}
	if err := load(ctx, options, a, b); err != nil {
		return nil, nil, err
	}
	if err := errors.Join(a.restoreAtoms(ctx, b), b.restoreAtoms(ctx, a)); err != nil {
		return nil, nil, err
	}
	return a, b, nil
}

// reread reads a patched text of m into m's Space. The text may declare the
// fresh variable, and more inputs, which are projected away.
func (m *Model) reread(ctx context.Context, data []byte) (*Model, error) {
	patched := &Model{name: m.name, data: data, skipsLTL: m.skipsLTL}
	if err := patched.parse(ctx); err != nil {
		return nil, err
	}
	if err := patched.hideLike(ctx, m); err != nil {
		return nil, err
	}
	space := m.kripke.Space()
	if err := space.Run(ctx, func() error { return build(m.layout, space, patched) }); err != nil {
		return nil, err
	}
	return patched, nil
}

// load fills in models, which have their names and data, over one new Space.
func load(ctx context.Context, options Options, models ...*Model) error {
	defer progress.Phase(ctx, "read")()
	for _, m := range models {
		m.skipsLTL = options.SkipLTL
		if err := m.parse(ctx); err != nil {
			return err
		}
	}
	return encodeAll(ctx, options, models...)
}

// encodeAll encodes parsed models over one new Space.
func encodeAll(ctx context.Context, options Options, models ...*Model) error {
	var flats []*flat.Model
	for _, m := range models {
		flats = append(flats, m.flat)
	}
	manager := bdd.New()
	layout, err := encode.NewLayout(manager, flats...)
	if err != nil {
		return err
	}
	bits, warnings, err := options.bits(layout)
	if err != nil {
		return err
	}
	models[0].warnings = append(models[0].warnings, warnings...)
	for _, model := range slices.Backward(flats) {
		bits = append(bits, order.Static(model)...)
	}
	return manager.Run(ctx, func() error {
		layout.Allocate(bits)
		manager.AutoReorder(true)
		return build(layout, newSpace(layout), models...)
	})
}

func (m *Model) parse(ctx context.Context) (err error) {
	if m.file, err = source.Decode(m.name, m.data); err != nil {
		return err
	}
	program, err := syntax.Parse(m.file)
	if err != nil {
		return err
	}
	m.flat, err = m.flatten(ctx, program)
	return err
}

func (m *Model) flatten(ctx context.Context, program *syntax.Program) (*flat.Model, error) {
	model, err := flat.Flatten(ctx, program)
	if err == nil && m.skipsLTL {
		model.SkipLTL()
	}
	return model, err
}

// bits reads the order file, if there is one.
func (o Options) bits(layout *encode.Layout) (bits []order.Bit, warnings []string, err error) {
	if o.Order == nil {
		return nil, nil, nil
	}
	file, err := source.Decode(o.OrderName, o.Order)
	if err != nil {
		return nil, nil, err
	}
	return order.Read(file, layout.Variables())
}

var variableKinds = map[syntax.VarKind]symbolic.VariableKind{
	syntax.State: symbolic.StateVariable, syntax.Frozen: symbolic.FrozenVariable, syntax.Input: symbolic.InputVariable,
}

// newSpace returns the Space of the layout's slots, in their order.
func newSpace(layout *encode.Layout) *symbolic.Space {
	slots := slices.DeleteFunc(slices.Clone(layout.Slots), func(s *encode.Slot) bool { return s.Absent })
	variables := make([]*symbolic.Variable, len(slots))
	for i, s := range slots {
		variables[i] = &symbolic.Variable{
			Name: s.Name, Kind: variableKinds[s.Kind], Bits: s.Bits, Next: s.Next, Size: s.Size(), Format: s.Format,
			Enumerated: s.Domain.Values != nil, Fresh: s == layout.Fresh,
		}
	}
	return symbolic.NewSpace(layout.Manager, variables)
}

// build encodes one or two parsed models.
func build(layout *encode.Layout, space *symbolic.Space, models ...*Model) (err error) {
	var initial []bdd.Node
	for _, m := range models {
		m.layout = layout
		if m.encoder, err = encode.New(m.flat, layout); err != nil {
			return err
		}
		if m.system, err = m.encoder.System(); err != nil {
			return err
		}
		initial = append(initial, m.system.Initial)
	}
	for i, m := range models {
		m.system.Pin(initial[len(models)-1-i])
		d := newDefinition(space)
		d.Valuations, d.Initial = space.States(m.system.Valuations), space.States(m.system.Initial)
		d.Parts, d.Justice, d.JusticeLines = relations(space, m.system.Parts), relations(space, m.system.Justice), m.justiceLines()
		for pair := range slices.Chunk(relations(space, m.system.Compassion), 2) {
			d.Compassion = append(d.Compassion, symbolic.Compassion{Trigger: pair[0], Response: pair[1]})
		}
		for _, spec := range m.flat.Specs {
			if err := m.addSpec(spec, d); err != nil {
				return err
			}
		}
		m.defineGame(&d)
		m.kripke = symbolic.NewKripke(d)
		m.encoder.Forget()
	}
	return nil
}

func (m *Model) justiceLines() (lines []int) {
	for _, c := range m.flat.Constraints {
		if c.Kind == syntax.Justice {
			line, _ := m.file.Position(c.Source.Start)
			lines = append(lines, line)
		}
	}
	return lines
}

func relations(space *symbolic.Space, nodes []bdd.Node) []symbolic.Relation {
	list := make([]symbolic.Relation, len(nodes))
	for i, f := range nodes {
		list[i] = space.Relation(f)
	}
	return list
}
