package symbolic

import (
	"maps"
	"slices"
)

// Modality says how firmly one block leads to another.
type Modality uint8

// The modalities, weakest first. A must-transition is also a may-transition.
const (
	NoEdge Modality = iota
	May             // from some state of the block
	Must            // from every state of the block
)

// An Edge is a may-transition of a KMTS, which Must marks as a must-transition.
type Edge struct {
	From, To Block
	Must     bool
}

// A KMTS is a Kripke modal transition system (Def. 2.2) that is the quotient
// of a Kripke structure (Def. 3.1). It is immutable.
//
// Its blocks cover the live states. If a spec speaks of the others too, as an
// invariant does, they have blocks of their own.
type KMTS struct {
	k  *Kripke
	ix *blockIndex
	// gamma is the concretization function. It is empty for a removed block.
	gamma              []States
	all, initial, live Blocks
	labels             map[string]Value
	// steps is R_may and R_must; fair has the same for the steps that meet each
	// justice condition, and is nil until it is needed.
	steps modal
	fair  []modal
	leaps edges // those that refinement has needed

	images  map[preImage]States // shared by the KMTSs of one transition relation
	checker *checker[Blocks]    // nil until it is needed
}

// modal is a may-relation with its must-relation.
type modal struct{ may, must edges }

func (r modal) of(modality Modality) edges {
	if modality == Must {
		return r.must
	}
	return r.may
}

// Concrete returns the structure that m abstracts.
func (m *KMTS) Concrete() *Kripke { return m.k }

// Blocks returns all the blocks.
func (m *KMTS) Blocks() Blocks { return m.all }

// Initial returns the blocks that have an initial state.
func (m *KMTS) Initial() Blocks { return m.initial }

// Live returns the blocks of the states that start an infinite fair path.
func (m *KMTS) Live() Blocks { return m.live }

// Set returns the set of the given blocks.
func (m *KMTS) Set(blocks ...Block) Blocks { return m.ix.set(blocks...) }

// States returns γ(b), the concrete states of a block.
func (m *KMTS) States(b Block) States { return m.gamma[b] }

// Atoms lists the atoms of the specs that m was made for, sorted.
func (m *KMTS) Atoms() []string { return slices.Sorted(maps.Keys(m.labels)) }

// Label returns the value in each block of an atom of the concrete structure.
func (m *KMTS) Label(atom string) Value {
	if v, ok := m.labels[atom]; ok {
		return v
	}
	return m.abstract(m.k.Label(atom), m.all)
}

// Edges lists the transitions, by source and then by target.
func (m *KMTS) Edges() []Edge {
	must := map[[2]Block]bool{}
	for _, pair := range m.steps.must.list() {
		must[pair] = true
	}
	var list []Edge
	for _, pair := range m.steps.may.list() {
		list = append(list, Edge{pair[0], pair[1], must[pair]})
	}
	return list
}

// Modality returns the kind of transition from one block to another.
func (m *KMTS) Modality(from, to Block) Modality {
	switch source := m.Set(from); {
	case m.Post(Must, source).Has(to):
		return Must
	case m.Post(May, source).Has(to):
		return May
	default:
		return NoEdge
	}
}

// Post returns the may- or must-successors of some blocks.
func (m *KMTS) Post(modality Modality, from Blocks) Blocks { return m.steps.of(modality).post(from) }

// Pre returns the may- or must-predecessors of some blocks.
func (m *KMTS) Pre(modality Modality, to Blocks) Blocks { return m.steps.of(modality).pre(to) }

// Reach lists, nearest first, the blocks on the may- or must-paths that start
// in from and stay inside within.
func (m *KMTS) Reach(modality Modality, from, within Blocks) []Block {
	var list []Block
	for _, layer := range m.steps.of(modality).layers(from, within) {
		list = append(list, layer.List()...)
	}
	return list
}
