package picture

import (
	"bytes"
	"context"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"time"
)

// DOT returns the graph in Graphviz's language, with its title and caption.
func (g *Graph) DOT() []byte {
	const longest = 120
	return g.dot(fmt.Sprintf("  label=%s; labelloc=b; fontsize=11;\n", quote("", tidy(g.Title, longest), g.Caption)))
}

func (g *Graph) dot(heading string) []byte {
	var b bytes.Buffer
	b.WriteString("digraph model {\n" + heading + "  rankdir=" + g.direction())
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
	for _, i := range g.nearestFirst() {
		n := g.Nodes[i]
		l, extra := n.Mark.look(), `style="rounded,filled"`
		if l.dotted {
			extra = `style="rounded,filled,dotted"`
		} else if l.double {
			extra += ", peripheries=2"
		}
		fmt.Fprintf(b, "  n%d [label=%s, %s, fillcolor=%q, %s];\n", i, quote(n.label()...), l.attributes(), l.fill, extra)
		if n.Initial {
			fmt.Fprintf(b, "  start%d [shape=point, width=0.06, color=%[2]q]; start%[1]d -> n%[1]d [color=%[2]q];\n", i, Plain.look().stroke)
		}
	}
}

func (g *Graph) dotEdges(b *bytes.Buffer) {
	labelled := map[[2]int]bool{}
	for _, e := range g.Edges {
		labelled[e.ends()] = labelled[e.ends()] || e.Label != ""
	}
	for _, e := range g.Edges {
		l, style := e.Mark.look(), "style=solid"
		if l.dotted {
			style = "style=dotted, arrowhead=tee"
		} else if e.May {
			style = "style=dashed"
		}
		if e.Label != "" {
			style += ", label=" + quote(e.Label)
		} else if labelled[e.ends()] {
			style += `, label=" "` // or Graphviz draws it on top of its neighbour
		}
		fmt.Fprintf(b, "  n%d -> n%d [%s, %s];\n", e.From, e.To, l.attributes(), style)
	}
}

func (e Edge) ends() [2]int { return [2]int{min(e.From, e.To), max(e.From, e.To)} }

// direction is left to right, unless that would be much wider than a page.
func (g *Graph) direction() string {
	const widest = 1100
	width := 0.0
	for _, n := range g.Nodes {
		width += 2 * real(extent(n.label()))
	}
	if width > widest {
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

// SVG returns the graph as an svg element for a page. Graphviz lays it out if it
// is on PATH and does so before ctx ends; otherwise the picture is a plainer one.
func (g *Graph) SVG(ctx context.Context) string {
	// A page shrinks a wide picture to fit, but past 60% it had better scroll.
	width := regexp.MustCompile(`^<svg [^>]*?width="(\w+)"`)
	return width.ReplaceAllString(g.laidOut(ctx), `$0 style="min-width:calc(0.6*$1)"`)
}

func (g *Graph) laidOut(ctx context.Context) string {
	dot := exec.CommandContext(ctx, "dot", "-Tsvg")
	dot.Stdin = bytes.NewReader(g.dot(""))
	dot.WaitDelay = 50 * time.Millisecond // or a child that holds the pipe would hold us
	cancelWithChildren(dot)
	out, err := dot.Output()
	start := bytes.Index(out, []byte("<svg"))
	if err != nil || start < 0 {
		return g.plainSVG()
	}
	// Ids would repeat between the pictures of a page, and titles show as tooltips.
	return string(regexp.MustCompile(`(?s)<!--.*?-->\n|<title>.*?</title>\n| id="\w+"`).ReplaceAll(out[start:], nil))
}
