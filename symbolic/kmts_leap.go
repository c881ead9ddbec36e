package symbolic

// A leap from one block to another says that every state of the first has a path
// through it into the second. To an until it is as good as a must-transition, and it
// needs one block where must-transitions need one for each step of the longest path.

// leading returns the states of a block that have a path through it into another.
func (m *KMTS) leading(from, to Block) States {
	return m.k.EU(m.gamma[from], m.preImage(Relation{}, to).And(m.gamma[from]))
}

// leap splits off the states of a failure state that lead to its target, unless
// they all do, and gives them a leap to it.
func (m *KMTS) leap(f failure) (*KMTS, Split) {
	d, from := m.derive(m.k), f.block
	if part := m.leading(f.block, f.target); part != m.gamma[f.block] {
		d, from = m.split(f.block, part)
	}
	d.leaps = d.leaps.or(d.Set(from).times(d.Set(f.target)))
	return d, Split{Block: f.block, New: from, Target: f.target, Path: true}
}

// testLeaps gives a KMTS that is being derived those of some leaps that hold in it.
func (m *KMTS) testLeaps(candidates edges) {
	var holding [][2]Block
	for _, pair := range candidates.list() {
		if m.leading(pair[0], pair[1]) == m.gamma[pair[0]] {
			holding = append(holding, pair)
		}
	}
	m.leaps = m.leaps.minus(candidates).or(m.ix.edgesOf(holding))
}

// paths returns the edges by which a path possibly, or surely, gets from one block
// to another without meeting a third.
func (m *KMTS) paths(modality Modality) edges {
	if modality == Must {
		return m.steps.must.or(m.leaps)
	}
	return m.steps.may
}
