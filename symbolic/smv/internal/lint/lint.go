// Package lint finds the lines of a model that are legal, but can hardly be what
// its author meant.
package lint

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/internal/english"
	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/encode"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// A Model is what the steps of reading made of a file.
type Model struct {
	Flat    *flat.Model
	Specs   []*flat.Spec // the file's, and the added ones
	Encoder *encode.Encoder
	System  *encode.System
	Kripke  *symbolic.Kripke
}

// A search may take a constant amount of BDD work, which is enough for a small
// model, and a share of what was done before it.
const (
	leastWork = 2_000_000
	workShare = 4
)

// Warnings lists the findings. In a hurry it leaves out the dead branches.
func (m Model) Warnings(hurry bool) []symbolic.Warning {
	if m.Kripke.Initial().IsEmpty() {
		return m.clash() // which explains whatever else is dead
	}
	constants := m.constantComparisons()
	warnings := m.spellConstants(constants)
	if !hurry {
		warnings = append(warnings, spell(m, m.deadBranches(constants), symbolic.DeadBranchWarning, "branches never fire")...)
	}
	return warnings
}

// Comparisons lists the warnings that need only Flat and Specs.
func (m Model) Comparisons() []symbolic.Warning { return m.spellConstants(m.constantComparisons()) }

func (m Model) spellConstants(constants []constant) []symbolic.Warning {
	return spell(m, constants, symbolic.ConstantComparisonWarning, "comparisons are constant")
}

// try runs f until it has done as much work as a warning is worth.
func (m Model) try(f func()) {
	manager := m.Kripke.Space().Manager()
	manager.Try(leastWork+manager.Work()/workShare, f)
	m.Encoder.Forget()
}

// The most findings of a kind that get a warning each, and the most items in a list.
const (
	mostWarnings = 5
	mostItems    = 20
)

// A finding is one place or several, with one explanation.
type finding interface {
	places() []flat.Place
	explain(Model) string
}

// spell explains the first few findings, and gives the lines of the rest.
func spell[F finding](m Model, findings []F, kind symbolic.WarningKind, what string) (warnings []symbolic.Warning) {
	var rest []flat.Place
	for i, f := range findings {
		if i < mostWarnings || len(findings) == mostWarnings+1 {
			warnings = append(warnings, m.warning(kind, f.places()[0], f.explain(m)))
		} else {
			rest = append(rest, f.places()...)
		}
	}
	if len(rest) > 0 {
		slices.SortFunc(rest, func(a, b flat.Place) int { return cmp.Compare(a.Offset, b.Offset) })
		warnings = append(warnings, symbolic.Warning{Kind: kind, Text: fmt.Sprintf("%s more %s%s", english.Number(big.NewInt(int64(len(rest)))), what, m.onLines(rest))})
	}
	return warnings
}

// onLines says where some places are, but for those in an added spec.
func (m Model) onLines(places []flat.Place) string {
	var lines []int
	for _, p := range places[:min(len(places), mostItems)] {
		if p.File == m.file() {
			lines = append(lines, m.line(p.Offset))
		}
	}
	switch {
	case lines == nil:
		return ""
	case len(places) > mostItems:
		return " on " + english.Lines(lines) + ", and further on"
	default:
		return " on " + english.Lines(lines)
	}
}

// warning returns a warning about a place, which has no line in an added spec.
func (m Model) warning(kind symbolic.WarningKind, at flat.Place, text string) symbolic.Warning {
	if at.File != m.file() {
		return symbolic.Warning{Kind: kind, Text: text}
	}
	line := m.line(at.Offset)
	return symbolic.Warning{Kind: kind, Line: line, Text: fmt.Sprintf("line %d: %s", line, text)}
}

func (m Model) file() *source.File { return m.Flat.Program.File }

func (m Model) line(offset int) int {
	line, _ := m.file().Position(offset)
	return line
}

// brief spells e, cut short if it is long.
func brief(e *syntax.Expr) string { return shorten(e.String()) }

func shorten(text string) string {
	const longest = 60
	if runes := []rune(text); len(runes) > longest {
		return string(runes[:longest-len("...")]) + "..."
	}
	return text
}
