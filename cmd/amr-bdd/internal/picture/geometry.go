package picture

import (
	"math"

	"github.com/amr-bdd/amr-bdd/internal/source"
)

// Lengths in pixels. A point is a complex number, with y downward.
const (
	lineHeight = 16
	charWidth  = 7.3 // of a monospaced font at 12 pixels
	padding    = 10 + 6i
)

// extent is half the size of some lines of text.
func extent(lines []string) complex128 {
	longest := 0
	for _, line := range lines {
		longest = max(longest, source.Width(line))
	}
	return complex(float64(longest)*charWidth, float64(len(lines)*lineHeight)) / 2
}

// A box is a node's place: its centre, and half its width and height.
type box struct{ centre, half complex128 }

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

// A curve is a chain of cubic Bézier curves: a start, and three points for each.
type curve []complex128

func (c curve) samples() []complex128 {
	const n = 32
	points := []complex128{c[0]}
	for ; len(c) > 1; c = c[3:] {
		for i := range n {
			t := complex(float64(i+1)/n, 0)
			u := 1 - t
			points = append(points, u*u*u*c[0]+3*u*u*t*c[1]+3*u*t*t*c[2]+t*t*t*c[3])
		}
	}
	return points
}
