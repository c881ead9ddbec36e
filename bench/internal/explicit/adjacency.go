package explicit

// An edge is its other end, with a flag in the top bit.
type edge uint32

const unfair edge = 1 << 31

func (e edge) end() state { return state(e &^ unfair) }

// An adjacency has the edges of each state in compressed rows. It comes in
// pages, so that it grows without copying and an edit copies only what it
// touches.
type adjacency []*page

const pageSize = 1 << 12

type page struct {
	start [pageSize + 1]uint32
	edges []edge
}

func (a adjacency) of(s state) []edge {
	p := a[s/pageSize]
	return p.edges[p.start[s%pageSize]:p.start[s%pageSize+1]]
}

// A rowFunc appends the edges of a state.
type rowFunc func(s state, edges []edge) []edge

// newPage builds the page with the given number, in the room of a buffer that it
// hands back.
func newPage(number int, row rowFunc, buffer []edge) (*page, []edge) {
	p := new(page)
	buffer = buffer[:0]
	for i := range pageSize {
		buffer = row(state(number*pageSize+i), buffer)
		p.start[i+1] = uint32(len(buffer))
	}
	p.edges = append(p.edges, buffer...)
	return p, buffer
}

// with returns a in which the states of at have other edges.
func (a adjacency) with(at set, row rowFunc) adjacency {
	b := append(adjacency(nil), a...)
	merged := func(s state, edges []edge) []edge {
		if int(s/64) < len(at) && at.has(s) {
			return row(s, edges)
		}
		return append(edges, a.of(s)...)
	}
	var buffer []edge
	for s := range at.all() {
		if i := int(s / pageSize); b[i] == a[i] {
			b[i], buffer = newPage(i, merged, buffer)
		}
	}
	return b
}

// reverse turns every edge round, by a counting sort.
func (a adjacency) reverse() adjacency {
	r := make(adjacency, len(a))
	for i := range r {
		r[i] = new(page)
	}
	for _, p := range a {
		for _, e := range p.edges {
			r[e.end()/pageSize].start[e.end()%pageSize]++
		}
	}
	for _, p := range r {
		for i := range pageSize {
			p.start[i+1] += p.start[i]
		}
		p.edges = make([]edge, p.start[pageSize])
	}
	for s := range state(len(a) * pageSize) {
		for _, e := range a.of(s) {
			p, i := r[e.end()/pageSize], e.end()%pageSize
			p.start[i]--
			p.edges[p.start[i]] = edge(s)
		}
	}
	return r
}

// spread adds to seen all that the states of queue lead to through within. It
// returns the queue's room for the next call.
func (a adjacency) spread(seen set, queue []state, within set) []state {
	var next []state
	for len(queue) > 0 {
		for _, s := range queue {
			for _, e := range a.of(s) {
				if t := e.end(); !seen.has(t) && within.has(t) {
					seen.add(t)
					next = append(next, t)
				}
			}
		}
		queue, next = next, queue[:0]
	}
	return queue
}
