package smv

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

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
	// All checks all the file's specs, beside any that are added.
	All bool
	// Steps has expressions that Model.Steps will be asked for.
	Steps []string
	// Show names variables, arrays and instances that are not to be hidden.
	Show []string
	// Control hides no variable but for data, as suits a search for edits.
	Control bool
}

// An Abstraction is a model with variables hidden, refined until it decided some specs.
type Abstraction struct {
	// Model has the file's specs, over a structure that is [symbolic.Kripke.Abstract].
	// Calls that need the concrete one refuse it.
	Model *Model
	// Report has the verdicts on the concrete model, and no counts. Its traces are real
	// runs, with all the variables, and so have a Space of their own.
	Report *symbolic.Report
	// Hidden names the variables that are still hidden.
	Hidden []string
	// States counts the reachable values of the visible variables and the unknowns.
	States *big.Int
	Rounds []Round
}

// A Round is one abstraction, and what it has that the one before had not.
type Round struct {
	Revealed []Revelation
	// Lemmas counts what is known of how the unknowns change.
	Lemmas int
	// Unknowns has the text of each term that reads a hidden variable.
	Unknowns []string
	// Verdicts has one for each of Report.Verdicts that is not skipped.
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
	r := &refiner{text: &Model{name: name, data: data, skipsLTL: options.SkipLTL, asked: ask}, options: options, ask: ask}
	if err := r.read(ctx); err != nil {
		return nil, err
	}
	goals, err := r.pose(ctx)
	if err != nil {
		return nil, err
	}
	deadlock := &goal{title: "freedom from deadlock", spec: fixed(symbolic.Spec{Kind: symbolic.DeadlockFree, Text: "no deadlock"})}
	if ask.DeadlockFree {
		deadlock.number = len(r.specs) + 1
	}
	r.goals = append(goals, deadlock)
	if err = r.decide(ctx, r.goals, true); r.model == nil {
		return nil, err
	}
	a := r.result()
	if k := r.model.kripke; err == nil {
		err = k.Space().Run(ctx, func() error { a.States = k.Reachable().Count(); return nil })
	}
	if err == nil {
		a.Report.Warnings, err = r.warn(ctx, a.Report, deadlock)
	}
	return a, err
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
func (r *refiner) read(ctx context.Context) error {
	if err := r.text.parse(ctx); err != nil {
		return err
	}
	model := r.text.flat
	layout, err := encode.NewLayout(bdd.New(), model)
	if err != nil {
		return err
	}
	if _, r.text.warnings, err = r.options.bits(layout); err != nil {
		return err
	}
	layout.Allocate(nil)
	r.concrete = replay.Space{Space: newSpace(layout), Layout: layout}
	r.specs, r.conditions, err = r.text.inspect(ctx)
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

// pose returns a goal for each spec that is selected, and reveals what to start with.
func (r *refiner) pose(ctx context.Context) (goals []*goal, err error) {
	listed := *r.text
	for _, spec := range listed.flat.Specs {
		listed.specs = append(listed.specs, symbolic.Spec{Name: spec.Name})
	}
	var selected []int
	if r.ask.All || len(r.ask.Only) > 0 || len(r.specs) == len(listed.specs) {
		if _, selected, err = symbolic.Select(ctx, &listed, nil, r.ask.Only); err != nil {
			return nil, err
		}
	}
	for i := len(listed.specs); i < len(r.specs); i++ {
		selected = append(selected, i)
	}
	r.shown = map[*flat.Variable]bool{}
	for _, i := range selected {
		g := &goal{title: fmt.Sprintf("spec %d", i+1), number: i + 1, source: r.specs[i], skipped: r.specs[i].Formula.IsZero()}
		g.spec = func(m *Model) (*symbolic.Kripke, symbolic.Spec) { return m.kripke, m.specs[i] }
		r.reveal(r.narrow(hide.Reads(g.source.Conditions...)), g.title+" reads it")
		goals = append(goals, g)
	}
	variables := r.text.flat.Variables
	r.reveal(slices.DeleteFunc(slices.Clone(variables), func(v *flat.Variable) bool {
		return !slices.ContainsFunc(r.ask.Show, func(name string) bool {
			return v.Name == name || strings.HasPrefix(v.Name, name+".") || strings.HasPrefix(v.Name, name+"[")
		})
	}), "it was asked for")
	if r.ask.Control {
		r.reveal(r.narrow(variables), "an edit may need it")
	}
	return goals, nil
}

// result returns what is known so far.
func (r *refiner) result() *Abstraction {
	a := &Abstraction{Model: r.base, Report: &symbolic.Report{Model: r.model}, Hidden: r.model.hiding.Hidden(), Rounds: r.rounds}
	for _, g := range r.goals {
		if g.number > 0 && (g.skipped || g.verdict != symbolic.Unknown) {
			_, spec := g.spec(r.model)
			v := symbolic.Verdict{Spec: spec, Number: g.number, Holds: g.verdict == symbolic.True}
			if !r.ask.NoTrace {
				v.Trace = g.run
			}
			a.Report.Verdicts = append(a.Report.Verdicts, v)
		}
	}
	return a
}

// concrete returns the flat model with nothing hidden.
func (m *Model) concrete() *flat.Model {
	if m.hiding == nil {
		return m.flat
	}
	return m.hiding.Concrete
}

// hideLike hides in m, a parsed edit of another model, what that one hides. It takes
// over no lemma unproved.
func (m *Model) hideLike(ctx context.Context, original *Model) error {
	if m.asked = original.asked; original.hiding == nil {
		return nil
	}
	_, conditions, err := m.inspect(ctx)
	if err == nil {
		m.hiding, err = original.hiding.Again(m.flat, conditions...)
	}
	if err != nil {
		return err
	}
	if len(m.asked.Steps) > 0 && !m.hiding.HidesSameAs(original.hiding) {
		return errors.New("the edit changes hidden variables, so it is not known which steps stay")
	}
	m.flat, m.hiding.Lemmas = m.hiding.Model, replay.Valid(ctx, m.hiding, original.hiding.Lemmas)
	return nil
}

// defineGame makes the definition of a model with hidden variables that of a KMTS.
func (m *Model) defineGame(d *symbolic.Definition) {
	if m.hiding == nil {
		return
	}
	initial, steps := m.hiding.Facts(m.layout)
	d.Initial, d.Game = d.Initial.And(d.Space.States(initial)), m.hiding.Game(m.layout, steps)
	d.Game.Steer = (&replay.Replayer{Model: m.hiding, Space: replay.Space{Space: d.Space, Layout: m.layout}}).Steer
	if !steps.IsTrue() {
		d.Parts = append(d.Parts, d.Space.Relation(steps))
	}
}
