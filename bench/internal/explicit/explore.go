package explicit

import (
	"context"
	"errors"
	"math/bits"
)

// spareStates is how many states a repair may add.
const spareStates = 16

// errTooLarge is returned for more states than an edge can name.
var errTooLarge = errors.New("the baseline holds at most 2^30 states")

// explore builds the reachable part of a system, breadth first.
func explore(ctx context.Context, system System) (*kripke, error) {
	x := newIndex()
	for _, code := range system.Initial {
		x.number(code)
	}
	initial := len(x.codes)
	var steps []Step
	row := func(s state, edges []edge) []edge {
		if int(s) >= len(x.codes) {
			return edges
		}
		steps = system.Next(x.codes[s], steps[:0])
		return x.edges(steps, edges)
	}
	var successors adjacency
	var buffer []edge
	for len(successors)*pageSize < len(x.codes)+spareStates {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		if len(x.codes) > 1<<30 {
			return nil, errTooLarge
		}
		var p *page
		p, buffer = newPage(len(successors), row, buffer)
		successors = append(successors, p)
	}
	return newKripke(system, x.codes, initial, successors), nil
}

func newKripke(system System, codes []uint64, initial int, successors adjacency) *kripke {
	states := make(set, (len(codes)+spareStates+63)/64)
	for s := range state(len(codes)) {
		states.add(s)
	}
	g := &graph{
		states: states, initial: states.where(func(s state) bool { return int(s) < initial }),
		successors: successors, justice: system.Justice, reached: states,
	}
	m := &kripke{graph: g, labels: map[string]set{}}
	for _, atom := range system.Atoms {
		m.labels[atom.Name] = states.where(func(s state) bool { return atom.Holds(codes[s]) })
	}
	return m
}

// An index numbers codes, by open addressing.
type index struct {
	codes []uint64
	slots []slot
	shift int
	// touched keeps the compiler from dropping the loads that warm the cache.
	touched uint32
}

// A slot is twelve bytes. Its number is the state's plus one, or 0 if it is free.
type slot struct{ low, high, number uint32 }

func newIndex() *index {
	x := new(index)
	x.resize(64)
	return x
}

func (x *index) home(code uint64) int {
	return int((code ^ code>>29) * 0x9e3779b97f4a7c15 >> x.shift)
}

// find returns the slot that has code, or else the one that should.
func (x *index) find(code uint64) *slot {
	for i := x.home(code); ; i = (i + 1) & (len(x.slots) - 1) {
		if s := &x.slots[i]; s.number == 0 || s.low == uint32(code) && s.high == uint32(code>>32) {
			return s
		}
	}
}

func (x *index) number(code uint64) state {
	s := x.find(code)
	if s.number != 0 {
		return s.number - 1
	}
	x.codes = append(x.codes, code)
	*s = slot{uint32(code), uint32(code >> 32), uint32(len(x.codes))}
	if 4*len(x.codes) > 3*len(x.slots) {
		x.resize(2 * len(x.slots))
	}
	return state(len(x.codes) - 1)
}

// resize moves the slots in order, which is nearly the order of their new homes.
func (x *index) resize(size int) {
	old := x.slots
	x.slots, x.shift = make([]slot, size), bits.LeadingZeros64(uint64(size-1))
	x.codes = append(make([]uint64, 0, 3*size/4+1), x.codes...)
	for _, s := range old {
		if s.number != 0 {
			*x.find(uint64(s.high)<<32 | uint64(s.low)) = s
		}
	}
}

// edges appends an edge for each step. It touches all their slots first, so that
// the cache misses overlap.
func (x *index) edges(steps []Step, edges []edge) []edge {
	for _, step := range steps {
		x.touched += x.slots[x.home(step.To)].number
	}
	for _, step := range steps {
		e := edge(x.number(step.To))
		if step.Unfair {
			e |= unfair
		}
		edges = append(edges, e)
	}
	return edges
}
