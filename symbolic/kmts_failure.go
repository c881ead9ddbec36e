package symbolic

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
)

// A failure is a failure state (section 3.2): a block that makes a spec
// unknown, with the cause. That is an unknown atom, or a may-transition that is
// no must-transition.
type failure struct {
	block Block
	atom  string
	// target and condition are the transition's, if there is no atom. The
	// condition is one of justice, or zero.
	target    Block
	condition Relation
	// anyPath says that a path into the target would do as well as a step.
	anyPath bool
}

// A failureSearch follows an unknown value down the formula and along the
// may-transitions to where it arises, nearest blocks first.
type failureSearch struct {
	m     *KMTS
	limit int
	found []failure
	// blamed has the blocks of found, and seen those searched for each formula.
	blamed Blocks
	seen   map[ctl.Formula]Blocks
}

// failures returns up to limit failure states of some specs, each block once.
func (m *KMTS) failures(specs []Spec, limit int) []failure {
	x := &failureSearch{m: m, limit: limit, blamed: m.Set(), seen: map[ctl.Formula]Blocks{}}
	for _, spec := range specs {
		if m.Verdict(spec) == Unknown {
			m.k.property(spec).blame(x, m.roots(spec))
		}
	}
	return x.found
}

func (x *failureSearch) done() bool { return len(x.found) >= x.limit }

func (x *failureSearch) blame(f failure) {
	x.found, x.blamed = append(x.found, f), x.blamed.Or(x.m.Set(f.block))
}

// formula finds why f is unknown in those of some blocks where it is.
func (x *failureSearch) formula(f ctl.Formula, at Blocks) {
	if x.done() {
		return
	}
	m, v := x.m, x.m.Sat(f)
	seen, ok := x.seen[f]
	if !ok {
		seen = m.Set()
	}
	if at = at.And(v.unknown()).Minus(seen); at.IsEmpty() {
		return
	}
	x.seen[f] = seen.Or(at)
	switch f = existential(f); f.Op() {
	case ctl.OpAtom:
		for _, b := range at.Minus(x.blamed).List() {
			if !x.done() {
				x.blame(failure{block: b, atom: f.Name()})
			}
		}
	case ctl.EX:
		x.edges(m.steps, failure{}, at, m.Sat(f.Left()).Surely.And(m.live))
		x.formula(f.Left(), m.Post(May, at).And(m.live))
	case ctl.EU:
		x.operands(x.towards(v, at), f.Right(), f.Left())
	case ctl.EG:
		region := x.towards(v, at)
		x.operands(region, f.Left())
		x.cycles(v, region)
	default:
		x.formula(f.Left(), at)
		if f.Op().Arity() == 2 {
			x.formula(f.Right(), at)
		}
	}
}

// towards follows the may-paths on which v, the value of a path formula, is
// unknown, and blames their transitions to blocks where it is true. It returns
// the blocks of those paths, by their distance.
func (x *failureSearch) towards(v Value, at Blocks) []Blocks {
	region := x.m.steps.may.layers(at, v.unknown())
	for _, layer := range region {
		x.paths(layer, v.Surely)
	}
	return region
}

func (x *failureSearch) operands(region []Blocks, operands ...ctl.Formula) {
	for _, layer := range region {
		for _, f := range operands {
			x.formula(f, layer)
		}
	}
}

// cycles blames the transitions that keep the fair may-cycles of a region, on
// which v is unknown, from being must-cycles.
func (x *failureSearch) cycles(v Value, region []Blocks) {
	m := x.m
	for _, layer := range region {
		x.edges(m.steps, failure{}, layer, v.Possibly)
	}
	for i, fair := range m.justice() {
		served := m.until(Must, v.Possibly, v.Possibly.And(fair.must.pre(v.Possibly)))
		for _, layer := range region {
			x.edges(fair, failure{condition: m.k.justice[i]}, layer.Minus(served), v.Possibly)
			x.paths(layer.Minus(served), served)
		}
	}
}

// paths blames the blocks of from that may step into a set, and need not lead there.
func (x *failureSearch) paths(from, into Blocks) {
	x.edges(modal{x.m.paths(May), x.m.paths(Must)}, failure{anyPath: true}, from.Minus(into), into)
}

// edges blames the blocks of from that may step into a set, and need not, for
// failures of some kind.
func (x *failureSearch) edges(r modal, kind failure, from, into Blocks) {
	if x.done() {
		return
	}
	for _, b := range from.And(r.may.pre(into)).Minus(r.must.pre(into)).Minus(x.blamed).List() {
		if x.done() {
			return
		}
		targets := r.may.post(x.m.Set(b)).And(into).List()
		// The newest target extends one path, where the oldest would grow a tree.
		kind.block, kind.target = b, targets[len(targets)-1]
		if slices.Contains(targets, b) {
			kind.target = b // a loop is the shortest cycle
		}
		x.blame(kind)
	}
}
