package symbolic

import (
	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic/internal/binary"
)

// A Clause is a part of a model's text that holds in every repair as it does in
// the model. A proof that there is no repair may rest on it.
type Clause struct {
	Kind ClauseKind
	Line int
	// Text is the clause as the module main sees it, cut short if it is long.
	Text string
	// Variable is the one that is declared.
	Variable *Variable
	// Where has the valuations that meet an invariant or an initial condition.
	Where States
}

// ClauseKind says what a Clause does.
type ClauseKind string

// The kinds of clause.
const (
	DeclarationClause ClauseKind = "declaration"
	DefinitionClause  ClauseKind = "definition"
	InvariantClause   ClauseKind = "invariant"
	InitialClause     ClauseKind = "initial"
	// There is one FairnessClause for each of Kripke.Justice, in that order.
	FairnessClause ClauseKind = "fairness"
)

// Typed returns the valuations in which each variable has a value of its type.
func (sp *Space) Typed() States {
	var ranges []bdd.Node
	for _, v := range sp.variables {
		if v.Kind != InputVariable {
			ranges = append(ranges, binary.Below(sp.m, v.Bits, v.Size))
		}
	}
	return States{sp, sp.m.And(ranges...)}
}

// WithJustice returns k with other conditions of justice.
func (k *Kripke) WithJustice(justice []Relation) *Kripke { return k.under(justice) }
