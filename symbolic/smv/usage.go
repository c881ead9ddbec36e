package smv

import (
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/encode"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/mutate"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/syntax"
)

func (t *text) Usage() edit.Usage {
	usage := edit.Usage{DeadValues: deadValues(t.m.kripke), UnreadNames: mutate.UnreadNames(t.m.flat)}
	for _, c := range t.conditions() {
		if c.overlaps {
			usage.Overlaps++
		}
		if c.branch != (edit.Span{}) && !c.fires {
			usage.DeadBranches = append(usage.DeadBranches, c.branch)
			if !c.possible {
				usage.Impossible++
			}
		} else if !c.showsTrue || !c.showsFalse {
			usage.IdleConditions++
		}
	}
	return usage
}

// A condition is what the reachable states do with a decision, in any instance.
type condition struct {
	branch                                 edit.Span // if it is the condition of one
	showsTrue, showsFalse, fires, overlaps bool
	possible                               bool // that it fire, in some valuation
}

func (t *text) conditions() (list []*condition) {
	type written struct {
		parent *syntax.Expr
		index  int
	}
	found, reachable := map[written]*condition{}, t.m.kripke.Reachable().Node()
	happens := func(already bool, f bdd.Node) bool { return already || !f.IsZero() && f.Intersects(reachable) }
	roots := slices.Concat(t.roots(syntax.AssignNext, syntax.Trans), t.roots(syntax.AssignAlways, ""))
	for _, spec := range t.m.flatSpecs[:len(t.m.flat.Specs)] {
		for _, atom := range spec.Atoms { // for the DEFINEs that they read
			roots = append(roots, encode.Root{Term: atom.Term, When: t.m.layout.Manager.True()})
		}
	}
	t.m.encoder.Decisions(roots, func(d encode.Decision) {
		at, isBranch := written{d.Parent.Source, d.Index}, d.Parent.Op == syntax.Case
		// People end each case with a default, and must if any valuation is left.
		if at.parent == nil || isBranch && d.Index == len(d.Parent.Args)-2 && d.Parent.Args[d.Index].Known {
			return
		}
		c := found[at]
		if c == nil {
			c = &condition{}
			if isBranch {
				c.branch = edit.Span(encode.Branch{Case: d.Parent, Index: d.Index / 2}.Span())
			}
			// The last condition but a default need never be false.
			last := len(d.Parent.Args) - 2
			c.showsFalse = isBranch && (d.Index == last || d.Index == last-2 && d.Index > 0 && d.Parent.Args[last].Known)
			found[at], list = c, append(list, c)
		}
		c.overlaps = happens(c.overlaps, d.Overtaken)
		c.possible = c.possible || isBranch && (!d.Fires.IsFalse() || d.Parent.Args[d.Index].Known)
		c.showsTrue, c.showsFalse, c.fires = happens(c.showsTrue, d.True), happens(c.showsFalse, d.False), happens(c.fires, d.Fires)
	})
	return list
}

// deadValues lists those that no reachable state has, but not of long ranges.
func deadValues(k *symbolic.Kripke) (dead []edit.Value) {
	const mostValues = 64
	m, reachable := k.Space().Manager(), k.Reachable().Node()
	for _, v := range k.Space().Variables() {
		if v.Kind == symbolic.InputVariable || v.Fresh || !v.Enumerated && v.Size.Cmp(big.NewInt(mostValues)) > 0 {
			continue
		}
		for code := range v.Size.Uint64() {
			if with := m.FromRows(v.Bits, []uint64{code}); !reachable.Intersects(with) {
				dead = append(dead, edit.Value{Text: v.Name + " = " + v.Format(new(big.Int).SetUint64(code)), States: k.Space().States(with)})
			}
		}
	}
	return dead
}
