package symbolic

import (
	"maps"
	"slices"
)

// quotient returns α(k) (Def. 3.1) for a partition, labelled with some atoms.
func quotient(k *Kripke, partition []States, atoms []string) *KMTS {
	ix := k.sp.blockIndex()
	m := &KMTS{k: k, ix: ix, gamma: partition, all: ix.set(), leaps: ix.noEdges(), labels: map[string]Value{}, images: map[preImage]States{}}
	for b := range partition {
		m.all = m.all.Or(ix.set(Block(b)))
	}
	m.initial = m.abstract(k.Initial(), m.all).Possibly
	m.live = m.abstract(k.Live(), m.all).Surely
	for _, atom := range atoms {
		m.labels[atom] = m.Label(atom)
	}
	m.steps = m.relate(Relation{}, m.all.times(m.all))
	return m
}

// abstract returns those of some blocks that lie in a set, and that meet it.
func (m *KMTS) abstract(set States, among Blocks) Value {
	var inside, meeting []Block
	for _, b := range among.List() {
		switch m.overlap(b, set) {
		case Must:
			inside = append(inside, b)
		case May:
			meeting = append(meeting, b)
		}
	}
	surely := m.Set(inside...)
	return Value{surely, surely.Or(m.Set(meeting...))}
}

// overlap says whether no state of a block, some or all are in a set.
func (m *KMTS) overlap(b Block, set States) Modality {
	switch {
	case !m.gamma[b].Meets(set):
		return NoEdge
	case m.gamma[b].SubsetOf(set):
		return Must
	default:
		return May
	}
}

// relate finds the transitions among some candidates, by the steps that meet a
// condition, or by all steps if that is zero. One relational product gives the
// states with a step into the target block. A source block that meets them has
// a may-transition (∃∃), and one that lies among them a must-transition (∀∃).
func (m *KMTS) relate(condition Relation, candidates edges) modal {
	var may, must [][2]Block
	for _, pair := range candidates.list() {
		modality := m.overlap(pair[0], m.preImage(condition, pair[1]))
		if modality >= May {
			may = append(may, pair)
		}
		if modality == Must {
			must = append(must, pair)
		}
	}
	return modal{m.ix.edgesOf(may), m.ix.edgesOf(must)}
}

// A preImage names the states with a step into a set that meets a condition.
type preImage struct {
	condition Relation
	to        States
}

// preImage computes the image for a block once: images are what abstraction costs.
func (m *KMTS) preImage(condition Relation, to Block) States {
	key := preImage{condition, m.gamma[to]}
	pre, ok := m.images[key]
	if ok {
		return pre
	}
	switch {
	case condition.IsZero():
		pre = m.k.Pre(key.to)
	case condition.Sources().f == condition.f: // it ignores the inputs
		pre = m.preImage(Relation{}, to).And(condition.Sources())
	default:
		pre = m.k.PreVia(condition, m.k.States(), key.to)
	}
	m.images[key] = pre
	return pre
}

// justice returns the transitions that meet each justice condition.
func (m *KMTS) justice() []modal {
	if m.fair == nil {
		var fair []modal
		for _, condition := range m.k.justice {
			fair = append(fair, m.relate(condition, m.steps.may))
		}
		m.fair = fair
	}
	return m.fair
}

// replace returns r with those of the stale edges that fresh has.
func (r modal) replace(stale edges, fresh modal) modal {
	return modal{r.may.minus(stale).or(fresh.may), r.must.minus(stale).or(fresh.must)}
}

// derive returns a copy of m, to be changed into the quotient of k.
func (m *KMTS) derive(k *Kripke) *KMTS {
	d := *m
	d.k, d.checker = k, nil
	d.gamma, d.labels, d.fair = slices.Clone(m.gamma), maps.Clone(m.labels), slices.Clone(m.fair)
	if k.graph != m.k.graph {
		d.images = map[preImage]States{}
	}
	return &d
}

// setEdges replaces the stale edges of a KMTS that is being derived.
func (m *KMTS) setEdges(stale edges, fresh modal) {
	m.steps = m.steps.replace(stale, fresh)
	for i, fair := range m.fair {
		m.fair[i] = fair.replace(stale, m.relate(m.k.justice[i], fresh.may))
	}
}

// addBlock gives a KMTS that is being derived one more block, so far with no
// labels and no transitions.
func (m *KMTS) addBlock(states States) Block {
	m.gamma = append(m.gamma, states)
	b := Block(len(m.gamma) - 1)
	m.all = m.all.Or(m.Set(b))
	return b
}

// setLabel reads again, in some blocks, a label of a KMTS that is being derived.
func (m *KMTS) setLabel(atom string, stale Blocks) {
	v, fresh := m.labels[atom], m.abstract(m.k.Label(atom), stale)
	m.labels[atom] = Value{v.Surely.Minus(stale).Or(fresh.Surely), v.Possibly.Minus(stale).Or(fresh.Possibly)}
}

// split returns m with some states of b, but not all, in a new block. Only the
// neighbours of b can be neighbours of its two parts, so only they are tried.
func (m *KMTS) split(b Block, part States) (*KMTS, Block) {
	d := m.derive(m.k)
	d.gamma[b] = m.gamma[b].Minus(part)
	n := d.addBlock(part)
	parts := m.Set(b, n)
	lift := func(s Blocks) Blocks {
		if s.Has(b) {
			return s.Or(parts)
		}
		return s
	}
	d.live = lift(m.live)
	d.initial = m.initial.Minus(parts).Or(d.abstract(m.k.initial, parts.And(lift(m.initial))).Possibly)
	for _, atom := range m.Atoms() {
		v := m.labels[atom]
		d.labels[atom] = Value{lift(v.Surely), lift(v.Possibly)}
		if v.unknown().Has(b) {
			d.setLabel(atom, parts)
		}
	}
	maps.DeleteFunc(d.images, func(key preImage, _ States) bool { return key.to == m.gamma[b] })
	stale := parts.times(lift(m.Post(May, m.Set(b)))).or(lift(m.Pre(May, m.Set(b))).times(parts))
	d.setEdges(stale, d.relate(Relation{}, stale))
	if from, to := m.leaps.pre(m.Set(b)), m.leaps.post(m.Set(b)); !from.Or(to).IsEmpty() {
		d.testLeaps(from.times(parts).or(parts.times(to)))
	}
	return d, n
}
