package smv

import (
	"context"
	"slices"

	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/order"
)

// Order returns the present order of the variables in the BDDs, as a file for
// Options.Order or for NuSMV. Work on the model may have improved it.
func (m *Model) Order() []byte {
	unknown := func(b order.Bit) bool { return m.hiding != nil && m.hiding.IsTerm(b.Variable.Name) }
	return order.Write(slices.DeleteFunc(m.layout.Order(), unknown))
}

// SecondOrder returns a file for Options.Order that suits a model which moves values
// about, such as a queue or a memory: what is tested goes on top, and what is only
// carried is interleaved. It returns nil for other models, if that is the order
// that Read would choose, or if the text has an error.
func SecondOrder(ctx context.Context, name string, data []byte) []byte {
	m := &Model{name: name, data: data, skipsLTL: true}
	if m.parse(ctx) != nil {
		return nil
	}
	if bits := order.Flow(m.flat); bits != nil && !slices.Equal(bits, order.Static(m.flat)) {
		return order.Write(bits)
	}
	return nil
}
