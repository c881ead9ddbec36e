package picture

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// DOT returns the graph in Graphviz's language, with its title and caption.
func (g *Graph) DOT() []byte {
	const longest = 120
	var b bytes.Buffer
	fmt.Fprintf(&b, "digraph model {\n  label=%s; labelloc=b; fontsize=11;\n  rankdir=%s",
		quote("", tidy(g.Title, longest), g.Caption), rankdir(g.isTooWide()))
	b.WriteString(`; nodesep=0.3; ranksep=0.5; pad=0.1; bgcolor=white; fontname="Helvetica,Arial,sans-serif";
  node [shape=box, fontname="Helvetica,Arial,sans-serif", fontsize=11, width=0.45, height=0.35, margin="0.12,0.06"];
  edge [fontname="Helvetica,Arial,sans-serif", fontsize=10, arrowsize=0.7];
`)
	g.dotNodes(&b)
	g.dotEdges(&b)
	b.WriteString("}\n")
	return b.Bytes()
}

func (g *Graph) dotNodes(b *bytes.Buffer) {
	labels := g.labels()
	for _, i := range g.nearestFirst() {
		n := g.Nodes[i]
		l, extra := n.Mark.look(), `style="rounded,filled"`
		if l.dotted {
			extra = `style="rounded,filled,dotted"`
		} else if l.double {
			extra += ", peripheries=2"
		}
		fmt.Fprintf(b, "  n%d [label=%s, %s, fillcolor=%q, %s];\n", i, quote(labels[i]...), l.attributes(), l.fill, extra)
		if n.Initial {
			fmt.Fprintf(b, "  start%d [shape=point, width=0.06, color=%[2]q]; start%[1]d -> n%[1]d [color=%[2]q];\n", i, Plain.look().stroke)
		}
	}
}

func (g *Graph) dotEdges(b *bytes.Buffer) {
	for i, label := range g.edgeLabels() {
		e := g.Edges[i]
		l, style := e.Mark.look(), "style=solid"
		if l.dotted {
			style = "style=dotted, arrowhead=tee"
		} else if e.May {
			style = "style=dashed"
		}
		if label != "" {
			style += ", label=" + quote(label)
		}
		fmt.Fprintf(b, "  n%d -> n%d [%s, %s];\n", e.From, e.To, l.attributes(), style)
	}
}

// edgeLabels gives an edge a blank label if another between its nodes has one, or
// Graphviz would draw it on top of that one.
func (g *Graph) edgeLabels() []string {
	ends := func(e Edge) [2]int { return [2]int{min(e.From, e.To), max(e.From, e.To)} }
	blanks := map[[2]int]string{}
	for _, e := range g.Edges {
		if e.Label != "" {
			blanks[ends(e)] = " "
		}
	}
	var labels []string
	for _, e := range g.Edges {
		labels = append(labels, cmp.Or(e.Label, blanks[ends(e)]))
	}
	return labels
}

// isTooWide reports whether the nodes in a row would be much wider than a page.
func (g *Graph) isTooWide() bool {
	const widest = 1100
	width := 0.0
	for _, label := range g.labels() {
		width += 2 * real(extent(label))
	}
	return width > widest
}

func rankdir(down bool) string {
	if down {
		return "TB"
	}
	return "LR"
}

// nearestFirst orders the nodes by rank. Graphviz lays cycles out from the first.
func (g *Graph) nearestFirst() []int {
	ranks, order := g.ranks(), make([]int, len(g.Nodes))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return ranks[a] - ranks[b] })
	return order
}

func (l look) attributes() string {
	return fmt.Sprintf("color=%q, fontcolor=%q, penwidth=%g", l.stroke, l.text, l.width)
}

// quote makes a DOT string of some lines. Graphviz reads entities in it too.
func quote(lines ...string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;", "\n", `\n`).Replace(strings.Join(lines, "\n")) + `"`
}
