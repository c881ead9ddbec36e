package smv

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/encode"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/hide"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/replay"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/unroll"
)

// ErrUndecided says that no abstraction was found that decides every spec.
var ErrUndecided = errors.New("no abstraction decides every spec")

// HideOptions say what an abstraction is for. The zero value checks all the specs.
type HideOptions struct {
	// CheckOptions.States counts states, and so is ignored.
	symbolic.CheckOptions
	// All checks all the file's specs, beside any that are added, and in one abstraction.
	// Otherwise specs that read many variables get abstractions of their own.
	All bool
	// Steps has expressions that Model.Steps will be asked for.
	Steps []string
	// Show names variables, arrays and instances that are not to be hidden.
	Show []string
	// Control hides no variable but for data, as suits a search for edits.
	Control bool
	// NeverWhole leaves a spec undecided rather than encode the whole model.
	NeverWhole bool
}

// An Abstraction is a model with variables hidden, refined until it decided some specs.
type Abstraction struct {
	// Model has the file's specs, over a structure that is [symbolic.Kripke.Abstract].
	// Calls that need the concrete one refuse it.
	Model *Model
	// Report has the verdicts on the concrete model, and no counts. Its traces are real
	// runs, with all the variables, and so have a Space of their own.
	Report *symbolic.Report
	// Hidden names the variables that no spec needed to see.
	Hidden []string
	// States counts the reachable values of the visible variables and the unknowns, in
	// the last abstraction for each group of specs.
	States *big.Int
	Rounds []Round
}

// A Round is one abstraction, and what it has that the one before had not.
type Round struct {
	// First marks the first for a group of specs, which shows only what it reveals.
	First    bool
	Revealed []Revelation
	// Lemmas counts what is known of how the unknowns change.
	Lemmas int
	// Unknowns has the text of each term that reads a hidden variable.
	Unknowns []string
	// Verdicts has one for each spec of the group that is not skipped.
	Verdicts []symbolic.Truth
}

// A Revelation is some variables, and why they are visible.
type Revelation struct {
	Variables []string
	Reason    string
}

// Hide checks a model without building its transition relation. It hides variables,
// checks in three values, replays counterexamples on the text, and reveals what it
// must. It finds the same errors in the text as Read.
//
// If some spec stays undecided, or ctx ends, the result is beside the error. Its
// report then has only the verdicts that are known.
func Hide(ctx context.Context, name string, data []byte, options Options, ask HideOptions) (*Abstraction, error) {
	q := &inquiry{text: &Model{name: name, data: data, skipsLTL: options.SkipLTL, asked: ask}, options: options, ask: ask}
	if err := q.read(ctx); err != nil {
		return nil, err
	}
	if err := q.pose(ctx); err != nil {
		return nil, err
	}
	refiners := q.divide()
	err := decideAll(ctx, refiners)
	if refiners[0].model == nil {
		return nil, err
	}
	a := q.result(refiners)
	if i := slices.IndexFunc(q.goals, (*goal).isOpen); errors.Is(err, ErrUndecided) {
		return a, fmt.Errorf("%s: %w: %s stays unknown", name, err, q.goals[i].title)
	}
	for _, r := range refiners {
		if err == nil {
			k := r.model.kripke
			err = k.Space().Run(ctx, func() error { a.States.Add(a.States, k.Reachable().Count()); return nil })
		}
	}
	if err == nil {
		a.Report.Warnings, err = q.warn(ctx, a.Report, refiners)
	}
	return a, err
}

// An inquiry is one call of Hide.
type inquiry struct {
	// text is parsed and not encoded, and concrete has bits for its traces.
	text     *Model
	concrete replay.Space
	options  Options
	ask      HideOptions
	// specs are the file's and the added ones, and conditions all that was added.
	specs      []*flat.Spec
	conditions []*flat.Term
	// goals has one for each spec that is selected, and last, freedom from deadlock.
	goals []*goal
}

// leastData is the number of bits in wide variables from which HasData is true.
const leastData = 24

// HasData reports whether a text is a model with so much in wide variables that Hide
// is likely to pay.
func HasData(ctx context.Context, name string, data []byte) bool {
	m, bits := &Model{name: name, data: data}, 0
	if m.parse(ctx) != nil {
		return false
	}
	for _, v := range m.flat.Variables {
		if v.Domain.Bits() >= hide.Wide {
			bits += v.Domain.Bits()
		}
	}
	return bits >= leastData
}

