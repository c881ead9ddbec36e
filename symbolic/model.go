package symbolic

import "context"

// A Model is a file that has been read: a Kripke structure with its specs, and
// the means to speak of it and to write it in the file's own language.
type Model interface {
	// Name is the file's name, and Source its bytes.
	Name() string
	Source() []byte

	// Kripke returns the structure, labelled with the atoms of all of Specs.
	Kripke() *Kripke

	// Specs lists the file's specs in file order, then the added ones.
	Specs() []Spec

	// Warnings lists what the reader ignored in the file.
	Warnings() []string
	// WithSpecs returns the model with CTL formulas added at the end of Specs.
	// The file that Write makes carries them, unless it has them already.
	WithSpecs(ctx context.Context, formulas ...string) (Model, error)

	// Steps returns the steps that satisfy an expression over the current
	// state, the inputs and the next state.
	Steps(ctx context.Context, expression string) (Relation, error)

	// Describe spells a set of states in the user's names, where only the states
	// of care matter. It returns "" if it finds nothing short.
	Describe(set, care States) string

	// Write renders repaired, an edit of Kripke(), as a file. It offers its
	// renderings to accept, the most readable first, and returns the first that
	// passes, or else the last error.
	Write(ctx context.Context, repaired *Kripke, accept func(*Patch) error) (*Patch, error)
}

// A LinearModel is a Model that also takes formulas of LTL, as those of both
// readers do.
type LinearModel interface {
	Model
	// WithLTL is WithSpecs for LTL formulas.
	WithLTL(ctx context.Context, formulas ...string) (Model, error)
}

// A Patch is a repaired file.
type Patch struct {
	Text []byte
	// Kripke is Text read back, in the Space of the original and with its atoms
	// under their original names, so that the two can be compared.
	Kripke *Kripke
	// Specs are those of Text, over the atoms of Kripke.
	Specs []Spec
	// Rules say in words what changed.
	Rules []Rule
	// Notes tell the user of anything unusual in how the file was written.
	Notes []string
}

// A Rule is one edit in the user's names, as in "when p, forbid steps to states
// where q". Its text is never cut short.
type Rule struct {
	Kind RuleKind
	Text string
	// Steps are those that the rule adds or removes, and States those that it
	// creates or relabels. The one that does not apply is empty.
	Steps  Relation
	States States
}

// RuleKind is the kind of edit that a Rule makes.
type RuleKind string

// The kinds of rule.
const (
	AddRule     RuleKind = "add"
	RemoveRule  RuleKind = "remove"
	RelabelRule RuleKind = "relabel"
	StateRule   RuleKind = "state"
)
