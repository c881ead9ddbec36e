package smv

import (
	"context"
	"errors"

	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/replay"
)

// concrete returns the flat model with nothing hidden.
func (m *Model) concrete() *flat.Model {
	if m.hiding == nil {
		return m.flat
	}
	return m.hiding.Concrete
}

// hideLike hides in m, a parsed edit of another model, what that one hides. It takes
// over no lemma unproved.
func (m *Model) hideLike(ctx context.Context, original *Model) error {
	if m.asked = original.asked; original.hiding == nil {
		return nil
	}
	_, conditions, err := m.inspect(ctx)
	if err == nil {
		m.hiding, err = original.hiding.Again(m.flat, conditions...)
	}
	if err != nil {
		return err
	}
	if len(m.asked.Steps) > 0 && !m.hiding.HidesSameAs(original.hiding) {
		return errors.New("the edit changes hidden variables, so it is not known which steps stay")
	}
	m.flat, m.hiding.Lemmas = m.hiding.Model, replay.Valid(ctx, m.hiding, original.hiding.Lemmas)
	return nil
}

// defineGame makes the definition of a model with hidden variables that of a KMTS.
func (m *Model) defineGame(d *symbolic.Definition) {
	if m.hiding == nil {
		return
	}
	initial, steps := m.hiding.Facts(m.layout)
	d.Initial, d.Game = d.Initial.And(d.Space.States(initial)), m.hiding.Game(m.layout, steps)
	d.Game.Steer = (&replay.Replayer{Model: m.hiding, Space: replay.Space{Space: d.Space, Layout: m.layout}}).Steer
	if !steps.IsTrue() {
		d.Parts = append(d.Parts, d.Space.Relation(steps))
	}
}
