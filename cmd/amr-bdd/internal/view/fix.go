package view

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/amr/fix"
	"github.com/amr-bdd/amr-bdd/internal/english"
	"github.com/amr-bdd/amr-bdd/internal/source"
)

// Fix is the result of the fix command. What is unknown without a fix is null.
type Fix struct {
	Common
	Hiding
	Status amr.Status  `json:"status"`
	Reason string      `json:"reason,omitempty"`
	Method *fix.Method `json:"method"`
	Edits  []TextEdit  `json:"edits"`
	Notes  []string    `json:"notes,omitempty"`
	Assumptions
	At []string `json:"at"`

	Alternatives []*Option `json:"alternatives"`
	Suspects     []Suspect `json:"suspects"`
	// TradeOff mends the specs that fail, and breaks others.
	TradeOff *Option `json:"trade_off,omitempty"`
	Tried    int     `json:"candidates"`
	// Stopped says that a limit ended the search.
	Stopped bool `json:"stopped,omitempty"`

	Distance          Count `json:"distance"`
	ReachableDistance Count `json:"reachable_distance"`
	States            Count `json:"reachable_states"`
	StatesAfter       Count `json:"reachable_states_after"`
	KeptStates        Count `json:"kept_states"`
	Transitions       Count `json:"transitions"`
	TransitionsAfter  Count `json:"transitions_after"`
	KeptTransitions   Count `json:"kept_transitions"`

	Specs []RepairedSpec `json:"specs"`
	Written

	source listing
}

// A TextEdit replaces Old, at a line and a column, by New.
type TextEdit struct {
	Line   int    `json:"line"`
	Column int    `json:"column"`
	Old    string `json:"old"`
	New    string `json:"new"`
	Kind   string `json:"kind"`
	In     string `json:"in,omitempty"`
}

// A Suspect is a place where a change could help.
type Suspect struct {
	Line   int    `json:"line"`
	Column int    `json:"column"`
	Text   string `json:"text"`
	In     string `json:"in"`
}

// An Option is one of the fixes.
type Option struct {
	Number   int        `json:"-"`
	Picked   bool       `json:"picked"`
	Method   fix.Method `json:"method"`
	Edits    []TextEdit `json:"edits"`
	Notes    []string   `json:"notes,omitempty"`
	Warnings []string   `json:"warnings,omitempty"`
	// Breaks has the numbers of the specs that a trade-off gives up.
	Breaks []int `json:"breaks,omitempty"`
	// RuledOutBy is a CTL formula that holds after the first fix and not after this one.
	// Run shows why. It is a run of this fix or, if RunOfFirst is set, one that it lacks.
	RuledOutBy string `json:"ruled_out_by,omitempty"`
	Run        *Trace `json:"run,omitempty"`
	RunOfFirst bool   `json:"run_of_first,omitempty"`

	Hunks []Hunk `json:"-"`
}

// NewFix returns the view of a result, with the counterexamples if they are wanted.
func NewFix(ctx context.Context, result *fix.Result, options fix.Options, traces bool) *Fix {
	file, _ := source.Decode(result.Model.Name(), result.Model.Source()) // it has been read
	f := &Fix{
		Status: result.Status, Reason: result.Reason, Tried: result.Tried, Stopped: result.Stopped,
		Assumptions: NewAssumptions(options.Repair(), amr.Allow{}), At: append([]string{}, options.At...),
		States: Count{result.States}, Transitions: Count{result.Transitions},
		Edits: []TextEdit{}, Alternatives: []*Option{}, Suspects: []Suspect{}, source: newListing(file.Text),
	}
	f.Model = result.Model.Name()
	var holds, vacuous []bool
	if picked := result.Fix; picked != nil {
		holds, vacuous = picked.Holds, picked.Vacuous
		f.addPicked(picked)
	}
	f.Specs = repairedSpecs(ctx, result.Model, result.Specs, holds, vacuous, traces)
	for i, alternative := range result.Alternatives {
		o := f.newOption(alternative)
		o.Number, o.Picked = i+1, alternative == result.Fix
		f.Alternatives = append(f.Alternatives, o)
	}
	for _, s := range result.Suspects {
		f.Suspects = append(f.Suspects, Suspect(s))
	}
	if result.TradeOff != nil {
		f.TradeOff = f.newOption(result.TradeOff)
		for i, s := range result.Specs {
			if (s.Target || s.Kept) && !result.TradeOff.Holds[i] {
				f.TradeOff.Breaks = append(f.TradeOff.Breaks, i+1)
			}
		}
	}
	if f.Status == amr.Repaired || result.Hiding != nil {
		f.Warnings = slices.Concat(result.Model.Warnings(), f.Warnings)
	} else { // the model stays as it is, and so do its traps
		f.Warnings = append(warnings(result.Model), f.Warnings...)
		if f.Status == amr.Holds && !result.Model.Kripke().Blocked().IsEmpty() {
			f.Warnings = append(f.Warnings, "--deadlock-free looks for an edit that removes the deadlock")
		}
	}
	if f.Stopped {
		f.Warnings = append(f.Warnings, "a limit ended the search, so this is the best fix so far")
	}
	return f
}

