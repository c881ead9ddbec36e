// Package flat instantiates a parsed NuSMV program from its module main. It
// resolves names, checks types and the rules for assignments, and leaves
// lists of variables, assignments, constraints and specs over typed terms.
package flat

import (
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// The limits on a flattened model.
const (
	MaxVariables = 100_000   // array elements count one each
	MaxBits      = 500_000   // in all variables together
	MaxInstances = 100_000   // of modules
	MaxModules   = 1_000     // levels of instances, or of arrays, inside one another
	MaxTerms     = 2_000_000 // operators and declarations, once for each instance
	MaxSteps     = 100_000   // of a bounded operator, which a repair unrolls
	MaxDepth     = 200_000   // levels of an expression with its DEFINEs expanded
)

// SelectorName names the input that chooses the process to run.
const SelectorName = "_process_selector_"

// A Model is a flattened program. Names are spelled as seen from main.
type Model struct {
	Program     *syntax.Program
	Instances   []*Instance // main first, parents before children
	Variables   []*Variable
	Defines     []*Define // those written under DEFINE, and each "running"
	Assignments []*Assignment
	Constraints []*Constraint
	Specs       []*Spec     // in file order, one for each instance
	Processes   []*Instance // main first; empty if the model declares none
	Selector    *Variable   // its values are the Processes, in order; or nil
	// View, in an abstract model, turns a term of the program into one of the model.
	// It panics with a *source.Error if there is none.
	View func(*Term) *Term

	flattener *flattener
}

// An Instance is one use of a module.
type Instance struct {
	Name    string // "" for main
	Module  *syntax.Module
	Parent  *Instance
	Source  *syntax.Var // its declaration; nil for main
	Process *Instance   // the nearest process at or above it, else main
	Running *Term       // for one of Model.Processes, that it is chosen; else nil

	symbol *symbol
	decls  []syntax.Decl // the module's, with each ISA expanded
}

// A Variable is a state, frozen or input variable that is not an array.
type Variable struct {
	Name     string
	Index    int // in Model.Variables
	Kind     syntax.VarKind
	Domain   Domain
	Instance *Instance
	Source   *syntax.Var // nil for the process selector
	Term     *Term
	// Absent marks, in an abstract model, what keeps the place of a hidden variable.
	Absent bool
}

// A Define is a named expression: a DEFINE, or a parameter whose actual is
// more than a name or a constant.
type Define struct {
	Name     string
	Instance *Instance      // in which Body is read
	Body     *syntax.Expr   // nil for "running"
	Source   *syntax.Define // nil for a parameter and for "running"
	Term     *Term          // with Op Named
}

// An Assignment sets one variable. Assigning a whole array makes one for each
// element, all with the same Source.
type Assignment struct {
	Kind     syntax.AssignKind
	Variable *Variable
	Value    *Term
	Instance *Instance // next() applies only while Instance.Process runs
	Source   *syntax.Assign
}

// A Constraint is an INIT, INVAR, TRANS, JUSTICE or COMPASSION in an instance.
type Constraint struct {
	Kind     syntax.ConstraintKind
	Term     *Term
	Response *Term // the second condition of a COMPASSION
	Instance *Instance
	Source   *syntax.Constraint
}

// A Spec is a specification in an instance.
type Spec struct {
	Kind     syntax.SpecKind
	Name     string // "" if it has none
	Text     string
	Instance *Instance
	Source   *syntax.Spec

	// The rest is set only for CTLSpec, LTLSpec and InvarSpec. The Formula of an
	// invariant is its condition, without AG.
	Formula    ctl.Formula
	OnSteps    bool    // an invariant that reads an input, or a VAR in the next state
	Atoms      []Atom  // of Formula, from left to right, with repeats
	Conditions []*Term // the largest subformulas without a temporal operator
	// Refusal is why an LTL spec cannot be checked, which is no error if it is skipped.
	Refusal *source.Error
}

// An Atom is a largest subexpression of a spec with no temporal operator and
// no Boolean connective on top.
type Atom struct {
	Name   string
	Term   *Term
	Source *syntax.Expr
}

// OnStep reports whether the atom reads an input, or a VAR in the next state.
func (a Atom) OnStep() bool { return a.Term.ahead || a.Term.Input }

// A Place is an offset in a file.
type Place struct {
	File   *source.File
	Offset int
}

// Errorf returns an error at p.
func (p Place) Errorf(format string, args ...any) *source.Error {
	return p.File.Errorf(p.Offset, format, args...)
}

// Qualify spells, as seen from main, a name that is declared in the instance.
func (in *Instance) Qualify(name string) string { return qualify(in.Name, name) }

func qualify(prefix, name string) string {
	if prefix == "" || name[0] == '[' {
		return prefix + name
	}
	return prefix + "." + name
}
