package hide

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// A use is a term, read in the current state or the next.
type use struct {
	*flat.Term
	next bool
}

// A walk visits the variables that terms read, each term once.
type walk struct {
	seen  map[use]bool
	visit func(v *flat.Variable, next bool)
}

func newWalk(visit func(v *flat.Variable, next bool)) *walk { return &walk{map[use]bool{}, visit} }

func (w *walk) term(t *flat.Term, next bool) {
	if t.Known || w.seen[use{t, next}] {
		return
	}
	if w.seen[use{t, next}] = true; t.Op == flat.Var {
		w.visit(t.Variable, next && t.Variable.Kind == syntax.State)
	}
	for _, arg := range t.Args {
		w.term(arg, next || t.Op == syntax.Next)
	}
}

// nextValue walks what the next value of a variable is made of.
func (w *walk) nextValue(rules []*flat.Assignment) {
	for _, a := range rules {
		if a.Kind != syntax.AssignInit {
			w.term(a.Value, a.Kind == syntax.AssignAlways)
		}
	}
}

// Reads lists the variables that some terms read, as they were declared.
func Reads(terms ...*flat.Term) []*flat.Variable {
	var list []*flat.Variable
	w := newWalk(func(v *flat.Variable, _ bool) { list = append(list, v) })
	for _, t := range terms {
		w.term(t, false)
	}
	return sorted(list)
}

func sorted(list []*flat.Variable) []*flat.Variable {
	slices.SortFunc(list, func(a, b *flat.Variable) int { return a.Index - b.Index })
	return slices.Compact(list)
}

// cycles returns variables that lie on a cycle of next values without a shown one,
// if there is any. The language lets x := e and next() form such a cycle, and then a
// state may have no successor.
func cycles(model *flat.Model, shown map[*flat.Variable]bool) map[*flat.Variable]bool {
	rules, cyclic := model.Rules(), map[*flat.Variable]bool{}
	done := map[use]bool{} // false while on the path
	var path []*flat.Variable
	var visit func(use)
	visit = func(t use) {
		finished, seen := done[t]
		switch v := t.Variable; {
		case t.Known || finished || !t.next && !t.Next || v != nil && (shown[v] || v.Kind != syntax.State):
			return
		case seen: // the cycle goes through the last variable
			cyclic[path[len(path)-1]] = true
			return
		case v != nil:
			done[t], path = false, append(path, v)
			for _, a := range rules[v.Index] {
				if a.Kind != syntax.AssignInit {
					visit(use{a.Value, a.Kind == syntax.AssignAlways})
				}
			}
			path = path[:len(path)-1]
		}
		done[t] = false
		for _, arg := range t.Args {
			visit(use{arg, t.next || t.Op == syntax.Next})
		}
		done[t] = true
	}
	for _, v := range model.Variables {
		visit(use{v.Term, true})
	}
	return cyclic
}

// deadlocks reports whether the form of the concrete model leaves it none, and whether
// it leaves only those that a TRANS on the present abstract state makes.
func (m *Model) deadlocks() (none, shown bool) {
	none = len(cycles(m.Concrete, nil)) == 0
	shown = none
	for _, c := range m.Concrete.Constraints {
		none = none && c.Kind != syntax.Trans && c.Kind != syntax.Invar
		shown = shown && c.Kind != syntax.Invar && (c.Kind != syntax.Trans || !c.Term.Next && !c.Term.Input)
	}
	return none, shown
}

// timing returns the unknowns on whose values in a step, or after it, that step
// depends, and the visible variables on whose next values those depend in turn.
func (m *Model) timing() (read map[*flat.Variable]bool, early []*flat.Variable) {
	read = map[*flat.Variable]bool{}
	step := newWalk(func(v *flat.Variable, next bool) { read[v] = read[v] || next || v.Kind == syntax.Input })
	step.nextValue(m.Assignments)
	for _, c := range m.Constraints {
		for _, t := range c.Terms() {
			step.term(t, c.Kind == syntax.Invar)
		}
	}
	var behind *walk
	behind = newWalk(func(v *flat.Variable, next bool) {
		if next && m.Visible(v) {
			early = append(early, v)
		} else if next {
			behind.nextValue(m.rules[v.Index])
		}
	})
	for _, u := range m.Unknowns {
		if read[u.Variable] {
			behind.term(u.Term, u.Variable.Kind != syntax.Input)
		}
	}
	return read, sorted(early)
}

// Frontier lists the hidden variables that some concrete terms or the constraints
// read, directly or through the assignments of visible ones.
func (m *Model) Frontier(terms ...*flat.Term) []*flat.Variable { return m.hiddenBehind(terms, false) }

// Cone is Frontier, through the assignments of hidden variables too.
func (m *Model) Cone(terms ...*flat.Term) []*flat.Variable { return m.hiddenBehind(terms, true) }

func (m *Model) hiddenBehind(terms []*flat.Term, deep bool) []*flat.Variable {
	var frontier []*flat.Variable
	var w *walk
	w = newWalk(func(v *flat.Variable, _ bool) {
		if !m.Visible(v) {
			if frontier = append(frontier, v); !deep {
				return
			}
		}
		for _, a := range m.rules[v.Index] {
			w.term(a.Value, false)
		}
	})
	for _, c := range m.Concrete.Constraints {
		terms = slices.Concat(terms, c.Terms())
	}
	for _, t := range terms {
		w.term(t, false)
	}
	return sorted(frontier)
}
