package encode

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// A System is the transition system of a model.
type System struct {
	// Valuations are in range, and meet each INVAR and each x := e.
	Valuations bdd.Node
	Initial    bdd.Node
	// Parts are the conjuncts of the steps that leave a valuation.
	Parts   []bdd.Node
	Justice []bdd.Node
	// Compassion has the two conditions of each COMPASSION in turn.
	Compassion []bdd.Node

	// Assignments has the meaning of each of the model's assignments. That of
	// next(x) := e in a process p is p.running -> next(x) in e.
	Assignments []bdd.Node
	// Constraints has the conjuncts of each of the model's constraints, and the
	// two conditions of a COMPASSION.
	Constraints [][]bdd.Node

	encoder *Encoder
}

// System encodes the whole model. Pin completes the result.
func (e *Encoder) System() (_ *System, err error) {
	defer syntax.Catch(&err)
	s := &System{encoder: e}
	s.meanings()
	invariants := slices.Concat(s.assigned(syntax.AssignAlways), s.constrained(syntax.Invar))
	s.Valuations = e.c.And(invariants...).And(e.types())
	s.Initial = e.c.And(slices.Concat(s.assigned(syntax.AssignInit), s.constrained(syntax.Init))...).And(s.Valuations)
	s.Justice, s.Compassion = s.constrained(syntax.Justice), s.constrained(syntax.Compassion)
	s.Parts = slices.Concat(s.assigned(syntax.AssignNext), e.frames(), s.constrained(syntax.Trans), e.inNextState(invariants))
	s.Parts = slices.DeleteFunc(s.Parts, bdd.Node.IsTrue)
	s.hidePrivateInputs()
	return s, nil
}

// types returns the valuations in which each state variable has one of its values.
func (e *Encoder) types() bdd.Node {
	var ranges []bdd.Node
	for _, v := range e.model.Variables {
		if v.Kind != syntax.Input {
			ranges = append(ranges, e.inRange(use{Term: v.Term}))
		}
	}
	return e.c.And(ranges...)
}

func (s *System) assigned(kind syntax.AssignKind) []bdd.Node {
	var nodes []bdd.Node
	for i, a := range s.encoder.model.Assignments {
		if a.Kind == kind {
			nodes = append(nodes, s.Assignments[i])
		}
	}
	return nodes
}

func (s *System) constrained(kind syntax.ConstraintKind) []bdd.Node {
	var nodes []bdd.Node
	for i, c := range s.encoder.model.Constraints {
		if c.Kind == kind {
			nodes = append(nodes, s.Constraints[i]...)
		}
	}
	return nodes
}

// A conjunct is the meaning of an assignment or of part of a constraint, with
// the term to blame where it fails.
type conjunct struct {
	value
	term use
}

// checkTogether raises the error of a conjunct that fails where no other is false.
func (e *Encoder) checkTogether(conjuncts ...conjunct) {
	values, terms := make([]value, len(conjuncts)), make([]use, len(conjuncts))
	for i, c := range conjuncts {
		values[i], terms[i] = c.value, c.term
	}
	e.forbid(e.undecided(syntax.And, values), terms...)
}

// meanings fills in Assignments and Constraints. As in NuSMV, all that is said
// of the initial states is checked together, and so are all the invariants.
// Each next() assignment, and each operand of a TRANS's own &, stands alone.
func (s *System) meanings() {
	e := s.encoder
	var initial, invariant []conjunct
	for _, a := range e.model.Assignments {
		c := e.assignment(a)
		s.Assignments = append(s.Assignments, c.truth)
		switch a.Kind {
		case syntax.AssignInit:
			initial = append(initial, c)
		case syntax.AssignAlways:
			invariant = append(invariant, c)
		default:
			e.checkTogether(c)
		}
	}
	for _, c := range e.model.Constraints {
		var nodes []bdd.Node
		switch c.Kind {
		case syntax.Init:
			initial = append(initial, e.split(c.Term, &nodes)...)
		case syntax.Invar:
			invariant = append(invariant, e.split(c.Term, &nodes)...)
		case syntax.Trans:
			e.transition(c.Term, &nodes)
		case syntax.Justice:
			nodes = []bdd.Node{e.checked(use{Term: c.Term}).truth}
		case syntax.Compassion:
			nodes = []bdd.Node{e.checked(use{Term: c.Term}).truth, e.checked(use{Term: c.Response}).truth}
		}
		s.Constraints = append(s.Constraints, nodes)
	}
	e.checkTogether(initial...)
	e.checkTogether(invariant...)
}

// split evaluates the conjuncts of t, and adds their BDDs to nodes.
func (e *Encoder) split(t *flat.Term, nodes *[]bdd.Node) []conjunct {
	var conjuncts []conjunct
	for _, operand := range t.Operands(syntax.And) {
		c := conjunct{e.eval(use{Term: operand}), use{Term: operand}}
		conjuncts, *nodes = append(conjuncts, c), append(*nodes, c.truth)
	}
	return conjuncts
}

