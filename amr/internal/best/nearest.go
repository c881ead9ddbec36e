package best

import (
	"math/big"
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
	unchanged            map[*symbolic.Variable]relation
	within               []relation // within[n] changes at most n variables
}

func newNearness(sp *symbolic.Space, env []*symbolic.Variable) *nearness {
	r := &nearness{sp: sp, unchanged: map[*symbolic.Variable]relation{}}
	for _, v := range sp.Variables() {
		if v.Kind == symbolic.InputVariable {
			continue
		}
		r.variables, r.unchanged[v] = append(r.variables, v), sp.Unchanged(v)
	}
	r.nextBits, r.systemBits = nextBits(r.variables), nextBits(without(r.variables, env...))
	return r
}

// radii returns the steps that change at most 0, 1, ... exactChanges variables.
func (n *nearness) radii() []relation {
	if n.within == nil {
		within := slices.Repeat([]relation{n.sp.Relation(n.sp.Manager().True())}, exactChanges+1)
		for _, v := range slices.Backward(n.variables) {
			same := n.unchanged[v]
			for i := exactChanges; i > 0; i-- {
				within[i] = within[i].And(same).Or(within[i-1])
			}
			within[0] = within[0].And(same)
		}
		n.within = within
	}
	return n.within
}

// wishes lists what makes a step near, the weightiest first.
func (n *nearness) wishes() []relation {
	wishes := slices.Clone(n.radii())
	for _, v := range n.variables {
		wishes = append(wishes, n.unchanged[v])
	}
	return wishes
}

// keeping returns the steps that change none of some variables.
func (n *nearness) keeping(variables []*symbolic.Variable) relation {
	var frame []bdd.Node
	for _, v := range variables {
		frame = append(frame, n.unchanged[v].Node())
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
	var open []bdd.Var
	free := slices.DeleteFunc(slices.Clone(n.variables), func(v *symbolic.Variable) bool {
		return len(v.Next) == 0 || !slices.Contains(bits, v.Next[0])
	})
	byHalves(free, func(group []*symbolic.Variable) bool {
		if frozen := r.And(n.keeping(group)); frozen.Node().Exists(chosen) == served {
			r = frozen
			return true
		}
		settled := n.determines(n.forgetting(r, without(free, group...)), nextBits(group))
		if !settled && len(group) == 1 {
			open = append(open, group[0].Next...)
		}
		return settled
	})
	return n.least(r, open)
}

// determines reports whether some bits of r are a function of the others.
func (n *nearness) determines(r relation, bits []bdd.Var) bool {
	m, f := n.sp.Manager(), r.Node()
	all := m.VarSet(slices.Concat(f.Support(), bits)...)
	return new(big.Int).Lsh(f.Count(all), uint(len(bits))).Cmp(f.Exists(m.VarSet(bits...)).Count(all)) == 0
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
	for _, near := range n.wishes() {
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
	for _, near := range n.wishes() {
		if closer := r.And(near); !closer.IsEmpty() {
			r = closer
		}
	}
	return r.And(r.Pick())
}
