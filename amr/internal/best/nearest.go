package best

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// exactChanges is the number of changed variables up to which nearness is
// exact. Beyond it, a target is near if no variable changes needlessly.
const exactChanges = 3

// nearness picks, among new transitions, those that change the fewest variables.
type nearness struct {
	sp *symbolic.Space
	// nextBits is the whole next state, and systemBits the part of it that the
	// environment does not pick.
	nextBits, systemBits []bdd.Var
	variables            []*symbolic.Variable // those of the state
	unchanged            []relation           // for each of variables
	within               []relation           // within[n] changes at most n variables
}

func newNearness(sp *symbolic.Space, env []*symbolic.Variable) *nearness {
	r := &nearness{sp: sp}
	for _, v := range sp.Variables() {
		if v.Kind == symbolic.InputVariable {
			continue
		}
		r.nextBits = append(r.nextBits, v.Next...)
		r.variables, r.unchanged = append(r.variables, v), append(r.unchanged, sp.Unchanged(v))
		if !slices.Contains(env, v) {
			r.systemBits = append(r.systemBits, v.Next...)
		}
	}
	return r
}

// radii returns the steps that change at most 0, 1, ... exactChanges variables.
func (n *nearness) radii() []relation {
	if n.within == nil {
		within := slices.Repeat([]relation{n.sp.Relation(n.sp.Manager().True())}, exactChanges+1)
		for _, same := range slices.Backward(n.unchanged) {
			for i := exactChanges; i > 0; i-- {
				within[i] = within[i].And(same).Or(within[i-1])
			}
			within[0] = within[0].And(same)
		}
		n.within = within
	}
	return n.within
}

// onlyChanging returns the steps that change no variable but one.
func (n *nearness) onlyChanging(changing *symbolic.Variable) relation {
	var frame []bdd.Node
	for i, v := range n.variables {
		if v != changing {
			frame = append(frame, n.unchanged[i].Node())
		}
	}
	return n.sp.Relation(n.sp.Manager().And(frame...))
}

// nearest keeps one step of r for each state: the one that changes the fewest
// variables. Only the given bits of the next state are chosen.
func (n *nearness) nearest(r relation, bits []bdd.Var) relation {
	if to := r.Targets(); to == to.Pick() {
		return r
	}
	if few(r.Sources()) {
		return n.choose(r, bits)
	}
	// Many states get one rule, not one each: they all change the same variables.
	chosen := n.sp.Manager().VarSet(bits...)
	served := r.Node().Exists(chosen)
	for _, same := range n.unchanged {
		if frozen := r.And(same); frozen.Node().Exists(chosen) == served {
			r = frozen
		}
	}
	return n.least(r, bits)
}

// nearestSources keeps one step of r for each target: the one that changes the
// fewest variables.
func (n *nearness) nearestSources(r relation) relation {
	var bits []bdd.Var
	for _, v := range n.variables {
		bits = append(bits, v.Bits...)
	}
	return n.choose(r, bits)
}

// choose makes the given bits of r a function of the others, by nearness.
func (n *nearness) choose(r relation, bits []bdd.Var) relation {
	chosen := n.sp.Manager().VarSet(bits...)
	for _, near := range slices.Concat(n.radii(), n.unchanged) {
		r = n.sp.Relation(r.Node().Prefer(near.Node(), chosen))
	}
	return n.least(r, bits)
}

// least makes the given bits of r a function of the others: the least that fit.
func (n *nearness) least(r relation, bits []bdd.Var) relation {
	return n.sp.Relation(n.sp.Manager().Least(r.Node(), bits))
}

// closest keeps the one transition of r that changes the fewest variables.
func (n *nearness) closest(r relation) relation {
	for _, near := range slices.Concat(n.radii(), n.unchanged) {
		if closer := r.And(near); !closer.IsEmpty() {
			r = closer
		}
	}
	return r.And(r.Pick())
}
