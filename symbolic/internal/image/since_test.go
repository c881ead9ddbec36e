package image

import (
	"slices"
	"testing"

	"github.com/amr-bdd/amr-bdd/bdd"
)

func TestSinceGivesTheNewSteps(t *testing.T) {
	for seed := range uint64(40) {
		w := newWorld(seed, 4)
		old := w.parts([][]bdd.Var{nil, w.inputs[:2]}[seed%2])
		parts, bits := slices.Clone(old), slices.Concat(w.current, w.next, w.inputs)
		for range 1 + w.IntN(3) {
			switch i, f := 1+w.IntN(len(parts)-1), w.function(bits, 4, 0.2); w.IntN(5) {
			case 0:
				parts[i] = parts[i].Or(f)
			case 1:
				parts[i] = parts[i].Xor(f)
			case 2:
				parts = append(parts, f.Not())
			case 3:
				parts = append(slices.Delete(parts, i, i+1), w.m.True())
			default:
				parts = []bdd.Node{parts[0], w.m.And(parts[1:]...).Or(f)}
			}
		}
		domain, care := w.function(w.current, 3, 0.8).And(w.valid), w.function(w.current, 3, 0.8).And(w.valid)
		before := New(w.m, w.vars, old)
		remove, add, ok := New(w.m, w.vars, parts).Since(before, domain, care)
		if !ok || before.Edit(domain, remove, add).Steps(care, w.m.True()) != w.m.And(parts...).And(care) {
			t.Fatalf("seed %d: the edit does not give the new steps", seed)
		}
	}
}
