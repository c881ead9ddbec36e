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

// Extract copies the nodes under roots out of a table that is read by at.
// index is scratch space as long as the table, all zero before and after.
func Extract(roots []Ref, at func(Ref) Node, index []Ref) Graph {
	g := Graph{Nodes: []Node{at(False), at(True)}, Roots: make([]Ref, len(roots))}
	var seen []Ref
	var visit func(Ref) Ref
	visit = func(f Ref) Ref {
		if f <= True {
			return f
		}
		if index[f] == 0 {
			n := at(f)
			n.Low, n.High = visit(n.Low), visit(n.High)
			index[f] = Ref(len(g.Nodes))
			g.Nodes, seen = append(g.Nodes, n), append(seen, f)
		}
		return index[f]
	}
	for i, f := range roots {
		g.Roots[i] = visit(f)
	}
	for _, f := range seen {
		index[f] = 0
	}
	return g
}
