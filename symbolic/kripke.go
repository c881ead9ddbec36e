package symbolic

import (
	"maps"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/progress"
	"github.com/amr-bdd/amr-bdd/symbolic/internal/binary"
	"github.com/amr-bdd/amr-bdd/symbolic/internal/image"
	"github.com/amr-bdd/amr-bdd/symbolic/internal/must"
)

// A Definition is what a file says of its Kripke structure.
type Definition struct {
	Space *Space
	// States is S, where the file lists its states. Such a structure is explicit:
	// its labels are arbitrary, and it must be total. If States is zero, S is the
	// reachable states and the labels are facts about their variables.
	States States
	// Valuations is all that may ever be a state: S, and room for new ones.
	Valuations States
	Initial    States
	// Parts are the conjuncts of the transition relation. Together they keep the
	// inputs and the next state in range, and frozen variables unchanged.
	Parts []Relation
	// Justice has the conditions, on a state and the inputs that leave it, that
	// a fair path meets infinitely often.
	Justice []Relation
	// JusticeLines has the line of each in the file, for warnings. It may be nil.
	JusticeLines []int
	// Labels gives, for each atom's name, the valuations where it is true.
	Labels map[string]States

	// Compassion narrows the fair paths of LTL specs further. CTL ignores it.
	Compassion []Compassion
	// StepLabels gives, for each atom of an LTL spec that reads the inputs or the
	// next state, the steps where it is true.
	StepLabels map[string]Relation

	// Game makes the structure Abstract. Only the readers can set it.
	Game *must.Game
	// Rows stand for Parts in an explicit structure. They too are for the readers.
	Rows image.Rows
}

// Compassion is two conditions on a state and the inputs that leave it. A fair
// path that meets Trigger infinitely often meets Response infinitely often.
type Compassion struct{ Trigger, Response Relation }

// A Kripke is a Kripke structure M = (S, S0, R, L) (Def. 2.1), with NuSMV's
// additions: inputs, fairness, and states without a successor.
type Kripke struct {
	sp         *Space
	explicit   bool
	valuations States
	initial    States
	justice    []Relation
	justiceAt  []int // the line of each, or nil
	compassion []Compassion
	labels     map[string]States
	stepLabels map[string]Relation
	game       *must.Game // nil unless k is abstract
	*graph

	sat         map[ctl.Formula]States
	refutations refutations
	hidden      *hiding
}

// A graph is S and R with what follows from them, which a relabelling keeps.
// The sets are zero until they are needed.
type graph struct {
	states States
	steps  *image.Relation
	// written is R as the file has it, on every valuation.
	written *image.Relation
	// origin is the written relation of which steps is an edit, or nil if it is none.
	origin *image.Relation
	// partial covers the transitions that edits changed for some inputs only.
	partial Relation

	reachable, live, blocked States
	transitions              map[States]Relation
}

// NewKripke returns the structure that d defines.
func NewKripke(d Definition) *Kripke {
	sp := d.Space
	variables := make([]image.Variable, len(sp.variables))
	for i, v := range sp.variables {
		variables[i] = image.Variable{Bits: v.Bits, Next: v.Next}
		if d.States.IsZero() {
			variables[i].Valid = binary.Below(sp.m, v.Bits, v.Size)
		}
	}
	parts := make([]bdd.Node, len(d.Parts))
	for i, part := range d.Parts {
		parts[i] = part.f
	}
	var steps *image.Relation
	if d.States.IsZero() {
		steps = image.New(sp.m, variables, parts)
	} else {
		steps = image.NewListed(sp.m, variables, parts, d.Rows)
	}
	return &Kripke{
		sp: sp, explicit: !d.States.IsZero(), valuations: d.Valuations, initial: d.Initial, game: d.Game,
		justice: d.Justice, justiceAt: d.JusticeLines, compassion: d.Compassion, labels: d.Labels, stepLabels: d.StepLabels,
		graph: &graph{states: d.States, steps: steps, written: steps, partial: sp.NoSteps()},
	}
}

// Space returns the variables of k.
func (k *Kripke) Space() *Space { return k.sp }

// Explicit reports whether k's file lists its states and their labels.
func (k *Kripke) Explicit() bool { return k.explicit }

