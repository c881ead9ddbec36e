package cover

import (
	"cmp"
	"math"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
)

// A cube is a conjunction.
type cube []*Expr

func (k cube) node(m *bdd.Manager) bdd.Node { return And(k...).Node(m) }

// prime returns a cheap cube that misses off, covers as much of on as it can
// find, and has no literal to spare.
func (s *search) prime(on, off bdd.Node) cube {
	seed := s.draw(on)
	k := s.single(seed, on, off)
	if k == nil {
		k = s.choose(seed, on, off)
	}
	return s.widen(k, seed, on, off)
}

const (
	// mostRounds is how often a cube is chosen afresh after being refuted. From
	// then on it only grows, so that a long cube takes linear time.
	mostRounds = 24
	beamWidth  = 6
	beamDepth  = 5
)

// single returns the cheapest candidate that separates the sets by itself, or
// nil. It needs few samples, which matters when the sets are huge.
func (s *search) single(seed point, on, off bdd.Node) cube {
	s.populate(off, 2)
	usable := s.holdingAt(s.record(seed, true))
	slices.SortStableFunc(usable, func(a, b *candidate) int { return a.cost - b.cost })
	wanted, banned := s.among(on), s.among(off)
	for _, c := range usable {
		if wanted.and(c.truth) != wanted || banned.and(c.truth).count() > 0 {
			continue
		}
		wrong := on.Diff(c.node)
		missed := !wrong.IsFalse()
		if !missed {
			wrong = off.And(c.node)
		}
		if wrong.IsFalse() {
			return cube{c.Expr}
		}
		i := s.record(s.draw(wrong), false)
		wanted.put(i, missed)
		banned.put(i, !missed)
	}
	return nil
}

// choose returns candidates that hold at seed and together miss off.
func (s *search) choose(seed point, on, off bdd.Node) cube {
	const samples = 32
	s.populate(on, samples)
	s.populate(off, samples)
	usable := s.holdingAt(s.record(seed, true))
	start := trial{wanted: s.among(on), banned: s.among(off)}
	best, rest := start, off
	for round := 0; !rest.IsFalse(); round++ {
		applied := len(best.literals)
		if round < mostRounds && applied <= beamDepth {
			best, applied, rest = s.beam(usable, start), 0, off
		}
		for best.banned.count() > 0 {
			best = s.extensions(usable, best, 1)[0]
		}
		rest = rest.And(best.cube()[applied:].node(s.m))
		if !rest.IsFalse() {
			i := s.record(s.nearest(rest, seed), false)
			for _, t := range []*trial{&start, &best} {
				t.wanted.put(i, false)
				t.banned.put(i, true)
			}
		}
	}
	return best.cube()
}

func (s *search) holdingAt(sample int) []*candidate {
	var usable []*candidate
	for _, c := range s.pool {
		if c.truth.has(sample) {
			usable = append(usable, c)
		}
	}
	return usable
}

// A trial is a cube with the samples that it admits.
type trial struct {
	literals       []*candidate
	cost           int
	wanted, banned sampleSet
	estimate       float64 // of its merit once finished
}

func (t trial) cube() cube { return mapped(t.literals, func(c *candidate) *Expr { return c.Expr }) }

// cubeOverhead is what one more cube costs a reader besides its literals: about two more.
const cubeOverhead = 20

// merit ranks finished cubes, by the samples covered for the cost.
func (t trial) merit() float64 { return float64(t.wanted.count()) / float64(t.cost+cubeOverhead) }

// beam returns the best short cube that admits no banned sample, or else the
// most promising start of a longer one.
func (s *search) beam(usable []*candidate, start trial) trial {
	if start.banned.count() == 0 {
		return start
	}
	var best trial
	open := []trial{start}
	for range beamDepth {
		var next []trial
		for _, t := range open {
			for _, u := range s.extensions(usable, t, beamWidth) {
				twin := func(v trial) bool { return v.wanted == u.wanted && v.banned == u.banned && v.cost <= u.cost }
				switch {
				case u.merit() <= best.merit():
				case u.banned.count() == 0:
					best = u
				case !slices.ContainsFunc(next, twin):
					next = append(next, u)
				}
			}
		}
		if len(next) == 0 {
			break
		}
		slices.SortStableFunc(next, func(a, b trial) int { return cmp.Compare(b.estimate, a.estimate) })
		open = next[:min(len(next), beamWidth)]
	}
	if best.literals == nil {
		return open[0]
	}
	return best
}

