package image

import (
	"cmp"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
)

const (
	maxSchedulerBits = 12
	maxSchedulers    = 3    // variables tried as the scheduler
	sampleBranches   = 8    // after which a split that leaves little unchanged is given up
	splitWork        = 1000 // allowed for each try, per node of the parts
)

// A branch is the parts of a relation under some values of the scheduler's bits.
type branch struct {
	choice bdd.Node // those values, if the scheduler is an input
	parts  []bdd.Node
	moved  []int
}

// A splitter looks for a scheduler: a variable each of whose values leaves much
// of the state unchanged.
type splitter struct {
	*model
	frozen map[bdd.Node][]int // by part: the variables that it keeps unchanged
}

// split cuts the conjunction of parts into events.
func (md *model) split(parts []bdd.Node) []*event {
	whole := branch{md.m.True(), slices.DeleteFunc(slices.Clone(parts), bdd.Node.IsTrue), md.everything.moved}
	branches := []branch{whole}
	if len(whole.moved) > 1 {
		s := splitter{md, map[bdd.Node][]int{}}
		branches = s.best(s.simplified(whole))
	}
	events := []*event{}
	for _, b := range branches {
		fp := md.footprint(b.moved)
		events = append(events, fp.event(b.choice, fp.cluster(b.parts)))
	}
	return events
}

// best returns the first split found whose branches leave much unchanged,
// or else just whole.
func (s splitter) best(whole branch) []branch {
	size := 1000
	for _, f := range whole.parts {
		size += f.Size()
	}
	for _, v := range s.candidates(whole.parts) {
		var branches []branch
		complete := false
		s.m.Try(int64(splitWork*size), func() {
			complete = s.branches(whole, s.vars[v].Bits, func(b branch) bool {
				branches = append(branches, b)
				return len(branches) != sampleBranches || s.narrow(branches, whole)
			})
		})
		if complete && s.narrow(branches, whole) {
			return branches
		}
	}
	var branches []branch
	if s.m.Try(int64(splitWork*size), func() { branches = s.byChanges(whole) }); s.narrow(branches, whole) {
		return branches
	}
	return []branch{whole}
}

// narrow reports whether some branches leave much of the state unchanged.
func (s splitter) narrow(branches []branch, whole branch) bool {
	moved := 0
	for _, b := range branches {
		moved += s.width(b)
	}
	return len(branches) > 1 && 5*moved <= 3*len(branches)*s.width(whole)
}

// width returns the number of bits that a branch may change.
func (s splitter) width(b branch) int {
	current, _ := s.bits(b.moved)
	return len(current)
}

// candidates returns the small variables that most parts read, inputs first
// among equals.
func (s splitter) candidates(parts []bdd.Node) []int {
	readers := occurrences(parts)
	var vars []int
	rank := make([]int, len(s.vars))
	for i, v := range s.vars {
		for _, b := range v.Bits {
			rank[i] = max(rank[i], 2*readers[b])
		}
		if rank[i] >= max(4, len(parts)/4) && len(v.Bits) <= maxSchedulerBits {
			vars = append(vars, i)
		}
		if v.Next == nil {
			rank[i]++
		}
	}
	slices.SortStableFunc(vars, func(a, b int) int { return cmp.Compare(rank[b], rank[a]) })
	return vars[:min(len(vars), maxSchedulers)]
}

// branches yields the cofactors of b by every value of bits, and reports whether
// it came to the end. Going a bit at a time, a part that has become a frame
// condition drops out of all the branches below.
func (s splitter) branches(b branch, bits []bdd.Var, yield func(branch) bool) bool {
	if slices.ContainsFunc(b.parts, bdd.Node.IsFalse) {
		return true
	}
	if len(bits) == 0 {
		return yield(b)
	}
	if !slices.ContainsFunc(b.parts, func(f bdd.Node) bool { return slices.Contains(f.Support(), bits[0]) }) {
		return s.branches(b, bits[1:], yield)
	}
	for _, value := range []bool{false, true} {
		literal := s.m.Literal(bits[0], value)
		half := branch{choice: b.choice, moved: b.moved}
		for _, f := range b.parts {
			half.parts = append(half.parts, f.Restrict(literal))
		}
		if s.isInput(bits[0]) {
			half.choice = half.choice.And(literal)
		} else {
			half.parts = append(half.parts, literal)
		}
		if !s.branches(s.simplified(half), bits[1:], yield) {
			return false
		}
	}
	return true
}

// simplified takes out of b the variables that one of its parts keeps unchanged.
func (s splitter) simplified(b branch) branch {
	var frozen []int
	for _, f := range b.parts {
		frozen = append(frozen, s.frozenBy(f)...)
	}
	slices.Sort(frozen)
	return s.keeping(b, frozen)
}

// keeping returns the steps of b that leave some variables, which are sorted, unchanged.
func (s splitter) keeping(b branch, frozen []int) branch {
	out := branch{choice: b.choice, moved: without(b.moved, frozen)}
	for _, f := range b.parts {
		written := s.written(f)
		f = s.substituted(f, without(written, without(written, frozen))...)
		if !f.IsTrue() {
			out.parts = append(out.parts, f)
		}
	}
	return out
}

// substituted returns what f says of the steps that leave some variables unchanged.
func (s splitter) substituted(f bdd.Node, vars ...int) bdd.Node {
	if len(vars) == 0 {
		return f
	}
	_, next := s.bits(vars)
	f = f.AndExists(s.unchanged(vars...), s.m.VarSet(next...))
	if len(vars) == 1 {
		return f.Restrict(s.valid(vars...))
	}
	// Where the bits of many variables mingle, their validity has no small BDD.
	if valid, ok := s.bounded(2*len(next), func() bdd.Node { return s.valid(vars...) }); ok {
		return f.Restrict(valid)
	}
	return f
}

// frozenBy returns the variables that f keeps unchanged.
func (s splitter) frozenBy(f bdd.Node) []int {
	frozen, ok := s.frozen[f]
	if !ok {
		written := s.written(f)
		if frozen = s.frozenAmong(f, written); len(written) == 1 || f.Size() < clusterSize {
			s.frozen[f] = frozen
		}
	}
	return frozen
}

// frozenAmong settles many variables at once where f treats them alike.
func (s splitter) frozenAmong(f bdd.Node, vars []int) []int {
	if len(vars) == 0 || f.SubsetOf(s.unchanged(vars...)) {
		return vars
	}
	if len(vars) == 1 {
		if f.Intersects(s.valid(vars...).Diff(s.unchanged(vars...))) {
			return nil
		}
		return vars
	}
	flips := make([]bdd.Node, len(vars))
	for i, v := range vars {
		flips[i] = s.m.Var(s.vars[v].Bits[0]).Xor(s.m.Var(s.vars[v].Next[0]))
	}
	if !f.Intersects(s.m.And(flips...)) {
		return slices.Concat(s.frozenAmong(f, vars[:len(vars)/2]), s.frozenAmong(f, vars[len(vars)/2:]))
	}
	return nil
}

// written returns the variables whose next bits f reads, sorted.
func (md *model) written(f bdd.Node) []int {
	var vars []int
	for _, b := range f.Support() {
		if md.isNext[b] {
			vars = append(vars, md.owner[b])
		}
	}
	slices.Sort(vars)
	return slices.Compact(vars)
}

func (md *model) valid(vars ...int) bdd.Node {
	var each []bdd.Node
	for _, v := range vars {
		if f := md.vars[v].Valid; !f.IsZero() {
			each = append(each, f)
		}
	}
	return md.m.And(each...)
}
