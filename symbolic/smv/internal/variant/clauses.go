package variant

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/encode"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// A place names a piece of a model in a way that an edit does not change.
type place struct {
	kind     placeKind
	instance int
	// number is the index of a variable, of a constraint among those of its
	// instance, or of a spec. part tells apart the assignments to one variable, the
	// conjuncts of a constraint, and the atoms of a spec.
	number, part int
}

type placeKind uint8

const (
	assignment placeKind = iota
	frame
	constraint
	newConjuncts // of a constraint, where none goes
	atom
)

// A piece is a term of the base with the clause that it makes. That of a
// valuation is followed by a step that says the same of the next state.
type piece struct {
	hash   uint64
	fails  bdd.Node
	clause int
}

var assignmentRoles = map[syntax.AssignKind]edit.Role{
	syntax.AssignAlways: edit.Valuation, syntax.AssignInit: edit.Initial, syntax.AssignNext: edit.Step,
}

var constraintRoles = map[syntax.ConstraintKind]edit.Role{
	syntax.Invar: edit.Valuation, syntax.Init: edit.Initial, syntax.Trans: edit.Step,
	syntax.Justice: edit.Justice, syntax.Compassion: edit.Compassion,
}

func (b *Base) encode(added []*flat.Spec, initial bdd.Node) error {
	around := b.Encoder.Surroundings(initial)
	b.clauses = []edit.Clause{{Role: edit.Valuation, Node: around.Valuations}, {Role: edit.Initial, Node: around.Initial}}
	for _, part := range around.Parts {
		b.clauses = append(b.clauses, edit.Clause{Role: edit.Step, Node: part})
	}
	for _, a := range b.Flat.Assignments {
		b.keep(a.Value)
		b.add(b.placeOf(a), assignmentRoles[a.Kind], a.Value.Hash(), b.Encoder.OfAssignment(a))
	}
	writers := b.writers(b.Flat)
	for i, v := range b.Flat.Variables {
		b.add(place{kind: frame, number: i}, edit.Step, 0, encode.Meaning{Holds: b.Encoder.Frame(v, writers[i])})
	}
	b.eachConstraint(b.Flat, func(at place, c *flat.Constraint) bool {
		for i, t := range conjuncts(c) {
			at.part = i
			b.keep(t)
			b.add(at, constraintRoles[c.Kind], t.Hash(), b.Encoder.OfTerm(t))
		}
		return true
	})
	return b.encodeLabels(slices.Concat(b.Flat.Specs, added))
}

func (b *Base) encodeLabels(specs []*flat.Spec) error {
	clauseOf := map[string]int{}
	atoms, err := b.atoms(b.Flat)
	for i, terms := range atoms {
		for j, t := range terms {
			b.keep(t)
			role, name := edit.StepSpec, "INVARSPEC "+specs[i].Text
			if !specs[i].OnSteps {
				role, name = edit.Label, specs[i].Atoms[j].Name
				if specs[i].Atoms[j].OnStep() {
					role = edit.StepLabel
				}
			}
			if _, ok := clauseOf[name]; !ok {
				clauseOf[name] = len(b.clauses)
				b.clauses = append(b.clauses, edit.Clause{Role: role, Node: b.Encoder.Label(t), Atom: name})
			}
			b.pieces[place{kind: atom, number: i, part: j}] = &piece{hash: t.Hash(), clause: clauseOf[name]}
			c := &b.clauses[clauseOf[name]]
			c.Specs = append(c.Specs, i)
		}
	}
	return err
}

// atoms lists the terms of the atoms of each spec, the added ones too. An invariant
// of the steps is one atom.
func (b *Base) atoms(model *flat.Model) ([][]*flat.Term, error) {
	var all [][]*flat.Term
	// The specs of an edited model are sorted by spans that are still the base's.
	for _, spec := range model.Specs {
		var terms []*flat.Term
		for _, a := range spec.Atoms {
			terms = append(terms, a.Term)
		}
		if spec.OnSteps {
			terms = spec.Conditions
		}
		all = append(all, terms)
	}
	for _, spec := range b.added {
		var terms []*flat.Term
		for i, e := range spec.atoms {
			t, err := model.Condition(spec.names[i], e)
			if err != nil {
				return nil, err
			}
			terms = append(terms, t)
		}
		all = append(all, terms)
	}
	return all, nil
}

func (b *Base) add(at place, role edit.Role, hash uint64, m encode.Meaning) *piece {
	b.pieces[at] = &piece{hash, m.Fails, len(b.clauses)}
	b.clauses = append(b.clauses, edit.Clause{Role: role, Node: m.Holds, Instance: at.instance})
	if role == edit.Valuation {
		b.clauses = append(b.clauses, edit.Clause{Role: edit.Step, Node: m.Holds.Rename(b.toNext), Instance: at.instance})
	}
	return b.pieces[at]
}

// room returns the piece at a place. Where the base has none, it makes one that is true.
func (b *Base) room(at place, role edit.Role) *piece {
	if p := b.pieces[at]; p != nil {
		return p
	}
	return b.add(at, role, 0, b.truth())
}

func (b *Base) truth() encode.Meaning {
	return encode.Meaning{Holds: b.manager.True(), Fails: b.manager.False()}
}

func (b *Base) placeOf(a *flat.Assignment) place {
	return place{assignment, b.instances[a.Instance.Name], a.Variable.Index, int(a.Kind)}
}

// writers returns, for each variable, the steps in which each of its next()
// assignments applies.
func (b *Base) writers(model *flat.Model) [][]bdd.Node {
	writers := make([][]bdd.Node, len(model.Variables))
	for _, a := range model.Assignments {
		if i := a.Variable.Index; a.Kind == syntax.AssignNext {
			writers[i] = append(writers[i], b.Encoder.Running(b.Flat.Instances[b.instances[a.Instance.Name]]))
		}
	}
	return writers
}

// eachConstraint visits the constraints of a model until visit returns false.
func (b *Base) eachConstraint(model *flat.Model, visit func(place, *flat.Constraint) bool) bool {
	at := place{kind: constraint, instance: -1}
	for _, c := range model.Constraints {
		if at.number++; b.instances[c.Instance.Name] != at.instance {
			at.instance, at.number = b.instances[c.Instance.Name], 0
		}
		if !visit(at, c) {
			return false
		}
	}
	return true
}

// conjuncts splits a constraint, except that a fair path meets a condition whole.
func conjuncts(c *flat.Constraint) []*flat.Term {
	switch c.Kind {
	case syntax.Justice:
		return []*flat.Term{c.Term}
	case syntax.Compassion:
		return []*flat.Term{c.Term, c.Response}
	default:
		return c.Term.Operands(syntax.And)
	}
}
