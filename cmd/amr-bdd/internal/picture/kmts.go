package picture

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/view"
)

const (
	mostLabels = 5
	notation   = "Solid: every state of the block has such a step (must). Dashed: some have (may)."
)

// KMTS draws one round of a refinement, whose blocks must be listed.
func KMTS(round view.Round) *Graph {
	g := &Graph{Title: "KMTS: " + round.Summary(), Caption: notation}
	index := map[string]int{}
	for i, b := range round.Blocks {
		index[b.Name] = i
	}
	for i, b := range round.Blocks {
		n := Node{Initial: b.Initial}
		n.Lines = slices.Concat([]string{b.Name + ": " + b.States.Of("state")}, abridge(b.Labels, mostLabels), []string{"spec: " + b.Value()})
		if slices.Contains(b.Values, "false") {
			n.Mark = False
		} else if !slices.Contains(b.Values, "unknown") {
			n.Mark = True
		}
		g.Nodes = append(g.Nodes, n)
		for j, name := range slices.Concat(b.Must, b.May) {
			g.Edges = append(g.Edges, Edge{From: i, To: index[name], May: j >= len(b.Must)})
		}
	}
	return g
}