// remainingCost guesses what it costs to exclude n more samples.
var remainingCost = func() (cost [mostSamples + 1]float64) {
	const perHalving = 5
	for n := range cost {
		cost[n] = perHalving * math.Log2(float64(1+n))
	}
	return cost
}()

// extensions returns the n most promising ways to exclude more banned samples
// from t by one more literal.
func (s *search) extensions(usable []*candidate, t trial, n int) []trial {
	s.trials += int64(len(usable))
	type option struct {
		*candidate
		estimate float64
	}
	var options []option
	admitted := t.banned.count()
	for _, c := range usable {
		left := t.banned.and(c.truth).count()
		if left == admitted {
			continue
		}
		// Like merit, but with the literals that are still to come.
		o := option{c, (float64(t.wanted.and(c.truth).count()) + 0.1) / (float64(t.cost+c.cost+cubeOverhead) + remainingCost[left])}
		at := len(options)
		for at > 0 && options[at-1].estimate < o.estimate {
			at--
		}
		if at < n {
			options = slices.Insert(options, at, o)
			options = options[:min(len(options), n)]
		}
	}
	return mapped(options, func(o option) trial {
		return trial{append(slices.Clip(t.literals), o.candidate), t.cost + o.cost, t.wanted.and(o.truth), t.banned.and(o.truth), o.estimate}
	})
}

// widen drops each literal that the cube can do without, the costliest first, and
// gives each variable all the values that help to cover on.
func (s *search) widen(k cube, seed point, on, off bdd.Node) cube {
	var groups []cube // the literals of one variable go together
	for _, e := range k {
		if i := slices.IndexFunc(groups, func(g cube) bool { return e.variable != nil && g[0].variable == e.variable }); i >= 0 {
			groups[i] = append(groups[i], e)
		} else {
			groups = append(groups, cube{e})
		}
	}
	slices.SortStableFunc(groups, func(a, b cube) int { return And(b...).cost - And(a...).cost })
	groups = s.revise(groups, off, func(g cube, _ bdd.Node) cube { return g })
	done := on.SubsetOf(cube(slices.Concat(groups...)).node(s.m))
	if !done || slices.ContainsFunc(groups, func(g cube) bool { return len(g) > 1 }) {
		groups = s.revise(groups, off, func(g cube, others bdd.Node) cube { return s.respell(g, seed, on, off, others) })
	}
	return slices.Concat(groups...)
}

// revise drops in turn each group of literals without which the others miss off,
// and passes each that stays through change.
func (s *search) revise(groups []cube, off bdd.Node, change func(g cube, others bdd.Node) cube) []cube {
	later := make([]bdd.Node, len(groups)+1)
	later[len(groups)] = s.m.True()
	for i, g := range slices.Backward(groups) {
		later[i] = later[i+1].And(g.node(s.m))
	}
	var kept []cube
	earlier := s.m.True()
	for i, g := range groups {
		if others := earlier.And(later[i+1]); off.Intersects(others) {
			g = change(g, others)
			kept, earlier = append(kept, g), earlier.And(g.node(s.m))
		}
	}
	return kept
}

// respell returns the best condition to put in place of some literals of one
// variable, given the other literals of their cube.
func (s *search) respell(literals cube, seed point, on, off, others bdd.Node) cube {
	v := literals[0].variable
	if v == nil || v.Type == Boolean {
		return literals
	}
	var foreign []bdd.Var
	for _, w := range s.variables {
		if w != v {
			foreign = append(foreign, w.Bits...)
		}
	}
	rest := s.m.VarSet(foreign...)
	may := off.AndExists(others, rest).Not()
	must := on.AndExists(others, rest).And(may)
	e := v.between(must, may)
	if e == nil && v.ordered() {
		e = v.between(must.And(v.run(may, v.code(seed))), may)
	}
	if e == nil {
		return literals
	}
	return cube{e}
}