func (f *Fix) addPicked(picked *fix.Fix) {
	f.Edits, f.Notes, f.Warnings = textEdits(picked), picked.Notes, picked.Warnings
	if f.Status == amr.Repaired {
		f.Method = &picked.Method
	}
	if n := picked.Figures; n != nil {
		f.Distance, f.ReachableDistance = Count{n.Distance}, Count{n.ReachableDistance}
		f.StatesAfter, f.TransitionsAfter = Count{n.States}, Count{n.Transitions}
		f.KeptStates, f.KeptTransitions = Count{n.KeptStates}, Count{n.KeptTransitions}
	}
}

func textEdits(from *fix.Fix) []TextEdit {
	edits := []TextEdit{}
	for _, e := range from.Edits {
		edits = append(edits, TextEdit(e))
	}
	return edits
}

func (f *Fix) newOption(from *fix.Fix) *Option {
	o := &Option{Method: from.Method, Edits: textEdits(from), Notes: from.Notes, Warnings: from.Warnings}
	o.Hunks = f.source.hunks(o.Edits)
	if c := from.Contrast; c != nil && !f.Stopped {
		o.RuledOutBy, o.Run, o.RunOfFirst = c.Spec, newTrace(from.Kripke, c.Run), c.OfFirst
	}
	return o
}

// Picked returns the fix that was taken, or nil.
func (f *Fix) Picked() *Option {
	if i := slices.IndexFunc(f.Alternatives, func(o *Option) bool { return o.Picked }); i >= 0 {
		return f.Alternatives[i]
	}
	return nil
}

// Others lists the fixes that were not.
func (f *Fix) Others() []*Option {
	return slices.DeleteFunc(slices.Clone(f.Alternatives), func(o *Option) bool { return o.Picked })
}

// Before says how many specs failed.
func (f *Fix) Before() string {
	failed, checked := 0, 0
	for _, s := range f.Specs {
		if s.Held != nil {
			checked++
		}
		if s.Failed() {
			failed++
		}
	}
	switch {
	case failed == 0:
		return "nothing to fix: every target holds"
	case checked == 1:
		return "the spec fails"
	case failed == 1:
		return fmt.Sprintf("1 of %d specs fails", checked)
	default:
		return fmt.Sprintf("%d of %d specs fail", failed, checked)
	}
}

// After says in a sentence or two which specs hold after the fix.
func (f *Fix) After() string {
	var stillFail, broken []string
	holding := 0
	for _, s := range f.Specs {
		switch number := fmt.Sprint(s.Number); {
		case s.Holds == nil:
		case *s.Holds:
			holding++
		case *s.Held:
			broken = append(broken, number)
		default:
			stillFail = append(stillFail, number)
		}
	}
	switch {
	case stillFail != nil || broken != nil:
		return strings.Join(slices.DeleteFunc([]string{
			"The targets now hold.", ofSpecs(stillFail, "still fails", "still fail"), ofSpecs(broken, "no longer holds", "no longer hold"),
		}, func(s string) bool { return s == "" }), " ")
	case holding == 1:
		return "The spec now holds."
	case holding == 2:
		return "Both specs now hold."
	default:
		return fmt.Sprintf("All %d specs now hold.", holding)
	}
}

func ofSpecs(numbers []string, one, several string) string {
	switch len(numbers) {
	case 0:
		return ""
	case 1:
		return "Spec " + numbers[0] + " " + one + "."
	default:
		return "Specs " + english.Some(numbers, 8) + " " + several + "."
	}
}

// Headline says what kind of answer this is, where that is no plain fix.
func (f *Fix) Headline() string {
	switch {
	case f.Status == amr.Holds:
		return ""
	case f.Method == nil && len(f.Alternatives) > 0:
		return "No fix was picked"
	case f.Method == nil:
		return "No fix was found"
	case *f.Method != fix.Patch:
		return ""
	case f.Tried == 0:
		return "This is the patch that repair finds"
	case len(f.Alternatives) > 1 && f.Alternatives[1].Method != fix.Patch:
		return "The edits that were found make a spec vacuous, so this is the patch that repair finds"
	default:
		return fmt.Sprintf("None of %s makes the specs hold, so this is the patch that repair finds", english.Few(f.Tried, "edit"))
	}
}

// InTheWay lists the specs that the trade-off gives up.
func (f *Fix) InTheWay() (specs []Spec) {
	for _, number := range f.TradeOff.Breaks {
		specs = append(specs, f.Specs[number-1].Spec)
	}
	return specs
}

// Figures gives what the fix changes, if that is known.
func (f *Fix) Figures() []Figure {
	if f.StatesAfter.IsZero() || f.Status != amr.Repaired {
		return nil
	}
	return []Figure{
		change("states", f.States, f.StatesAfter, f.KeptStates), change("transitions", f.Transitions, f.TransitionsAfter, f.KeptTransitions),
	}
}

// Stated lists the assumptions that the user made.
func (f *Fix) Stated() []Assumption {
	list := f.Assumptions.Stated()
	if len(f.At) > 0 {
		list = append(list, Assumption{"--at", "edits only at " + english.List(f.At, "and")})
	}
	return list
}

// RunTitle introduces the run that tells an alternative from the first fix.
func (o *Option) RunTitle() string {
	if o.RunOfFirst {
		return "unlike fix 1, it cannot run like this"
	}
	return "it differs from fix 1 at the end of this run"
}
