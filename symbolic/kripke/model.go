package kripke

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// model implements symbolic.LinearModel.
type model struct {
	*encoding
	document *document
	data     []byte
	declared []string // the propositions that this file knows
	k        *symbolic.Kripke
	specs    []symbolic.Spec // the document's, then the added ones
	skipsLTL bool
}

// Read reads a model from a file's bytes. The name is used in errors, which
// give the line and column.
func Read(ctx context.Context, name string, data []byte) (symbolic.Model, error) {
	d, err := load(name, data)
	if err != nil {
		return nil, err
	}
	return newEncoding(d).model(ctx, d, data)
}

// ReadPair reads two models into one Space, so that they can be compared.
// States match by name, and a proposition that a file lacks is false in it.
func ReadPair(ctx context.Context, nameA string, dataA []byte, nameB string, dataB []byte) (a, b symbolic.Model, err error) {
	first, err := load(nameA, dataA)
	if err != nil {
		return nil, nil, err
	}
	second, err := load(nameB, dataB)
	if err != nil {
		return nil, nil, err
	}
	e := newEncoding(first, second)
	if a, err = e.model(ctx, first, dataA); err != nil {
		return nil, nil, err
	}
	if b, err = e.model(ctx, second, dataB); err != nil {
		return nil, nil, err
	}
	return a, b, nil
}

func load(name string, data []byte) (*document, error) {
	d, err := parse(name, data)
	if err != nil {
		return nil, err
	}
	return d, d.validate()
}

func (e *encoding) model(ctx context.Context, d *document, data []byte) (symbolic.Model, error) {
	m := &model{encoding: e, document: d, data: data, declared: d.declared()}
	if err := m.readSpecs(); err != nil {
		return nil, err
	}
	if err := e.sp.Run(ctx, func() error { m.k = e.kripke(d); return nil }); err != nil {
		return nil, err
	}
	return m, nil
}

// locate moves an error in the formula w to its place in the file.
func (d *document) locate(err error, w word) error {
	var inner *source.Error
	if !errors.As(err, &inner) {
		return err
	}
	at := w.start
	// With escapes in the string, its columns are not the file's.
	if body := strings.Index(d.file.Text[w.start:w.end], w.text); body >= 0 && inner.Line == 1 {
		at += max(body, 1) + len(string([]rune(w.text)[:inner.Column-1]))
	}
	return d.file.Errorf(at, "%s", inner.Cause).WithFix("%s", inner.Fix)
}

func (m *model) Name() string             { return m.document.file.Name }
func (m *model) Source() []byte           { return m.data }
func (m *model) Kripke() *symbolic.Kripke { return m.k }
func (m *model) Warnings() []string       { return m.document.file.Guess() }
func (m *model) Specs() []symbolic.Spec   { return slices.Clone(m.specs) }

// Describe gives a proposition or its negation if one fits, or else the names of
// a few states.
func (m *model) Describe(set, care symbolic.States) string {
	set = set.And(care)
	switch {
	case set.IsEmpty():
		return "FALSE"
	case set == care:
		return "TRUE"
	}
	for _, p := range m.declared {
		atom := ctl.Proposition(p)
		switch label := m.k.Label(atom.Name()); set {
		case care.And(label):
			return atom.String()
		case care.Minus(label):
			return ctl.Not(atom).String()
		}
	}
	if set.Count().Cmp(big.NewInt(mostNames)) > 0 {
		return ""
	}
	return "{" + m.spell(set) + "}"
}
