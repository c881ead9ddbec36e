package main

import (
	"context"

	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/view"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

// count gives an outcome that was found with variables hidden the figures of the
// concrete model, and of its new text if it has one.
func count(ctx context.Context, t smvText, out *outcome) error {
	object := out.object.(view.Sized)
	if out.changed == nil {
		model, err := smv.Read(ctx, t.Name, t.Data, t.options)
		if err != nil {
			return err
		}
		return model.Kripke().Space().Run(ctx, func() error { object.SetSizes(view.SizeOf(model.Kripke())); return nil })
	}
	before, after, err := smv.ReadPair(ctx, t.Name, t.Data, t.Name, out.changed, t.options)
	if err != nil {
		return err
	}
	return before.Kripke().Space().Run(ctx, func() error { object.SetSizes(view.Measure(before.Kripke(), after.Kripke())); return nil })
}
