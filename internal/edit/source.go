package edit

import (
	"context"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// An Editable is a model whose text has expressions to edit.
type Editable interface {
	symbolic.Model
	// Text returns the model as a text. Calls on that must be made inside Space.Run.
	Text() Text
}

// A Text is the text of a model, with its meaning.
type Text interface {
	File() *source.File
	// Names lists the variables and DEFINEs, as main and as their modules spell them.
	Names() []string
	// Usage says how much of the text the reachable states use.
	Usage() Usage
	// Fired lists the branches that fire in some of the steps, in file order.
	Fired(steps symbolic.Relation) []Span
	// Read returns the model with the edits, in this one's Space and with the
	// specs that were added to it.
	Read(ctx context.Context, edits ...source.Edit) (Editable, error)
	// Editor proposes edits that can matter to some of the model's specs, given
	// by index. An index past the end stands for freedom from deadlock.
	Editor(ctx context.Context, specs []int) (Editor, error)
}

// Usage lists what a model says to no effect in any of its instances.
type Usage struct {
	// DeadBranches never fire.
	DeadBranches []Span
	// Impossible counts those of them that would fire in no valuation at all.
	Impossible int
	// IdleConditions are always true, or always false, where they decide anything.
	IdleConditions int
	// Overlaps counts the branches whose condition is true together with an earlier one.
	Overlaps int
	// DeadValues are those that no reachable state has.
	DeadValues []Value
	// UnreadNames counts the variables, DEFINEs, parameters and constants that nothing reads.
	UnreadNames int
}

// A Value is that of a variable, spelled "x = v", with the valuations that have it.
type Value struct {
	Text   string
	States symbolic.States
}

// An Editor proposes edits to one text, and encodes them.
type Editor interface {
	// Edits lists the small edits and the new fairness constraints.
	Edits() []Edit
	Holes() []Hole
	// Clauses returns the meaning of the text as it is. Variant may add to it
	// clauses that are true.
	Clauses() []Clause
	// Variant returns what an edit changes. It reports false if the text would have
	// an error, or a variable another type.
	Variant(Edit) (Variant, bool)
	// Work estimates what the calls have cost besides BDD work, in the same units.
	Work() int64
}

// Role says what a clause constrains.
type Role uint8

// The roles. Those from Label on constrain nothing, and only specs read them.
const (
	Valuation Role = iota
	Initial
	Step
	Justice
	Compassion // in pairs, the trigger first
	Label      // where an atom holds
	StepLabel  // the same, if it reads the inputs or the next state
	StepSpec   // the steps that satisfy such an invariant
)

// A Clause is one conjunct of a model's definition.
type Clause struct {
	Role Role
	Node bdd.Node
	// Instance numbers the instance whose text it is.
	Instance int
	// Atom is the name of a label, and Specs has the indices of the specs that read it.
	Atom  string
	Specs []int
}

// A Variant is a model, given by how it differs from the one that was edited. The
// changes are in the order of the clauses.
type Variant []Change

// A Change gives a clause, by its index, another meaning.
type Change struct {
	Clause int
	Node   bdd.Node
}
