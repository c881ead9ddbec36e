// Package picture draws models, abstractions and repairs in the paper's
// notation: must-transitions solid, and may-transitions dashed. Every edit has a
// shape and a word of its own, so a picture does not depend on colour.
package picture

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// A Graph is a picture before it is laid out.
type Graph struct {
	Title string
	// Caption says how to read it.
	Caption string
	Nodes   []Node
	Edges   []Edge

	frame *frame
}

// A Node is a state, or a block of states.
type Node struct {
	Lines   []string
	Initial bool
	Mark    Mark
}

// An Edge leads from one index in Graph.Nodes to another.
type Edge struct {
	From, To int
	May      bool // only some of the block's states take it
	Label    string
	Mark     Mark
}

// A Mark is what sets a node or an edge apart.
type Mark uint8

// The marks.
const (
	Plain Mark = iota
	Added
	Removed
	Relabelled
	CutOff
	Traced
	True
	False
)

// A look is how a mark is drawn.
type look struct {
	stroke, fill, text string
	width              float64
	dotted, double     bool
}

func (m Mark) look() look {
	const ink = "#1f2933"
	return [...]look{
		Plain:      {stroke: "#52606d", fill: "#f5f7fa", text: ink, width: 1.1},
		Added:      {stroke: "#0b7a43", fill: "#e1f7ea", text: "#0b7a43", width: 2.6},
		Removed:    {stroke: "#c0272d", fill: "#fdecec", text: "#c0272d", width: 1.8, dotted: true},
		Relabelled: {stroke: "#a65a00", fill: "#fff4dc", text: ink, width: 1.4, double: true},
		CutOff:     {stroke: "#9aa5b1", fill: "#ffffff", text: "#7b8794", width: 1},
		Traced:     {stroke: "#1d56c4", fill: "#e5eeff", text: "#16439b", width: 2.2},
		True:       {stroke: "#52606d", fill: "#e1f7ea", text: ink, width: 1.1},
		False:      {stroke: "#52606d", fill: "#fdecec", text: ink, width: 1.1},
	}[m]
}

// tidy shortens a line of a label in its middle, and replaces what XML cannot hold.
func tidy(line string, longest int) string {
	runes := []rune(line)
	if len(runes) > longest {
		runes = slices.Replace(runes, longest/2, len(runes)-(longest-1)/2, '…')
	}
	return strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return unicode.ReplacementChar
		}
		return r
	}, string(runes))
}

// labels returns the lines that are drawn in each node. Those that come out the
// same once they are tidied get a number.
func (g *Graph) labels() [][]string {
	const longest = 44
	labels, seen := make([][]string, len(g.Nodes)), map[string]int{}
	for i, n := range g.Nodes {
		for _, line := range n.Lines {
			labels[i] = append(labels[i], tidy(line, longest))
		}
		text := strings.Join(labels[i], "\n")
		if seen[text]++; seen[text] > 1 {
			labels[i] = append(labels[i], fmt.Sprintf("(%d)", seen[text]))
		}
	}
	return labels
}

// abridge keeps at most n lines.
func abridge(lines []string, n int) []string {
	if len(lines) <= n {
		return lines
	}
	return append(lines[:n-1:n-1], "…")
}

// isShortcut reports whether e was added between old nodes. The layout ignores those,
// so that a model looks alike before and after a repair.
func (g *Graph) isShortcut(e Edge) bool {
	return e.Mark == Added && g.Nodes[e.From].Mark != Added && g.Nodes[e.To].Mark != Added
}

// ranks returns each node's distance from the initial ones.
func (g *Graph) ranks() []int {
	ranks := slices.Repeat([]int{-1}, len(g.Nodes))
	next := make([][]int, len(g.Nodes))
	for _, e := range g.Edges {
		if !g.isShortcut(e) {
			next[e.From] = append(next[e.From], e.To)
		}
	}
	spread := func(queue []int) {
		for _, n := range queue {
			ranks[n] = 0
		}
		for ; len(queue) > 0; queue = queue[1:] {
			for _, n := range next[queue[0]] {
				if ranks[n] < 0 {
					ranks[n], queue = ranks[queue[0]]+1, append(queue, n)
				}
			}
		}
	}
	var initial []int
	for i, n := range g.Nodes {
		if n.Initial {
			initial = append(initial, i)
		}
	}
	spread(initial)
	for i := range g.Nodes {
		if ranks[i] < 0 {
			spread([]int{i})
		}
	}
	return ranks
}
