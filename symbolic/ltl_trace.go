package symbolic

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
)

// run returns a run of the structure on which the formula holds: a shortest path
// after which it is true whatever follows, or else a fair lasso. It returns nil if
// that is too long.
func (p *product) run() *Trace {
	t := p.jointRun()
	if t == nil {
		return nil
	}
	n := narrator{tableau: p.tableau, run: t, told: map[Fact]bool{}}
	n.tell(p.f, 0)
	run := &Trace{Loop: t.Loop, Facts: n.facts}
	slices.SortStableFunc(run.Facts, func(a, b Fact) int { return a.At - b.At })
	for _, s := range t.States {
		run.States = append(run.States, p.project(s))
	}
	for _, step := range t.Steps {
		run.Steps = append(run.Steps, Relation{p.k.sp, step.f.Exists(p.own)})
	}
	run.tighten()
	return run
}

func (p *product) jointRun() *Trace {
	from := p.joint.initial.And(p.fair)
	if end := p.settled().And(p.fair); !end.IsEmpty() {
		return p.joint.path(from, p.fair, end)
	}
	return p.cycles.lasso(func(start States) *Trace {
		// The search for a cycle starts where the most has been borne out.
		for _, condition := range p.justice() {
			if met := start.And(condition.Sources()); !met.IsEmpty() {
				start = met
			}
		}
		return p.joint.path(from, p.fair, start)
	})
}

// lasso returns a run that approach leads into some states of a fair core, and that
// ends in a fair loop there. It returns nil if approach does, or if that is too long.
//
// A loop is found by justice alone. If it breaks a pair of compassion, the trigger is
// avoided from then on or, if that cannot be, the response is justice too.
func (r region) lasso(approach func(States) *Trace) *Trace {
	core, justice, compassion := r, r.k.justice, r.k.compassion
	for {
		t := approach(r.states)
		if t == nil || !r.k.closeLasso(t, r.states) {
			return nil
		}
		met := func(condition Relation) bool { return slices.ContainsFunc(t.Steps[t.Loop:], condition.Meets) }
		i := slices.IndexFunc(compassion, func(c Compassion) bool { return met(c.Trigger) && !met(c.Response) })
		if i < 0 {
			return t
		}
		if avoiding := core.without(compassion[i].Trigger).fairCore(); !avoiding.states.IsEmpty() {
			core = avoiding
		} else {
			justice = append(slices.Clip(justice), compassion[i].Response)
		}
		r.k = core.k.under(justice)
		r.states = r.k.EG(core.states)
	}
}

// tighten drops what a lasso repeats only for the tableau's sake: further rounds
// of a shorter loop, and the end of the stem if that is the end of the loop. The
// infinite path stays the same.
func (t *Trace) tighten() {
	if t.Loop < 0 {
		return
	}
	loop, period := t.Steps[t.Loop:], 1
	for len(loop)%period != 0 || !slices.Equal(loop[period:], loop[:len(loop)-period]) {
		period++
	}
	for t.Loop > 0 && t.Steps[t.Loop-1] == t.Steps[t.Loop-1+period] {
		t.Loop--
	}
	// Every fact keeps its place, which the past can tell from the same one a round earlier.
	if n := len(t.Facts); n > 0 {
		t.Loop = max(t.Loop, t.Facts[n-1].At-period)
	}
	t.States, t.Steps = t.States[:t.Loop+period+1], t.Steps[:t.Loop+period]
}

// A narrator reads off a run of a product why the formula holds on it.
type narrator struct {
	*tableau
	run   *Trace
	facts []Fact
	told  map[Fact]bool
}

// mostTold is the size of a temporal formula beyond which a fact is of no help.
const mostTold = 16

// tell gives the reasons for a subformula that the run vouches for at some state.
func (n *narrator) tell(f ctl.Formula, at int) {
	fact := Fact{at, f, true}
	if n.told[fact] || f == ctl.True() {
		return
	}
	n.told[fact] = true
	switch op := f.Op(); {
	case op == ctl.OpAnd && !f.Propositional():
		n.tell(f.Left(), at)
		n.tell(f.Right(), at)
	case op == ctl.OpOr && !f.Propositional():
		if n.vouchedAt(f.Left(), at) {
			n.tell(f.Left(), at)
		} else {
			n.tell(f.Right(), at)
		}
	case op == ctl.X && at < len(n.run.Steps):
		n.tell(f.Left(), at+1)
	case (op == ctl.Y || op == ctl.Z) && at > 0:
		n.tell(f.Left(), at-1)
	case (op == ctl.F || op == ctl.U) && n.tellGoal(goalOf(f), at, 1):
	case (op == ctl.O || op == ctl.S) && n.tellGoal(goalOf(f), at, -1):
	case f.Propositional() && op != ctl.OpOr:
		n.facts = append(n.facts, fact)
	case len(f.Subformulas()) <= mostTold:
		// The user wrote the negation.
		n.facts = append(n.facts, Fact{at, ctl.Not(f).PNF(), false})
	}
}

// tellGoal tells of the nearest state, in one direction, that vouches for a goal.
func (n *narrator) tellGoal(goal ctl.Formula, at, direction int) bool {
	for ; 0 <= at && at < len(n.run.States); at += direction {
		if n.vouchedAt(goal, at) {
			n.tell(goal, at)
			return true
		}
	}
	return false
}

func (n *narrator) vouchedAt(f ctl.Formula, at int) bool {
	return n.run.States[at].f.Intersects(n.vouches(f))
}
