package symbolic

import (
	"iter"
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/ltl"
)

// A Replay yields real runs that are like a run of an abstract structure and as
// long, each as it shows in that structure. A lasso must be one of concrete states.
type Replay func(guide *Trace) iter.Seq[*Trace]

// Refute returns a real run that shows that a spec fails in the model that the
// abstract k stands for, or nil if it finds none. The counterexamples of k only
// guide the search: each run has to prove the failure by itself.
func (k *Kripke) Refute(spec Spec, replay Replay) *Trace {
	h := k.hiding()
	switch p := k.property(spec).(type) {
	case branching:
		return h.refuteBranching(p, replay)
	case linear:
		return h.refuteLinear(p, replay)
	case invariant:
		guide := p.counterexample()
		return firstRun(replay, []*Trace{guide}, func(_, run *Trace) bool {
			if run.Facts = guide.Facts; p.steps.IsZero() {
				return run.last().Meets(p.bad)
			}
			return run.Steps[len(run.Steps)-1].Meets(p.steps)
		})
	}
	return nil
}

func firstRun(replay Replay, guides []*Trace, refutes func(guide, run *Trace) bool) *Trace {
	for _, guide := range guides {
		if guide == nil {
			continue
		}
		for run := range replay(guide) {
			if refutes(guide, run) {
				return run
			}
		}
	}
	return nil
}

// guides returns a counterexample and its variations. The data may need a round of
// a loop to settle, or may never repeat; and a path needs a fair way on.
func (h *hiding) guides(t *Trace, sure States) []*Trace {
	if t == nil {
		return nil
	}
	if t.Loop < 0 && t.last().Meets(sure) {
		return []*Trace{t}
	}
	var guides []*Trace
	if t.Loop < 0 {
		if guides, t = []*Trace{t}, h.lead(t); t == nil {
			return guides
		}
	}
	twice := &Trace{slices.Concat(t.States, t.States[t.Loop+1:]), slices.Concat(t.Steps, t.Steps[t.Loop:]), len(t.Steps), t.Facts}
	return append(guides, t, twice, &Trace{t.States, t.Steps, -1, t.Facts})
}

// lead returns a path extended to a fair lasso, or nil.
func (h *hiding) lead(t *Trace) *Trace {
	return region{h.k, h.k.Forward(t.last(), h.k.Live())}.fairCore().lasso(func(to States) *Trace {
		stem := h.k.path(t.last(), h.k.Live(), to)
		if stem == nil {
			return nil
		}
		longer := &Trace{slices.Clone(t.States), slices.Clone(t.Steps), -1, t.Facts}
		longer.join(stem)
		return longer
	})
}

func (h *hiding) refuteBranching(p branching, replay Replay) *Trace {
	return firstRun(replay, h.guides(p.counterexample(), h.alive(Must)), func(guide, run *Trace) bool {
		e := newEvidence(h, run)
		run.Facts = slices.DeleteFunc(slices.Clone(guide.Facts), func(f Fact) bool { return !e.shows(f.Formula, f.Holds)[f.At] })
		return e.live[0] && e.shows(p.f, false)[0]
	})
}

// evidence is what a real run adds to a KMTS: each of its steps is a must-transition.
type evidence struct {
	*hiding
	run *Trace
	// live has, like each list here, one answer for each state of the run.
	live  []bool
	shown map[goal][]bool
}

func newEvidence(h *hiding, run *Trace) *evidence {
	e := &evidence{hiding: h, run: run, shown: map[goal][]bool{}}
	e.live = e.forever(e.in(h.universe()), e.in(h.alive(Must)))
	return e
}

func (e *evidence) in(s States) []bool {
	list := make([]bool, len(e.run.States))
	for i, state := range e.run.States {
		list[i] = state.Meets(s)
	}
	return list
}

// reaches marks the states from which the run stays in p until it is in q.
func (e *evidence) reaches(p, q []bool) []bool {
	q = slices.Clone(q)
	for range 2 { // the second time, round the loop
		if last := len(q) - 1; e.run.Loop >= 0 {
			q[last] = q[last] || q[e.run.Loop]
		}
		for i := len(q) - 2; i >= 0; i-- {
			q[i] = q[i] || p[i] && q[i+1]
		}
	}
	return q
}

// forever is reaches, where a fair loop inside p will do for q.
func (e *evidence) forever(p, q []bool) []bool {
	if loop := e.run.Loop; loop >= 0 && !slices.Contains(p[loop:], false) && e.run.isFair(e.k.justice, nil) {
		q = slices.Clone(q)
		q[loop] = true
	}
	return e.reaches(p, q)
}

// isFair reports whether the loop of a lasso meets some conditions.
func (t *Trace) isFair(justice []Relation, compassion []Compassion) bool {
	misses := func(condition Relation) bool { return !slices.ContainsFunc(t.Steps[t.Loop:], condition.Meets) }
	return !slices.ContainsFunc(justice, misses) &&
		!slices.ContainsFunc(compassion, func(c Compassion) bool { return !misses(c.Trigger) && misses(c.Response) })
}

