package smv

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/encode"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/mutate"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/variant"
)

// Text returns the model as a text that can be edited. It serves package fix and
// the command; its type is not for other programs.
func (m *Model) Text() edit.Text { return &text{m: m} }

type text struct {
	m *Model
	// The branches that give a step, and those that give a part of each state.
	stepBranches, stateBranches []encode.Branch
	listed                      bool
}

func (t *text) File() *source.File { return t.m.file }

func (t *text) Names() (names []string) {
	for _, v := range t.m.concrete().Variables {
		if v.Source != nil {
			names = append(names, v.Name, v.Source.Name.String())
		}
	}
	for _, d := range t.m.flat.Defines {
		if d.Source != nil {
			names = append(names, d.Name, d.Source.Name.String())
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (t *text) Read(ctx context.Context, edits ...source.Edit) (edit.Editable, error) {
	back, err := t.m.reread(ctx, t.m.file.Splice(edits))
	if err != nil {
		return nil, err
	}
	if len(back.specs) != len(t.m.flat.Specs) {
		return nil, fmt.Errorf("%s: the edits change the specs", t.m.name)
	}
	for _, added := range t.m.flatSpecs[len(back.specs):] {
		if err := back.addFormula(added.Kind, source.Inline("formula", added.Text)); err != nil {
			return nil, err
		}
	}
	return back, nil
}

func (t *text) Editor(ctx context.Context, specs []int) (edit.Editor, error) {
	m := t.m
	base, err := variant.New(ctx, m.flat.Program, m.flatSpecs[len(m.flat.Specs):], m.flattenEdit, m.layout, m.system.Initial)
	if err != nil {
		return nil, err
	}
	if m.hiding != nil {
		initial, steps := m.hiding.Facts(m.layout)
		base.Assume(edit.Initial, initial)
		base.Assume(edit.Step, steps)
	}
	base.Whole = m.hiding != nil
	var failing []*flat.Spec
	for _, i := range specs {
		if i >= len(m.flatSpecs) {
			failing = nil
			break
		}
		failing = append(failing, m.flatSpecs[i])
	}
	return editor{base, mutate.New(m.flat, m.encoder, m.flatSpecs, failing)}, nil
}

// flattenEdit flattens an edit of m's program, and hides in it what m hides.
func (m *Model) flattenEdit(ctx context.Context, program *syntax.Program) (*flat.Model, error) {
	model, err := m.flatten(ctx, program)
	if err != nil || m.hiding == nil {
		return model, err
	}
	abstract, err := m.hiding.Again(model)
	if err != nil {
		return nil, err
	}
	return abstract.Model, nil
}

type editor struct {
	*variant.Base
	*mutate.Proposer
}

// roots returns the assignments of a kind, and the constraints that go with them.
func (t *text) roots(assignment syntax.AssignKind, constraint syntax.ConstraintKind) (roots []encode.Root) {
	for _, a := range t.m.flat.Assignments {
		if a.Kind == assignment {
			roots = append(roots, t.m.encoder.RootOf(a))
		}
	}
	for _, c := range t.m.flat.Constraints {
		if c.Kind == constraint {
			roots = append(roots, encode.Root{Term: c.Term, When: t.m.layout.Manager.True()})
		}
	}
	return roots
}

func (t *text) Fired(steps symbolic.Relation) (spans []edit.Span) {
	if !t.listed {
		t.stepBranches = t.m.encoder.LooseBranches(t.roots(syntax.AssignNext, syntax.Trans)...)
		t.stateBranches = t.m.encoder.LooseBranches(t.roots(syntax.AssignAlways, syntax.Invar)...)
		t.listed = true
	}
	add := func(branches []encode.Branch, within bdd.Node) {
		for _, b := range branches {
			if b.Fires.Intersects(within) {
				spans = append(spans, edit.Span(b.Span()))
			}
		}
	}
	add(t.stepBranches, steps.Node())
	add(t.stateBranches, steps.Targets().Node())
	slices.SortFunc(spans, func(a, b edit.Span) int { return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End)) })
	return slices.Compact(spans)
}
