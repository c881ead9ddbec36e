package symbolic

import (
	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/ctl"
)

// mostMisses is how many paths may fail to be steered before an E[p U q] is left unknown.
const mostMisses = 6

// steer adds to the must-transitions whole paths that the right data make real, as
// when a product has to be other than 0. It does so for each E[p U q] that f needs to
// be sure of, from the inside out, and for each only once.
func (h *hiding) steer(modality Modality, f ctl.Formula) {
	if f = existential(f); f.Propositional() || h.steered[claim{modality, f}] {
		return
	}
	h.steered[claim{modality, f}] = true
	if f.Op() == ctl.OpNot {
		h.steer(modality.dual(), f.Left())
		return
	}
	if h.steer(modality, f.Left()); f.Op().Arity() == 2 {
		h.steer(modality, f.Right())
	}
	if modality != Must || f.Op() != ctl.EU {
		return
	}
	k, tried := h.k, h.k.sp.NoStates()
	for misses := 0; misses < mostMisses; {
		open := h.sat(May, f).Minus(h.sat(Must, f)).Minus(tried)
		if open.IsEmpty() {
			return
		}
		// A controller is at its simplest where it starts.
		way := k.Path(k.initial, h.universe(), open)
		if way == nil {
			return
		}
		start := way[len(way)-1]
		if sure := h.steerFrom(start, f, false); sure.Meets(start) {
			h.give(f, sure)
		} else {
			tried, misses = tried.Or(States{k.sp, start.f.Exists(k.sp.m.VarSet(k.game.Unknowns...))}), misses+1
		}
	}
}

// steerFrom returns states of which f, an E[p U q], is sure, by a path from start. If
// initially is set, that is only so of the concrete states that are initial.
func (h *hiding) steerFrom(start States, f ctl.Formula, initially bool) States {
	k, within, goal := h.k, h.sat(Must, f.Left()), h.sat(Must, f)
	path := k.path(start.And(within), within.Or(goal), goal)
	if path == nil {
		return k.sp.NoStates()
	}
	var cubes []bdd.Node
	for _, step := range path.Steps {
		cubes = append(cubes, step.f)
	}
	return States{k.sp, k.game.Steer(append(cubes, path.last().f), h.universe().f, within.f, goal.f, initially)}.And(h.universe())
}

// steeredDoubts is Doubts for a CTL formula that the may-transitions satisfy.
func (h *hiding) steeredDoubts(f ctl.Formula) States {
	h.steer(Must, f)
	doubts := h.doubts(f)
	if g := existential(f); g.Op() == ctl.EU {
		for !doubts.IsEmpty() {
			sure := h.steerFrom(doubts.Pick(), g, true)
			if !sure.Meets(doubts) {
				break
			}
			doubts = doubts.Minus(sure)
		}
	}
	return doubts
}
