package picture

import (
	"fmt"
	"html"
	"math/cmplx"
	"strings"
)

// A canvas collects SVG elements, and the rectangle that they cover.
type canvas struct {
	strings.Builder
	low, high complex128
}

func (c *canvas) cover(points ...complex128) {
	for _, p := range points {
		c.low = complex(min(real(c.low), real(p)), min(imag(c.low), imag(p)))
		c.high = complex(max(real(c.high), real(p)), max(imag(c.high), imag(p)))
	}
}

func xy(p complex128) string { return fmt.Sprintf("%.1f,%.1f", real(p), imag(p)) }

// plainSVG draws the graph without Graphviz.
func (g *Graph) plainSVG() string {
	var c canvas
	boxes := g.layout()
	var middles []complex128
	for _, e := range g.Edges {
		curve := route(e, boxes, middles)
		middles = append(middles, curve.at(0.5))
		c.arrow(e, curve)
	}
	for i, n := range g.Nodes {
		c.node(n, boxes[i])
	}
	const margin = 8 + 8i
	size := c.high - c.low + 2*margin
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%.0fpx" height="%.0fpx" viewBox="%s %s" `+
		`font-family="Helvetica,Arial,sans-serif" font-size="13" text-anchor="middle">`+"\n%s</svg>\n",
		real(size), imag(size), xy(c.low-margin), xy(size), c.String())
}

func (l look) strokeAttributes(dashed bool) string {
	attributes := fmt.Sprintf(`stroke="%s" stroke-width="%g"`, l.stroke, l.width*1.2)
	if l.dotted {
		return attributes + ` stroke-dasharray="2 4"`
	} else if dashed {
		return attributes + ` stroke-dasharray="7 4"`
	}
	return attributes
}

func (c *canvas) node(n Node, b box) {
	l := n.Mark.look()
	rectangle := func(half complex128) {
		corner := b.centre - half
		fmt.Fprintf(&c.Builder, `<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" rx="9" fill="%s" %s/>`+"\n",
			real(corner), imag(corner), 2*real(half), 2*imag(half), l.fill, l.strokeAttributes(false))
	}
	if rectangle(b.half); l.double {
		rectangle(b.half - (3 + 3i))
	}
	c.cover(b.centre-b.half, b.centre+b.half)
	c.text(n.label(), b.centre, l.text, l.fill)
	if n.Initial {
		tip := b.border(b.centre - 1)
		c.arrow(Edge{}, bezier{tip - startArrow, tip - startArrow, tip - startArrow, tip})
	}
}

func (c *canvas) text(lines []string, centre complex128, colour, halo string) {
	c.cover(centre-extent(lines), centre+extent(lines))
	for i, line := range lines {
		y := imag(centre-extent(lines)) + float64(i*lineHeight) + 12
		fmt.Fprintf(&c.Builder, `<text x="%.1f" y="%.1f" fill="%s" stroke="%s" stroke-width="4" paint-order="stroke">%s</text>`+"\n",
			real(centre), y, colour, halo, html.EscapeString(line))
	}
}

// arrow draws an edge along a curve, with its head and its label.
func (c *canvas) arrow(e Edge, curve bezier) {
	l, end := e.Mark.look(), curve[3]
	back := (curve[2] - end) * complex(headLength/cmplx.Abs(curve[2]-end), 0)
	head := []complex128{end, end + back*(1+0.45i), end + back*(1-0.45i)}
	if l.dotted {
		head = []complex128{end + back*(0.2+0.7i), end + back*(0.5+0.7i), end + back*(0.5-0.7i), end + back*(0.2-0.7i)}
	}
	fmt.Fprintf(&c.Builder, `<path d="M%s C%s %s %s" fill="none" %s/><polygon fill="%s" points="`,
		xy(curve[0]), xy(curve[1]), xy(curve[2]), xy(end+back*0.5), l.strokeAttributes(e.May), l.stroke)
	for _, p := range head {
		c.WriteString(xy(p) + " ")
	}
	c.WriteString("\"/>\n")
	if c.cover(curve.samples()...); e.Label != "" {
		c.text([]string{e.Label}, curve.at(0.5)-8i, l.text, "white")
	}
}
