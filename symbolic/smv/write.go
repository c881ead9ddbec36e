package smv

import (
	"context"
	"errors"

	"github.com/amr-bdd/amr-bdd/symbolic"
)

// Describe spells a set of states in the user's names.
func (m *Model) Describe(_, _ symbolic.States) string { return "" }

// Write renders a repaired structure as a file.
func (m *Model) Write(context.Context, *symbolic.Kripke, func(*symbolic.Patch) error) (*symbolic.Patch, error) {
	return nil, errors.ErrUnsupported
}
