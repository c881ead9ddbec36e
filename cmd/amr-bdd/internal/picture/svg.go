package picture

import (
	"fmt"
	"html"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"unicode/utf8"
)

// Lengths in pixels. A point is a complex number, with y downward.
const (
	lineHeight = 16
	charWidth  = 7
	columnGap  = 90
	rowGap     = 56
	startArrow = 26
	loopHeight = 42
	headLength = 9
)

// A box is a node's place: its centre, and half its width and height.
type box struct{ centre, half complex128 }

// layout puts the nodes in columns, by their distance from the initial ones.
func (g *Graph) layout() []box {
	ranks, boxes := g.ranks(), make([]box, len(g.Nodes))
	left := 0.0
	for rank := 0; slices.Contains(ranks, rank); rank++ {
		var column []*box
		width, height := 0.0, 0.0
		for i, n := range g.Nodes {
			if ranks[i] == rank {
				boxes[i].half = extent(n.label()) + complex(12, 7)
				column = append(column, &boxes[i])
				width, height = max(width, 2*real(boxes[i].half)), height+2*imag(boxes[i].half)+rowGap
			}
		}
		top := -height / 2
		for _, b := range column {
			b.centre = complex(left+width/2, top+imag(b.half))
			top += 2*imag(b.half) + rowGap
		}
		left += width + columnGap
	}
	return boxes
}

// extent is half the size of some lines of text.
func extent(lines []string) complex128 {
	longest := 0
	for _, line := range lines {
		longest = max(longest, utf8.RuneCountInString(line))
	}
	return complex(float64(longest*charWidth), float64(len(lines)*lineHeight)) / 2
}

// border returns where the ray from a box's centre toward a point leaves it.
func (b box) border(toward complex128) complex128 {
	d := toward - b.centre
	return b.centre + d*complex(min((real(b.half)+2)/math.Abs(real(d)), (imag(b.half)+2)/math.Abs(imag(d))), 0)
}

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
	parallel := map[[2]int]int{}
	for _, e := range g.Edges {
		pair := [2]int{e.From, e.To}
		c.edge(e, boxes[e.From], boxes[e.To], float64(parallel[pair]))
		parallel[pair]++
	}
	for i, n := range g.Nodes {
		c.node(n, boxes[i])
	}
	const margin = 8 + 8i
	size := c.high - c.low + 2*margin
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" viewBox="%s %s" `+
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
		fmt.Fprintf(c, `<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" rx="9" fill="%s" %s/>`+"\n",
			real(corner), imag(corner), 2*real(half), 2*imag(half), l.fill, l.strokeAttributes(false))
	}
	if rectangle(b.half); l.double {
		rectangle(b.half - (3 + 3i))
	}
	c.cover(b.centre-b.half, b.centre+b.half)
	c.text(n.label(), b.centre, l.text, l.fill)
	if n.Initial {
		tip := b.border(b.centre - 1)
		c.curve(Edge{}, tip-startArrow, tip-startArrow, tip-startArrow, tip)
	}
}

func (c *canvas) text(lines []string, centre complex128, colour, halo string) {
	c.cover(centre-extent(lines), centre+extent(lines))
	for i, line := range lines {
		y := imag(centre-extent(lines)) + float64(i*lineHeight) + 12
		fmt.Fprintf(c, `<text x="%.1f" y="%.1f" fill="%s" stroke="%s" stroke-width="4" paint-order="stroke">%s</text>`+"\n",
			real(centre), y, colour, halo, html.EscapeString(line))
	}
}

// edge bends to its left, and the more the longer it is, so that it passes the
// nodes between and the edge that comes back. Lane separates parallel edges.
func (c *canvas) edge(e Edge, from, to box, lane float64) {
	if e.From == e.To {
		top, rise := from.border(from.centre-1i), complex(0, -loopHeight-lane*30)
		c.curve(e, top-8, top-26+rise, top+26+rise, top+8)
		return
	}
	d := to.centre - from.centre
	gap := cmplx.Abs(to.border(from.centre) - from.border(to.centre))
	bend := 10 + lane*34 + min(max(gap-1.6*columnGap, 0)*0.5, 90+gap*0.1)
	side := d * complex(0, -bend/cmplx.Abs(d))
	start, end := from.border(from.centre+d/3+side), to.border(to.centre-d/3+side)
	c.curve(e, start, start+(end-start)/4+side*0.8, end-(end-start)/4+side*0.8, end)
}

// curve draws a cubic Bézier curve with its head and its label.
func (c *canvas) curve(e Edge, start, first, second, end complex128) {
	l := e.Mark.look()
	back := (second - end) * complex(headLength/cmplx.Abs(second-end), 0)
	head := []complex128{end, end + back*(1+0.45i), end + back*(1-0.45i)}
	if l.dotted {
		head = []complex128{end + back*(0.2+0.7i), end + back*(0.5+0.7i), end + back*(0.5-0.7i), end + back*(0.2-0.7i)}
	}
	fmt.Fprintf(c, `<path d="M%s C%s %s %s" fill="none" %s/><polygon fill="%s" points="`,
		xy(start), xy(first), xy(second), xy(end+back*0.5), l.strokeAttributes(e.May), l.stroke)
	for _, p := range head {
		c.WriteString(xy(p) + " ")
	}
	c.WriteString("\"/>\n")
	middle := (start + 3*first + 3*second + end) / 8
	if c.cover(start, middle); e.Label != "" {
		c.text([]string{e.Label}, middle-8i, l.text, "white")
	}
}
