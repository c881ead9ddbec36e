package patch

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// A law is one conjunct of the transition relation that a patch may loosen: a
// next assignment, a TRANS, or else the rule that a variable stays as it is while
// a process runs that does not assign it.
type law struct {
	assignment *flat.Assignment
	constraint *flat.Constraint
	variable   *flat.Variable // unless it is a TRANS
	node       bdd.Node
	running    bdd.Node // the inputs under which a change to it takes effect
}

func (l *law) isFrame() bool { return l.assignment == nil && l.constraint == nil }

// instance returns the instance in whose text the law stands, or would stand.
func (w *writer) instance(l *law) *flat.Instance {
	switch {
	case l.assignment != nil:
		return l.assignment.Instance
	case l.constraint != nil:
		return l.constraint.Instance
	}
	return w.main()
}

// site returns the law's text, which all instances of its module share, or nil.
func (l *law) site() syntax.Decl {
	switch {
	case l.assignment != nil:
		return l.assignment.Source
	case l.constraint != nil:
		return l.constraint.Source
	}
	return nil
}

// laws lists the frames, the assignments and the constraints, in that order.
func (m *Model) laws() []*law {
	var frames, laws []*law
	frameOf := map[*flat.Variable]*law{}
	for i, a := range m.Flat.Assignments {
		if a.Kind != syntax.AssignNext {
			continue
		}
		runs := m.Encoder.Running(a.Instance)
		laws = append(laws, &law{assignment: a, variable: a.Variable, node: m.System.Assignments[i], running: runs})
		if len(m.Flat.Processes) == 0 {
			continue
		}
		if frameOf[a.Variable] == nil {
			stays := m.space().Unchanged(m.variable(a.Variable)).Node()
			frameOf[a.Variable] = &law{variable: a.Variable, node: stays, running: m.Encoder.Running(m.main())}
			frames = append(frames, frameOf[a.Variable])
		}
		frameOf[a.Variable].node = frameOf[a.Variable].node.Or(runs)
	}
	for i, c := range m.Flat.Constraints {
		if c.Kind == syntax.Trans {
			laws = append(laws, &law{constraint: c, node: m.bdds().And(m.System.Constraints[i]...), running: m.bdds().True()})
		}
	}
	return append(frames, laws...)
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
	region symbolic.States
	steps  symbolic.Relation
	laws   []*law
	broken []*law // by an added step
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
	laws := w.laws()
	was, now := w.Kripke.Written(region), w.After.Steps(region, w.reachable)
	// A valuation that becomes reachable brings the file's steps with it.
	unwanted := was.Minus(now).From(e.AddedStates)
	remove = remove.Or(unwanted).Or(unwanted.Transitions().Minus(now.Transitions()))
	kept, missing := was.And(now), now.Minus(was)
	adding := func(add symbolic.Relation) *change {
		from := add.Sources()
		return &change{add: add, remove: remove, region: from, steps: kept.Or(add).From(from), laws: laws, broken: broken(laws, add)}
	}
	fixed, free := missing.Minus(e.Added), missing.And(e.Added).Minus(kept.Transitions())
	additions := []symbolic.Relation{fixed.Or(w.chooseInputs(free, fixed, laws))}
	if len(w.After.Justice()) > 0 {
		// A fair path may need a loop, or the way out of a new state, under all inputs.
		fixed = fixed.Or(missing.And(region.Loops())).Or(missing.From(e.AddedStates))
		additions = append(additions, fixed.Or(w.chooseInputs(free.Minus(fixed), fixed, laws)))
	}
	var changes []*change
	for _, add := range slices.Compact(append(additions, missing)) {
		changes = append(changes, adding(add))
	}
	return changes
}

// chooseInputs narrows new steps, without losing a transition, so that they
// violate few laws besides those that the fixed steps do.
func (w *writer) chooseInputs(steps, fixed symbolic.Relation, laws []*law) symbolic.Relation {
	sp, transitions := w.space(), steps.Transitions()
	if len(w.bits().input) == 0 || steps.IsEmpty() {
		return steps
	}
	if len(laws) > 0 && laws[0].isFrame() {
		steps = w.chooseProcess(steps, laws)
	}
	for _, l := range laws {
		if lawful := steps.And(sp.Relation(l.node)); lawful != steps && fixed.Node().SubsetOf(l.node) && lawful.Transitions() == transitions {
			steps = lawful
		}
	}
	// Inputs that serve every transition need no condition on the state.
	if common := transitions.Node().Implies(steps.Node()).Forall(w.varSet(w.bits().state, w.bits().next)); !common.IsFalse() {
		steps = steps.And(sp.Relation(common))
		if !w.joinable(broken(laws, steps)) {
			steps = steps.And(sp.Relation(w.oneTurn(common)))
		}
	}
	return steps
}

// broken returns the laws that some of the steps violate.
func broken(laws []*law, steps symbolic.Relation) []*law {
	return slices.DeleteFunc(slices.Clone(laws), func(l *law) bool { return steps.Node().SubsetOf(l.node) })
}

// oneTurn fixes the widest input, most likely a scheduler, at one of the values
// that it has in inputs. A step that changes many variables at once then spoils
// the interleaving, which a checker relies on, for that value only.
func (w *writer) oneTurn(inputs bdd.Node) bdd.Node {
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
func (w *writer) chooseProcess(steps symbolic.Relation, laws []*law) symbolic.Relation {
	sp, framed := w.space(), steps
	var candidates []symbolic.Relation
	for _, l := range laws {
		if l.isFrame() {
			framed = framed.And(sp.Relation(l.node))
		} else if l.assignment != nil {
			candidates = append(candidates, framed.And(sp.Relation(l.running)))
		}
	}
	chosen := sp.NoSteps()
	for _, option := range append(slices.Compact(candidates), steps.And(sp.Relation(laws[0].running)), steps) {
		chosen = chosen.Or(option.Minus(chosen.Transitions()))
	}
	return chosen
}
