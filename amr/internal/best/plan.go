package best

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/symbolic"
)

// A plan is a repair as edits of M, any of which can be taken back.
type plan struct {
	remove, add relation
	born        states
	labels      []symbolic.Relabelling
}

func (s *search) planOf(k *symbolic.Kripke) plan {
	e := symbolic.Diff(s.p.M, k)
	added := k.Steps(e.Added.Sources(), e.Added.Targets()).And(e.Added)
	p := plan{remove: e.Removed.Or(e.Lost), add: added.Or(e.Gained), born: e.AddedStates}
	scope := k.States()
	if !k.Explicit() {
		scope = k.Reachable()
	}
	for _, atom := range k.Atoms() {
		after := k.Label(atom)
		if changed := after.Xor(s.p.M.Label(atom)).And(scope); !changed.IsEmpty() {
			p.labels = append(p.labels, symbolic.Relabelling{Atom: atom, Set: changed.And(after), Unset: changed.Minus(after)})
		}
	}
	return p
}

// apply makes the edits of a plan, less any new state that they do not reach.
func (s *search) apply(p plan) *symbolic.Kripke {
	k := s.p.M.AddStates(p.born).Rewire(p.remove, p.add)
	if !p.born.IsEmpty() {
		if idle := p.born.Minus(k.Reachable()); !idle.IsEmpty() {
			p.born = p.born.Minus(idle)
			p.add = p.add.Minus(p.add.From(idle)).Minus(p.add.Into(idle))
			return s.apply(p)
		}
	}
	for _, l := range p.labels {
		k = k.WithLabel(l.Atom, k.Label(l.Atom).Or(l.Set).Minus(l.Unset))
	}
	return k
}

// withoutSteps takes back the edits of some transitions.
func (p plan) withoutSteps(r relation) plan {
	p.remove, p.add = p.remove.Minus(r), p.add.Minus(r)
	return p
}

// withoutLabels takes back, in some states, the relabelling of one atom or, if
// that is "", of all.
func (p plan) withoutLabels(at states, atom string) plan {
	p.labels = slices.Clone(p.labels)
	for i, l := range p.labels {
		if atom == "" || atom == l.Atom {
			p.labels[i].Set, p.labels[i].Unset = l.Set.Minus(at), l.Unset.Minus(at)
		}
	}
	return p
}

// withoutEditsAt takes back all that the plan does to some states.
func (p plan) withoutEditsAt(at states) plan {
	return p.withoutSteps(p.steps().From(at)).withoutLabels(at, "")
}

func (p plan) steps() relation { return p.remove.Or(p.add) }

// edited returns the states whose labels or transitions the plan changes.
func (p plan) edited() states {
	at := p.steps().Sources()
	for _, l := range p.labels {
		at = at.Or(l.Set).Or(l.Unset)
	}
	return at
}

func (p plan) equal(q plan) bool {
	return p.remove == q.remove && p.add == q.add && slices.Equal(p.labels, q.labels)
}

// nested reports whether one of two plans makes every edit of the other.
func (p plan) nested(q plan) bool { return p.within(q) || q.within(p) }

// within reports whether q makes every edit of p.
func (p plan) within(q plan) bool {
	missing := func(l symbolic.Relabelling) bool {
		return !slices.ContainsFunc(q.labels, func(m symbolic.Relabelling) bool {
			return m.Atom == l.Atom && l.Set.SubsetOf(m.Set) && l.Unset.SubsetOf(m.Unset)
		})
	}
	return p.remove.Minus(q.remove).IsEmpty() &&
		p.add.Transitions().Minus(q.add.Transitions()).IsEmpty() &&
		!slices.ContainsFunc(p.labels, missing)
}
