package fix

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/family"
	"github.com/amr-bdd/amr-bdd/internal/edit"
)

// New conditions are found by counterexample-guided synthesis. A hole is filled once
// with TRUE and once with FALSE. Each counterexample then says in which of its steps
// the condition would have to be true, and in which false, for it to run. The
// shortest conditions that let every counterexample down are checked, and those that
// fail bring more counterexamples.

const (
	maxLiterals = 3
	// perHole is how many conditions a hole offers in one round.
	perHole = 6
	// Of the literals that precede the last, only the likeliest are tried: this many in
	// a condition of two, and in one of three.
	firstOfTwo, firstOfThree = 96, 16
)

// A hole is a place for a condition, with what is known of it.
type hole struct {
	edit.Hole
	always, never edit.Variant
	demands       []family.Demand
	asked         int // how much of the evidence is in demands
	tried         map[formula]bool
}

// A formula is a condition, as indices of literals with -1 for none.
type formula struct {
	literals    [maxLiterals]int
	disjunction bool
}

// synthesize tries conditions of up to some number of literals.
func (s *search) synthesize(literals int) {
	if s.done(s.made.cost()+leastNewText, newTextMargin) || literals > 1 && s.standing == good && len(s.ranking) >= enough {
		return
	}
	s.openHoles()
	for {
		type offer struct {
			*hole
			formula
			cost float64
		}
		var offers []offer
		for _, h := range s.holes {
			s.update(h)
			for _, f := range h.cheapest(literals) {
				offers = append(offers, offer{h, f, h.Cost + h.condition(f).Cost()})
			}
		}
		slices.SortStableFunc(offers, func(a, b offer) int { return cmp.Compare(a.cost, b.cost) })
		var edits []edit.Edit
		for _, o := range offers[:min(len(offers), 2*s.pace.size)] {
			o.tried[o.formula], edits = true, append(edits, o.Fill(o.condition(o.formula)))
			if s.padded(o.hole, o.formula) {
				edits[len(edits)-1].Cost += costOfAnother
			}
		}
		slices.SortStableFunc(edits, func(a, b edit.Edit) int { return cmp.Compare(a.Cost, b.Cost) })
		if len(edits) == 0 || !s.try(edits, newTextMargin) {
			return
		}
	}
}

// padded reports whether a condition is one that is a fix already, with a literal more.
func (s *search) padded(h *hole, f formula) bool {
	c := h.condition(f)
	for i := range c.Literals {
		less := edit.Condition{Literals: slices.Delete(slices.Clone(c.Literals), i, i+1), Any: c.Any}
		if len(less.Literals) > 0 && s.made == nil && s.hasPartOf(h.Fill(less)) {
			return true
		}
	}
	return false
}

// leastNewText is what a new condition costs at the least, near enough.
const leastNewText = 3

// openHoles finds those in which some condition stops all of the text's counterexamples.
func (s *search) openHoles() {
	if s.holes != nil {
		return
	}
	s.holes = []*hole{}
	var previous *hole
	for _, place := range s.editor.Holes() {
		if s.spent() {
			return
		}
		filled := place.Fill(edit.Always)
		if original, ok := s.made.original(filled); !ok || !s.allowed.allows(original) {
			continue
		}
		h := &hole{Hole: place, tried: map[formula]bool{}}
		var ok [2]bool
		if filled.Kind != edit.AddConjunct {
			h.always, ok[0] = s.encode(filled)
		}
		if filled.Kind == edit.AddConjunct || filled.Kind == edit.ReplaceCondition {
			h.never, ok[1] = s.encode(place.Fill(edit.Never))
		}
		// With a constant for its guard a branch may leave a range, and with another not.
		if !ok[0] && filled.Kind != edit.AddConjunct || !ok[1] && filled.Kind == edit.ReplaceCondition {
			h.asked = -1
		} else if !s.update(h) {
			continue
		}
		// A new branch goes as late as it can, where it overrides the least.
		if h.Group == 0 || previous == nil || previous.Group != h.Group || !sameDemands(h, previous) {
			s.holes, previous = append(s.holes, h), h
		}
	}
}

func sameDemands(a, b *hole) bool {
	same := func(x, y family.Literals) bool { return x.Cmp(y) == 0 }
	return len(a.demands) > 0 && slices.EqualFunc(a.demands, b.demands, func(x, y family.Demand) bool {
		return slices.EqualFunc(x.True, y.True, same) && slices.EqualFunc(x.False, y.False, same)
	}) || a.asked < 0 && b.asked < 0 || slices.Equal(a.always, b.always) && a.asked >= 0
}

// update adds the demands of new evidence. It reports whether any condition can still help.
func (s *search) update(h *hole) bool {
	for ; h.asked >= 0 && h.asked < s.checker.Known(); h.asked++ {
		if d, ok := s.checker.Demand(h.asked, h.Scope, h.always, h.never); ok {
			h.demands = append(h.demands, d)
		}
	}
	return !h.hopeless()
}

func (h *hole) hopeless() bool {
	return slices.ContainsFunc(h.demands, func(d family.Demand) bool { return d.True == nil && d.False == nil })
}

func (h *hole) condition(f formula) edit.Condition {
	c := edit.Condition{Any: f.disjunction}
	for _, i := range f.literals {
		if i >= 0 {
			c.Literals = append(c.Literals, h.Scope.Literals[i])
		}
	}
	return c
}

// cheapest returns a few conditions that meet no demand and have not been tried.
func (h *hole) cheapest(literals int) (best []formula) {
	if h.hopeless() || literals > 1 && len(h.demands) == 0 && len(h.tried) > 16*perHole {
		return nil
	}
	all := h.Scope.Literals
	cost := func(f formula) float64 { return h.condition(f).Cost() }
	// The literals are in the order of their cost, and stand in a condition in that order.
	var extend func(f formula, n int)
	extend = func(f formula, n int) {
		from := 0
		if n > 0 {
			from = f.literals[n-1] + 1
		}
		one := big.NewInt(1)
		open := new(big.Int).Sub(new(big.Int).Lsh(one, uint(len(all))), one)
		for _, d := range h.demands {
			open.AndNot(open, d.Meeting(open, f.literals[:n], f.disjunction))
		}
		for i := from; i < len(all); i++ {
			if f.literals[n] = i; len(best) == perHole && cost(f) >= cost(best[perHole-1]) {
				return
			}
			if open.Bit(i) == 1 && !h.tried[f] && (n > 0 || !f.disjunction) && !h.redundant(f, n) {
				at, _ := slices.BinarySearchFunc(best, cost(f), func(g formula, c float64) int { return cmp.Compare(cost(g), c) })
				best = slices.Insert(best, at, f)
				best = best[:min(len(best), perHole)]
			}
			if n+1 < literals && i < []int{firstOfTwo, firstOfThree}[n] && !h.redundant(f, n) {
				extend(f, n+1)
			}
		}
	}
	for _, disjunction := range []bool{false, true}[:min(literals, 2)] {
		extend(formula{[maxLiterals]int{-1, -1, -1}, disjunction}, 0)
	}
	return best
}

// redundant reports whether a shorter condition says the same as a formula up to its
// n-th literal.
func (h *hole) redundant(f formula, n int) bool {
	last := h.Scope.Literals[f.literals[n]]
	return n == 0 && h.Absorbs != nil && h.Absorbs(last) || slices.ContainsFunc(f.literals[:n], func(i int) bool { return last.Redundant(h.Scope.Literals[i], f.disjunction) })
}
