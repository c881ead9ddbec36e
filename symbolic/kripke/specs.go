package kripke

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// A specList is the formulas of one logic, under their key in a document.
type specList struct {
	list
	key  string
	kind symbolic.SpecKind
}

func (d *document) specLists() []specList {
	return []specList{{d.specs, "specs", symbolic.CTL}, {d.ltlSpecs, "ltl_specs", symbolic.LTL}}
}

func (m *model) readSpecs() error {
	for _, l := range m.document.specLists() {
		line, counted := 1, 0
		for _, w := range l.words {
			line, counted = line+strings.Count(m.document.file.Text[counted:w.start], "\n"), w.start
			if err := m.addSpec(l.kind, w.text, line); err != nil {
				return m.document.locate(err, w)
			}
		}
	}
	return nil
}

func (m *model) addSpec(kind symbolic.SpecKind, text string, line int) error {
	parse := ctl.Parse
	if kind == symbolic.LTL {
		parse = ctl.ParseLTL
	}
	f, err := parse(text, m.declared)
	m.specs = append(m.specs, symbolic.Spec{Kind: kind, Text: f.String(), Line: line, Formula: f})
	return err
}

func (m *model) WithSpecs(_ context.Context, formulas ...string) (symbolic.Model, error) {
	return m.with(symbolic.CTL, formulas)
}

func (m *model) WithLTL(_ context.Context, formulas ...string) (symbolic.Model, error) {
	if m.skipsLTL && len(formulas) > 0 {
		return nil, fmt.Errorf("%s was read so as to skip LTL, and takes no LTL formulas", m.Name())
	}
	return m.with(symbolic.LTL, formulas)
}

func (m *model) with(kind symbolic.SpecKind, formulas []string) (symbolic.Model, error) {
	extended := *m
	extended.specs = m.Specs()
	for _, text := range formulas {
		if err := extended.addSpec(kind, text, 0); err != nil {
			return nil, err
		}
	}
	return &extended, nil
}

// SkipLTL returns a model that this package has read, with its LTL specs listed
// as skipped. Any other model it returns as it is.
func SkipLTL(read symbolic.Model) symbolic.Model {
	m, ok := read.(*model)
	if !ok {
		return read
	}
	skipping := *m
	skipping.specs, skipping.skipsLTL = m.Specs(), true
	for i, spec := range skipping.specs {
		if spec.Kind == symbolic.LTL {
			skipping.specs[i].Formula = ctl.Formula{}
		}
	}
	return &skipping
}

// addedSpecs returns the text of the added specs of one kind that the file lacks.
func (m *model) addedSpecs(kind symbolic.SpecKind) (texts []string) {
	for i, spec := range m.specs {
		same := func(s symbolic.Spec) bool { return s.Kind == kind && s.Text == spec.Text }
		if spec.Line == 0 && spec.Kind == kind && !slices.ContainsFunc(m.specs[:i], same) {
			texts = append(texts, spec.Text)
		}
	}
	return texts
}
