package bdd

// Prefer narrows f to wish, for each assignment to the other variables under which
// the chosen ones can meet it. For the rest f stays as it is.
func (f Node) Prefer(wish Node, chosen VarSet) Node {
	granted := f.And(wish)
	if granted == f || granted.IsFalse() {
		return f
	}
	return granted.Or(f.Diff(granted.Exists(chosen)))
}

// Least narrows f so that the chosen variables are a function of the others: the
// least values that fit, with the first variable the most significant.
func (m *Manager) Least(f Node, chosen []Var) Node {
	set := m.VarSet(chosen...)
	for _, v := range chosen {
		f = f.Prefer(m.Literal(v, false), set)
	}
	return f
}
