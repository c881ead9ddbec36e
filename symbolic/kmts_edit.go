package symbolic

// Each edit of a KMTS takes k, the same edit of its concrete structure, so that
// the result is the quotient of k and every state keeps its block. The caller
// sees to it that the states of the live blocks are live in the end.

// WithEdge returns m with another modality between two blocks. The structure k
// must differ from m's only between those blocks, and so as to give that modality.
func (m *KMTS) WithEdge(k *Kripke, from, to Block, modality Modality) *KMTS {
	d := m.derive(k)
	edge := m.Set(from).times(m.Set(to))
	fresh := modal{m.ix.noEdges(), m.ix.noEdges()}
	if modality >= May {
		fresh.may = edge
	}
	if modality == Must {
		fresh.must = edge
	}
	d.setEdges(edge, fresh)
	if modality < m.Modality(from, to) {
		d.testLeaps(m.leaps.and(m.Set(from).times(m.all)))
	}
	if m.live.Has(from) {
		return d
	}
	return d.revive()
}

// revive moves the states that an edit has made live into live blocks.
func (m *KMTS) revive() *KMTS {
	live := m.k.Live()
	for _, b := range m.abstract(live, m.all.Minus(m.live)).unknown().List() {
		m, _ = m.split(b, m.gamma[b].And(live))
	}
	m.live = m.live.Or(m.abstract(live, m.all.Minus(m.live)).Surely)
	return m
}

// WithLabel returns m with the labels that k gives to the states of one block.
func (m *KMTS) WithLabel(k *Kripke, b Block) *KMTS {
	d := m.derive(k)
	for _, atom := range m.Atoms() {
		if k.Label(atom) != m.k.Label(atom) {
			d.setLabel(atom, m.Set(b))
		}
	}
	return d
}

// WithBlock returns m with a new live block for the states that k adds, which
// have no transitions yet. The block has their labels.
func (m *KMTS) WithBlock(k *Kripke) (*KMTS, Block) {
	d := m.derive(k)
	b := d.addBlock(k.States().Minus(m.k.States()))
	d.live = d.live.Or(d.Set(b))
	for _, atom := range m.Atoms() {
		d.setLabel(atom, d.Set(b))
	}
	return d, b
}

// WithoutBlock returns m without an isolated block, whose states k lacks.
func (m *KMTS) WithoutBlock(k *Kripke, b Block) *KMTS {
	d, gone := m.derive(k), m.Set(b)
	d.gamma[b] = k.sp.NoStates()
	d.all, d.initial, d.live = m.all.Minus(gone), m.initial.Minus(gone), m.live.Minus(gone)
	for _, atom := range m.Atoms() {
		d.setLabel(atom, gone)
	}
	return d
}
