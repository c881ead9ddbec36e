package image

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
)

const (
	clusterSize   = 2500 // the nodes up to which parts are conjoined in any case
	absorbPercent = 120  // the size of a conjunction that is worth it, against its operands'
	maxArranged   = 4000 // parts; more are left as they come, since arranging is quadratic
	workPerNode   = 60   // allowed for each node of a result
)

// A schedule is a relational product with early quantification (Burch, Clarke
// and Long, 1991): each bit goes with the last cluster that reads it.
type schedule []stage

type stage struct {
	cluster bdd.Node
	product bdd.Product
}

// apply returns the product of the clusters with f, within a set.
func (s schedule) apply(m *bdd.Manager, f, within bdd.Node) bdd.Node {
	for _, stage := range s[:len(s)-1] {
		f = f.Image(stage.product, stage.cluster, m.True())
	}
	return f.Image(s[len(s)-1].product, s[len(s)-1].cluster, within)
}

// schedule plans the product of the clusters with a function of the bits present,
// which is renamed before and after.
func (md *model) schedule(clusters []bdd.Node, present []bdd.Var, before bdd.Renaming, q quantifier, after bdd.Renaming) schedule {
	if len(clusters) == 1 {
		return schedule{{clusters[0], md.m.NewProduct(before, q.set, after)}}
	}
	clusters = arrange(clusters, present, q.bits)
	last := map[bdd.Var]int{}
	for i, c := range clusters {
		for _, b := range c.Support() {
			last[b] = i
		}
	}
	done := make([][]bdd.Var, len(clusters))
	for _, b := range q.bits {
		done[last[b]] = append(done[last[b]], b)
	}
	s := make(schedule, len(clusters))
	for i, c := range clusters {
		var then bdd.Renaming
		if i == len(clusters)-1 {
			then = after
		}
		s[i], before = stage{c, md.m.NewProduct(before, md.m.VarSet(done[i]...), then)}, bdd.Renaming{}
	}
	return s
}

// occurrences counts, for each bit, the functions that depend on it.
func occurrences(fs []bdd.Node) map[bdd.Var]int {
	count := map[bdd.Var]int{}
	for _, f := range fs {
		for _, b := range f.Support() {
			count[b]++
		}
	}
	return count
}

// arrange orders conjuncts greedily, so that the product depends on few bits at
// any time: next comes the one that does most to retire quantified bits, and
// brings in the fewest new ones.
func arrange(parts []bdd.Node, present, quantified []bdd.Var) []bdd.Node {
	if len(parts) > maxArranged {
		return parts
	}
	const unit, manyReaders = 1 << 20, 64
	readers := map[bdd.Var][]int{}
	for i, f := range parts {
		for _, b := range f.Support() {
			readers[b] = append(readers[b], i)
		}
	}
	left, in, goes := occurrences(parts), setOf(present), setOf(quantified)
	worth := func(b bdd.Var) (w int) {
		if goes[b] && 0 < left[b] && left[b] <= manyReaders {
			w = unit / left[b]
		}
		if !in[b] {
			w -= unit
		}
		return w
	}
	score, waiting := make([]int, len(parts)), make([]int, len(parts))
	for i, f := range parts {
		waiting[i] = i
		for _, b := range f.Support() {
			score[i] += worth(b)
		}
	}
	var order []bdd.Node
	for len(waiting) > 0 {
		best := slices.MaxFunc(waiting, func(i, j int) int { return score[i] - score[j] })
		waiting = slices.DeleteFunc(waiting, func(i int) bool { return i == best })
		order = append(order, parts[best])
		for _, b := range parts[best].Support() {
			old := worth(b)
			left[b]--
			in[b] = true
			if change := worth(b) - old; change != 0 {
				for _, i := range readers[b] {
					score[i] += change
				}
			}
		}
	}
	return order
}

func setOf[T comparable](members []T) map[T]bool {
	set := make(map[T]bool, len(members))
	for _, x := range members {
		set[x] = true
	}
	return set
}

// cluster conjoins parts that are neighbours in a good schedule, while the
// conjunctions stay small. It returns at least one.
func (fp *footprint) cluster(parts []bdd.Node) []bdd.Node {
	if len(parts) == 0 {
		return []bdd.Node{fp.m.True()}
	}
	if len(parts) == 1 {
		return parts
	}
	current, _ := fp.bits(fp.everything.moved)
	parts = arrange(parts, current, fp.before.bits)
	clusters := []bdd.Node{parts[0]}
	for _, f := range parts[1:] {
		last := &clusters[len(clusters)-1]
		if f.Size() > clusterSize && last.Size() > clusterSize {
			clusters = append(clusters, f)
		} else if both, ok := fp.conjoin(*last, f, clusterSize); ok {
			*last = both
		} else {
			clusters = append(clusters, f)
		}
	}
	return fp.absorb(clusters)
}

// absorb conjoins neighbours, as a balanced tree, where that takes hardly more
// nodes than they do apart: a sign that they compute the same things.
func (md *model) absorb(clusters []bdd.Node) []bdd.Node {
	if len(clusters) == 1 {
		return clusters
	}
	left, right := md.absorb(clusters[:len(clusters)/2]), md.absorb(clusters[len(clusters)/2:])
	f, g := left[len(left)-1], right[0]
	if both, ok := md.conjoin(f, g, (f.Size()+g.Size())*absorbPercent/100); ok {
		return slices.Concat(left[:len(left)-1], []bdd.Node{both}, right[1:])
	}
	return slices.Concat(left, right)
}

// conjoin returns f & g, unless that has more nodes than the limit.
func (md *model) conjoin(f, g bdd.Node, limit int) (bdd.Node, bool) {
	return md.bounded(limit, func() bdd.Node { return f.And(g) })
}

// bounded returns the result of build, unless it has more nodes than the limit
// or takes much more work than such a result should.
func (md *model) bounded(limit int, build func() bdd.Node) (f bdd.Node, ok bool) {
	ok = md.m.Try(int64(workPerNode*(limit+100)), func() { f = build() })
	return f, ok && f.Size() <= limit
}
