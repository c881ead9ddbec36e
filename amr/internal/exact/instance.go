package exact

import (
	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// An instance is a repair problem written out state by state: every state and
// step that a repair could have, and what each would cost.
type instance struct {
	// states has the model's own first, then rounds of candidates for new states,
	// one of each kind in a round. So a repair with m new states needs m rounds.
	states             []state
	own, kinds, rounds int
	steps              []step // ordered by source, then by target
	atoms, fixedAtoms  []string
	justice            int // the number of justice conditions

	formulas   []ctl.Formula     // hold in the live initial states
	invariants []ctl.Formula     // hold in the reachable states
	premises   []problem.Premise // each holds in some reachable state
	// chargeCutOff says that a state that is cut off costs itself and its steps.
	chargeCutOff bool
}

type state struct {
	valuation symbolic.States
	initial   bool
	// counted says that it is in the structure that the distance is measured
	// from. Any other state that gets reachable costs 1 plus its transitions.
	counted bool
	// mayBlock and mayDie say that it needs no successor, and no fair path.
	mayBlock, mayDie bool
	relabel          bool // its labels may change
	labels           map[string]bool
	// choices are those that the environment has here, each of which needs a step.
	choices []symbolic.Relation
	// wild makes it stand for any number of new states: every formula holds in it.
	wild bool
}

// A step is a transition under all the inputs that the problem does not tell
// apart.
type step struct {
	from, to int
	*class
}

// An edit changes the steps from one state to another or, if the atom is not
// empty, a label of the first.
type edit struct {
	from, to int
	atom     string
}

// size returns the number of states that suffice for so many new ones.
func (in *instance) size(newStates int) int {
	return min(len(in.states), in.own+newStates*in.kinds)
}
