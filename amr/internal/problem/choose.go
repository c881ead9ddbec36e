package problem

import "github.com/amr-bdd/amr-bdd/bdd"

// Least makes some bits of f a function of the others: the least that fit.
func Least(m *bdd.Manager, f bdd.Node, bits []bdd.Var) bdd.Node {
	chosen := m.VarSet(bits...)
	for _, bit := range bits {
		f = Prefer(f, m.Literal(bit, false), chosen)
	}
	return f
}

// Prefer narrows f to wish, wherever some choice of the chosen bits can meet it.
func Prefer(f, wish bdd.Node, chosen bdd.VarSet) bdd.Node {
	granted := f.And(wish)
	if granted == f || granted.IsFalse() {
		return f
	}
	return granted.Or(f.Diff(granted.Exists(chosen)))
}
