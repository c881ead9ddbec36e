package picture

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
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

// layout puts the nodes in columns, by their distance from the initial ones, and
// each column in the order of its nodes' predecessors.
func (g *Graph) layout() []box {
	ranks, boxes := g.ranks(), make([]box, len(g.Nodes))
	pull := func(n int) float64 {
		sum, count := 0.0, 0.0
		for _, e := range g.Edges {
			if e.To == n && ranks[e.From] < ranks[n] && e.Mark != Added {
				sum, count = sum+imag(boxes[e.From].centre), count+1
			}
		}
		return sum / max(count, 1)
	}
	left := 0.0
	for rank := 0; slices.Contains(ranks, rank); rank++ {
		var column []int
		width, height := 0.0, 0.0
		for i, n := range g.Nodes {
			if ranks[i] == rank {
				boxes[i].half, column = extent(n.label())+complex(12, 7), append(column, i)
				width, height = max(width, 2*real(boxes[i].half)), height+2*imag(boxes[i].half)+rowGap
			}
		}
		slices.SortStableFunc(column, func(a, b int) int { return cmp.Compare(pull(a), pull(b)) })
		top := -height / 2
		for _, i := range column {
			boxes[i].centre = complex(left+width/2, top+imag(boxes[i].half))
			top += 2*imag(boxes[i].half) + rowGap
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

// near reports whether a point is in a box or would seem to touch it.
func (b box) near(p complex128) bool {
	const margin = 10
	d := p - b.centre
	return math.Abs(real(d)) < real(b.half)+margin && math.Abs(imag(d)) < imag(b.half)+margin
}

// A bezier is a cubic curve, by its control points.
type bezier [4]complex128

func (b bezier) at(t complex128) complex128 {
	u := 1 - t
	return u*u*u*b[0] + 3*u*u*t*b[1] + 3*u*t*t*b[2] + t*t*t*b[3]
}

func (b bezier) samples() []complex128 {
	const n = 32
	points := make([]complex128, n+1)
	for i := range points {
		points[i] = b.at(complex(float64(i)/n, 0))
	}
	return points
}

// route returns the straightest curve for an edge that passes behind the fewest
// nodes, and that keeps away from the middles of the curves so far.
func route(e Edge, boxes []box, middles []complex128) bezier {
	var best bezier
	least := math.MaxInt
	for i := 0; i < 24 && least > 0; i++ {
		curve, faults := candidate(boxes[e.From], boxes[e.To], i), 0
		points := curve.samples()
		for n, b := range boxes {
			if n != e.From && n != e.To && slices.ContainsFunc(points, b.near) {
				faults += 2
			}
		}
		if slices.ContainsFunc(middles, box{curve.at(0.5), 8 + 8i}.near) {
			faults++
		}
		if faults < least {
			best, least = curve, faults
		}
	}
	return best
}

// candidate returns the i-th curve between two boxes. They bend to either side
// in turn, and ever more.
func candidate(from, to box, i int) bezier {
	side := complex(float64(1-i%2*2), 0)
	if from == to {
		top, rise := from.border(from.centre-side*1i), side*complex(0, -loopHeight-float64(i/2*30))
		return bezier{top - 8, top - 26 + rise, top + 26 + rise, top + 8}
	}
	d := to.centre - from.centre
	bend := side * d * complex(0, -float64(12+i/2*26)/cmplx.Abs(d))
	start, end := from.border(from.centre+d/3+bend), to.border(to.centre-d/3+bend)
	return bezier{start, start + (end-start)/4 + bend*0.8, end - (end-start)/4 + bend*0.8, end}
}
