package symbolic

import "math/big"

// Edits is the difference between two structures over one Space.
type Edits struct {
	AddedStates, RemovedStates States
	// Added and Removed are transitions.
	Added, Removed Relation
	// Gained and Lost are steps of transitions that stay, under other inputs.
	Gained, Lost Relation
	// Relabelled is the states of both whose labels differ, and Labels says how.
	Relabelled States
	Labels     []Relabelling
}

// A Relabelling is the states in which an atom became true, and became false.
type Relabelling struct {
	Atom       string
	Set, Unset States
}

// Size is the number of edits, which is the paper's d (Def. 4.1).
func (e Edits) Size() *big.Int {
	d := e.AddedStates.Or(e.RemovedStates).Or(e.Relabelled).Count()
	d.Add(d, e.Added.Count())
	d.Add(d, e.Removed.Count())
	return d.Add(d, e.Gained.Or(e.Lost).Count())
}

// Distance returns d(a, b), the size of Diff.
func Distance(a, b *Kripke) *big.Int { return Diff(a, b).Size() }

// ReachableDistance returns d between the reachable parts of a and b.
func ReachableDistance(a, b *Kripke) *big.Int { return ReachableDiff(a, b).Size() }

// Diff returns the edits that turn a into b. A state that is merely cut off
// stays, and is no edit. Unless the structures are explicit, only the states
// that b reaches count, and one that a does not reach is new.
func Diff(a, b *Kripke) Edits {
	if a.explicit {
		return diff(a, b, a.States(), b.States())
	}
	return diff(a, b, a.Reachable().And(b.Reachable()), b.Reachable())
}

// ReachableDiff returns the edits that turn the reachable part of a into that
// of b, so a state that is cut off is removed with its transitions.
func ReachableDiff(a, b *Kripke) Edits { return diff(a, b, a.Reachable(), b.Reachable()) }

// diff compares a on the states sa with b on the states sb.
func diff(a, b *Kripke, sa, sb States) Edits {
	ra, rb := a.Transitions(a.States()).From(sa), b.Transitions(sb)
	e := Edits{
		AddedStates: sb.Minus(sa), RemovedStates: sa.Minus(sb),
		Added: rb.Minus(ra), Removed: ra.Minus(rb),
		Relabelled: a.sp.NoStates(),
	}
	e.Gained, e.Lost = inputChanges(a, b, ra, rb)
	both := sa.And(sb)
	for _, atom := range a.Atoms() {
		before := a.labels[atom]
		after, ok := b.labels[atom]
		if !ok {
			continue
		}
		if changed := before.Xor(after).And(both); !changed.IsEmpty() {
			e.Relabelled = e.Relabelled.Or(changed)
			e.Labels = append(e.Labels, Relabelling{atom, changed.And(after), changed.And(before)})
		}
	}
	return e
}

// inputChanges returns the steps that only b has, and that only a has, among
// the transitions of both ra and rb.
func inputChanges(a, b *Kripke, ra, rb Relation) (gained, lost Relation) {
	suspects := a.sp.NoSteps()
	switch {
	case len(a.sp.inputBits) == 0:
	case a.unedited() == b.unedited():
		// Steps are far larger than transitions, so look only where edits were.
		suspects = a.partial.Or(b.partial).And(ra).And(rb)
	default:
		suspects = ra.And(rb)
	}
	if suspects.IsEmpty() {
		return suspects, suspects
	}
	from, to := suspects.Sources(), suspects.Targets()
	before, after := a.Steps(from, to), b.Steps(from, to)
	return after.Minus(before).And(suspects), before.Minus(after).And(suspects)
}
