// Package circuit builds Boolean functions as and-inverter graphs, which stay
// small where BDDs do not, and satisfies them by simulation or by SAT.
package circuit

// A Graph holds gates, each after its operands. Equal gates are one.
type Graph struct {
	gates []gate
	index map[gate]literal
}

// A literal is twice the number of a gate, plus one for its negation. Gate 0 is false.
type literal int32

// A gate is the conjunction of a and b, or an input of weight b if a is 0.
type gate struct{ a, b literal }

func (g gate) isInput() bool { return g.a == 0 }

// A Bit is a function of a graph's inputs.
type Bit struct {
	g *Graph
	l literal
}

// New returns a graph with no inputs.
func New() *Graph { return &Graph{gates: []gate{{}}, index: map[gate]literal{}} }

// Size counts the gates.
func (g *Graph) Size() int { return len(g.gates) }

// False returns the constant false.
func (g *Graph) False() Bit { return Bit{g, 0} }

// True returns the constant true.
func (g *Graph) True() Bit { return Bit{g, 1} }

// Bool returns a constant.
func (g *Graph) Bool(value bool) Bit {
	if value {
		return g.True()
	}
	return g.False()
}

// Input returns a new input, which is the bit of that weight in some number.
func (g *Graph) Input(weight int) Bit { return Bit{g, g.add(gate{0, literal(weight)})} }

func (g *Graph) add(n gate) literal {
	g.gates = append(g.gates, n)
	return literal(2 * (len(g.gates) - 1))
}

// And returns the conjunction of bits.
func (g *Graph) And(bits ...Bit) Bit {
	all := g.True()
	for _, b := range bits {
		all = all.And(b)
	}
	return all
}

// Or returns the disjunction of bits.
func (g *Graph) Or(bits ...Bit) Bit {
	some := g.False()
	for _, b := range bits {
		some = some.Or(b)
	}
	return some
}

// IsFalse reports whether a is plainly false. It may be false without that.
func (a Bit) IsFalse() bool { return a.l == 0 }

// IsTrue reports whether a is plainly true.
func (a Bit) IsTrue() bool { return a.l == 1 }

// Not returns !a.
func (a Bit) Not() Bit { return Bit{a.g, a.l ^ 1} }

// And returns a & b.
func (a Bit) And(b Bit) Bit {
	n := gate{min(a.l, b.l), max(a.l, b.l)}
	switch n.a {
	case 0, n.b ^ 1:
		return a.g.False()
	case 1, n.b:
		return Bit{a.g, n.b}
	}
	l, ok := a.g.index[n]
	if !ok {
		l = a.g.add(n)
		a.g.index[n] = l
	}
	return Bit{a.g, l}
}

// Or returns a | b.
func (a Bit) Or(b Bit) Bit { return a.Not().And(b.Not()).Not() }

// Xor returns a xor b.
func (a Bit) Xor(b Bit) Bit { return a.And(b.Not()).Or(a.Not().And(b)) }

// Iff returns a <-> b.
func (a Bit) Iff(b Bit) Bit { return a.Xor(b).Not() }

// Ite returns "if a then b else c".
func (a Bit) Ite(b, c Bit) Bit {
	if b == c {
		return b
	}
	return a.And(b).Or(a.Not().And(c))
}
