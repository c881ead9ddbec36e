// Package patch writes a repair into the text of an SMV model: the user's file
// intact, plus a short addition in the user's own names.
//
// Removed transitions become TRANS constraints. Added ones cannot be appended,
// since constraints only ever take behaviour away, so the assignments and
// constraints that forbid them are loosened, in one of three styles:
//
//   - sets: an assignment gets a new first branch, with a set of values;
//   - choice: the same with single values, under a new input that takes the step;
//   - waiver: it becomes a TRANS that does not apply to the new steps. This one
//     can express any repair.
//
// Only the states that are reachable after the repair matter. All others are
// don't-cares, which is what keeps the conditions short.
package patch

import (
	"iter"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/cover"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/encode"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
)

// A Model is an SMV file as it was read.
type Model struct {
	Flat    *flat.Model
	Added   []*flat.Spec // that the file is to carry besides its own
	Kripke  *symbolic.Kripke
	Encoder *encode.Encoder
	System  *encode.System

	// These are made when first needed.
	words *cover.Vocabulary
	roles *roles
}

func (m *Model) space() *symbolic.Space      { return m.Kripke.Space() }
func (m *Model) bdds() *bdd.Manager          { return m.space().Manager() }
func (m *Model) valuations() symbolic.States { return m.space().States(m.System.Valuations) }
func (m *Model) main() *flat.Instance        { return m.Flat.Instances[0] }

// roles sorts the bits of a Space by the part that they play in a step.
type roles struct {
	state, input, next []bdd.Var
	toNext             bdd.Renaming
	variables          map[string]*symbolic.Variable
}

func (m *Model) bits() *roles {
	if m.roles == nil {
		r := &roles{variables: map[string]*symbolic.Variable{}}
		for _, v := range m.space().Variables() {
			if r.variables[v.Name] = v; v.Kind == symbolic.InputVariable {
				r.input = append(r.input, v.Bits...)
			} else {
				r.state, r.next = append(r.state, v.Bits...), append(r.next, v.Next...)
			}
		}
		r.toNext = m.bdds().Renaming(r.state, r.next)
		m.roles = r
	}
	return m.roles
}

// variable returns the bits of one of the file's variables.
func (m *Model) variable(v *flat.Variable) *symbolic.Variable { return m.bits().variables[v.Name] }

func (m *Model) varSet(bits ...[]bdd.Var) bdd.VarSet {
	return m.bdds().VarSet(slices.Concat(bits...)...)
}

// A Repair is what is to be written.
type Repair struct {
	// After is an edit of Before, which is the model's structure but for the
	// declaration of the fresh variable.
	Before, After *symbolic.Kripke
	// Repaired has the text of the specs that the repair makes true.
	Repaired []string
}

// A Draft is one way to write a repair. It has yet to be read back and checked.
type Draft struct {
	Text  []byte
	Rules []symbolic.Rule
	Notes []string
}

// A writer holds what all the drafts of one repair share.
type writer struct {
	*Model
	Repair
	edits        symbolic.Edits
	reachable    symbolic.States // after the repair
	prefix       string          // of every name that is introduced
	diagramNames *int            // DEFINEs made for diagrams so far
	found        map[bdd.Node][]finding

	steps      symbolic.Relation // see allSteps
	stepsTried bool
}

// Drafts yields the ways to write a repair, the most readable first. The last
// has exactly the repair's steps; earlier ones may take a new transition under
// fewer inputs. It must run inside Space.Run.
func (m *Model) Drafts(r Repair) iter.Seq[Draft] {
	return func(yield func(Draft) bool) {
		w := &writer{
			Model: m, Repair: r, edits: symbolic.Diff(r.Before, r.After), reachable: r.After.Reachable(),
			prefix: freePrefix(m.Flat.Program.File.Text), diagramNames: new(int), found: map[bdd.Node][]finding{},
		}
		labels := w.relabellings()
		for _, c := range w.changes() {
			builders, rules := w.render(c)
			for _, s := range builders {
				s.relabel(labels)
				if !yield(Draft{s.finish(), slices.Concat(rules, w.stateRules(labels)), s.notes}) {
					return
				}
			}
		}
	}
}

// render returns the builders for a change to the transitions, the best first.
func (w *writer) render(c *change) ([]*builder, []symbolic.Rule) {
	cut := w.forbid(c.remove)
	rules := w.stepRules(symbolic.RemoveRule, cut, w.Before.Reachable(), nil)
	plain := w.newBuilder()
	if c.add.IsEmpty() {
		plain.restrict(cut)
		return []*builder{plain}, rules
	}
	added := plain.waiveBroken(c)
	plain.restrict(cut)
	rules = append(rules, w.stepRules(symbolic.AddRule, added, w.reachable, c.broken)...)
	branched := w.withBranches(c, added, cut)
	// Assignments that stay assignments are worth some extra length.
	if branched != nil && branched.length() <= plain.length()*3/2+100 {
		return []*builder{branched, plain}, rules
	}
	return []*builder{plain}, rules
}
