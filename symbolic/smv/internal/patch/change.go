package patch

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// A clause is one conjunct of the transition relation that a patch may loosen: a
// next assignment, a TRANS, or else the rule that a variable stays as it is while
// a process runs that does not assign it.
type clause struct {
	assignment *flat.Assignment
	constraint *flat.Constraint
	variable   *flat.Variable // unless it is a TRANS
	node       bdd.Node
	running    bdd.Node // the inputs under which a change to it takes effect
}

func (cl *clause) isFrame() bool { return cl.assignment == nil && cl.constraint == nil }

// instance returns the instance in whose text the clause stands, or would stand.
func (w *writer) instance(cl *clause) *flat.Instance {
	switch {
	case cl.assignment != nil:
		return cl.assignment.Instance
	case cl.constraint != nil:
		return cl.constraint.Instance
	}
	return w.main()
}

// site returns the clause's text, which all instances of its module share, or nil.
func (cl *clause) site() syntax.Decl {
	switch {
	case cl.assignment != nil:
		return cl.assignment.Source
	case cl.constraint != nil:
		return cl.constraint.Source
	}
	return nil
}

// clauses lists the frames, the assignments and the constraints, in that order.
func (m *Model) clauses() []*clause {
	var frames, clauses []*clause
	frameOf := map[*flat.Variable]*clause{}
	for i, a := range m.Flat.Assignments {
		if a.Kind != syntax.AssignNext {
			continue
		}
		runs := m.Encoder.Running(a.Instance)
		clauses = append(clauses, &clause{assignment: a, variable: a.Variable, node: m.System.Assignments[i], running: runs})
		if len(m.Flat.Processes) == 0 {
			continue
		}
		if frameOf[a.Variable] == nil {
			stays := m.space().Unchanged(m.variable(a.Variable)).Node()
			frameOf[a.Variable] = &clause{variable: a.Variable, node: stays, running: m.Encoder.Running(m.main())}
			frames = append(frames, frameOf[a.Variable])
		}
		frameOf[a.Variable].node = frameOf[a.Variable].node.Or(runs)
	}
	for i, c := range m.Flat.Constraints {
		if c.Kind == syntax.Trans {
			clauses = append(clauses, &clause{constraint: c, node: m.bdds().And(m.System.Constraints[i]...), running: m.bdds().True()})
		}
	}
	return append(frames, clauses...)
}

// stepsUnder returns the steps from some states that only the given conjuncts
// restrict, besides what no repair changes.
func (m *Model) stepsUnder(conjuncts []bdd.Node, from symbolic.States) symbolic.Relation {
	sp := m.space()
	parts := []symbolic.Relation{sp.Inputs(), sp.Relation(m.hidden())}
	for _, node := range conjuncts {
		if simpler := node.Restrict(from.Node()); simpler.Size() < node.Size() {
			node = simpler
		}
		parts = append(parts, sp.Relation(node))
	}
	for _, v := range sp.Variables() {
		if v.Kind == symbolic.FrozenVariable {
			parts = append(parts, sp.Unchanged(v))
		}
	}
	return symbolic.NewKripke(symbolic.Definition{Space: sp, Valuations: m.valuations(), Parts: parts}).Written(from)
}

// A change is the difference between the steps that the file gives the
// reachable states and those that it is to give them.
type change struct {
	add, remove symbolic.Relation
	// region has the sources of add, and steps all that is to leave them.
	region  symbolic.States
	steps   symbolic.Relation
	clauses []*clause
	broken  []*clause // by an added step
}

