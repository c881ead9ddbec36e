package symbolic

import "github.com/amr-bdd/amr-bdd/ctl"

// SpecKind is the logic of a spec.
type SpecKind string

// The kinds of spec. PSL and Compute specs are listed and never checked.
const (
	CTL     SpecKind = "ctl"
	Invar   SpecKind = "invar"
	LTL     SpecKind = "ltl"
	PSL     SpecKind = "psl"
	Compute SpecKind = "compute"
	// DeadlockFree asks that every reachable state have a successor.
	DeadlockFree SpecKind = "deadlock-free"
)

// A Spec is a property of a model.
type Spec struct {
	Kind SpecKind
	// Name is the one that the file gives it, if any.
	Name string
	// Text is the formula on one line, in names as the main module sees them.
	Text string
	// Line is its line in the file, or 0 for a spec that was added.
	Line int
	// Formula is a CTL or an LTL spec, or what an Invar spec asks of each reachable
	// state. An LTL spec has none if the model was read so as to skip it.
	Formula ctl.Formula
	// Steps, in place of Formula, is what an Invar spec that speaks of inputs or
	// of the next state asks of each reachable step.
	Steps Relation
	// Premise is where p holds if that is p -> q, and else zero.
	Premise Relation
}

// Skipped reports whether s is listed only, and not checked.
func (s Spec) Skipped() bool {
	return s.Kind == LTL && s.Formula.IsZero() || s.Kind == PSL || s.Kind == Compute
}

// Holds reports whether k satisfies a spec that is not skipped.
func (k *Kripke) Holds(spec Spec) bool { return k.Culprits(spec).IsEmpty() }

// Culprits returns states that show that a spec fails. They are its Violations,
// but for AG f, or an LTL spec that comes to that, the reachable states that fail
// f, which takes one fixpoint less.
func (k *Kripke) Culprits(spec Spec) States {
	bad, _ := k.property(spec).culprits()
	return bad
}

// Violations returns the states where a spec fails: initial live states for
// CTL, the initial states with a fair path that violates it for LTL, and reachable
// states, fair or not, for the other kinds.
func (k *Kripke) Violations(spec Spec) States { return k.property(spec).violations() }
