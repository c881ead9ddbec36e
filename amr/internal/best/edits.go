package best

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/symbolic"
)

// edits are a repair as changes to M, any of which can be taken back.
type edits struct {
	remove, add relation
	newStates   states
	labels      []symbolic.Relabelling
}

func (s *search) editsOf(k *symbolic.Kripke) edits {
	d := symbolic.Diff(s.p.M, k)
	added := k.Steps(d.Added.Sources(), d.Added.Targets()).And(d.Added)
	e := edits{remove: d.Removed.Or(d.Lost), add: added.Or(d.Gained), newStates: d.AddedStates}
	scope := k.States()
	if !k.Explicit() {
		scope = k.Reachable()
	}
	for _, atom := range k.Atoms() {
		after := k.Label(atom)
		if changed := after.Xor(s.p.M.Label(atom)).And(scope); !changed.IsEmpty() {
			e.labels = append(e.labels, symbolic.Relabelling{Atom: atom, Set: changed.And(after), Unset: changed.Minus(after)})
		}
	}
	return e
}

// apply makes some edits, less any new state that they do not reach.
func (s *search) apply(e edits) *symbolic.Kripke {
	k := s.p.M.AddStates(e.newStates).Rewire(e.remove, e.add)
	if !e.newStates.IsEmpty() {
		if idle := e.newStates.Minus(k.Reachable()); !idle.IsEmpty() {
			e.newStates = e.newStates.Minus(idle)
			e.add = e.add.Minus(e.add.From(idle)).Minus(e.add.Into(idle))
			return s.apply(e)
		}
	}
	for _, l := range e.labels {
		k = k.WithLabel(l.Atom, k.Label(l.Atom).Or(l.Set).Minus(l.Unset))
	}
	return k
}

// withoutSteps takes back the edits of some transitions.
func (e edits) withoutSteps(r relation) edits {
	e.remove, e.add = e.remove.Minus(r), e.add.Minus(r)
	return e
}

// withoutLabels takes back, in some states, the relabelling of one atom or, if
// that is "", of all.
func (e edits) withoutLabels(at states, atom string) edits {
	e.labels = slices.Clone(e.labels)
	for i, l := range e.labels {
		if atom == "" || atom == l.Atom {
			e.labels[i].Set, e.labels[i].Unset = l.Set.Minus(at), l.Unset.Minus(at)
		}
	}
	return e
}

// withoutEditsAt takes back all that e does to some states.
func (e edits) withoutEditsAt(at states) edits {
	return e.withoutSteps(e.steps().From(at)).withoutLabels(at, "")
}

func (e edits) steps() relation { return e.remove.Or(e.add) }

// edited returns the states whose labels or transitions e changes.
func (e edits) edited() states {
	at := e.steps().Sources()
	for _, l := range e.labels {
		at = at.Or(l.Set).Or(l.Unset)
	}
	return at
}

func (e edits) equal(other edits) bool {
	return e.remove == other.remove && e.add == other.add && slices.Equal(e.labels, other.labels)
}

// nested reports whether one of two repairs makes every edit of the other.
func (e edits) nested(other edits) bool { return e.within(other) || other.within(e) }

// within reports whether other makes every edit of e.
func (e edits) within(other edits) bool {
	missing := func(l symbolic.Relabelling) bool {
		return !slices.ContainsFunc(other.labels, func(m symbolic.Relabelling) bool {
			return m.Atom == l.Atom && l.Set.SubsetOf(m.Set) && l.Unset.SubsetOf(m.Unset)
		})
	}
	return e.remove.Minus(other.remove).IsEmpty() &&
		e.add.Transitions().Minus(other.add.Transitions()).IsEmpty() &&
		!slices.ContainsFunc(e.labels, missing)
}
