// Package dag holds BDDs as plain arrays, apart from any kernel: the form in
// which they are counted, reordered and carried from one kernel to the next.
package dag

// A Ref names a node of a Graph or of a kernel.
type Ref int32

// The constants have the same names everywhere.
const (
	False Ref = iota
	True
)

// A Node is "if the variable at Level then High else Low". The constants lie
// at a level below every variable.
type Node struct {
	Level     int32
	Low, High Ref
}

// Cofactors returns the branches at level of the node n, whose name is self.
// The level must not be below n's own.
func (n Node) Cofactors(self Ref, level int32) (low, high Ref) {
	if n.Level == level {
		return n.Low, n.High
	}
	return self, self
}

// Hash mixes the fields of n; its high bits are the good ones.
func (n Node) Hash() uint64 {
	return (uint64(n.Low)<<32 ^ uint64(n.High) + uint64(n.Level)*0x51ed270b1f3) * 0x9e3779b97f4a7c15
}

// A Graph is some functions and the nodes that they share. The constants come
// first, and every node comes after its children.
type Graph struct {
	Nodes []Node
	Roots []Ref
}

// An Extractor copies graphs out of a table. It keeps its scratch space between calls.
type Extractor struct {
	index []Ref // by place in the table: that in the graph, or 0
	order []Ref // the inverse
}

// Under lists the nodes under roots in a table of that size, which is read by at.
// Children come first, and the constants are left out. The next call overwrites the list.
func (x *Extractor) Under(size int, at func(Ref) Node, roots ...Ref) []Ref {
	if len(x.index) < size {
		x.index, x.order = make([]Ref, size), make([]Ref, 0, size)
	}
	for _, f := range x.order {
		x.index[f] = 0
	}
	x.order, x.index[True] = x.order[:0], True
	for _, f := range roots {
		if f > True && x.index[f] == 0 {
			x.visit(at, f)
		}
	}
	return x.order
}

func (x *Extractor) visit(at func(Ref) Node, f Ref) {
	n := at(f)
	if n.Low > True && x.index[n.Low] == 0 {
		x.visit(at, n.Low)
	}
	if n.High > True && x.index[n.High] == 0 {
		x.visit(at, n.High)
	}
	x.index[f], x.order = Ref(len(x.order)+2), append(x.order, f)
}

// Extract is like Under, but returns a copy of the nodes.
func (x *Extractor) Extract(size int, at func(Ref) Node, roots ...Ref) Graph {
	order := x.Under(size, at, roots...)
	g := Graph{Nodes: make([]Node, len(order)+2), Roots: make([]Ref, len(roots))}
	g.Nodes[False], g.Nodes[True] = at(False), at(True)
	for i, f := range order {
		n := at(f)
		g.Nodes[i+2] = Node{n.Level, x.index[n.Low], x.index[n.High]}
	}
	for i, f := range roots {
		g.Roots[i] = x.index[f]
	}
	return g
}