// changes returns the change in which each new transition is taken under the
// inputs that suit the file best, and then those that are closer to the repair's
// own inputs. The last is exact.
func (w *writer) changes() []*change {
	e := w.edits
	remove := e.Removed.Or(e.Lost)
	region := e.Added.Or(e.Gained).Sources().Or(e.AddedStates)
	if region.IsEmpty() {
		return []*change{{add: e.Added, remove: remove}}
	}
	clauses := w.clauses()
	was, now := w.Kripke.Written(region), w.After.Steps(region, w.reachable)
	// A valuation that becomes reachable brings the file's steps with it.
	unwanted := was.Minus(now).From(e.AddedStates)
	remove = remove.Or(unwanted).Or(unwanted.Transitions().Minus(now.Transitions()))
	kept, missing := was.And(now), now.Minus(was)
	adding := func(add symbolic.Relation) *change {
		from := add.Sources()
		return &change{add: add, remove: remove, region: from, steps: kept.Or(add).From(from), clauses: clauses, broken: broken(clauses, add)}
	}
	fixed, free := missing.Minus(e.Added), missing.And(e.Added).Minus(kept.Transitions())
	additions := []symbolic.Relation{fixed.Or(w.chooseInputs(free, fixed, clauses))}
	if len(w.After.Justice()) > 0 {
		// A fair path may need a loop, or the way out of a new state, under all inputs.
		fixed = fixed.Or(missing.And(region.Loops())).Or(missing.From(e.AddedStates))
		additions = append(additions, fixed.Or(w.chooseInputs(free.Minus(fixed), fixed, clauses)))
	}
	var changes []*change
	for _, add := range slices.Compact(append(additions, missing)) {
		changes = append(changes, adding(add))
	}
	return changes
}

// chooseInputs narrows new steps, without losing a transition, so that they
// violate few clauses besides those that the fixed steps do.
func (w *writer) chooseInputs(steps, fixed symbolic.Relation, clauses []*clause) symbolic.Relation {
	sp, transitions := w.space(), steps.Transitions()
	if len(w.bits().input) == 0 || steps.IsEmpty() {
		return steps
	}
	if len(clauses) > 0 && clauses[0].isFrame() {
		steps = w.chooseProcess(steps, clauses)
	}
	for _, cl := range clauses {
		if conforming := steps.And(sp.Relation(cl.node)); conforming != steps && fixed.Node().SubsetOf(cl.node) && conforming.Transitions() == transitions {
			steps = conforming
		}
	}
	// Inputs that serve every transition need no condition on the state.
	if common := transitions.Node().Implies(steps.Node()).Forall(w.varSet(w.bits().state, w.bits().next)); !common.IsFalse() {
		steps = steps.And(sp.Relation(common))
		if !w.joinable(broken(clauses, steps)) {
			steps = steps.And(sp.Relation(w.fixScheduler(common)))
		}
	}
	return steps
}

// broken returns the clauses that some of the steps violate.
func broken(clauses []*clause, steps symbolic.Relation) []*clause {
	return slices.DeleteFunc(slices.Clone(clauses), func(cl *clause) bool { return steps.Node().SubsetOf(cl.node) })
}

// fixScheduler fixes the widest input, most likely a scheduler, at one of the values
// that it has in inputs. A step that changes many variables at once then spoils
// the interleaving, which a checker relies on, for that value only.
func (w *writer) fixScheduler(inputs bdd.Node) bdd.Node {
	var widest []bdd.Var
	for _, v := range w.space().Variables() {
		if v.Kind == symbolic.InputVariable && len(v.Bits) > len(widest) {
			widest = v.Bits
		}
	}
	const fewestBits = 4
	if len(widest) < fewestBits {
		return inputs
	}
	return w.bdds().Cube(widest, inputs.Pick(widest))
}

// chooseProcess gives each transition to one process that assigns all that it
// changes, or else to main, which can be made to assign anything.
func (w *writer) chooseProcess(steps symbolic.Relation, clauses []*clause) symbolic.Relation {
	sp, framed := w.space(), steps
	var candidates []symbolic.Relation
	for _, cl := range clauses {
		if cl.isFrame() {
			framed = framed.And(sp.Relation(cl.node))
		} else if cl.assignment != nil {
			candidates = append(candidates, framed.And(sp.Relation(cl.running)))
		}
	}
	chosen := sp.NoSteps()
	for _, option := range append(slices.Compact(candidates), steps.And(sp.Relation(clauses[0].running)), steps) {
		chosen = chosen.Or(option.Minus(chosen.Transitions()))
	}
	return chosen
}
