package flat

import (
	"math/big"
	"math/bits"
	"strconv"

	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// A Term is a typed expression whose names are resolved. Terms form a DAG: all
// uses of a variable, a DEFINE or a parameter share one Term.
//
// Op is one of package syntax's operators or one of those below. Brackets, ?:,
// {...}, abs, sizeof, extend, swconst and uwconst are gone; every constant is a
// Literal or a syntax.Word; the bounds of Bits and the width of Resize are in
// Low and Type.
type Term struct {
	Args     []*Term
	Variable *Variable // of a Var
	Define   *Define   // of a Named
	Word     *big.Int  // the bits of a syntax.Word
	Value    Constant  // if Known
	Place    Place
	Source   *syntax.Expr // what was read to make it, if that is an expression
	Instance *Instance    // in which that was read
	Type     Type
	Low      int // the first index of a Select, the lowest bit of a syntax.Bits
	Op       syntax.Op
	Known    bool // the value is a Boolean, integer or symbol that is always the same
	Next     bool // next() occurs in it
	Input    bool // an input variable occurs in it
	Shared   bool // it is an operand more than once, so its value is worth keeping

	varies bool // it reads a VAR that has several values
	ahead  bool // it reads one in the next state
	used   bool
	symbol *symbol // of what has members
	height int32
	hash   uint64
}

// The operators that only terms have.
const (
	Literal = syntax.Number // a Boolean, integer or symbolic constant
	Var     = syntax.Ident  // a variable
	Named   = syntax.Paren  // a use of a Define, whose body is Args[0]
	Select  = syntax.Index  // Args[1 + Args[0] - Low]
	scope   = syntax.Self   // an instance, or the a of a declared a.b
)

// Kind classifies values.
type Kind uint8

// The kinds. Mixed is the manual's integers-and-symbolic enum.
const (
	Boolean Kind = iota
	Integer
	Symbolic
	Mixed
	Word
	array
	module
)

// A Type is the type of a term.
type Type struct {
	Kind   Kind
	Set    bool
	Signed bool // of a Word
	Width  int  // of a Word

	shape *shape // of an array
}

type shape struct {
	low, high int
	element   Type
}

func (t Type) String() string {
	switch {
	case t.Set:
		return "set of " + Type{Kind: t.Kind}.String()
	case t.Kind == Word && t.Signed:
		return "signed word[" + strconv.Itoa(t.Width) + "]"
	case t.Kind == Word:
		return "unsigned word[" + strconv.Itoa(t.Width) + "]"
	case t.Kind == array:
		return "array " + strconv.Itoa(t.shape.low) + ".." + strconv.Itoa(t.shape.high) + " of " + t.shape.element.String()
	}
	return [...]string{
		Boolean: "boolean", Integer: "integer", Symbolic: "symbolic constant",
		Mixed: "integer or symbolic constant", module: "module instance",
	}[t.Kind]
}

// is reports whether t is a single value of kind k.
func (t Type) is(k Kind) bool { return t.Kind == k && !t.Set }

// innermost returns t without the array types around it.
func (t Type) innermost() Type {
	for t.Kind == array {
		t = t.shape.element
	}
	return t
}

func (t Type) enumerated() bool { return t.Kind == Integer || t.Kind == Symbolic || t.Kind == Mixed }

// join returns the least type to which both a and b convert.
func join(a, b Type) (Type, bool) {
	switch {
	case a.Kind == array && b.Kind == array:
		element, ok := join(a.shape.element, b.shape.element)
		ok = ok && a.shape.low == b.shape.low && a.shape.high == b.shape.high
		return Type{Kind: array, shape: &shape{a.shape.low, a.shape.high, element}}, ok
	case a.enumerated() && b.enumerated() && a.Kind != b.Kind:
		a.Kind, b.Kind = Mixed, Mixed
	}
	if a.Kind != Word {
		a.Set = a.Set || b.Set
		b.Set = a.Set
	}
	return a, a == b
}

// A Constant is a symbol, or else an integer. FALSE is 0 and TRUE is 1.
type Constant struct {
	Symbol string
	Int    int64
}

func (c Constant) String() string {
	if c.Symbol != "" {
		return c.Symbol
	}
	return strconv.FormatInt(c.Int, 10)
}

// A Domain is the set of values of a variable: the Booleans, the words of a
// type, the listed Values, or else the integers from Low to High.
type Domain struct {
	Type      Type
	Values    []Constant
	Low, High int64
}

// Size counts the values of a domain that is not of words.
func (d Domain) Size() int64 {
	switch {
	case d.Type.Kind == Boolean:
		return 2
	case d.Values != nil:
		return int64(len(d.Values))
	default:
		return d.High - d.Low + 1
	}
}

// Bits is the number of bits that tell the values apart.
func (d Domain) Bits() int {
	if d.Type.Kind == Word {
		return d.Type.Width
	}
	return bits.Len64(uint64(d.Size() - 1))
}

// String spells d as a type specifier.
func (d Domain) String() string {
	switch {
	case d.Values != nil:
		text := []byte{'{'}
		for _, value := range d.Values {
			text = append(append(text, value.String()...), ", "...)
		}
		return string(text[:len(text)-len(", ")]) + "}"
	case d.Type.Kind == Integer:
		return strconv.FormatInt(d.Low, 10) + ".." + strconv.FormatInt(d.High, 10)
	default:
		return d.Type.String()
	}
}

// Body returns t, or the expression that it names.
func (t *Term) Body() *Term {
	for t.Op == Named {
		t = t.Args[0]
	}
	return t
}

// Operands lists the operands of a chain of op, however it is bracketed or
// spread over DEFINEs, each once. Any other term is its own one operand.
func (t *Term) Operands(op syntax.Op) []*Term {
	var list []*Term
	seen := map[*Term]bool{}
	var visit func(*Term)
	visit = func(t *Term) {
		if seen[t] {
			return
		}
		seen[t] = true
		if t.Op != op && t.Op != Named {
			list = append(list, t)
			return
		}
		for _, arg := range t.Args {
			visit(arg)
		}
	}
	visit(t)
	return list
}
