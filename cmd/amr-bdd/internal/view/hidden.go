package view

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/internal/english"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

// Hiding names the variables that an answer did without.
type Hiding struct {
	Hidden Names `json:"hidden_variables"`
}

// Names are a list in JSON even if there are none.
type Names []string

// MarshalJSON implements json.Marshaler.
func (n Names) MarshalJSON() ([]byte, error) { return json.Marshal(append([]string{}, n...)) }

// uncounted stands in for the size of a model whose states were not counted.
func (h Hiding) uncounted() string {
	const named = 8
	if len(h.Hidden) == 0 {
		return "states not counted"
	}
	return fmt.Sprintf("states not counted, %s hidden (%s)", english.Few(len(h.Hidden), "variable"), english.Some(h.Hidden, named))
}

// Uncount takes away the numbers of states.
func (c *Check) Uncount() {
	c.Reachable, c.Initial = Count{}, Count{}
	for i := range c.Specs {
		c.Specs[i].FailingInitial = Count{}
	}
}

// A HidingRound is one abstraction by hidden variables.
type HidingRound struct {
	// First marks the first round for a group of specs, before which nothing is visible.
	First    bool         `json:"first"`
	Revealed []Revelation `json:"revealed"`
	Lemmas   int          `json:"lemmas"`
	Unknowns Names        `json:"unknowns"`
	// Verdicts has true, false or unknown for each spec.
	Verdicts []string `json:"verdicts"`
}

// A Revelation is some variables, and why they are visible.
type Revelation struct {
	Variables []string `json:"variables"`
	Reason    string   `json:"reason"`
}

// NewHiding returns the view of an abstraction by hidden variables.
func NewHiding(h *smv.Abstraction) *Abstraction {
	c := NewCheck(h.Report)
	a := &Abstraction{Common: c.Common, Hiding: Hiding{h.Hidden}, DecidedOn: level(true), Specs: []Spec{}, Steps: []Round{}}
	for _, v := range c.Specs {
		if v.Holds != nil {
			a.Specs = append(a.Specs, v.Spec)
		}
	}
	for _, r := range h.Rounds {
		round := HidingRound{First: r.First, Revealed: []Revelation{}, Lemmas: r.Lemmas, Unknowns: r.Unknowns, Verdicts: spell(r.Verdicts)}
		for _, revealed := range r.Revealed {
			round.Revealed = append(round.Revealed, Revelation(revealed))
		}
		a.Rounds = append(a.Rounds, round)
	}
	a.AbstractStates, a.Refinements = Count{h.States}, refinements(h)
	return a
}

func refinements(h *smv.Abstraction) Count {
	return few(len(slices.DeleteFunc(slices.Clone(h.Rounds), func(r smv.Round) bool { return r.First })))
}

// Summary gives a round's size and verdicts.
func (r HidingRound) Summary() string {
	parts := []string{english.Few(len(r.Unknowns), "unknown")}
	if r.Lemmas > 0 {
		parts = append(parts, english.Few(r.Lemmas, "lemma"))
	}
	if len(r.Verdicts) > 0 {
		parts = append(parts, tally(r.Verdicts))
	}
	return strings.Join(parts, ", ")
}

// Hide gives the story of a repair the real runs and the traps that an abstraction found.
func (r *Repair) Hide(h *smv.Abstraction, result *amr.Result) {
	r.Hidden, r.Warnings = h.Hidden, slices.Concat(h.Model.Warnings(), result.Warnings)
	if result.Fix != nil {
		r.Warnings = append(r.Warnings, result.Fix.Warnings...)
	}
	r.AbstractStates, r.Refinements, r.DecidedOn = Count{h.States}, refinements(h), level(true)
	realRuns(r.Specs, h.Report)
	r.Uncount()
	r.eachRule(func(rule *Rule) { rule.Touches = nil })
}

// Hide gives the story of a fix the real runs that an abstraction found.
func (f *Fix) Hide(h *smv.Abstraction) {
	f.Hidden = h.Hidden
	realRuns(f.Specs, h.Report)
}

// realRuns replaces the counterexamples that are runs of an abstract structure.
func realRuns(specs []RepairedSpec, report *symbolic.Report) {
	for i, s := range specs {
		same := func(v symbolic.Verdict) bool {
			return v.Kind == s.Kind && (v.Text == s.Formula || v.Kind == symbolic.DeadlockFree)
		}
		if specs[i].Run = nil; s.Counterexample != nil {
			specs[i].Counterexample = newTrace(report.Model.Kripke(), report.Verdicts[slices.IndexFunc(report.Verdicts, same)].Trace)
		}
	}
}
