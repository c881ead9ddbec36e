package bdd

import (
	"fmt"
	"math/big"
	"math/bits"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd/internal/dag"
)

// graph returns a copy of the nodes of f.
func (f Node) graph() dag.Graph {
	f.c.m.step()
	return f.c.m.k.Extract(f.c.ref)
}

// Size returns the number of nodes of f in the present order, without the constants.
func (f Node) Size() int {
	c := f.c
	if c.size == 0 && c.ref > dag.True {
		c.m.step()
		c.size = int32(len(c.m.k.Under(c.ref)))
	}
	return int(c.size)
}

// Support returns the variables that f depends on, in ascending order of Var.
func (f Node) Support() []Var { return slices.Clone(f.support()) }

// DependsOn reports whether f depends on any of vs.
func (f Node) DependsOn(vs VarSet) bool {
	return slices.ContainsFunc(vs.vars, func(v Var) bool {
		_, found := slices.BinarySearch(f.support(), v)
		return found
	})
}

func (f Node) support() []Var {
	c, m := f.c, f.c.m
	if c.support == nil && c.ref > dag.True {
		m.step()
		nodes, seen := m.k.Under(c.ref), make([]bool, m.levels)
		for _, ref := range nodes {
			if level := m.k.Node(ref).Level; !seen[level] {
				seen[level], c.support = true, append(c.support, m.varAt(level))
			}
		}
		slices.Sort(c.support)
		c.size = int32(len(nodes))
	}
	return c.support
}

// Top returns the topmost variable of f and the cofactors by it. For a
// constant it returns -1 and f twice. With automatic reordering on, any other
// operation may change which variable is on top.
func (f Node) Top() (v Var, low, high Node) {
	if f.c.ref <= dag.True {
		return -1, f, f
	}
	m := f.c.m
	m.step()
	n := m.k.Node(f.c.ref)
	return m.varAt(n.Level), m.node(n.Low), m.node(n.High)
}

// Count returns the number of assignments to vs that satisfy f, which must
// depend on no other variable.
func (f Node) Count(vs VarSet) *big.Int {
	m, g := f.c.m, f.graph()
	above := make([]uint, m.levels+1) // how many of vs lie above each level
	for _, v := range vs.vars {
		above[m.level[v]+1] = 1
	}
	for l := range m.levels {
		above[l+1] += above[l]
	}
	counts := make([]big.Int, len(g.Nodes))
	counts[dag.True].SetInt64(1)
	var spare []big.Word // for the digits of many counts, which would each be allocated
	from := func(z *big.Int, level int32, f dag.Ref) *big.Int {
		return z.Lsh(&counts[f], above[g.Nodes[f].Level]-above[level])
	}
	var low, high big.Int
	for i, n := range g.Nodes[2:] {
		if above[n.Level] == above[n.Level+1] {
			panic(fmt.Sprintf("bdd: Count of a function of variable %d, which is not in the set", m.varAt(n.Level)))
		}
		words := int(above[m.levels]-above[n.Level])/bits.UintSize + 2
		if len(spare) < words {
			spare = make([]big.Word, words*min(len(g.Nodes)-i, 1024))
		}
		counts[i+2].SetBits(spare[:0:words])
		spare = spare[words:]
		counts[i+2].Add(from(&low, n.Level+1, n.Low), from(&high, n.Level+1, n.High))
	}
	return from(new(big.Int), 0, g.Roots[0])
}

// Pick returns the least assignment to vars that satisfies f for some value of
// the other variables, comparing in the order of vars with false first. It
// does not depend on the order of the diagram. It is nil if f is false.
func (f Node) Pick(vars []Var) []bool {
	if f.IsFalse() {
		return nil
	}
	m, g := f.c.m, f.graph()
	p := picker{nodes: g.Nodes, fixed: make([]bool, m.levels), value: make([]bool, m.levels), dead: make([]bool, len(g.Nodes))}
	p.search(g.Roots[0])
	values := make([]bool, len(vars))
	for i, v := range vars {
		values[i] = p.fix(g.Roots[0], m.level[v])
	}
	return values
}

// A picker holds a satisfying assignment, and lowers it a variable at a time.
type picker struct {
	nodes        []dag.Node
	fixed, value []bool    // by level
	dead         []bool    // false under the fixed values
	trail        []dag.Ref // found dead by the last search
}

// fix gives a level its least possible value, for good.
func (p *picker) fix(f dag.Ref, level int32) bool {
	settled := p.fixed[level] || !p.value[level]
	p.fixed[level] = true
	if settled {
		return p.value[level]
	}
	p.value[level], p.trail = false, p.trail[:0]
	if !p.search(f) {
		p.value[level] = true
		for _, g := range p.trail {
			p.dead[g] = false
		}
	}
	return p.value[level]
}

// search looks for a path to true that respects the fixed levels, and on
// success gives the other levels on it their values.
func (p *picker) search(f dag.Ref) bool {
	if f <= dag.True || p.dead[f] {
		return f == dag.True
	}
	n := p.nodes[f]
	free, value := !p.fixed[n.Level], p.value[n.Level]
	switch {
	case (free || !value) && p.search(n.Low):
		p.value[n.Level] = false
	case (free || value) && p.search(n.High):
		p.value[n.Level] = true
	default:
		p.dead[f], p.trail = true, append(p.trail, f)
		return false
	}
	return true
}
