package smv

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/patch"
)

func (m *Model) patches() *patch.Model {
	if m.patcher == nil {
		m.patcher = &patch.Model{
			Flat: m.flat, Added: m.flatSpecs[len(m.flat.Specs):], Kripke: m.kripke, Encoder: m.encoder, System: m.system,
		}
	}
	return m.patcher
}

// Describe spells a set of states as an expression of the module main, where only
// the states of care matter. It returns "" if it finds nothing short.
func (m *Model) Describe(set, care symbolic.States) string { return m.patches().Describe(set, care) }

// Write renders repaired, an edit of Kripke(), as the original file with a patch.
// It offers each rendering to accept, the most readable first, and returns the
// first that passes, or else the last error. All have the reachable states and
// transitions of repaired; all but the last may take a new transition under fewer
// inputs.
func (m *Model) Write(ctx context.Context, repaired *symbolic.Kripke, accept func(*symbolic.Patch) error) (*symbolic.Patch, error) {
	var written *symbolic.Patch
	err := m.kripke.Space().Run(ctx, func() error {
		base, err := m.withRoomFor(ctx, repaired.Reachable())
		if err != nil {
			return err
		}
		for draft := range base.Drafts(patch.Repair{Before: m.kripke, After: repaired, Repaired: m.mended(repaired)}) {
			if written, err = m.readBack(ctx, draft); err == nil {
				written.Kripke = written.Kripke.Rebased(m.kripke, repaired.Reachable())
				err = accept(written)
			}
			if err == nil || ctx.Err() != nil {
				break
			}
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return written, nil
}

// withRoomFor returns the file to patch: m's own, or that with the fresh variable
// declared if some of the states need it.
func (m *Model) withRoomFor(ctx context.Context, states symbolic.States) (*patch.Model, error) {
	text := m.patches().DeclareFresh(states)
	if text == nil {
		return m.patches(), nil
	}
	roomy, err := m.reread(ctx, text)
	if err != nil {
		return nil, fmt.Errorf("declaring a variable for the new states: %w", err)
	}
	roomy.patches().Added = m.patches().Added
	return roomy.patches(), nil
}

// mended lists the specs that fail in m and hold in repaired.
func (m *Model) mended(repaired *symbolic.Kripke) (texts []string) {
	for _, spec := range m.specs {
		if !spec.Skipped() && !slices.Contains(texts, spec.Text) && !m.kripke.Holds(spec) && repaired.Holds(spec) {
			texts = append(texts, spec.Text)
		}
	}
	return texts
}

// readBack reads a draft into m's Space, with m's names for atoms and specs.
func (m *Model) readBack(ctx context.Context, draft patch.Draft) (*symbolic.Patch, error) {
	back, err := m.reread(ctx, draft.Text)
	if err == nil {
		err = back.restoreAtoms(ctx, m)
	}
	if err != nil {
		return nil, fmt.Errorf("the patched text does not read back: %w", err)
	}
	for _, added := range m.specs[len(m.flat.Specs):] {
		written := func(s symbolic.Spec) bool { return s.Kind == added.Kind && s.Formula == patch.Portable(added.Formula) }
		if i := slices.IndexFunc(back.specs, written); i >= 0 {
			back.specs[i].Formula = added.Formula
		}
	}
	return &symbolic.Patch{Text: draft.Text, Kripke: back.kripke, Specs: back.specs, Rules: draft.Rules, Notes: draft.Notes}, nil
}

// restoreAtoms gives each atom that m, as a patch of original, has relabelled its
// old name back, so that the two models' labels can be compared.
func (m *Model) restoreAtoms(ctx context.Context, original *Model) error {
	atoms := patch.Relabelled(m.flat, original.flat)
	for _, name := range slices.Sorted(maps.Keys(atoms)) {
		atom, label := atoms[name], m.kripke.Label(name)
		if label.IsZero() {
			continue
		}
		if original.kripke.Label(atom).IsZero() {
			// The atom came with a spec that the original lacks.
			where, err := original.Steps(ctx, atom)
			if err != nil {
				return err
			}
			original.kripke = original.kripke.WithLabel(atom, where.Sources())
		}
		m.kripke = m.kripke.WithLabel(atom, label)
	}
	for i, spec := range m.specs {
		if !spec.Formula.IsZero() {
			m.specs[i].Formula = patch.Rename(spec.Formula, atoms)
		}
	}
	return nil
}
