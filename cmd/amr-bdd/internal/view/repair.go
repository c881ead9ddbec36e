package view

import (
	"context"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// Repair is the result of the repair command. What a missing repair or a
// missing abstraction leaves unknown is null.
type Repair struct {
	Common
	Hiding
	Status    amr.Status    `json:"status"`
	Reason    string        `json:"reason,omitempty"`
	Hint      string        `json:"hint,omitempty"`
	Strategy  amr.Strategy  `json:"strategy"`
	Objective amr.Objective `json:"objective"`
	Assumptions

	Distance          Count `json:"distance"`
	ReachableDistance Count `json:"reachable_distance"`
	Optimal           bool  `json:"optimal"`
	LowerBound        Count `json:"lower_bound"`

	States           Count `json:"reachable_states"`
	StatesAfter      Count `json:"reachable_states_after"`
	KeptStates       Count `json:"kept_states"`
	Transitions      Count `json:"transitions"`
	TransitionsAfter Count `json:"transitions_after"`
	KeptTransitions  Count `json:"kept_transitions"`

	AbstractStates Count   `json:"abstract_states"`
	Refinements    Count   `json:"refinements"`
	DecidedOn      string  `json:"decided_on,omitempty"`
	RepairedOn     *string `json:"repaired_on"`

	Specs        []RepairedSpec `json:"specs"`
	Operations   []Operation    `json:"operations,omitempty"`
	Rules        []Rule         `json:"rules,omitempty"`
	LostValues   []string       `json:"lost_values,omitempty"`
	Notes        []string       `json:"notes,omitempty"`
	Alternatives []Alternative  `json:"alternatives,omitempty"`
	// Attack is a run in which the environment forces the failure.
	Attack *Trace `json:"attack,omitempty"`

	Written
	// Editable says that the model has expressions, which the fix command can edit.
	Editable bool `json:"-"`
}

// A RepairedSpec has its verdict after the repair, or before if there is none.
type RepairedSpec struct {
	Spec
	Held   *bool `json:"held"`
	Target bool  `json:"target"`
	Kept   bool  `json:"kept"`
	// Counterexample is from before the repair, and Run is the same as BDDs.
	Counterexample *Trace          `json:"counterexample,omitempty"`
	Run            *symbolic.Trace `json:"-"`
}

// Failed reports whether the spec is a target that was false.
func (s RepairedSpec) Failed() bool { return s.Target && s.Held != nil && !*s.Held }

// An Operation is one of the paper's, with the concrete edits that it stands for.
type Operation struct {
	Text  string `json:"text"`
	Edits Edits  `json:"edits"`
}

// A Rule is one edit in the user's names.
type Rule struct {
	Kind        symbolic.RuleKind `json:"kind"`
	Text        string            `json:"text"`
	Transitions Count             `json:"transitions"`
	States      Count             `json:"states"`
	// Touches says where the rule first meets each old counterexample.
	Touches []Touch `json:"touches,omitempty"`
}

// A Touch is the step of a spec's counterexample that a rule stops, or else the
// step in whose state it acts.
type Touch struct {
	Spec  int  `json:"spec"`
	Step  int  `json:"step"`
	Stops bool `json:"stops"`
}

// An Alternative is one of several repairs.
type Alternative struct {
	Picked            bool  `json:"picked"`
	Distance          Count `json:"distance"`
	ReachableDistance Count `json:"reachable_distance"`
	StatesAfter       Count `json:"reachable_states_after"`
	Optimal           bool  `json:"optimal"`
	// Vacuous has the numbers of the specs that hold vacuously under it.
	Vacuous []int  `json:"vacuous,omitempty"`
	Rules   []Rule `json:"rules"`
}

// The story is no reason to delay a repair, so it has a few counterexamples, and
// only those that take little work.
const (
	mostCounterexamples = 3
	counterexampleWork  = 20_000_000
)

// NewRepair returns the view of a result. It leaves out the counterexamples that
// it has not found when ctx ends.
func NewRepair(ctx context.Context, result *amr.Result, options amr.Options) *Repair {
	r := &Repair{
		Status: result.Status, Reason: result.Reason, Hint: result.Hint,
		Strategy: result.Strategy, Objective: result.Objective, Assumptions: NewAssumptions(options, result.Allow),
		LowerBound: Count{result.LowerBound}, States: Count{result.States}, Transitions: Count{result.Transitions},
		Attack: newTrace(result.Model.Kripke(), runOf(result.Attack)),
	}
	r.Model, r.Warnings = result.Model.Name(), append(warnings(outcome{result.Model, result.Fix}), result.Warnings...)
	if a := result.Abstraction; a != nil {
		r.AbstractStates, r.Refinements, r.DecidedOn = few(len(a.KMTS.Blocks().List())), few(a.Refinements), level(!a.Concrete)
	}
	var holds, vacuous []bool
	if result.Fix != nil {
		holds, vacuous = result.Fix.Holds, result.Fix.Vacuous
	}
	r.Specs = repairedSpecs(ctx, result.Model, result.Specs, holds, vacuous, true)
	_, r.Editable = result.Model.(edit.Editable)
	if result.Fix != nil {
		r.addFix(result.Fix)
	}
	for _, fix := range result.Alternatives {
		r.Alternatives = append(r.Alternatives, Alternative{
			fix == result.Fix, Count{fix.Distance}, Count{fix.ReachableDistance}, Count{fix.States}, fix.Optimal, vacuousSpecs(fix), r.rules(fix),
		})
	}
	return r
}

func vacuousSpecs(fix *amr.Fix) (numbers []int) {
	for i, is := range fix.Vacuous {
		if is {
			numbers = append(numbers, i+1)
		}
	}
	return numbers
}

// runOf returns the trace of some single steps, or nil if there are none.
func runOf(steps []symbolic.Relation) *symbolic.Trace {
	if len(steps) == 0 {
		return nil
	}
	t := &symbolic.Trace{States: []symbolic.States{steps[0].Sources()}, Steps: steps}
	for _, step := range steps {
		t.States = append(t.States, step.Targets())
	}
	t.Loop = slices.Index(t.States[:len(steps)], t.States[len(steps)])
	return t
}

// repairedSpecs lists the specs with their verdicts after a change, which are nil if there is none.
func repairedSpecs(ctx context.Context, model symbolic.Model, specs []amr.SpecResult, holds, vacuous []bool, traces bool) []RepairedSpec {
	list, k, traced := []RepairedSpec{}, model.Kripke(), 0
	for i, s := range specs {
		spec := RepairedSpec{Spec: newSpec(i+1, s.Spec, s.Held), Target: s.Target, Kept: s.Kept}
		if spec.Held = spec.Holds; holds != nil {
			spec.Spec = newSpec(i+1, s.Spec, holds[i])
			spec.Vacuous = vacuous != nil && vacuous[i]
		}
		if traces && spec.Failed() && traced < mostCounterexamples {
			traced++
			_ = k.Space().Run(ctx, func() error { // the only error is the end of ctx
				k.Space().Manager().Try(counterexampleWork, func() { spec.Run = k.Counterexample(s.Spec) })
				return nil
			})
			spec.Counterexample = newTrace(k, spec.Run)
		}
		list = append(list, spec)
	}
	return list
}

func (r *Repair) addFix(fix *amr.Fix) {
	r.Distance, r.ReachableDistance, r.Optimal = Count{fix.Distance}, Count{fix.ReachableDistance}, fix.Optimal
	r.StatesAfter, r.KeptStates = Count{fix.States}, Count{fix.KeptStates}
	r.TransitionsAfter, r.KeptTransitions = Count{fix.Transitions}, Count{fix.KeptTransitions}
	r.Rules, r.Notes, r.LostValues = r.rules(fix), fix.Notes, Values(fix.LostValues).Equations()
	r.Warnings = append(r.Warnings, fix.Warnings...)
	if r.Status == amr.Repaired {
		r.RepairedOn = new(level(fix.Abstract))
	}
	for _, op := range fix.Operations {
		r.Operations = append(r.Operations, Operation{op.Text, newEdits(op.Edits)})
	}
}

func (r *Repair) rules(fix *amr.Fix) []Rule {
	rules := []Rule{}
	for _, rule := range fix.Rules {
		out := Rule{Kind: rule.Kind, Text: rule.Text, Transitions: Count{rule.Steps.Count()}, States: Count{rule.States.Count()}}
		for _, spec := range r.Specs {
			if step, stops := firstTouch(rule, spec.Run); step >= 0 {
				out.Touches = append(out.Touches, Touch{spec.Number, step, stops})
			}
		}
		rules = append(rules, out)
	}
	return rules
}

// firstTouch returns the first step of a run that a rule takes away, or the
// first in whose state it adds or relabels something, or else -1.
func firstTouch(rule symbolic.Rule, run *symbolic.Trace) (step int, stops bool) {
	if run == nil {
		return -1, false
	}
	if rule.Kind != symbolic.RemoveRule {
		return slices.IndexFunc(run.States, rule.States.Or(rule.Steps.Sources()).Meets), false
	}
	if i := slices.IndexFunc(run.Steps, rule.Steps.Meets); i >= 0 {
		return i + 1, true
	}
	return -1, false
}

// An outcome is a model as a repair leaves it, whose traps are those that remain.
type outcome struct {
	symbolic.Model
	fix *amr.Fix
}

func (o outcome) Kripke() *symbolic.Kripke {
	if o.fix == nil {
		return o.Model.Kripke()
	}
	return o.fix.Kripke
}