// States returns S. A state that an edit cuts off stays in it.
func (k *Kripke) States() States {
	if k.states.IsZero() {
		k.states = k.Reachable()
		k.steps = k.steps.Confined(k.states.f)
	}
	return k.states
}

// Spare returns the valuations outside S, from which new states are taken.
func (k *Kripke) Spare() States { return k.valuations.Minus(k.States()) }

// Initial returns S0.
func (k *Kripke) Initial() States { return k.initial }

// Justice returns the conditions that a fair path meets infinitely often.
func (k *Kripke) Justice() []Relation { return k.justice }

// Compassion returns the further conditions on the fair paths of LTL specs.
func (k *Kripke) Compassion() []Compassion { return k.compassion }

// Atoms lists the atomic propositions, sorted.
func (k *Kripke) Atoms() []string { return slices.Sorted(maps.Keys(k.labels)) }

// Label returns the valuations, spare ones too, in which one of k's atoms holds.
func (k *Kripke) Label(atom string) States { return k.labels[atom] }

// StepLabel returns the steps in which an atom of an LTL spec holds, if it reads
// the inputs or the next state. Such an atom has no Label, and is not one of Atoms.
func (k *Kripke) StepLabel(atom string) Relation { return k.stepLabels[atom] }

// Reachable returns the states on a path from an initial one.
func (k *Kripke) Reachable() States {
	if k.reachable.IsZero() {
		if k.states.IsZero() {
			defer progress.Phase(k.sp.m.Context(), "reach")()
		}
		k.reachable = States{k.sp, k.steps.Forward(k.initial.f, k.sp.m.True())}
	}
	return k.reachable
}

// Live returns the states that start an infinite fair path. CTL ranges over
// these only, as in NuSMV.
func (k *Kripke) Live() States {
	if k.live.IsZero() {
		k.live = k.EG(k.States())
	}
	return k.live
}

// Blocked returns the states without a successor.
func (k *Kripke) Blocked() States {
	if k.blocked.IsZero() {
		// No step leaves S, and the preimage of all valuations can be far larger.
		k.blocked = k.States().Minus(k.Pre(k.States()))
	}
	return k.blocked
}

// Post returns the successors of from, a subset of S.
func (k *Kripke) Post(from States) States { return States{k.sp, k.steps.Post(from.f)} }

// Pre returns the states with a successor in to.
func (k *Kripke) Pre(to States) States { return k.PreIn(k.States(), to) }

// PreIn returns the states of from, a subset of S, with a successor in to.
func (k *Kripke) PreIn(from, to States) States { return States{k.sp, k.steps.Pre(to.f, from.f)} }

// PreVia returns the states of from, a subset of S, with a step into to that
// meets a condition on the state and the inputs, such as one of Justice.
func (k *Kripke) PreVia(condition Relation, from, to States) States {
	return States{k.sp, k.steps.PreVia(condition.f, to.f, from.f)}
}

// Forward returns from, and all that it reaches through states of within.
func (k *Kripke) Forward(from, within States) States {
	return States{k.sp, k.steps.Forward(from.f, within.f)}
}

// Steps returns R between two sets, with the inputs of each step.
func (k *Kripke) Steps(from, to States) Relation {
	return Relation{k.sp, k.steps.Steps(from.And(k.States()).f, to.f)}
}

// Between returns R between two sets, as pairs of states.
func (k *Kripke) Between(from, to States) Relation {
	return Relation{k.sp, k.steps.Pairs(from.And(k.States()).f, to.f)}
}

// Transitions returns all of R that leaves a set, as pairs of states.
func (k *Kripke) Transitions(from States) Relation {
	r, ok := k.transitions[from]
	if !ok {
		r = k.Between(from, States{k.sp, k.sp.m.True()})
		// Distances ask for the same few sets again and again.
		if k.transitions == nil || len(k.transitions) >= 4 {
			k.transitions = map[States]Relation{}
		}
		k.transitions[from] = r
	}
	return r
}

// Written returns the steps that the file gives the valuations of from, before
// any edit. For a spare valuation they are what it would do if it were reached.
func (k *Kripke) Written(from States) Relation {
	return Relation{k.sp, k.written.Steps(from.f, k.valuations.f)}
}
