// Package sift improves the variable order of a graph by Rudell's sifting
// ("Dynamic variable ordering for ordered binary decision diagrams", 1993),
// moving blocks of variables.
package sift

import (
	"cmp"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd/internal/dag"
)

// These are shares of the graph's size, as one part in so many.
const (
	tolerance      = 10 // the growth at which a block stops moving one way
	worthRepeating = 3  // the saving after which there is another pass
)

// A Block is variables that stay adjacent, from the top down. A variable is
// named by its level in the graph given to Sift.
type Block []int32

// A Result is a graph in a new order.
type Result struct {
	Graph  dag.Graph // its Level fields still name the variables as before
	Order  []Block
	Effort int64 // nodes visited
}

type sifter struct {
	*forest
	order []Block
}

// Sift moves each block in turn, largest first, to the place where the graph
// is smallest. order lists the blocks as they are in g. It stops early when
// enough, given the effort so far and the size of the graph, says so.
func Sift(g dag.Graph, order []Block, enough func(effort int64, size int) bool) Result {
	s := sifter{newForest(g), slices.Clone(order)}
	for {
		before := s.size
		if s.pass(enough); s.size >= before-before/worthRepeating {
			return Result{s.graph(), s.order, s.effort}
		}
	}
}

// Sort puts the blocks in the order of their ranks. It gives up if the graph grows to
// twice its size on the way, or if that takes more than some effort.
func Sort(g dag.Graph, order []Block, rank func(Block) int, effort int64) (_ Result, ok bool) {
	s := sifter{newForest(g), slices.Clone(order)}
	for next := range s.order {
		for i := next; i > 0 && rank(s.order[i-1]) > rank(s.order[i]); i-- {
			s.exchange(i - 1)
			if s.effort++; s.size > 2*len(g.Nodes) || s.effort > effort {
				return Result{}, false
			}
		}
	}
	return Result{s.graph(), s.order, s.effort}, true
}

func (s *sifter) pass(enough func(effort int64, size int) bool) {
	queue := slices.Clone(s.order)
	slices.SortStableFunc(queue, func(a, b Block) int { return cmp.Compare(s.weight(b), s.weight(a)) })
	for _, b := range queue {
		if s.weight(b) == 0 || enough(s.effort, s.size) {
			break
		}
		s.place(slices.IndexFunc(s.order, func(c Block) bool { return c[0] == b[0] }))
	}
}

func (s *sifter) weight(b Block) (nodes int) {
	for _, v := range b {
		nodes += len(s.of[v])
	}
	return nodes
}

// place moves the block at a position to the best one, trying the nearer end first.
func (s *sifter) place(at int) {
	best, bestSize, start := at, s.size, at
	directions := [2]int{-1, 1}
	if 2*at > len(s.order) {
		directions = [2]int{1, -1}
	}
	for _, step := range directions {
		at = s.moveTo(at, start)
		// Only the levels ahead that meet the block, and its own, can shrink.
		ahead := 0
		for i := at + step; 0 <= i && i < len(s.order); i += step {
			ahead += s.stake(s.order[at], s.order[i])
		}
		for ahead > 0 && s.size-ahead-s.weight(s.order[at]) < bestSize && s.size <= bestSize+bestSize/tolerance {
			ahead -= s.stake(s.order[at], s.order[at+step])
			if at = s.moveTo(at, at+step); s.size < bestSize {
				best, bestSize = at, s.size
			}
		}
	}
	s.moveTo(at, best)
}

// stake returns the nodes of other that can change when b passes it.
func (s *sifter) stake(b, other Block) (nodes int) {
	s.effort++
	for _, y := range other {
		if slices.ContainsFunc(b, func(x int32) bool { return s.together.has(x, y) }) {
			nodes += len(s.of[y])
		}
	}
	return nodes
}

func (s *sifter) moveTo(at, to int) int {
	for ; at < to; at++ {
		s.exchange(at)
	}
	for ; at > to; at-- {
		s.exchange(at - 1)
	}
	return to
}

// exchange swaps the blocks at i and i+1.
func (s *sifter) exchange(i int) {
	upper, lower := s.order[i], s.order[i+1]
	for _, x := range slices.Backward(upper) {
		for _, y := range lower {
			s.swap(x, y)
		}
	}
	s.order[i], s.order[i+1] = lower, upper
}
