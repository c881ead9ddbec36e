package symbolic

// AbstractDistance returns d-hat (Def. 4.3) between a KMTS and an edit of it.
// A may-transition that becomes a must-transition, or the reverse, counts twice.
func AbstractDistance(a, b *KMTS) int {
	differ := func(e, d edges) int { return len(e.minus(d).or(d.minus(e)).list()) }
	xor := func(s, t Blocks) Blocks { return Blocks{a.ix, s.f.Xor(t.f)} }
	relabelled := a.Set()
	for _, atom := range a.Atoms() {
		before, after := a.Label(atom), b.Label(atom)
		relabelled = relabelled.Or(xor(before.Surely, after.Surely)).Or(xor(before.Possibly, after.Possibly))
	}
	return len(xor(a.all, b.all).List()) +
		differ(a.steps.must, b.steps.must) +
		differ(a.steps.may.minus(a.steps.must), b.steps.may.minus(b.steps.must)) +
		len(relabelled.And(a.all).And(b.all).List())
}
