// Package syntax scans, parses and prints the NuSMV language. It knows the
// grammar alone: names and types are package flat's job.
package syntax

import "github.com/amr-bdd/amr-bdd/internal/source"

// The limits on a text.
const (
	MaxDepth = 100_000   // levels of nesting in one expression or type
	MaxNodes = 2_000_000 // operators and operands in all
)

// A Span is the text from offset Start up to End.
type Span struct{ Start, End int }

// A Node is any part of a parsed text.
type Node interface{ Extent() Span }

// Extent returns s. It makes whatever embeds a Span a Node.
func (s Span) Extent() Span { return s }

// A Program is a parsed file.
type Program struct {
	File    *source.File
	Modules []*Module
}

// A Module spans from its keyword to its last token.
type Module struct {
	Span
	Name   *Expr
	Params []*Expr
	Decls  []Decl
}

// A Decl is a *Var, *Define, *Constants, *Assign, *Constraint, *Spec or *Isa.
// Its span includes its closing semicolon, if any. The keyword is included
// unless it heads a list, as VAR, DEFINE and ASSIGN do.
type Decl interface{ Node }

// VarKind is the keyword that declares a variable.
type VarKind string

// The kinds of variable.
const (
	State  VarKind = "VAR"
	Input  VarKind = "IVAR"
	Frozen VarKind = "FROZENVAR"
)

// A Var declares a variable or a module instance.
type Var struct {
	Span
	Kind VarKind
	Name *Expr
	Type *Type
}

// TypeKind is the form of a type specifier.
type TypeKind uint8

// The forms, each with the fields of Type that it uses.
const (
	BooleanType TypeKind = iota
	RangeType            // Args: the bounds
	EnumType             // Args: the values
	WordType             // Args: the width; Signed
	ArrayType            // Args: the bounds; Elem
	ModuleType           // Args: the actual parameters; Module, Process
)

// A Type is a type specifier.
type Type struct {
	Span
	Kind    TypeKind
	Args    []*Expr
	Elem    *Type
	Module  *Expr
	Signed  bool
	Process bool
}

// A Define is "Name := Body" under DEFINE.
type Define struct {
	Span
	Name, Body *Expr
}

// Constants declares symbolic constants.
type Constants struct {
	Span
	Names []*Expr
}

// AssignKind tells which value of its variable an assignment sets.
type AssignKind uint8

// The kinds of assignment.
const (
	AssignAlways AssignKind = iota // x := e
	AssignInit                     // init(x) := e
	AssignNext                     // next(x) := e
)

// Of spells the left side of such an assignment to name.
func (k AssignKind) Of(name string) string {
	switch k {
	case AssignInit:
		return "init(" + name + ")"
	case AssignNext:
		return "next(" + name + ")"
	default:
		return name
	}
}

// An Assign is one assignment under ASSIGN.
type Assign struct {
	Span
	Kind          AssignKind
	Target, Value *Expr
	// Section is the keyword ASSIGN that it stands under, and Becomes its ":=".
	Section, Becomes Span
}

// ConstraintKind is the keyword of a constraint. FAIRNESS reads as JUSTICE.
type ConstraintKind string

// The kinds of constraint.
const (
	Init       ConstraintKind = "INIT"
	Invar      ConstraintKind = "INVAR"
	Trans      ConstraintKind = "TRANS"
	Justice    ConstraintKind = "JUSTICE"
	Compassion ConstraintKind = "COMPASSION"
)

// A Constraint restricts states, transitions or paths.
type Constraint struct {
	Span
	Kind     ConstraintKind
	Expr     *Expr
	Response *Expr // the second operand of COMPASSION
}

// SpecKind is the logic of a specification.
type SpecKind string

// The kinds of specification.
const (
	CTLSpec     SpecKind = "ctl"
	InvarSpec   SpecKind = "invar"
	LTLSpec     SpecKind = "ltl"
	PSLSpec     SpecKind = "psl"
	ComputeSpec SpecKind = "compute"
)

// A Spec is a specification.
type Spec struct {
	Span
	Kind SpecKind
	Name *Expr // after NAME, or nil
	Expr *Expr
	In   *Expr // the instance after IN, or nil
}

// An Isa includes the body of another module.
type Isa struct {
	Span
	Module *Expr
}
