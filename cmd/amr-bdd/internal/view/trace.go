package view

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/english"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// A Trace is a path or a lasso.
type Trace struct {
	// Steps[0] is the initial state, and each other is one step later.
	Steps []Step `json:"steps"`
	// Loop, in a lasso, is the index of the earlier step whose state is the last's.
	Loop *int `json:"loop"`
	// LinesInText says that the text shows the lines of each step, as JSON and the page do.
	LinesInText bool `json:"-"`

	run *symbolic.Trace
}

// A Step is a state of a trace, with how it was reached.
type Step struct {
	Inputs  Values `json:"inputs,omitempty"`
	State   Values `json:"state"`
	Changes Values `json:"changes"`
	// Labels has the propositions of a state of an explicit model.
	Labels []string `json:"labels,omitzero"`
	Facts  []Fact   `json:"facts,omitempty"`
	// Lines has those of the branches that fired on the way here.
	Lines []int `json:"lines,omitzero"`

	// Cause spells the inputs that are worth showing to people.
	Cause []string `json:"-"`
}

// A Fact is a formula's value in one state of a trace.
type Fact struct {
	Formula string `json:"formula"`
	Holds   bool   `json:"holds"`
}

func (f Fact) String() string { return fmt.Sprintf("%s is %t", f.Formula, f.Holds) }

// Values are a JSON object whose keys stay in the order of declaration.
type Values []symbolic.Assignment

// MarshalJSON implements json.Marshaler.
func (values Values) MarshalJSON() ([]byte, error) {
	var members [][]byte
	for _, a := range values {
		name, _ := json.Marshal(a.Variable.Name) // a string always encodes
		value, _ := json.Marshal(a.Value)
		members = append(members, slices.Concat(name, []byte(":"), value))
	}
	return slices.Concat([]byte("{"), bytes.Join(members, []byte(",")), []byte("}")), nil
}

// Equations spells each value as "name = value".
func (values Values) Equations() []string {
	var list []string
	for _, a := range values {
		list = append(list, a.Variable.Name+" = "+a.Value)
	}
	return list
}

// since returns the values that differ from earlier ones.
func (values Values) since(earlier Values) Values {
	had := map[*symbolic.Variable]string{}
	for _, a := range earlier {
		had[a.Variable] = a.Value
	}
	return slices.DeleteFunc(slices.Clone(values), func(a symbolic.Assignment) bool { return had[a.Variable] == a.Value })
}

// Labels lists the atoms that are true in a state.
func Labels(k *symbolic.Kripke, state symbolic.States) []string {
	return slices.DeleteFunc(append([]string{}, k.Atoms()...), func(atom string) bool { return !k.Label(atom).Meets(state) })
}

func newTrace(k *symbolic.Kripke, t *symbolic.Trace) *Trace {
	if t == nil {
		return nil
	}
	trace := &Trace{run: t}
	var last Step
	for i, state := range t.States {
		s := Step{State: state.Valuation()}
		s.Changes = s.State.since(last.State)
		if i > 0 {
			s.Inputs = t.Steps[i-1].Inputs()
		}
		s.Cause = cause(s.Inputs, last.Inputs)
		if k.Explicit() {
			s.Labels = Labels(k, state)
		}
		trace.Steps, last = append(trace.Steps, s), s
	}
	for _, f := range t.Facts {
		for f.Formula.Op() == ctl.OpNot {
			f.Formula, f.Holds = f.Formula.Left(), !f.Holds
		}
		s, fact := &trace.Steps[f.At], Fact{f.Formula.String(), f.Holds}
		if !slices.Contains(s.Facts, fact) {
			s.Facts = append(s.Facts, fact)
		}
	}
	if t.Loop >= 0 {
		trace.Loop = &t.Loop
	}
	return trace
}

// cause spells the running process, and the other inputs: a few on every line,
// and many only when they change.
func cause(inputs, earlier Values) []string {
	const fewInputs = 2
	var process []string
	rest := slices.DeleteFunc(slices.Clone(inputs), func(a symbolic.Assignment) bool {
		selector := a.Variable.Name == "_process_selector_"
		if selector {
			process = append(process, a.Value+" runs")
		}
		return selector
	})
	if len(rest) > fewInputs {
		rest = rest.since(earlier)
	}
	return append(process, rest.Equations()...)
}

// Shape says how long the trace is.
func (t *Trace) Shape() string {
	steps := len(t.Steps) - 1
	switch {
	case steps == 0:
		return "in an initial state"
	case t.Loop == nil:
		return english.Few(steps, "step")
	case *t.Loop == 0:
		return "a loop of " + english.Few(steps, "step")
	default:
		return english.Few(*t.Loop, "step") + ", then a loop of " + english.Few(steps-*t.Loop, "step")
	}
}

// Effect lists what is new in a step: the changes, or an explicit state's name
// and labels.
func (s Step) Effect() []string {
	switch {
	case len(s.Labels) > 0:
		return []string{s.State[0].Value + " {" + strings.Join(s.Labels, ", ") + "}"}
	case s.Labels != nil:
		return []string{s.State[0].Value}
	case len(s.State) == 0:
		return []string{"(no variables)"}
	case len(s.Changes) == 0:
		return []string{"(no change)"}
	default:
		return s.Changes.Equations()
	}
}

// Remarks says what matters about the state after step i.
func (t *Trace) Remarks(i int) []string {
	var remarks []string
	for _, fact := range t.Steps[i].Facts {
		remarks = append(remarks, fact.String())
	}
	if t.Loop != nil && i == *t.Loop {
		remarks = append(remarks, "the loop starts")
	}
	if t.Loop != nil && i == len(t.Steps)-1 {
		remarks = append(remarks, fmt.Sprintf("back in state %d, and so on for ever", *t.Loop))
	}
	return remarks
}
