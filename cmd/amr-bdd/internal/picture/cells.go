package picture

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/view"
	"github.com/amr-bdd/amr-bdd/internal/english"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// What fits in a picture.
const (
	mostNamedStates = 40
	mostValuations  = 24
	mostVariables   = 6
	mostBlocks      = 10
)

// cells are the sets of states that become nodes: single states if there are
// few, and otherwise blocks.
type cells struct {
	sets     []symbolic.States
	abstract bool
	// atoms are those that are the same throughout each block.
	atoms []string
	// traits are the optional cuts that split a block.
	traits []trait
	// varying are the variables that tell single states apart.
	varying map[*symbolic.Variable]bool
}

// A trait is a set of states, and what a block inside it says of itself.
type trait struct {
	states symbolic.States
	text   string
}

// divide makes the cells of all. Blocks respect each of cuts, and then as many
// of the specs' atoms, and of the optional cuts, as there is room for.
func divide(k *symbolic.Kripke, all symbolic.States, specs []symbolic.Spec, cuts []symbolic.States, optional ...trait) cells {
	if c, ok := singles(k, all); ok {
		return c
	}
	c := cells{sets: []symbolic.States{all}, abstract: true}
	for _, cut := range cuts {
		c.sets = separate(c.sets, cut)
	}
	refine := func(cut symbolic.States) bool {
		finer := separate(c.sets, cut)
		if len(finer) <= mostBlocks {
			c.sets = finer
		}
		return len(finer) <= mostBlocks
	}
	for _, spec := range specs {
		for _, atom := range spec.Formula.Atoms() {
			if len(c.atoms) < mostLabels && !slices.Contains(c.atoms, atom) && !k.Label(atom).IsZero() && refine(k.Label(atom)) {
				c.atoms = append(c.atoms, atom)
			}
		}
	}
	for _, t := range optional {
		if before := len(c.sets); refine(t.states) && len(c.sets) > before {
			c.traits = append(c.traits, t)
		}
	}
	return c
}

func separate(sets []symbolic.States, by symbolic.States) []symbolic.States {
	var finer []symbolic.States
	for _, set := range sets {
		finer = append(finer, set.And(by), set.Minus(by))
	}
	return slices.DeleteFunc(finer, symbolic.States.IsEmpty)
}

// singles lists the states, if they and their variables are few enough.
func singles(k *symbolic.Kripke, all symbolic.States) (cells, bool) {
	most := int64(mostValuations)
	if k.Explicit() {
		most = mostNamedStates
	}
	if all.Count().Cmp(big.NewInt(most)) > 0 {
		return cells{}, false
	}
	c := cells{varying: map[*symbolic.Variable]bool{}}
	var first []symbolic.Assignment
	for rest := all; !rest.IsEmpty(); rest = rest.Minus(rest.Pick()) {
		if c.sets = append(c.sets, rest.Pick()); first == nil {
			first = rest.Valuation()
		}
		for _, a := range rest.Valuation() {
			if !slices.Contains(first, a) || len(first) <= 2 {
				c.varying[a.Variable] = true
			}
		}
	}
	return c, len(c.varying) <= mostVariables
}

// lines describes some states of one cell, as k labels them.
func (c cells) lines(k *symbolic.Kripke, states symbolic.States) []string {
	switch {
	case c.abstract:
		lines := []string{english.Count(states.Count(), "state")}
		for _, atom := range c.atoms {
			if where := k.Label(atom); states.SubsetOf(where) || !states.Meets(where) {
				lines = append(lines, view.Literal(atom, states.Meets(where)))
			}
		}
		for _, t := range c.traits {
			if states.Meets(t.states) && t.text != "" {
				lines = append(lines, t.text)
			}
		}
		return lines
	case k.Explicit():
		lines := []string{states.Valuation()[0].Value}
		if labels := view.Labels(k, states); len(labels) > 0 {
			lines = append(lines, "{"+strings.Join(labels, ", ")+"}")
		}
		return lines
	default:
		return view.Values(slices.DeleteFunc(states.Valuation(), func(a symbolic.Assignment) bool { return !c.varying[a.Variable] })).Equations()
	}
}

// at returns the index of the cell that has a state.
func (c cells) at(state symbolic.States) int { return slices.IndexFunc(c.sets, state.Meets) }

// edges returns the edges of a relation, which is given by its pre-image.
func (c cells) edges(pre func(to symbolic.States) symbolic.States) []Edge {
	var edges []Edge
	for j, to := range c.sets {
		sources := pre(to)
		for i, from := range c.sets {
			if from.Meets(sources) {
				edges = append(edges, Edge{From: i, To: j, May: !from.SubsetOf(sources)})
			}
		}
	}
	slices.SortStableFunc(edges, func(a, b Edge) int { return a.From - b.From })
	return edges
}

// name numbers the blocks of some graphs, from the initial ones outward in the first.
func (c cells) name(graphs ...*Graph) {
	if !c.abstract {
		return
	}
	for number, i := range graphs[0].nearestFirst() {
		for _, g := range graphs {
			if i < len(g.Nodes) {
				g.Nodes[i].Lines[0] = fmt.Sprintf("b%d: %s", number, g.Nodes[i].Lines[0])
			}
		}
	}
}
