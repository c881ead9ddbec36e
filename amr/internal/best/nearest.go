package best

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// exactChanges is the number of changed variables up to which nearness is
// exact. Beyond it, a target is near if no variable changes needlessly.
const exactChanges = 3

// A ruler picks, among new transitions, those that change the fewest variables.
type ruler struct {
	sp *symbolic.Space
	// nextBits is the whole next state, and systemBits the part of it that the
	// environment does not pick. Nor does it pick systemInputs.
	nextBits, systemBits []bdd.Var
	systemInputs         bdd.VarSet
	variables            []*symbolic.Variable // those of the state
	unchanged            []relation           // for each of variables
	within               []relation           // within[n] changes at most n variables
}

func newRuler(sp *symbolic.Space, env []*symbolic.Variable) *ruler {
	r := &ruler{sp: sp}
	var inputs []bdd.Var
	for _, v := range sp.Variables() {
		if v.Kind == symbolic.InputVariable {
			if !slices.Contains(env, v) {
				inputs = append(inputs, v.Bits...)
			}
			continue
		}
		r.nextBits = append(r.nextBits, v.Next...)
		r.variables, r.unchanged = append(r.variables, v), append(r.unchanged, sp.Unchanged(v))
		if !slices.Contains(env, v) {
			r.systemBits = append(r.systemBits, v.Next...)
		}
	}
	r.systemInputs = sp.Manager().VarSet(inputs...)
	return r
}

// radii returns the steps that change at most 0, 1, ... exactChanges variables.
func (u *ruler) radii() []relation {
	if u.within == nil {
		within := slices.Repeat([]relation{u.sp.Relation(u.sp.Manager().True())}, exactChanges+1)
		for _, same := range slices.Backward(u.unchanged) {
			for n := exactChanges; n > 0; n-- {
				within[n] = within[n].And(same).Or(within[n-1])
			}
			within[0] = within[0].And(same)
		}
		u.within = within
	}
	return u.within
}

// onlyChanging returns the steps that change no variable outside group.
func (u *ruler) onlyChanging(group []*symbolic.Variable) relation {
	var frame []bdd.Node
	for i, v := range u.variables {
		if !slices.Contains(group, v) {
			frame = append(frame, u.unchanged[i].Node())
		}
	}
	return u.sp.Relation(u.sp.Manager().And(frame...))
}

// nearest keeps one step of r for each state: the one that changes the fewest
// variables. Only the given bits of the next state are chosen.
func (u *ruler) nearest(r relation, bits []bdd.Var) relation {
	if to := r.Targets(); to == to.Pick() {
		return r
	}
	if few(r.Sources()) {
		return u.choose(r, bits)
	}
	// Many states get one rule, not one each: they all change the same variables.
	chosen := u.sp.Manager().VarSet(bits...)
	served := r.Node().Exists(chosen)
	for _, same := range u.unchanged {
		if frozen := r.And(same); frozen.Node().Exists(chosen) == served {
			r = frozen
		}
	}
	return u.single(r, bits)
}

// nearestSources keeps one step of r for each target: the one that changes the
// fewest variables.
func (u *ruler) nearestSources(r relation) relation {
	var bits []bdd.Var
	for _, v := range u.variables {
		bits = append(bits, v.Bits...)
	}
	return u.choose(r, bits)
}

// choose makes the given bits of r a function of the others, by nearness.
func (u *ruler) choose(r relation, bits []bdd.Var) relation {
	chosen := u.sp.Manager().VarSet(bits...)
	for _, near := range slices.Concat(u.radii(), u.unchanged) {
		r = u.sp.Relation(r.Node().Prefer(near.Node(), chosen))
	}
	return u.single(r, bits)
}

// single makes the given bits of r a function of the others: the least that fit.
func (u *ruler) single(r relation, bits []bdd.Var) relation {
	return u.sp.Relation(u.sp.Manager().Least(r.Node(), bits))
}

// closest keeps the one transition of r that changes the fewest variables.
func (u *ruler) closest(r relation) relation {
	for _, near := range slices.Concat(u.radii(), u.unchanged) {
		if closer := r.And(near); !closer.IsEmpty() {
			r = closer
		}
	}
	return r.And(r.Pick())
}
