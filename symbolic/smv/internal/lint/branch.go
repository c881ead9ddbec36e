package lint

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/encode"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

// A use is a case in one instance, with the states in which it is evaluated.
type use struct {
	branches []encode.Branch
	states   bdd.Node
}

// A cause is why a branch never fires, the surest sign of a slip first.
type cause uint8

const (
	shadowed      cause = iota // earlier branches take all that it would
	contradictory              // its condition is false wherever its case is evaluated
	unreached                  // it would fire, but in no state that is reached
)

// A dead is a branch that never fires, or all the unreached ones of a case.
type dead struct {
	cause    cause
	branches []encode.Branch
	upTo     []encode.Branch // of a shadowed one, its case up to it, in a use where it is met
}

// deadBranches lists those that fire in no instance, but for the ones that a
// constant comparison explains. If the work runs out, it lists those found so far.
func (m Model) deadBranches(constants []constant) (found []dead) {
	m.try(func() {
		for _, uses := range m.cases() {
			found = append(found, deadIn(uses, constants)...)
		}
	})
	slices.SortStableFunc(found, func(a, b dead) int {
		return cmp.Or(cmp.Compare(a.cause, b.cause), cmp.Compare(a.branches[0].Span().Start, b.branches[0].Span().Start))
	})
	return found
}

// cases lists the uses of each case that is written.
func (m Model) cases() (cases [][]use) {
	k := m.Kripke
	all := k.Space().Manager().True()
	var initial, reachable, anywhere []encode.Root
	for _, a := range m.Flat.Assignments {
		if a.Kind == syntax.AssignInit {
			initial = append(initial, m.Encoder.RootOf(a))
		} else {
			reachable = append(reachable, m.Encoder.RootOf(a))
		}
	}
	for _, c := range m.Flat.Constraints {
		// A branch of an INIT or INVAR does its work in the states that it rules out.
		if root := (encode.Root{Term: c.Term, When: all}); c.Kind == syntax.Init || c.Kind == syntax.Invar {
			anywhere = append(anywhere, root)
		} else {
			reachable = append(reachable, root)
		}
	}
	for _, s := range m.Specs {
		for _, t := range s.Conditions {
			reachable = append(reachable, encode.Root{Term: t, When: all})
		}
	}
	index := map[*syntax.Expr]int{}
	add := func(states bdd.Node, roots []encode.Root) {
		for rest := m.Encoder.Branches(roots...); len(rest) > 0; {
			t := rest[0].Case
			if _, ok := index[t.Source]; !ok {
				index[t.Source], cases = len(cases), append(cases, nil)
			}
			i, n := index[t.Source], len(t.Args)/2
			cases[i], rest = append(cases[i], use{rest[:n], states}), rest[n:]
		}
	}
	add(all, anywhere)
	add(k.Initial().Node(), initial)
	add(k.Reachable().Node(), reachable)
	return cases
}

// deadIn judges the branches of one case.
func deadIn(uses []use, constants []constant) (found []dead) {
	rest, evaluated, afterTrue := dead{cause: unreached}, false, false
	for i, b := range uses[0].branches {
		// where returns the first use in which the branch has a property, or -1.
		where := func(has func(b encode.Branch, states bdd.Node) bool) int {
			return slices.IndexFunc(uses, func(u use) bool { return has(u.branches[i], u.states) })
		}
		met := where(func(b encode.Branch, _ bdd.Node) bool { return !b.Met.IsFalse() })
		switch {
		case where(func(b encode.Branch, states bdd.Node) bool { return b.Fires.Intersects(states) }) >= 0:
			evaluated = true
		case isLiteral(b, syntax.False), switchedOff(b.Condition()):
		case isLiteral(b, syntax.True) && !afterTrue && i == len(uses[0].branches)-1:
			// People end each case so, and must if any valuation is left.
		case where(func(b encode.Branch, _ bdd.Node) bool { return !b.Fires.IsFalse() }) >= 0:
			rest.branches = append(rest.branches, b)
		case met >= 0:
			found = append(found, dead{shadowed, []encode.Branch{b}, uses[met].branches[:i+1]})
		case !explained(b, constants):
			found = append(found, dead{cause: contradictory, branches: []encode.Branch{b}})
		}
		if t := b.Condition(); isSwitch(t) && t.Value.Int != 0 {
			break // it turns the rest off
		}
		afterTrue = afterTrue || isLiteral(b, syntax.True)
	}
	switch {
	case !evaluated: // the branch around it is dead, and has the warning
		return nil
	case rest.branches != nil:
		return append(found, rest)
	default:
		return found
	}
}

