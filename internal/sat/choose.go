package sat

// A chooser picks decisions: the variable most active in recent conflicts, with
// the value that it had last.
type chooser struct {
	// By variable:
	activity []float64
	phase    []literal // the literal to try
	avoided  []bool    // its phase never changes
	place    []int32   // its index in heap, or -1

	heap      []int32 // has every open variable, the most active first
	increment float64
}

// newChooser starts with the variables of avoid, and always tries those literals
// false. It tries other variables false at first.
func newChooser(variables int, avoid []Lit) chooser {
	c := chooser{
		activity: make([]float64, variables), phase: make([]literal, variables),
		avoided: make([]bool, variables), place: make([]int32, variables), increment: 1,
	}
	for v := range int32(variables) {
		c.phase[v], c.place[v], c.heap = literal(2*v+1), v, append(c.heap, v)
	}
	for _, lit := range avoid {
		l := indexOf(lit)
		c.phase[l.variable()], c.avoided[l.variable()] = l.not(), true
		c.bump(l.variable())
	}
	return c
}

// choose returns the literal to decide, or false if no variable is open.
func (c *chooser) choose(isTrue []bool) (literal, bool) {
	for len(c.heap) > 0 {
		if l := c.phase[c.pop()]; !isTrue[l] && !isTrue[l.not()] {
			return l, true
		}
	}
	return 0, false
}

// release opens the variable of a literal that was true.
func (c *chooser) release(l literal) {
	v := l.variable()
	if !c.avoided[v] {
		c.phase[v] = l
	}
	if c.place[v] < 0 {
		c.heap = append(c.heap, v)
		c.rise(v, int32(len(c.heap)-1))
	}
}

// bump counts a variable's part in a conflict.
func (c *chooser) bump(v int32) {
	if c.activity[v] += c.increment; c.place[v] >= 0 {
		c.rise(v, c.place[v])
	}
}

// age makes the next conflict count for more than those so far.
func (c *chooser) age() {
	const decay, most = 0.9, 1e100
	if c.increment /= decay; c.increment > most {
		for v := range c.activity {
			c.activity[v] /= most
		}
		c.increment /= most
	}
}

func (c *chooser) put(v, at int32) { c.heap[at], c.place[v] = v, at }

// rise puts v in the heap at an index, or above it.
func (c *chooser) rise(v, at int32) {
	for ; at > 0 && c.activity[v] > c.activity[c.heap[(at-1)/2]]; at = (at - 1) / 2 {
		c.put(c.heap[(at-1)/2], at)
	}
	c.put(v, at)
}

func (c *chooser) pop() int32 {
	n := int32(len(c.heap) - 1)
	top, last, at := c.heap[0], c.heap[n], int32(0)
	for child := int32(1); child < n; child = 2*at + 1 {
		if child+1 < n && c.activity[c.heap[child+1]] > c.activity[c.heap[child]] {
			child++
		}
		if c.activity[c.heap[child]] <= c.activity[last] {
			break
		}
		c.put(c.heap[child], at)
		at = child
	}
	c.put(last, at)
	c.heap, c.place[top] = c.heap[:n], -1
	return top
}
