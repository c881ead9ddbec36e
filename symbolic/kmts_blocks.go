package symbolic

import (
	"slices"
	"strconv"

	"github.com/amr-bdd/amr-bdd/bdd"
)

// A Block is a state of a KMTS, which stands for a set of concrete states.
// Blocks are numbered from 0.
type Block int

// String returns the block's name, such as a0.
func (b Block) String() string { return "a" + strconv.Itoa(int(b)) }

// Blocks is a set of blocks. Equal sets are ==.
type Blocks struct {
	ix *blockIndex
	f  bdd.Node
}

// IsEmpty reports whether s has no block.
func (s Blocks) IsEmpty() bool { return s.f.IsFalse() }

// Has reports whether b is in s.
func (s Blocks) Has(b Block) bool { return s.Meets(s.ix.set(b)) }

// And returns the intersection.
func (s Blocks) And(t Blocks) Blocks { return Blocks{s.ix, s.f.And(t.f)} }

// Or returns the union.
func (s Blocks) Or(t Blocks) Blocks { return Blocks{s.ix, s.f.Or(t.f)} }

// Minus returns the difference.
func (s Blocks) Minus(t Blocks) Blocks { return Blocks{s.ix, s.f.Diff(t.f)} }

// Meets reports whether s and t share a block.
func (s Blocks) Meets(t Blocks) bool { return s.f.Intersects(t.f) }

// SubsetOf reports whether t has every block of s.
func (s Blocks) SubsetOf(t Blocks) bool { return s.f.SubsetOf(t.f) }

// List returns the blocks in ascending order.
func (s Blocks) List() []Block {
	var list []Block
	for _, row := range s.f.Rows(s.ix.from) {
		list = append(list, Block(row))
	}
	return list
}

// blockBits spell a block's number, with room beyond maxBlocks for new ones.
const blockBits = 11

// A blockIndex is the BDD variables of a KMTS: a block's number, and that of
// its successor. All the KMTSs of a Space share one.
type blockIndex struct {
	m              *bdd.Manager
	from, to, both []bdd.Var
	source, target bdd.VarSet
	swap           bdd.Renaming
	singletons     map[Block]bdd.Node
}

func (sp *Space) blockIndex() *blockIndex {
	if sp.blocks == nil {
		ix := &blockIndex{m: sp.m, singletons: map[Block]bdd.Node{}}
		for pair := range slices.Chunk(sp.m.NewTopVars(2*blockBits), 2) {
			ix.from, ix.to = append(ix.from, pair[0]), append(ix.to, pair[1])
		}
		ix.both = slices.Concat(ix.from, ix.to)
		ix.source, ix.target = sp.m.VarSet(ix.from...), sp.m.VarSet(ix.to...)
		ix.swap = sp.m.Renaming(ix.both, slices.Concat(ix.to, ix.from))
		sp.blocks = ix
	}
	return sp.blocks
}

func (ix *blockIndex) set(blocks ...Block) Blocks {
	f := ix.m.False()
	for _, b := range blocks {
		one, ok := ix.singletons[b]
		if !ok {
			one = ix.m.FromRows(ix.from, []uint64{uint64(b)})
			ix.singletons[b] = one
		}
		f = f.Or(one)
	}
	return Blocks{ix, f}
}

// edges is a set of transitions between blocks.
type edges struct {
	ix *blockIndex
	f  bdd.Node
}

func (ix *blockIndex) noEdges() edges { return edges{ix, ix.m.False()} }

// times returns the edges from every block of s to every block of t.
func (s Blocks) times(t Blocks) edges { return edges{s.ix, s.f.And(t.f.Rename(s.ix.swap))} }

func (e edges) or(d edges) edges    { return edges{e.ix, e.f.Or(d.f)} }
func (e edges) and(d edges) edges   { return edges{e.ix, e.f.And(d.f)} }
func (e edges) minus(d edges) edges { return edges{e.ix, e.f.Diff(d.f)} }

// pre returns the blocks with an edge into s.
func (e edges) pre(s Blocks) Blocks {
	return Blocks{e.ix, e.f.AndExists(s.f.Rename(e.ix.swap), e.ix.target)}
}

// post returns the blocks with an edge from s.
func (e edges) post(s Blocks) Blocks {
	return Blocks{e.ix, e.f.AndExists(s.f, e.ix.source).Rename(e.ix.swap)}
}

// until returns the blocks with a path through p to q.
func (e edges) until(p, q Blocks) Blocks {
	for fresh := q; !fresh.IsEmpty(); q = q.Or(fresh) {
		fresh = e.pre(fresh).And(p).Minus(q)
	}
	return q
}

// layers groups by their distance the blocks that from reaches inside within.
func (e edges) layers(from, within Blocks) []Blocks {
	var layers []Blocks
	for fresh := from.And(within); !fresh.IsEmpty(); fresh = e.post(fresh).And(within) {
		layers, within = append(layers, fresh), within.Minus(fresh)
	}
	return layers
}

// list returns the edges as pairs of blocks, in ascending order.
func (e edges) list() [][2]Block {
	var list [][2]Block
	for _, row := range e.f.Rows(e.ix.both) {
		list = append(list, [2]Block{Block(row >> blockBits), Block(row & (1<<blockBits - 1))})
	}
	return list
}

// edgesOf is the inverse of list.
func (ix *blockIndex) edgesOf(list [][2]Block) edges {
	rows := make([]uint64, len(list))
	for i, pair := range list {
		rows[i] = uint64(pair[0])<<blockBits | uint64(pair[1])
	}
	return edges{ix, ix.m.FromRows(ix.both, rows)}
}
