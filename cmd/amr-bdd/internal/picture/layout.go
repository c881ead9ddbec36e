package picture

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
)

// Lengths in pixels.
const (
	columnGap  = 90
	rowGap     = 56
	startArrow = 26
	loopHeight = 42
)

// plainLayout needs no Graphviz. It goes down by going across with x and y swapped.
func (f *frame) plainLayout(down bool) *layout {
	turn := func(points ...complex128) []complex128 {
		turned := slices.Clone(points)
		for i := 0; down && i < len(turned); i++ {
			turned[i] = complex(imag(points[i]), real(points[i]))
		}
		return turned
	}
	l, boxes := &layout{}, f.columns(turn(f.halves...))
	for i, b := range boxes {
		l.boxes = append(l.boxes, box{turn(b.centre)[0], f.halves[i]})
		if tip := b.border(b.centre - 1); f.Nodes[i].Initial {
			l.starts = append(l.starts, turn(tip-startArrow, tip-startArrow, tip, tip))
		}
	}
	var middles []complex128
	for _, e := range f.Edges {
		c, middle := route(e, boxes, middles)
		middles = append(middles, middle)
		label := turn(middle)[0] - 8i
		if e.From == e.To { // outside the loop
			outward := turn(middle - boxes[e.From].centre)[0]
			outward /= complex(cmplx.Abs(outward), 0)
			label = box{turn(middle)[0], extent([]string{e.Label})}.border(turn(middle)[0] + outward)
		}
		l.curves, l.labels = append(l.curves, turn(c...)), append(l.labels, label)
	}
	return l
}

// columns puts nodes of some sizes in columns, by their distance from the initial
// ones, and each column in the order of its nodes' predecessors.
func (g *Graph) columns(halves []complex128) []box {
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
		for i, half := range halves {
			if ranks[i] == rank {
				boxes[i].half, column = half, append(column, i)
				width, height = max(width, 2*real(half)), height+2*imag(half)+rowGap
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

// route returns the straightest curve for an edge that passes behind the fewest
// nodes, and that keeps away from the middles of the curves so far.
func route(e Edge, boxes []box, middles []complex128) (best curve, middle complex128) {
	least := math.MaxInt
	for i := 0; i < 24 && least > 0; i++ {
		c, faults := candidate(boxes[e.From], boxes[e.To], i), 0
		points := c.samples()
		for n, b := range boxes {
			if n != e.From && n != e.To && slices.ContainsFunc(points, b.near) {
				faults += 2
			}
		}
		if slices.ContainsFunc(middles, box{points[len(points)/2], 8 + 8i}.near) {
			faults++
		}
		if faults < least {
			best, middle, least = c, points[len(points)/2], faults
		}
	}
	return best, middle
}

// candidate returns the i-th curve between two boxes. They bend to either side
// in turn, and ever more.
func candidate(from, to box, i int) curve {
	side := complex(float64(1-i%2*2), 0)
	if from == to {
		top, rise := from.border(from.centre-side*1i), side*complex(0, -loopHeight-float64(i/2*30))
		return curve{top - 8, top - 26 + rise, top + 26 + rise, top + 8}
	}
	d := to.centre - from.centre
	bend := side * d * complex(0, -float64(12+i/2*26)/cmplx.Abs(d))
	start, end := from.border(from.centre+d/3+bend), to.border(to.centre-d/3+bend)
	return curve{start, start + (end-start)/4 + bend*0.8, end - (end-start)/4 + bend*0.8, end}
}
