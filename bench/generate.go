package bench

import (
	"io"

	"github.com/amr-bdd/amr-bdd/bench/internal/family"
)

// A Family is a flawed model that scales with a size N.
type Family struct {
	Name  string
	About string // one line
}

// Families lists the families of models.
func Families() []Family {
	var list []Family
	for _, f := range family.All() {
		list = append(list, Family{f.Name, f.About})
	}
	return list
}

// A Model names one member of a family.
type Model struct {
	Family string
	N      int
	Seed   uint64 // matters to the random family only
}

func (m Model) build() (family.Model, error) {
	f, err := family.Find(m.Family)
	if err != nil {
		return nil, err
	}
	return f.Model(m.N, m.Seed)
}

// WriteSMV writes the model in NuSMV's language.
func (m Model) WriteSMV(w io.Writer) error {
	model, err := m.build()
	if err != nil {
		return err
	}
	return model.WriteSMV(w)
}

// WriteJSON writes the model state by state. It refuses, before it writes
// anything, a model that is too large for that or has a fairness constraint.
func (m Model) WriteJSON(w io.Writer) error {
	model, err := m.build()
	if err != nil {
		return err
	}
	return family.WriteJSON(w, model)
}
