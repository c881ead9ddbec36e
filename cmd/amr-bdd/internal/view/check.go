package view

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/amr-bdd/amr-bdd/internal/english"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// Check is the result of the check command.
type Check struct {
	Common
	Hiding
	Reachable Count     `json:"reachable_states"`
	Initial   Count     `json:"initial_states"`
	Specs     []Verdict `json:"specs"`
	// Deadlock is a shortest path into one.
	Deadlock *Trace `json:"deadlock,omitempty"`
	// Findings are the warnings about the model again, for programs to sort.
	Findings []Finding `json:"findings,omitempty"`
	// Strict says that a vacuous spec, or none at all, fails the check.
	Strict bool `json:"strict,omitempty"`
}

// A Finding is a warning with its kind, and its line if it has one.
type Finding struct {
	Kind symbolic.WarningKind `json:"kind"`
	Line int                  `json:"line,omitempty"`
	Text string               `json:"text"`
}

// A Spec is a spec with its verdict, which is nil if it was skipped.
type Spec struct {
	Number  int               `json:"number"`
	Name    string            `json:"name,omitempty"`
	Line    int               `json:"line,omitempty"`
	Kind    symbolic.SpecKind `json:"kind"`
	Formula string            `json:"formula"`
	Holds   *bool             `json:"holds"`
	Vacuous bool              `json:"vacuous,omitempty"`
}

func newSpec(number int, s symbolic.Spec, holds bool) Spec {
	spec := Spec{Number: number, Name: s.Name, Line: s.Line, Kind: s.Kind, Formula: s.Text}
	if !s.Skipped() {
		spec.Holds = &holds
	}
	return spec
}

// Fails reports whether the spec was checked and is false.
func (s Spec) Fails() bool { return s.Holds != nil && !*s.Holds }

// Outcome is holds, fails or skipped.
func (s Spec) Outcome() string {
	switch {
	case s.Holds == nil:
		return "skipped"
	case *s.Holds:
		return "holds"
	default:
		return "fails"
	}
}

var keywords = map[symbolic.SpecKind]string{
	symbolic.Invar: "INVARSPEC ", symbolic.LTL: "LTLSPEC ", symbolic.PSL: "PSLSPEC ", symbolic.Compute: "COMPUTE ",
}

// Title is the formula, with its name and, unless it is CTL, its keyword.
func (s Spec) Title() string {
	if s.Name != "" {
		return keywords[s.Kind] + s.Name + " := " + s.Formula
	}
	return keywords[s.Kind] + s.Formula
}

// A Verdict is a spec with all that explains its verdict.
type Verdict struct {
	Spec
	FailingInitial Count  `json:"failing_initial_states,omitzero"`
	Counterexample *Trace `json:"counterexample,omitempty"`
	Witness        *Trace `json:"witness,omitempty"`
	Satisfying     Count  `json:"satisfying_states,omitzero"`
	Condition      string `json:"condition,omitempty"`
}

// NewCheck returns the view of a report.
func NewCheck(r *symbolic.Report) *Check {
	k := r.Model.Kripke()
	c := &Check{Reachable: Count{r.Reachable}, Initial: Count{r.Initial}, Specs: []Verdict{}}
	c.Model = r.Model.Name()
	for _, v := range r.Verdicts {
		verdict := Verdict{
			Spec: newSpec(v.Number, v.Spec, v.Holds), FailingInitial: Count{v.FailingInitial},
			Satisfying: Count{v.Satisfying}, Condition: v.Condition,
		}
		if verdict.Vacuous = v.Vacuous; v.Holds {
			verdict.Witness = newTrace(k, v.Trace)
		} else {
			verdict.Counterexample = newTrace(k, v.Trace)
		}
		c.Specs = append(c.Specs, verdict)
	}
	for _, w := range r.Warnings {
		c.Findings = append(c.Findings, Finding{w.Kind, w.Line, w.Text})
		if c.Warnings = append(c.Warnings, w.Text); w.Trace != nil {
			c.Deadlock = newTrace(k, w.Trace)
		}
	}
	return c
}

// warnings spells what the reader said of a model, and the traps in it.
func warnings(model symbolic.Model) []string {
	var texts []string
	for _, w := range symbolic.Warnings(model) {
		texts = append(texts, w.Text)
	}
	return texts
}

// Size gives the numbers of states.
func (c *Check) Size() string {
	if c.Reachable.IsZero() {
		return c.uncounted()
	}
	return fmt.Sprintf("%s, %s initial", c.Reachable.Of("reachable state"), c.Initial)
}

// Remarks says whether a spec is vacuous, and in how many states a spec fails and holds.
func (c *Check) Remarks(v Verdict) []string {
	var remarks []string
	if v.Vacuous {
		remarks = append(remarks, "vacuously: see the warnings")
	}
	if v.FailingInitial.Above(0) && c.Initial.Above(1) {
		remarks = append(remarks, fmt.Sprintf("fails in %s of %s", v.FailingInitial, c.Initial.Of("initial state")))
	}
	if !v.Satisfying.IsZero() {
		remark := fmt.Sprintf("true in %s of %s", v.Satisfying, c.Reachable.Of("reachable state"))
		if v.Condition != "" && v.Satisfying.Above(0) && v.Satisfying.N.Cmp(c.Reachable.N) != 0 {
			remark += ": " + v.Condition
		}
		remarks = append(remarks, remark)
	}
	return remarks
}

// Passes reports whether the command succeeds.
func (c *Check) Passes() bool {
	fails := slices.ContainsFunc(c.Specs, func(v Verdict) bool { return v.Fails() || c.Strict && v.Vacuous })
	return !fails && (!c.Strict || slices.ContainsFunc(c.Specs, func(v Verdict) bool { return v.Holds != nil }))
}

// Summary sums up the verdicts in a sentence or two.
func (c *Check) Summary() string {
	var failing, vacuous []string
	checked := 0
	for _, v := range c.Specs {
		if v.Holds != nil {
			checked++
		}
		if v.Fails() {
			failing = append(failing, strconv.Itoa(v.Number))
		} else if v.Vacuous {
			vacuous = append(vacuous, strconv.Itoa(v.Number))
		}
	}
	var text string
	switch {
	case checked == 0:
		text = "No spec to check; give one with --spec."
	case checked == 1 && len(failing) == 0:
		text = "The spec holds."
	case checked == 1:
		text = "The spec fails."
	case checked == 2 && len(failing) == 0:
		text = "Both specs hold."
	case len(failing) == 0:
		text = fmt.Sprintf("All %d specs hold.", checked)
	case len(failing) == 1:
		text = fmt.Sprintf("1 of %d specs fails: number %s.", checked, failing[0])
	default:
		text = fmt.Sprintf("%d of %d specs fail: numbers %s.", len(failing), checked, english.List(failing, "and"))
	}
	if skipped := len(c.Specs) - checked; skipped > 0 {
		text += fmt.Sprintf(" %d skipped.", skipped)
	}
	switch {
	case c.Strict && checked == 0:
		text += " --strict fails: no spec was checked."
	case c.Strict && len(vacuous) == 1:
		text += " --strict fails: spec " + vacuous[0] + " holds vacuously."
	case c.Strict && len(vacuous) > 1:
		text += " --strict fails: specs " + english.List(vacuous, "and") + " hold vacuously."
	}
	return text
}
