// Package family checks many variants of a model at once. A frozen selector at the
// top of the variable order picks the variant, so one fixpoint decides them all
// (family-based model checking). Before that, the counterexamples that are known
// rule out the variants in which they still run.
package family

import (
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

const selectorBits = 8

// MaxMembers is the size of the largest family.
const MaxMembers = 1 << selectorBits

// A Space is that of a model, with the selector added.
type Space struct {
	*symbolic.Space
	model    *symbolic.Space
	selector *symbolic.Variable
	// state has the model's own state bits, and all every bit but the selector's.
	state bdd.VarSet
	all   []bdd.Var
}

// NewSpace adds a selector to a model's space.
func NewSpace(model *symbolic.Space) *Space {
	m := model.Manager()
	sp := &Space{model: model, selector: &symbolic.Variable{
		Name: "variant", Kind: symbolic.FrozenVariable, Size: big.NewInt(MaxMembers), Format: (*big.Int).String,
	}}
	for pair := range slices.Chunk(m.NewTopVars(2*selectorBits), 2) {
		sp.selector.Bits, sp.selector.Next = append(sp.selector.Bits, pair[0]), append(sp.selector.Next, pair[1])
	}
	var state []bdd.Var
	for _, v := range model.Variables() {
		if sp.all = slices.Concat(sp.all, v.Bits, v.Next); v.Kind != symbolic.InputVariable {
			state = append(state, v.Bits...)
		}
	}
	sp.state = m.VarSet(state...)
	sp.Space = symbolic.NewSpace(m, append([]*symbolic.Variable{sp.selector}, model.Variables()...))
	return sp
}

// A family is the disjoint union of some variants, as one structure. That of one variant
// needs no selector.
type family struct {
	*symbolic.Kripke
	sp      *Space
	members []edit.Variant
	specs   []symbolic.Spec
}

func newFamily(wide *Space, clauses []edit.Clause, specs []symbolic.Spec, members []edit.Variant) *family {
	m := wide.Manager()
	f := &family{sp: wide, members: members, specs: slices.Clone(specs)}
	sp := wide.model
	d := symbolic.Definition{Labels: map[string]symbolic.States{}, StepLabels: map[string]symbolic.Relation{}}
	if len(members) > 1 {
		sp, d.Parts = wide.Space, []symbolic.Relation{wide.Unchanged(wide.selector)}
	}
	d.Space = sp
	all := make([]uint64, len(members))
	for i := range all {
		all[i] = uint64(i)
	}
	var valuations, initial []bdd.Node
	var compassion []symbolic.Relation
	for i, node := range f.selected(clauses) {
		switch c := clauses[i]; {
		case c.Role == edit.Label:
			d.Labels[c.Atom] = sp.States(node)
		case c.Role == edit.StepLabel:
			d.StepLabels[c.Atom] = sp.Relation(node)
		case c.Role == edit.StepSpec:
			for _, spec := range c.Specs {
				f.specs[spec].Steps = sp.Relation(node)
			}
		case c.Role == edit.Compassion:
			compassion = append(compassion, sp.Relation(node))
		case node.IsTrue():
		case c.Role == edit.Valuation:
			valuations = append(valuations, node)
		case c.Role == edit.Initial:
			initial = append(initial, node)
		case c.Role == edit.Step:
			d.Parts = append(d.Parts, sp.Relation(node))
		default:
			d.Justice = append(d.Justice, sp.Relation(node))
		}
	}
	for pair := range slices.Chunk(compassion, 2) {
		d.Compassion = append(d.Compassion, symbolic.Compassion{Trigger: pair[0], Response: pair[1]})
	}
	d.Valuations = sp.States(m.And(valuations...))
	d.Initial = sp.States(m.And(initial...).And(f.codes(all))).And(d.Valuations)
	f.Kripke = symbolic.NewKripke(d)
	return f
}

// selected returns each clause as the selector has it.
func (f *family) selected(clauses []edit.Clause) []bdd.Node {
	codes, order := map[edit.Change][]uint64{}, []edit.Change(nil)
	for code, member := range f.members {
		for _, change := range member {
			if codes[change] == nil {
				order = append(order, change)
			}
			codes[change] = append(codes[change], uint64(code))
		}
	}
	nodes := make([]bdd.Node, len(clauses))
	for i, c := range clauses {
		nodes[i] = c.Node
	}
	for _, change := range order {
		nodes[change.Clause] = f.codes(codes[change]).Ite(change.Node, nodes[change.Clause])
	}
	return nodes
}

// codes returns where the selector picks one of some members, of which there is at least one.
func (f *family) codes(members []uint64) bdd.Node {
	if len(f.members) == 1 {
		return f.sp.Manager().True()
	}
	return f.sp.Manager().FromRows(f.sp.selector.Bits, members)
}

// having lists the members that have some of the states.
func (f *family) having(states symbolic.States) []uint64 {
	if len(f.members) == 1 && !states.IsEmpty() {
		return []uint64{0}
	}
	return states.Node().Exists(f.sp.state).Rows(f.sp.selector.Bits)
}
