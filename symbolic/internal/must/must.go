// Package must computes the must-preimage of a structure that has unknowns in
// place of hidden variables: the states from which the model can step into a set
// whatever the unknowns turn out to be.
package must

import "github.com/amr-bdd/amr-bdd/bdd"

// A Turn is some bits of a step that are chosen together, and the choices there are.
type Turn struct {
	Bits  []bdd.Var
	Among bdd.Node
}

// A Game is the order in which a step is settled. The model and the unknowns take
// turns, and an unknown comes after all that its real value may depend on.
type Game struct {
	// First is the model's: the inputs, and the next values on which Read depends.
	First Turn
	// Read has the unknowns that the step reads, but for those of its first state.
	Read Turn
	// Last is the model's: the other next values.
	Last Turn
	// Unread has the other unknowns of the next state. Its choices may depend on all
	// the bits of the step, if they always include the real values.
	Unread Turn

	// Unknowns has the bits of all the unknowns, but for those of the next state.
	Unknowns []bdd.Var
	// Steer takes a path, as its steps and its last state. It returns states, like the
	// first of the path, from which a real run stays within one set until it is in a goal,
	// if it starts in the universe or, if initially is set, in an initial state.
	Steer func(path []bdd.Node, universe, within, goal bdd.Node, initially bool) bdd.Node
	// Total says that each reachable concrete state is known to have a successor.
	Total bool
	// ShowsDeadlocks says that a concrete state has a successor if its abstract state has one.
	ShowsDeadlocks bool
}

// Sources returns the states from which the model can see to it that a step is
// one of some steps.
func (g *Game) Sources(m *bdd.Manager, steps bdd.Node) bdd.Node {
	some := func(t Turn, f bdd.Node) bdd.Node { return t.Among.AndExists(f, m.VarSet(t.Bits...)) }
	every := func(t Turn, f bdd.Node) bdd.Node { return some(t, f.Not()).Not() }
	return some(g.First, every(g.Read, some(g.Last, every(g.Unread, steps))))
}
