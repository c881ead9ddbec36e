package picture

import (
	"context"
	"slices"
)

// A frame is what is laid out: the nodes and edges of some graphs together, each
// with room for its largest label. Graphs that share a frame show every node and
// edge in the same place.
type frame struct {
	Graph
	halves []complex128 // half of each node's width and height
	slots  map[slot]int // the index in Edges
	// wide suits a desktop and narrow a phone. They may be the same.
	wide, narrow *layout
}

// A slot is the n-th edge of a graph between two nodes.
type slot struct{ from, to, n int }

func (g *Graph) edgeSlots() []slot {
	var slots []slot
	counts := map[[2]int]int{}
	for _, e := range g.Edges {
		slots = append(slots, slot{e.From, e.To, counts[[2]int{e.From, e.To}]})
		counts[[2]int{e.From, e.To}]++
	}
	return slots
}

// shareFrame gives graphs one frame. A node has the same index in all that have it.
func shareFrame(graphs ...*Graph) {
	f := &frame{slots: map[slot]int{}}
	for _, g := range graphs {
		g.frame = f
		for i, label := range g.labels() {
			if i == len(f.Nodes) {
				f.Nodes, f.halves = append(f.Nodes, g.Nodes[i]), append(f.halves, 0)
			}
			f.halves[i] = larger(f.halves[i], extent(label)+padding)
		}
		for i, s := range g.edgeSlots() {
			if at, has := f.slots[s]; !has {
				f.slots[s], f.Edges = len(f.Edges), append(f.Edges, g.Edges[i])
			} else if label := g.Edges[i].Label; len(label) > len(f.Edges[at].Label) {
				f.Edges[at].Label = label
			}
		}
	}
}

// SVG returns the graph as an svg element for a page, and another for a phone if
// that needs one. Graphviz lays them out if it is on PATH and does so before ctx
// ends; otherwise the layout is a plainer one.
func (g *Graph) SVG(ctx context.Context) (wide, narrow string) {
	if g.frame == nil {
		shareFrame(g)
	}
	f := g.frame
	if f.wide == nil {
		f.layOut(ctx)
	}
	if f.narrow == f.wide {
		return g.svg(f.wide), ""
	}
	return g.svg(f.wide), g.svg(f.narrow)
}

// layOut goes from left to right where that fits, and else whichever way is narrower.
func (f *frame) layOut(ctx context.Context) {
	const phone, desktop = 400, 1150 // in pixels, shrunk to four fifths
	lay := func(down bool) *layout {
		l, err := f.graphvizLayout(ctx, down)
		if err != nil {
			l = f.plainLayout(down)
		}
		l.measure(f.Edges)
		return l
	}
	across := lay(false)
	if f.wide, f.narrow = across, across; across.width() <= phone {
		return
	}
	if down := lay(true); down.width() < across.width() {
		f.narrow = down
	}
	if across.width() > desktop {
		f.wide = f.narrow
	}
}

// A layout has a place for each node and edge of a frame.
type layout struct {
	boxes  []box
	curves []curve
	labels []complex128 // the centre of each edge's
	// starts are the arrows into the initial nodes.
	starts    []curve
	low, high complex128 // the corners of it all
}

func (l *layout) width() float64 { return real(l.high - l.low) }

func (l *layout) measure(edges []Edge) {
	var points []complex128
	for _, b := range l.boxes {
		points = append(points, b.centre-b.half, b.centre+b.half)
	}
	for _, c := range slices.Concat(l.curves, l.starts) {
		points = append(points, c.samples()...)
	}
	for i, e := range edges {
		if half := extent([]string{e.Label}); e.Label != "" {
			points = append(points, l.labels[i]-half, l.labels[i]+half)
		}
	}
	for i, p := range points {
		if i == 0 {
			l.low, l.high = p, p
		}
		l.low, l.high = -larger(-l.low, -p), larger(l.high, p)
	}
	const margin = 8 + 8i
	l.low, l.high = l.low-margin, l.high+margin
}

func larger(a, b complex128) complex128 { return complex(max(real(a), real(b)), max(imag(a), imag(b))) }