// shows marks the states of the run in which f surely has the wanted value.
func (e *evidence) shows(f ctl.Formula, want bool) []bool {
	key := goal{f: f, want: want}
	if e.shown[key] == nil {
		e.shown[key] = e.show(existential(f), want)
	}
	return e.shown[key]
}

func (e *evidence) show(f ctl.Formula, want bool) []bool {
	operand := func(g ctl.Formula) []bool { return e.shows(g, want) }
	switch op := f.Op(); {
	case op == ctl.OpNot:
		return e.shows(f.Left(), !want)
	case op == ctl.OpAnd && want, op == ctl.OpOr && !want:
		return both(operand(f.Left()), operand(f.Right()))
	case op == ctl.OpAnd, op == ctl.OpOr:
		return either(operand(f.Left()), operand(f.Right()))
	case !want:
		return e.in(e.universe().Minus(e.sat(May, f)))
	}
	sure := e.in(e.sat(Must, f))
	switch f.Op() {
	case ctl.EX:
		good := both(operand(f.Left()), e.live)
		return either(sure, append(good[1:], e.run.Loop >= 0 && good[e.run.Loop+1]))
	case ctl.EU:
		return e.reaches(operand(f.Left()), either(sure, both(operand(f.Right()), e.live)))
	case ctl.EG:
		return e.forever(operand(f.Left()), sure)
	}
	return sure
}

func both(p, q []bool) []bool {
	r := slices.Clone(p)
	for i := range r {
		r[i] = p[i] && q[i]
	}
	return r
}

func either(p, q []bool) []bool {
	r := slices.Clone(p)
	for i := range r {
		r[i] = p[i] || q[i]
	}
	return r
}

// refuteLinear looks for a fair path whose atoms are those of a counterexample.
func (h *hiding) refuteLinear(p linear, replay Replay) *Trace {
	if p.hasTwin() {
		if run := h.refuteBranching(p.twin, replay); run != nil {
			for i, fact := range run.Facts {
				run.Facts[i].Formula = ltl.OfTwin(fact.Formula)
			}
			return run
		}
	}
	k, sure := h.k, h.k.sp.NoStates()
	if len(k.compassion) == 0 {
		sure = h.alive(Must)
	}
	for _, f := range p.rest {
		if k.refutation(f).starts.IsEmpty() {
			continue
		}
		w, t := h.wordOf(f), k.refutation(f).run()
		run := firstRun(replay, h.guides(t, sure), func(guide, run *Trace) bool {
			switch run.Facts = guide.Facts; {
			case !w.agree(guide, run):
				return false
			case run.Loop >= 0:
				return run.isFair(k.justice, k.compassion)
			case t.Loop < 0:
				return run.last().Meets(sure)
			default:
				return w.canRepeat(t, run.last())
			}
		})
		if run != nil {
			return run
		}
	}
	return nil
}

// A word is what an LTL formula can tell of a path: its atoms, in each state and step.
type word struct {
	*hiding
	ofStates []States
	ofSteps  []Relation
}

func (h *hiding) wordOf(f ctl.Formula) word {
	w := word{hiding: h}
	for _, atom := range f.Atoms() {
		if steps := h.k.StepLabel(atom); !steps.IsZero() {
			w.ofSteps = append(w.ofSteps, steps)
		} else {
			w.ofStates = append(w.ofStates, h.k.Label(atom))
		}
	}
	return w
}

// stateLike returns the states with the atoms of one state.
func (w word) stateLike(state States) States {
	like := w.universe()
	for _, label := range w.ofStates {
		if label.Meets(state) {
			like = like.And(label)
		} else {
			like = like.Minus(label)
		}
	}
	return like
}

// stepLike returns the steps that meet the same ones of some conditions as one step.
func (w word) stepLike(step Relation, conditions []Relation) Relation {
	like := w.k.sp.Inputs()
	for _, condition := range conditions {
		if condition.Meets(step) {
			like = like.And(condition)
		} else {
			like = like.Minus(condition)
		}
	}
	return like
}

// agree reports whether two runs of one length have the same atoms.
func (w word) agree(a, b *Trace) bool {
	for i, state := range a.States {
		if !w.stateLike(state).Meets(b.States[i]) || i > 0 && !w.stepLike(a.Steps[i-1], w.ofSteps).Meets(b.Steps[i-1]) {
			return false
		}
	}
	return true
}

// canRepeat reports whether a state, whatever the unknowns, can go round the loop
// of a lasso for ever: with the same atoms, and as fairly.
func (w word) canRepeat(t *Trace, from States) bool {
	conditions := slices.Concat(w.ofSteps, w.k.justice)
	for _, c := range w.k.compassion {
		conditions = append(conditions, c.Trigger, c.Response)
	}
	for z, before := w.universe(), (States{}); z != before; {
		before = z
		for i := len(t.Steps) - 1; i >= t.Loop; i-- {
			z = w.stateLike(t.States[i]).And(w.mustPre(w.stepLike(t.Steps[i], conditions), z))
		}
		if z = z.And(before); !z.Meets(from) {
			return false
		}
	}
	return true
}
