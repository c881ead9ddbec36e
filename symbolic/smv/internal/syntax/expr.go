package syntax

import (
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/temporal"
)

// An Expr is an expression or a temporal formula.
type Expr struct {
	Span
	Args []*Expr
	// Text is the spelling of an Ident, Number, Word or Verbatim, the member
	// of a Dot, and the operator of a Compute.
	Text     string
	Steps    *temporal.Range // of a bounded operator
	Op       Op
	Path     ctl.Op // the operator of a CTL or an LTL
	Temporal bool   // there is a temporal operator at or below this node
	depth    int32
}

// Op is the operator at the top of an expression.
type Op uint8

// The operators. And, Or, Xor, Add and Union take two operands or more, so
// that a long chain is not a deep tree.
const (
	Ident Op = iota
	Self
	True
	False
	Number
	Word
	Verbatim // a PSL formula, which is not parsed

	Paren
	Dot      // Args[0].Text
	Index    // Args[0][Args[1]]
	Bits     // Args[0][Args[1]:Args[2]]
	Set      // {Args...}
	Array    // [Args...]
	Case     // conditions and values alternate
	IfElse   // Args[0] ? Args[1] : Args[2]
	CTL      // one operand or two
	LTL      // likewise
	Compute  // MIN or MAX
	Not      // !
	Negative // unary -

	Implies
	Iff
	Or
	Xor
	Xnor
	And
	Equal
	NotEqual
	Less
	LessEqual
	Greater
	GreaterEqual
	In
	Union
	Range
	ShiftLeft
	ShiftRight
	Add
	Subtract
	Multiply
	Divide
	Mod
	Concat

	Next
	Abs
	Max
	Min
	Count
	ToInt
	Bool
	Word1
	Signed
	Unsigned
	Sizeof
	Extend
	Resize
	SWConst
	UWConst
)

// The levels of precedence, loosest first.
const (
	levelImplies = iota + 1
	levelIff
	levelIfElse
	levelOr
	levelAnd
	levelUntil
	levelTemporal
	levelCompare
	levelIn
	levelUnion
	levelRange
	levelShift
	levelAdd
	levelMultiply
	levelConcat
	levelUnary
	levelPrimary
)

// operators describes each infix operator by its level, and each built-in
// function by its number of arguments (-1 for any).
var operators = [...]struct {
	text         string
	level, arity int
}{
	Self: {text: "self"}, True: {text: "TRUE"}, False: {text: "FALSE"},
	Not: {text: "!"}, Negative: {text: "-"}, Case: {text: "case"}, IfElse: {text: "?:"},

	Implies: {"->", levelImplies, 0}, Iff: {"<->", levelIff, 0},
	Or: {"|", levelOr, 0}, Xor: {"xor", levelOr, 0}, Xnor: {"xnor", levelOr, 0},
	And:   {"&", levelAnd, 0},
	Equal: {"=", levelCompare, 0}, NotEqual: {"!=", levelCompare, 0},
	Less: {"<", levelCompare, 0}, LessEqual: {"<=", levelCompare, 0},
	Greater: {">", levelCompare, 0}, GreaterEqual: {">=", levelCompare, 0},
	In: {"in", levelIn, 0}, Union: {"union", levelUnion, 0}, Range: {"..", levelRange, 0},
	ShiftLeft: {"<<", levelShift, 0}, ShiftRight: {">>", levelShift, 0},
	Add: {"+", levelAdd, 0}, Subtract: {"-", levelAdd, 0},
	Multiply: {"*", levelMultiply, 0}, Divide: {"/", levelMultiply, 0}, Mod: {"mod", levelMultiply, 0},
	Concat: {"::", levelConcat, 0},

	Next: {"next", 0, 1}, Abs: {"abs", 0, 1}, Max: {"max", 0, 2}, Min: {"min", 0, 2},
	Count: {"count", 0, -1}, ToInt: {"toint", 0, 1}, Bool: {"bool", 0, 1}, Word1: {"word1", 0, 1},
	Signed: {"signed", 0, 1}, Unsigned: {"unsigned", 0, 1}, Sizeof: {"sizeof", 0, 1},
	Extend: {"extend", 0, 2}, Resize: {"resize", 0, 2},
	SWConst: {"swconst", 0, 2}, UWConst: {"uwconst", 0, 2},
}

var (
	infixes   = spellings(Implies, Concat)
	functions = spellings(Next, UWConst)
)

func spellings(first, last Op) map[string]Op {
	ops := map[string]Op{}
	for op := first; op <= last; op++ {
		ops[op.String()] = op
	}
	return ops
}

// String spells an operator that has a fixed spelling.
func (op Op) String() string { return operators[op].text }

// Connective reports whether op is one of !, &, |, xor, xnor, -> and <->.
func (op Op) Connective() bool { return op == Not || Implies <= op && op <= And }

func (op Op) chains() bool { return op == And || op == Or || op == Xor || op == Add || op == Union }

// Bare returns e without the brackets around it.
func (e *Expr) Bare() *Expr {
	for e.Op == Paren {
		e = e.Args[0]
	}
	return e
}

// IsName reports whether e has the form of a name, such as a.b[i].
func (e *Expr) IsName() bool { return e.Head().Op == Ident || e.Head().Op == Self }

// Head returns e without the members and subscripts at its end.
func (e *Expr) Head() *Expr {
	for e.Op == Dot || e.Op == Index {
		e = e.Args[0]
	}
	return e
}
