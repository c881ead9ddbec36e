package symbolic

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/progress"
)

// maxTraceLength is the most steps that a search for a trace takes.
const maxTraceLength = 100_000

// A Trace is a run of a Kripke structure: a finite path, or a fair lasso.
type Trace struct {
	// States has single states. Steps[i] is the single step, inputs included,
	// from States[i] to States[i+1].
	States []States
	Steps  []Relation
	// Loop is -1 for a finite path. In a lasso the last state is States[Loop]
	// again, and the steps between them repeat for ever.
	Loop int
	// Facts say, in order, why the run shows what it claims.
	Facts []Fact
}

// A Fact is the value of a formula in the state States[At] of a trace.
type Fact struct {
	At      int
	Formula ctl.Formula
	Holds   bool
}

// Counterexample returns a run from an initial state that shows why a spec
// fails, following nested operators as far as one path can. For a safety spec
// it is a shortest one. It returns nil if the spec holds, or if the run would
// have more than 100,000 steps.
func (k *Kripke) Counterexample(spec Spec) *Trace { return k.property(spec).counterexample() }

// Witness returns a run from an initial state that shows why a CTL spec holds
// there. It returns nil if the spec fails, or claims the existence of no path.
func (k *Kripke) Witness(spec Spec) *Trace {
	if spec.Skipped() {
		return nil
	}
	return k.property(spec).witness()
}

func traceFrom(state States) *Trace { return &Trace{States: []States{state}, Loop: -1} }

func (t *Trace) last() States { return t.States[len(t.States)-1] }

// take extends t by the least of some steps, which all leave its last state.
func (t *Trace) take(steps Relation) {
	sp, target := steps.sp, steps.Targets().Pick()
	inputs := sp.m.Cube(sp.inputBits, steps.Into(target).f.And(sp.inputs).Pick(sp.inputBits))
	t.Steps = append(t.Steps, t.last().Times(target).And(Relation{sp, inputs}))
	t.States = append(t.States, target)
}

// join extends t by a path that starts at its last state.
func (t *Trace) join(path *Trace) {
	t.States = append(t.States, path.States[1:]...)
	t.Steps = append(t.Steps, path.Steps...)
}

// through returns the trace along single states that follow one another.
func (k *Kripke) through(states []States) *Trace {
	t := traceFrom(states[0])
	for _, s := range states[1:] {
		t.take(k.Steps(t.last(), s))
	}
	return t
}

// path is Path as a trace, or nil.
func (k *Kripke) path(from, within, to States) *Trace {
	if states := k.Path(from, within, to); states != nil {
		return k.through(states)
	}
	return nil
}

// Path returns the states of a shortest path from one set to another inside a
// third, or nil if there is none that is short enough to list.
func (k *Kripke) Path(from, within, to States) []States {
	layers, seen := []States{from}, from
	for frontier := from; !frontier.Meets(to); {
		progress.From(k.sp.m.Context()).Tick()
		frontier = k.Post(frontier).And(within).Minus(seen)
		if frontier.IsEmpty() || len(layers) > maxTraceLength {
			return nil
		}
		layers, seen = append(layers, frontier), seen.Or(frontier)
	}
	end := len(layers) - 1
	layers[end] = layers[end].And(to).Pick()
	for i := end - 1; i >= 0; i-- {
		layers[i] = k.PreIn(layers[i], layers[i+1]).Pick()
	}
	return layers
}

// closeLasso extends t to a fair lasso inside z, a set that holds its last
// state and that EG leaves as it is. It reports whether that was short enough.
func (k *Kripke) closeLasso(t *Trace, z States) bool {
	cycle := k.fairCycle(t.last(), z)
	if cycle == nil {
		return false
	}
	on := k.sp.NoStates()
	for _, s := range cycle.States {
		on = on.Or(s)
	}
	stem := k.path(t.last(), z, on)
	if stem == nil {
		return false
	}
	t.join(stem)
	t.Loop = len(t.Steps)
	entry := slices.Index(cycle.States, t.last())
	t.States = slices.Concat(t.States, cycle.States[entry+1:], cycle.States[1:entry+1])
	t.Steps = slices.Concat(t.Steps, cycle.Steps[entry:], cycle.Steps[:entry])
	return true
}

// fairCycle returns a fair cycle inside z that start reaches, by the method of
// Clarke, Grumberg, McMillan and Zhao: meet each justice condition and try to
// return. An attempt that fails ends in a lower component, where the next starts.
func (k *Kripke) fairCycle(start, z States) *Trace {
	// The first attempts stay near, for a short lasso. Then the stride doubles,
	// or a long chain of components would cost a fixpoint for each.
	const nearAttempts = 4
	for attempt, stride := 0, 1; stride <= maxTraceLength; attempt++ {
		t := k.meetJustice(start, z)
		if t == nil {
			return nil
		}
		if len(t.Steps) > 0 && t.last() == start {
			return t
		}
		if k.stepBack(t, z) {
			return t
		}
		if attempt >= nearAttempts {
			stride *= 2
		}
		start = k.wander(t.last(), z, stride)
	}
	return nil
}

// meetJustice returns a path from start inside z with a step that meets each
// justice condition, or nil if it is too long.
func (k *Kripke) meetJustice(start, z States) *Trace {
	t := traceFrom(start)
	for _, condition := range k.justice {
		if slices.ContainsFunc(t.Steps, condition.Meets) {
			continue
		}
		if k.PreVia(condition, t.last(), z).IsEmpty() {
			approach := k.path(t.last(), z, k.PreVia(condition, z, z))
			if approach == nil {
				return nil
			}
			t.join(approach)
		}
		steps := k.Steps(t.last(), z).And(condition)
		if home := steps.Into(start); !home.IsEmpty() {
			steps = home
		}
		t.take(steps)
	}
	return t
}

// stepBack extends t inside z, by at least one step, to its first state. It
// reports whether there is such a way.
func (k *Kripke) stepBack(t *Trace, z States) bool {
	home, next := t.States[0], k.Post(t.last()).And(z)
	if !next.Meets(home) {
		z = k.EU(z, home)
	}
	back := k.path(next.And(z), z, home)
	if back == nil {
		return false
	}
	t.take(k.Steps(t.last(), back.States[0]))
	t.join(back)
	return true
}

// wander returns where up to n steps inside z lead, stopping at a repeat.
func (k *Kripke) wander(s, z States, n int) States {
	seen := map[States]bool{}
	for ; n > 0 && !seen[s]; n-- {
		seen[s] = true
		s = k.Post(s).And(z).Pick()
	}
	return s
}
