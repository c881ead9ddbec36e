package picture

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/amr-bdd/amr-bdd/internal/english"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// A Run is a spec's trace, to be drawn over a model. The zero Run draws nothing.
type Run struct {
	Spec    int
	Witness bool
	Trace   *symbolic.Trace
}

// Model draws a structure: state by state if it is small, and otherwise by its
// abstraction for some specs.
func Model(k *symbolic.Kripke, specs []symbolic.Spec, run Run) *Graph {
	c := divide(k, k.States(), specs, nil, trait{k.Initial(), "initial"}, trait{states: k.Blocked()})
	g := c.model(k, run)
	c.name(g)
	return g
}

func (c cells) model(k *symbolic.Kripke, run Run) *Graph {
	g := &Graph{Title: "The model", Edges: c.edges(k.Pre)}
	if c.abstract {
		g.Title, g.Caption = "The model, by blocks of states", notation
	}
	if len(c.sets) == 0 {
		g.Caption = "It has no reachable state."
	}
	for _, set := range c.sets {
		n := Node{Lines: c.lines(k, set), Initial: set.Meets(k.Initial())}
		if set.SubsetOf(k.Blocked()) {
			n.Lines = append(n.Lines, "(deadlock)")
		}
		g.Nodes = append(g.Nodes, n)
	}
	if run.Trace != nil {
		c.overlay(g, run)
	}
	return g
}

// overlay marks the states of a run, and numbers its steps.
func (c cells) overlay(g *Graph, run Run) {
	const mostNumbers = 4
	numbers := map[[2]int][]string{}
	from := -1
	for i, state := range run.Trace.States {
		to := c.at(state)
		g.Nodes[to].Mark = Traced
		numbers[[2]int{from, to}] = append(numbers[[2]int{from, to}], strconv.Itoa(i))
		from = to
	}
	for i, e := range g.Edges {
		if steps := numbers[[2]int{e.From, e.To}]; steps != nil {
			g.Edges[i].Mark, g.Edges[i].Label = Traced, "step "+strings.Join(abridge(steps, mostNumbers), ", ")
		}
	}
	kind := "counterexample to"
	if run.Witness {
		kind = "witness of"
	}
	g.explain(fmt.Sprintf("Bold: the %s spec %d.", kind, run.Spec))
}

func (g *Graph) explain(sentence string) { g.Caption = strings.TrimSpace(g.Caption + "\n" + sentence) }

// Repair draws a structure with a run over it, and its repair with the edits
// marked, both with the same nodes in the same places.
func Repair(old, repaired *symbolic.Kripke, specs []symbolic.Spec, run Run) (before, after *Graph) {
	d := difference{Edits: symbolic.Diff(old, repaired), old: old, repaired: repaired}
	d.Added, d.Removed = d.Added.Or(d.Gained), d.Removed.Or(d.Lost)
	d.cutOff = old.Reachable().Minus(repaired.Reachable())
	d.cells = divide(old, old.States().Or(d.AddedStates), specs,
		[]symbolic.States{d.AddedStates, d.RemovedStates, d.Relabelled, d.cutOff},
		trait{d.Added.Or(d.Removed).Sources(), "edited steps start here"},
		trait{old.Initial(), "initial"},
		trait{d.Added.Or(d.Removed).Targets(), "edited steps end here"})

	// The new states go last, so that the others have one index in both graphs.
	oldCells, isOld := d.cells, old.States().Meets
	oldCells.sets = slices.DeleteFunc(slices.Clone(d.sets), func(s symbolic.States) bool { return !isOld(s) })
	d.sets = slices.Concat(oldCells.sets, slices.DeleteFunc(d.sets, isOld))
	before, after = oldCells.model(old, run), d.graph()
	for i := range before.Nodes {
		if fate := fates[after.Nodes[i].Mark]; d.abstract && fate != "" {
			before.Nodes[i].Lines = append(before.Nodes[i].Lines, fate)
		}
	}
	d.name(after, before)
	shareFrame(after, before)
	return before, after
}

// fates tell apart, before a repair, the blocks that only the repair separates.
var fates = map[Mark]string{Removed: "(to be removed)", Relabelled: "(to be relabelled)", CutOff: "(to be cut off)"}

type difference struct {
	cells
	symbolic.Edits
	old, repaired *symbolic.Kripke
	cutOff        symbolic.States
}

func (d difference) graph() *Graph {
	g := &Graph{Title: "The repair"}
	if d.abstract {
		g.Title, g.Caption = "The repair, by blocks of states", notation
	}
	for _, set := range d.sets {
		g.Nodes = append(g.Nodes, d.node(set))
	}
	stayed := d.old.Transitions(d.old.States()).Minus(d.Removed.Transitions().Minus(d.Lost.Transitions()))
	for _, e := range d.edges(preImage(stayed)) {
		if d.sets[e.From].Meets(d.cutOff) {
			e.Mark = CutOff
		}
		g.Edges = append(g.Edges, e)
	}
	g.Edges = slices.Concat(g.Edges, d.edited(d.Added, Added, "added"), d.edited(d.Removed, Removed, "removed"))
	var legend []string
	for _, entry := range []struct {
		shown bool
		text  string
	}{
		{!d.Added.IsEmpty(), "Thick: added."},
		{!d.Removed.IsEmpty(), "Dotted, with a bar: removed."},
		{!d.Relabelled.IsEmpty(), "Double border: relabelled."},
		{!d.cutOff.IsEmpty(), "Faint: cut off, no longer reachable."},
	} {
		if entry.shown {
			legend = append(legend, entry.text)
		}
	}
	g.explain(strings.Join(legend, " "))
	return g
}

func preImage(r symbolic.Relation) func(symbolic.States) symbolic.States {
	return func(to symbolic.States) symbolic.States { return r.Into(to).Sources() }
}

func (d difference) node(set symbolic.States) Node {
	n, labeller, remark := Node{Initial: set.Meets(d.old.Initial())}, d.old, ""
	switch {
	case set.Meets(d.AddedStates):
		n.Mark, labeller, remark = Added, d.repaired, "(added)"
	case set.Meets(d.RemovedStates):
		n.Mark, remark = Removed, "(removed)"
	case set.Meets(d.Relabelled):
		n.Mark, labeller, remark = Relabelled, d.repaired, "("+d.relabelling(set)+")"
	case set.Meets(d.cutOff):
		n.Mark, remark = CutOff, "(cut off)"
	}
	if n.Lines = d.lines(labeller, set); remark != "" {
		n.Lines = append(n.Lines, remark)
	}
	return n
}

func (d difference) relabelling(set symbolic.States) string {
	var changes []string
	for _, label := range d.Labels {
		if label.Set.Meets(set) {
			changes = append(changes, "gains "+label.Atom)
		}
		if label.Unset.Meets(set) {
			changes = append(changes, "loses "+label.Atom)
		}
	}
	return strings.Join(changes, ", ")
}

// edited returns the edges of some added or removed steps, with their counts.
func (d difference) edited(steps symbolic.Relation, mark Mark, word string) []Edge {
	edges := d.edges(preImage(steps))
	for i, e := range edges {
		if edges[i].Mark, edges[i].Label = mark, word; d.abstract {
			edges[i].Label = english.Number(steps.From(d.sets[e.From]).Into(d.sets[e.To]).Count()) + " " + word
		}
	}
	return edges
}
