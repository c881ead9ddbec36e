package sift

import "github.com/amr-bdd/amr-bdd/bdd/internal/dag"

// interactionEffort is the most, per node, that is spent on finding interactions.
const interactionEffort = 40

// interactions has, for each variable, the set of those that occur under a
// common root with it. Two that do not can pass each other for nothing. If it
// is nil, any two are taken to interact.
type interactions []bitset

func (m interactions) has(x, y int32) bool { return m == nil || m[x].has(y) }

type bitset []uint64

func (s bitset) has(i int32) bool { return s[i/64]>>(i%64)&1 == 1 }

// findInteractions returns nil if there are too many variables or roots.
func (f *forest) findInteractions() interactions {
	words, most := len(f.of)/64+1, int64(interactionEffort*len(f.nodes))
	if int64(words*len(f.of)) > most {
		return nil
	}
	m := make(interactions, len(f.of))
	for v := range m {
		m[v] = make(bitset, words)
	}
	seenBy := make([]dag.Ref, len(f.nodes))
	for _, root := range f.roots {
		if f.nodes[root].parents > 0 {
			continue
		}
		support, vars := make(bitset, words), []int32(nil)
		var visit func(dag.Ref)
		visit = func(r dag.Ref) {
			for ; r > dag.True && seenBy[r] != root; r = f.nodes[r].High {
				seenBy[r] = root
				f.effort++
				if v := f.nodes[r].Level; !support.has(v) {
					support[v/64] |= 1 << (v % 64)
					vars = append(vars, v)
				}
				visit(f.nodes[r].Low)
			}
		}
		visit(root)
		for _, v := range vars {
			for w, word := range support {
				m[v][w] |= word
			}
		}
		if f.effort += int64(len(vars) * words / 8); f.effort > most {
			return nil
		}
	}
	return m
}
