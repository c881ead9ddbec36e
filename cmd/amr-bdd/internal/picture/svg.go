package picture

import (
	"fmt"
	"html"
	"math/cmplx"
	"slices"
	"strings"
)

// A canvas collects SVG elements.
type canvas struct{ strings.Builder }

func xy(points ...complex128) string {
	var pairs []string
	for _, p := range points {
		pairs = append(pairs, fmt.Sprintf("%.1f,%.1f", real(p), imag(p)))
	}
	return strings.Join(pairs, " ")
}

// svg draws the graph in a layout of its frame.
func (g *Graph) svg(l *layout) string {
	var c canvas
	for _, start := range l.starts {
		c.arrow(Edge{}, start)
	}
	slots := g.edgeSlots()
	for i, e := range g.Edges {
		c.arrow(e, l.curves[g.frame.slots[slots[i]]])
	}
	for i, label := range g.labels() {
		c.node(g.Nodes[i].Mark.look(), label, l.boxes[i])
	}
	for i, e := range g.Edges {
		if e.Label != "" {
			c.text([]string{e.Label}, l.labels[g.frame.slots[slots[i]]], e.Mark.look().text, "white")
		}
	}
	size := l.high - l.low
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" viewBox="%s" `+
		`font-family="ui-monospace,Menlo,Consolas,DejaVu Sans Mono,monospace" font-size="12" text-anchor="middle">`+"\n%s</svg>\n",
		real(size), imag(size), xy(l.low, size), c.String())
}

func (l look) strokeAttributes(dashed bool) string {
	attributes := fmt.Sprintf(`stroke="%s" stroke-width="%.2g"`, l.stroke, l.width*1.2)
	if l.dotted {
		return attributes + ` stroke-dasharray="2 4"`
	} else if dashed {
		return attributes + ` stroke-dasharray="7 4"`
	}
	return attributes
}

func (c *canvas) node(l look, label []string, b box) {
	rectangle := func(half complex128) {
		corner := b.centre - half
		fmt.Fprintf(&c.Builder, `<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" rx="9" fill="%s" %s/>`+"\n",
			real(corner), imag(corner), 2*real(half), 2*imag(half), l.fill, l.strokeAttributes(false))
	}
	if rectangle(b.half); l.double {
		rectangle(b.half - (3 + 3i))
	}
	c.text(label, b.centre, l.text, l.fill)
}

func (c *canvas) text(lines []string, centre complex128, colour, halo string) {
	for i, line := range lines {
		y := imag(centre-extent(lines)) + float64(i*lineHeight) + 12
		fmt.Fprintf(&c.Builder, `<text x="%.1f" y="%.1f" fill="%s" stroke="%s" stroke-width="4" paint-order="stroke">%s</text>`+"\n",
			real(centre), y, colour, halo, html.EscapeString(line))
	}
}

// arrow draws an edge along a curve, with its head.
func (c *canvas) arrow(e Edge, along curve) {
	const headLength = 9
	l, last := e.Mark.look(), len(along)-1
	end, back := along[last], complex(-headLength, 0)
	for _, p := range slices.Backward(along.samples()) {
		if length := cmplx.Abs(p - end); length >= headLength {
			back = (p - end) * complex(headLength/length, 0)
			break
		}
	}
	head := xy(end, end+back*(1+0.45i), end+back*(1-0.45i))
	if l.dotted {
		head = xy(end+back*(0.2+0.7i), end+back*(0.5+0.7i), end+back*(0.5-0.7i), end+back*(0.2-0.7i))
	}
	fmt.Fprintf(&c.Builder, `<path d="M%s C%s %s" fill="none" %s/><polygon fill="%s" points="%s"/>`+"\n",
		xy(along[0]), xy(along[1:last]...), xy(end+back*0.5), l.strokeAttributes(e.May), l.stroke, head)
}
