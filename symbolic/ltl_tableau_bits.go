package symbolic

import (
	"runtime"
	"sync"
	"weak"

	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/ctl"
)

// A claimTable has the bit of each claim, and its copy in the next state.
type claimTable map[ctl.Formula][]bdd.Var

// claimTables has a table for each manager that is in use. A manager never loses a
// variable, so all the structures and spaces over it share the bits of a claim.
var claimTables = struct {
	sync.Mutex
	of map[weak.Pointer[bdd.Manager]]claimTable
}{of: map[weak.Pointer[bdd.Manager]]claimTable{}}

func claimTableOf(m *bdd.Manager) claimTable {
	claimTables.Lock()
	defer claimTables.Unlock()
	key := weak.Make(m)
	if claimTables.of[key] == nil {
		claimTables.of[key] = claimTable{}
		runtime.AddCleanup(m, func(key weak.Pointer[bdd.Manager]) {
			claimTables.Lock()
			defer claimTables.Unlock()
			delete(claimTables.of, key)
		}, key)
	}
	return claimTables.of[key]
}

// fewClaims is how many new bits do well enough at the top of the order, where
// they can be put without copying every diagram.
const fewClaims = 6

// claimBits returns the pair of bits of each claim. Operands must come first.
func (k *Kripke) claimBits(claims []ctl.Formula) [][]bdd.Var {
	table := claimTableOf(k.sp.m)
	pairs := make([][]bdd.Var, len(claims))
	var fresh []ctl.Formula
	for i, claim := range claims {
		if table[claim] == nil {
			table[claim], fresh = k.sp.m.NewTopVars(2), append(fresh, claim)
		}
		pairs[i] = table[claim]
	}
	if len(fresh) > fewClaims {
		k.placeBesideAtoms(fresh, table)
	}
	return pairs
}

// placeBesideAtoms moves the bits of some claims, which are at the top of the
// order, to just above the highest bit that their atoms read.
func (k *Kripke) placeBesideAtoms(claims []ctl.Formula, table claimTable) {
	rest := k.sp.m.Order()[2*len(claims):]
	level := map[bdd.Var]int{}
	for i, v := range rest {
		level[v] = i
	}
	highest := map[ctl.Formula]int{{}: len(rest)}
	var find func(f ctl.Formula) int
	find = func(f ctl.Formula) int {
		if _, ok := highest[f]; !ok {
			top := min(find(f.Left()), find(f.Right()))
			if f.Op() == ctl.OpAtom {
				for _, v := range k.atom(f.Name()).Support() {
					top = min(top, level[v])
				}
			}
			highest[f] = top
		}
		return highest[f]
	}
	above := make([][]bdd.Var, len(rest)+1)
	for _, claim := range claims {
		above[find(claim)] = append(above[find(claim)], table[claim]...)
	}
	var order []bdd.Var
	for i, v := range rest {
		order = append(append(order, above[i]...), v)
	}
	k.sp.m.SetOrder(order)
}

// atom returns the label of an atom, be it one of states or of steps.
func (k *Kripke) atom(name string) bdd.Node {
	if steps, ok := k.stepLabels[name]; ok {
		return steps.f
	}
	return k.labels[name].f
}