func (e *Encoder) transition(t *flat.Term, nodes *[]bdd.Node) {
	if t.Op != syntax.And {
		e.checkTogether(e.split(t, nodes)...)
		return
	}
	for _, operand := range t.Args {
		e.transition(operand, nodes)
	}
}

func (e *Encoder) assignment(a *flat.Assignment) conjunct {
	guard := e.RootOf(a).When
	v := e.eval(use{Term: a.Value})
	if e.model.Abstract() {
		c, _ := e.assumingNoError(a, v, guard)
		return c
	}
	e.checkRange(a, v, guard.Diff(v.fails))
	return e.assigning(a, v, guard)
}

// assigning gives a's variable the value v where guard holds.
func (e *Encoder) assigning(a *flat.Assignment, v value, guard bdd.Node) conjunct {
	target := use{a.Variable.Term, a.Kind == syntax.AssignNext}
	truth := e.in(e.eval(target), v)
	// Equality with one value fixes the target's code. A test against a range does
	// not, as it trusts the type; nor does one that has a constant for the target.
	if target.Known || slices.ContainsFunc(v.options, func(o option) bool { return o.kind == interval }) {
		truth = truth.And(e.inRange(target))
	}
	return conjunct{value{truth: guard.Implies(truth), fails: guard.And(v.fails)}, use{Term: a.Value}}
}

// Running returns the steps in which an instance's next() assignments apply.
func (e *Encoder) Running(in *flat.Instance) bdd.Node {
	if in.Process.Running == nil {
		return e.c.True()
	}
	return e.Label(in.Process.Running)
}

// frames returns the Frame of each variable.
func (e *Encoder) frames() []bdd.Node {
	writers := make([][]bdd.Node, len(e.model.Variables))
	for _, a := range e.model.Assignments {
		if i := a.Variable.Index; a.Kind == syntax.AssignNext {
			writers[i] = append(writers[i], e.Running(a.Instance))
		}
	}
	var parts []bdd.Node
	for i, v := range e.model.Variables {
		parts = append(parts, e.Frame(v, writers[i]))
	}
	return parts
}

func (e *Encoder) inNextState(conditions []bdd.Node) []bdd.Node {
	if len(conditions) == 0 {
		return nil
	}
	renaming := e.ToNext()
	renamed := make([]bdd.Node, len(conditions))
	for i, f := range conditions {
		renamed[i] = f.Rename(renaming)
	}
	return renamed
}

// ToNext renames a condition on a state to one on the next state.
func (e *Encoder) ToNext() bdd.Renaming {
	var bits, next []bdd.Var
	for _, s := range e.slots {
		if s.Kind != syntax.Input {
			bits, next = append(bits, s.Bits...), append(next, s.Next...)
		}
	}
	return e.c.Renaming(bits, next)
}

// hidePrivateInputs joins the parts that read a private input, and projects it away.
func (s *System) hidePrivateInputs() {
	for _, slot := range s.encoder.slots {
		if !slot.Private {
			continue
		}
		reads := func(f bdd.Node) bool {
			return slices.ContainsFunc(f.Support(), func(bit bdd.Var) bool { return slices.Contains(slot.Bits, bit) })
		}
		var readers, others []bdd.Node
		for _, part := range s.Parts {
			if reads(part) {
				readers = append(readers, part)
			} else {
				others = append(others, part)
			}
		}
		s.Parts = append(others, s.encoder.project(s.encoder.c.And(readers...), slot))
		for _, conditions := range [][]bdd.Node{s.Justice, s.Compassion} {
			for i, condition := range conditions {
				conditions[i] = s.encoder.project(condition, slot)
			}
		}
	}
}

// Pin holds each state variable of the layout that the model lacks at the least
// value that it has in initial, and keeps the inputs that it lacks in range.
// Only the fresh variable keeps its other values among the valuations.
func (s *System) Pin(initial bdd.Node) {
	e := s.encoder
	if initial.IsFalse() {
		initial = e.c.True()
	}
	declared := map[*Slot]bool{}
	for _, slot := range e.slots {
		declared[slot] = true
	}
	for _, slot := range e.layout.Slots {
		switch {
		case declared[slot]:
		case slot.Kind == syntax.Input:
			s.Parts = append(s.Parts, e.codesOf(slot.Domain, slot, false))
		default:
			code := initial.Pick(slot.Bits)
			pinned := e.c.Cube(slot.Bits, code)
			initial, s.Initial = initial.And(pinned), s.Initial.And(pinned)
			s.Parts = append(s.Parts, e.c.Cube(slot.Next, code))
			if slot != e.layout.Fresh {
				s.Valuations = s.Valuations.And(pinned)
			}
		}
	}
}

// Always returns where a condition holds for all values of the private inputs.
func (e *Encoder) Always(f bdd.Node) bdd.Node {
	for _, slot := range e.slots {
		if slot.Private {
			f = e.project(f.Not(), slot).Not()
		}
	}
	return f
}

func (e *Encoder) project(f bdd.Node, input *Slot) bdd.Node {
	return f.AndExists(e.codesOf(input.Domain, input, false), e.c.VarSet(input.Bits...))
}