// guard returns the text of b's condition, or nil for the second branch of a ?:.
func guard(b encode.Branch) *syntax.Expr {
	if e := b.Case.Source; e.Op == syntax.Case || b.Index == 0 {
		return e.Args[2*b.Index].Bare()
	}
	return nil
}

func isLiteral(b encode.Branch, op syntax.Op) bool {
	e := guard(b)
	return e == nil && op == syntax.True || e != nil && e.Op == op
}

// isSwitch reports whether t is a constant that a DEFINE sets, as in bug := FALSE.
func isSwitch(t *flat.Term) bool {
	seen := map[*flat.Term]bool{}
	var mentionsDefine func(*flat.Term) bool
	mentionsDefine = func(t *flat.Term) bool {
		if t.Op == flat.Named || seen[t] {
			return t.Op == flat.Named && t.Define.Source != nil
		}
		seen[t] = true
		return slices.ContainsFunc(t.Args, mentionsDefine)
	}
	return t.Known && mentionsDefine(t)
}

func switchedOff(t *flat.Term) bool {
	return t.Value.Int == 0 && isSwitch(t) || t.Op == syntax.And && slices.ContainsFunc(t.Args, switchedOff)
}

// explained reports whether b's condition has one of the constant comparisons,
// which are sorted by their offsets.
func explained(b encode.Branch, constants []constant) bool {
	e := guard(b)
	if e == nil {
		return false
	}
	i, _ := slices.BinarySearchFunc(constants, e.Start, func(c constant, start int) int { return cmp.Compare(c.Place.Offset, start) })
	return i < len(constants) && constants[i].Place.File == b.Case.Place.File && constants[i].Place.Offset < e.End
}

// shadows returns the branches that take what the last one would: one that would
// do so alone, or else all that take a part.
func shadows(branches []encode.Branch) []encode.Branch {
	earlier, met := branches[:len(branches)-1], branches[len(branches)-1].Met
	if i := slices.IndexFunc(earlier, func(b encode.Branch) bool { return met.SubsetOf(b.Met) }); i >= 0 {
		return earlier[i : i+1]
	}
	return slices.DeleteFunc(slices.Clone(earlier), func(b encode.Branch) bool { return !b.Fires.Intersects(met) })
}

func (d dead) places() []flat.Place { return placesOf(d.branches) }

func placesOf(branches []encode.Branch) (places []flat.Place) {
	for _, b := range branches {
		places = append(places, flat.Place{File: b.Case.Place.File, Offset: b.Span().Start})
	}
	return places
}

func (d dead) explain(m Model) string {
	text := "the branch " + spellBranch(d.branches[0]) + " never fires"
	switch {
	case d.cause == contradictory:
		return text + ": its condition cannot be true there"
	case d.cause == unreached && len(d.branches) == 1:
		return text + " in a state that is reached"
	case d.cause == unreached:
		return fmt.Sprintf("%s in a state that is reached, like %d more of its case%s", text, len(d.branches)-1, m.onLines(d.places()[1:]))
	}
	earlier := shadows(d.upTo)
	if len(earlier) == 1 {
		return text + ": " + spellBranch(earlier[0]) + m.onLines(placesOf(earlier)) + " comes first"
	}
	return fmt.Sprintf("%s: %d branches%s come first", text, len(earlier), m.onLines(placesOf(earlier)))
}

func spellBranch(b encode.Branch) string {
	switch e := b.Case.Source; {
	case e.Op == syntax.Case:
		return fmt.Sprintf(`"%s : %s"`, brief(e.Args[2*b.Index]), brief(e.Args[2*b.Index+1]))
	case b.Index == 0:
		return fmt.Sprintf(`"%s ? %s"`, brief(e.Args[0]), brief(e.Args[1]))
	default:
		return fmt.Sprintf(`": %s"`, brief(e.Args[2]))
	}
}
