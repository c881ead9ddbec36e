package smv

import (
	"context"
	"fmt"
	"slices"

	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/encode"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/hide"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/lint"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/patch"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// A Model is an SMV file that has been read. It implements [symbolic.LinearModel].
type Model struct {
	name     string
	data     []byte
	warnings []string
	skipsLTL bool
	asked    HideOptions // of Hide, if that read it

	// What each step of reading made.
	file    *source.File
	flat    *flat.Model
	hiding  *hide.Model // nil unless flat is that, with variables hidden
	layout  *encode.Layout
	encoder *encode.Encoder
	system  *encode.System
	kripke  *symbolic.Kripke

	specs     []symbolic.Spec
	flatSpecs []*flat.Spec // one for each of specs: the file's, then the added ones

	patcher *patch.Model // made when first needed
}

var _ symbolic.LinearModel = (*Model)(nil)

// Name returns the file's name.
func (m *Model) Name() string { return m.name }

// Source returns the file's bytes.
func (m *Model) Source() []byte { return m.data }

// Kripke returns the structure, labelled with the atoms of all of Specs.
func (m *Model) Kripke() *symbolic.Kripke { return m.kripke }

// Specs lists the file's specs in file order, one for each instance of a spec
// inside a module, and then the added ones.
func (m *Model) Specs() []symbolic.Spec { return slices.Clone(m.specs) }

// Warnings lists what was ignored in the file and in the order file.
func (m *Model) Warnings() []string {
	has := func(kind symbolic.SpecKind) bool {
		return slices.ContainsFunc(m.specs, func(s symbolic.Spec) bool { return s.Kind == kind && !s.Skipped() })
	}
	warnings := slices.Clone(m.warnings)
	if len(m.kripke.Compassion()) > 0 && (has(symbolic.CTL) || !has(symbolic.LTL)) {
		warnings = append(warnings, "COMPASSION is ignored for CTL specs, as it is by NuSMV")
	}
	return warnings
}

// Lint lists the lines that are legal but can hardly be meant: the initial
// conditions that clash, the comparisons that the types decide and, unless in a
// hurry, the branches that never fire. [symbolic.Check] reports them.
func (m *Model) Lint(hurry bool) []symbolic.Warning {
	return lint.Model{Flat: m.flat, Specs: m.flatSpecs, Encoder: m.encoder, System: m.system, Kripke: m.kripke}.Warnings(hurry)
}

// WithSpecs returns the model with CTL formulas, read in the module main, added
// at the end of Specs.
func (m *Model) WithSpecs(ctx context.Context, formulas ...string) (symbolic.Model, error) {
	return m.with(ctx, syntax.CTLSpec, formulas)
}

// WithLTL is WithSpecs for LTL formulas.
func (m *Model) WithLTL(ctx context.Context, formulas ...string) (symbolic.Model, error) {
	if m.skipsLTL && len(formulas) > 0 {
		return nil, fmt.Errorf("%s was read so as to skip LTL, and takes no LTL formulas", m.name)
	}
	return m.with(ctx, syntax.LTLSpec, formulas)
}

func (m *Model) with(ctx context.Context, kind syntax.SpecKind, formulas []string) (symbolic.Model, error) {
	extended := *m
	extended.patcher = nil
	extended.specs, extended.flatSpecs = slices.Clip(m.specs), slices.Clip(m.flatSpecs)
	err := m.kripke.Space().Run(ctx, func() error {
		for _, formula := range formulas {
			if err := extended.addFormula(kind, source.Inline("formula", formula)); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return &extended, nil
}

func (m *Model) readFormula(kind syntax.SpecKind, text *source.File) (*flat.Spec, error) {
	e, err := syntax.ParseSpec(text, kind)
	if err != nil {
		return nil, err
	}
	return m.flat.Spec(text, kind, e)
}

func (m *Model) readCondition(expression string) (*flat.Term, error) {
	text := source.Inline("expression", expression)
	e, err := syntax.ParseExpr(text)
	if err != nil {
		return nil, err
	}
	return m.flat.Condition(text, e)
}

func (m *Model) addFormula(kind syntax.SpecKind, text *source.File) error {
	spec, err := m.readFormula(kind, text)
	if err != nil {
		return err
	}
	d := newDefinition(m.kripke.Space())
	if err := m.addSpec(spec, d); err != nil {
		return err
	}
	for _, atom := range spec.Atoms {
		if atom.OnStep() {
			m.kripke = m.kripke.WithStepLabel(atom.Name, d.StepLabels[atom.Name])
		} else if m.kripke.Label(atom.Name).IsZero() {
			m.kripke = m.kripke.WithLabel(atom.Name, d.Labels[atom.Name])
		}
	}
	return nil
}

// newDefinition returns a definition that is ready to take labels.
func newDefinition(space *symbolic.Space) symbolic.Definition {
	return symbolic.Definition{Space: space, Labels: map[string]symbolic.States{}, StepLabels: map[string]symbolic.Relation{}}
}

// addSpec appends a spec to m, and adds its atoms to the labels of d.
func (m *Model) addSpec(spec *flat.Spec, d symbolic.Definition) error {
	if spec.Refusal != nil {
		return spec.Refusal
	}
	s := symbolic.Spec{Kind: symbolic.SpecKind(spec.Kind), Name: spec.Name, Text: spec.Text}
	if len(m.specs) < len(m.flat.Specs) {
		s.Line, _ = m.file.Position(spec.Source.Start)
	}
	if spec.OnSteps {
		steps, err := m.encoder.Condition(spec.Conditions[0])
		if err != nil {
			return err
		}
		s.Steps = d.Space.Relation(m.encoder.Always(steps))
		if t := spec.Conditions[0]; t.Op == syntax.Implies {
			s.Premise = d.Space.Relation(m.encoder.Possible(m.encoder.Label(t.Args[0])))
		}
	} else {
		nodes, err := m.encoder.Labels(spec)
		if err != nil {
			return err
		}
		s.Formula = spec.Formula
		for i, atom := range spec.Atoms {
			if atom.OnStep() {
				d.StepLabels[atom.Name] = d.Space.Relation(m.encoder.Always(nodes[i]))
			} else {
				d.Labels[atom.Name] = d.Space.States(nodes[i])
			}
		}
	}
	m.specs, m.flatSpecs = append(m.specs, s), append(m.flatSpecs, spec)
	return nil
}

// Steps returns the steps that satisfy an expression of the module main, which
// may use inputs and next().
func (m *Model) Steps(ctx context.Context, expression string) (steps symbolic.Relation, err error) {
	t, err := m.readCondition(expression)
	if err != nil {
		return steps, err
	}
	space := m.kripke.Space()
	err = space.Run(ctx, func() error {
		f, err := m.encoder.Condition(t)
		steps = space.Relation(f)
		return err
	})
	return steps, err
}
