package image

import (
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
)

const (
	minListedBits = 9 // below which BDDs are as quick
	maxListedBits = 24
	// irregularSize is the nodes from which even one step is quicker by lists.
	irregularSize = 5000
)

// Rows are transitions, each the code of its source and then that of its target.
type Rows []uint64

// NewListed returns the relation of a structure that was given transition by
// transition, and has no inputs: as rows if there are any, and else as parts.
// Such a relation seldom has the regularity that BDDs live on, so a large one is
// searched by adjacency lists, and gets a BDD only when that is needed.
func NewListed(m *bdd.Manager, vars []Variable, parts []bdd.Node, rows Rows) *Relation {
	md := newModel(m, vars, nil)
	current, next := md.bits(md.everything.moved)
	l := &listing{current: current, pair: slices.Concat(current, next), rows: rows}
	md.whole = md.sourceOf(func() []*event {
		if rows != nil {
			parts = []bdd.Node{m.FromRows(l.pair, rows)}
		}
		return md.split(parts)
	})
	if len(md.inputs) == 0 && minListedBits <= len(current) && len(current) <= maxListedBits {
		if md.listing = l; rows == nil {
			l.rows = m.And(parts...).Rows(l.pair)
		}
	}
	return md.relation(md.whole, m.True(), nil, m.False())
}

// A listing has a model's transitions as rows.
type listing struct {
	current, pair []bdd.Var
	rows          Rows
}

// An adjacency has the neighbours of state s in list[start[s]:start[s+1]].
type adjacency struct{ start, list []uint32 }

func (a adjacency) of(s uint64) []uint32 { return a.list[a.start[s]:a.start[s+1]] }

func newAdjacency(states int, rows []uint64, ends func(row uint64) (from, to uint32)) adjacency {
	a := adjacency{make([]uint32, states+2), make([]uint32, len(rows))}
	for _, row := range rows {
		from, _ := ends(row)
		a.start[from+2]++
	}
	for s := range states {
		a.start[s+2] += a.start[s+1]
	}
	for _, row := range rows {
		from, to := ends(row)
		a.list[a.start[from+1]] = to
		a.start[from+1]++
	}
	return a
}

// lists is a relation as adjacency lists.
type lists struct {
	m          *bdd.Manager
	bits, pair []bdd.Var
	succ, pred adjacency
}

// searchLists returns r as lists, or nil if it should be searched by BDDs.
func (r *Relation) searchLists() *lists {
	if r.listing != nil && !r.listed {
		r.lists = r.list()
		r.listed = true
	}
	return r.lists
}

// stepLists is searchLists for a single step.
func (r *Relation) stepLists() *lists {
	if r.listing == nil {
		return nil
	}
	size := len(r.listing.rows)
	if r.whole.known[local] {
		size = 0
		for _, e := range r.whole.view(local) {
			size += e.clusters[0].Size()
		}
	}
	if size < irregularSize {
		return nil
	}
	return r.searchLists()
}

// list returns nil if edits have added too many transitions to list.
func (r *Relation) list() *lists {
	l, width := r.listing, len(r.listing.current)
	if r.added.Count(r.m.VarSet(l.pair...)).Cmp(big.NewInt(int64(4*len(l.rows)+4<<width))) > 0 {
		return nil
	}
	rows := r.domain.Select(l.pair, l.rows)
	for _, f := range r.filters {
		rows = f.Select(l.pair, rows)
	}
	rows = append(rows, r.added.Rows(l.pair)...)
	forward := func(row uint64) (from, to uint32) { return uint32(row >> width), uint32(row & (1<<width - 1)) }
	backward := func(row uint64) (from, to uint32) { to, from = forward(row); return from, to }
	return &lists{r.m, l.current, l.pair, newAdjacency(1<<width, rows, forward), newAdjacency(1<<width, rows, backward)}
}

// members returns the states of f, as a list and as flags.
func (l *lists) members(f bdd.Node) ([]uint64, []bool) {
	states, in := f.Rows(l.bits), make([]bool, 1<<len(l.bits))
	for _, s := range states {
		in[s] = true
	}
	return states, in
}

// step returns the neighbours of a set.
func (l *lists) step(a adjacency, set bdd.Node) bdd.Node {
	var found []uint64
	for _, s := range set.Rows(l.bits) {
		for _, t := range a.of(s) {
			found = append(found, uint64(t))
		}
	}
	return l.m.FromRows(l.bits, found)
}

// leaving returns the transitions from a set.
func (l *lists) leaving(set bdd.Node) bdd.Node {
	var rows []uint64
	for _, s := range set.Rows(l.bits) {
		for _, t := range l.succ.of(s) {
			rows = append(rows, s<<len(l.bits)|uint64(t))
		}
	}
	return l.m.FromRows(l.pair, rows)
}

// closure returns set and all that it leads to through states of within.
func (l *lists) closure(a adjacency, set, within bdd.Node) bdd.Node {
	queue := set.Rows(l.bits)
	_, open := l.members(within.Diff(set))
	for i := 0; i < len(queue); i++ {
		for _, t := range a.of(queue[i]) {
			if open[t] {
				open[t], queue = false, append(queue, uint64(t))
			}
		}
	}
	return l.m.FromRows(l.bits, queue)
}

// endless returns EG within, by counting down the successors of each state.
func (l *lists) endless(within bdd.Node) bdd.Node {
	states, in := l.members(within)
	left := make([]int32, len(in))
	var lost []uint64
	for _, s := range states {
		for _, t := range l.succ.of(s) {
			if in[t] {
				left[s]++
			}
		}
		if left[s] == 0 {
			lost = append(lost, s)
		}
	}
	for i := 0; i < len(lost); i++ {
		for _, s := range l.pred.of(lost[i]) {
			if left[s]--; left[s] == 0 {
				lost = append(lost, uint64(s))
			}
		}
	}
	return within.Diff(l.m.FromRows(l.bits, lost))
}
