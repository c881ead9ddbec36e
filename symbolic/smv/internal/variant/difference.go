package variant

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/encode"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
)

// A difference compares an edited model with the base. Its methods report false
// on an error in the edited model.
type difference struct {
	*Base
	changes edit.Variant
	model   *flat.Model
	fresh   []*flat.Term // that the base lacks
}

// rebase returns t with the base's own terms wherever they are the same, since
// the encoder knows their values.
func (d *difference) rebase(t *flat.Term) *flat.Term {
	if same := d.terms[t.Hash()]; same != nil {
		return same
	}
	if t.Shared || t.Op == flat.Named {
		if slices.Contains(d.fresh, t) {
			return t
		}
		d.fresh = append(d.fresh, t)
	}
	for i, arg := range t.Args {
		t.Args[i] = d.rebase(arg)
	}
	return t
}

// change gives a piece another meaning. The base may fail where its other
// conjuncts make that harmless, and so may this.
func (d *difference) change(p *piece, m encode.Meaning) bool {
	if !m.Fails.SubsetOf(p.fails) {
		return false
	}
	d.set(p.clause, m.Holds)
	if d.clauses[p.clause].Role == edit.Valuation {
		d.set(p.clause+1, m.Holds.Rename(d.toNext))
	}
	return true
}

func (d *difference) set(clause int, f bdd.Node) {
	if f != d.clauses[clause].Node {
		d.changes = append(d.changes, edit.Change{Clause: clause, Node: f})
	}
}

// assignments compares those of the edited model, which has them all or only the edited one.
func (d *difference) assignments(all bool) bool {
	kept := 0
	for _, a := range d.model.Assignments {
		at := d.placeOf(a)
		p := d.room(at, assignmentRoles[a.Kind])
		if p.hash != 0 {
			kept++
		}
		if p.hash == a.Value.Hash() {
			continue
		}
		v, in := d.Flat.Variables[at.number], d.Flat.Instances[at.instance]
		if !d.change(p, d.Encoder.OfAssignment(&flat.Assignment{Kind: a.Kind, Variable: v, Value: d.rebase(a.Value), Instance: in})) {
			return false
		}
	}
	if all && (kept < len(d.Flat.Assignments) || kept < len(d.model.Assignments)) {
		d.reassign()
	}
	return true
}

// reassign deals with assignments that are new, or have gone to another variable
// because the argument that they assign has changed.
func (d *difference) reassign() {
	stays := map[place]bool{}
	for _, a := range d.model.Assignments {
		stays[d.placeOf(a)] = true
	}
	for _, a := range d.Flat.Assignments {
		if at := d.placeOf(a); !stays[at] {
			d.change(d.pieces[at], d.truth())
		}
	}
	before := d.writers(d.Flat)
	for i, writers := range d.writers(d.model) {
		if !slices.Equal(writers, before[i]) {
			d.set(d.pieces[place{kind: frame, number: i}].clause, d.Encoder.Frame(d.Flat.Variables[i], writers))
		}
	}
}

func (d *difference) constraints() bool { return d.eachConstraint(d.model, d.constraint) }

// constraint puts the new conjuncts of c in the place of the first that has gone.
func (d *difference) constraint(at place, c *flat.Constraint) bool {
	if c.Source == unchanged {
		return true
	}
	role, terms := constraintRoles[c.Kind], conjuncts(c)
	if role == edit.Justice || role == edit.Compassion {
		for i, t := range terms {
			at.part = i
			p := d.room(at, role)
			if p.hash == t.Hash() {
				continue
			}
			m := d.Encoder.OfTerm(d.rebase(t))
			repeated := p.hash == 0 && slices.ContainsFunc(d.clauses, func(c edit.Clause) bool { return c.Role == role && c.Node == m.Holds })
			if !repeated && !d.change(p, m) {
				return false
			}
		}
		return true
	}
	has := make(map[uint64]bool, len(terms)) // whether the base has it too
	for _, t := range terms {
		has[t.Hash()] = false
	}
	var gone []*piece
	for ; d.pieces[at] != nil; at.part++ {
		if _, stays := has[d.pieces[at].hash]; stays {
			has[d.pieces[at].hash] = true
		} else {
			gone = append(gone, d.pieces[at])
		}
	}
	m := d.truth()
	for _, t := range terms {
		if !has[t.Hash()] {
			part := d.Encoder.OfTerm(d.rebase(t))
			m = encode.Meaning{Holds: m.Holds.And(part.Holds), Fails: m.Fails.Or(part.Fails)}
		}
	}
	if gone == nil && !m.Holds.IsTrue() {
		gone = append(gone, d.room(place{newConjuncts, at.instance, at.number, int(role)}, role))
	}
	for _, p := range gone {
		if !d.change(p, m) {
			return false
		}
		m = d.truth()
	}
	return true
}

func (d *difference) labels() bool {
	atoms, err := d.atoms(d.model)
	done := map[int]bool{}
	for i, terms := range atoms {
		for j, t := range terms {
			switch p := d.pieces[place{kind: atom, number: i, part: j}]; {
			case p.hash == t.Hash() || done[p.clause]:
			case d.clauses[p.clause].Role == edit.Label && (flat.Atom{Term: t}).OnStep():
				return false
			default:
				done[p.clause] = true
				d.set(p.clause, d.Encoder.Label(d.rebase(t)))
			}
		}
	}
	return err == nil
}