// read parses the text and the formulas, and looks for errors in them.
func (q *inquiry) read(ctx context.Context) error {
	if err := q.text.parse(ctx); err != nil {
		return err
	}
	model := q.text.flat
	layout, err := encode.NewLayout(bdd.New(), model)
	if err != nil {
		return err
	}
	if _, q.text.warnings, err = q.options.bits(layout); err != nil {
		return err
	}
	layout.Allocate(nil)
	q.concrete = replay.Space{Space: newSpace(layout), Layout: layout}
	q.specs, q.conditions, err = q.text.inspect(ctx)
	return err
}

// inspect returns the specs of a parsed model, the added ones too, and the conditions
// that are not in its text. It finds the errors that encoding would.
func (m *Model) inspect(ctx context.Context) (specs []*flat.Spec, conditions []*flat.Term, err error) {
	specs = slices.Clone(m.flat.Specs)
	for i, formula := range slices.Concat(m.asked.Specs, m.asked.LTL) {
		kind := syntax.CTLSpec
		if i >= len(m.asked.Specs) {
			kind = syntax.LTLSpec
		}
		spec, err := m.readFormula(kind, source.Inline("formula", formula))
		if err != nil {
			return nil, nil, err
		}
		specs, conditions = append(specs, spec), append(conditions, spec.Conditions...)
	}
	for _, expression := range m.asked.Steps {
		t, err := m.readCondition(expression)
		if err != nil {
			return nil, nil, err
		}
		conditions = append(conditions, t)
	}
	return specs, conditions, unroll.Check(ctx, m.flat, conditions...)
}

// pose sets the goals.
func (q *inquiry) pose(ctx context.Context) (err error) {
	listed := *q.text
	for _, spec := range listed.flat.Specs {
		listed.specs = append(listed.specs, symbolic.Spec{Name: spec.Name})
	}
	var selected []int
	if q.ask.All || len(q.ask.Only) > 0 || len(q.specs) == len(listed.specs) {
		if _, selected, err = symbolic.Select(ctx, &listed, nil, q.ask.Only); err != nil {
			return err
		}
	}
	for i := len(listed.specs); i < len(q.specs); i++ {
		selected = append(selected, i)
	}
	for _, i := range selected {
		g := &goal{title: fmt.Sprintf("spec %d", i+1), number: i + 1, source: q.specs[i], skipped: q.specs[i].Formula.IsZero()}
		g.spec = func(m *Model) (*symbolic.Kripke, symbolic.Spec) { return m.kripke, m.specs[i] }
		q.goals = append(q.goals, g)
	}
	deadlock := &goal{title: "freedom from deadlock", spec: fixed(symbolic.Spec{Kind: symbolic.DeadlockFree, Text: "no deadlock"})}
	if q.ask.DeadlockFree {
		deadlock.number = len(q.specs) + 1
	}
	q.goals = append(q.goals, deadlock)
	return nil
}

// result returns what is known so far.
func (q *inquiry) result(refiners []*refiner) *Abstraction {
	first := refiners[0]
	a := &Abstraction{Model: first.base, Report: &symbolic.Report{Model: first.model}, Hidden: first.model.hiding.Hidden(), States: new(big.Int)}
	for _, r := range refiners {
		a.Rounds = append(a.Rounds, r.rounds...)
		if r.model == nil {
			continue
		}
		hidden := r.model.hiding.Hidden()
		a.Hidden = slices.DeleteFunc(a.Hidden, func(name string) bool { return !slices.Contains(hidden, name) })
		for _, g := range r.own {
			if g.number == 0 || g.isOpen() {
				continue
			}
			_, spec := g.spec(r.model)
			v := symbolic.Verdict{Spec: spec, Number: g.number, Holds: g.verdict == symbolic.True}
			if !q.ask.NoTrace {
				v.Trace = g.run
			}
			a.Report.Verdicts = append(a.Report.Verdicts, v)
		}
	}
	slices.SortFunc(a.Report.Verdicts, func(a, b symbolic.Verdict) int { return a.Number - b.Number })
	return a
}
