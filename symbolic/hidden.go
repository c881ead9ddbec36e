package symbolic

import (
	"errors"
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
)

// ErrAbstract is the error of a call that takes a structure for the model itself.
var ErrAbstract = errors.New("the model has variables hidden, so its structure gives no verdict")

// Abstract reports whether k stands for a model whose variables it does not all
// have. Then k is the may-transitions of a KMTS, in which terms that read a hidden
// variable are unknowns, and Holds is no verdict on the model: Doubts and Refute give those.
func (k *Kripke) Abstract() bool { return k.game != nil }

// Unknowns lists the variables of an abstract structure that stand for what is hidden,
// and those of them on which a step depends, other than as part of its first state.
func (k *Kripke) Unknowns() (all, read []*Variable) {
	for _, v := range k.sp.variables {
		if !k.Abstract() || len(v.Bits) == 0 || !slices.Contains(k.game.Unknowns, v.Bits[0]) {
			continue
		}
		if all = append(all, v); v.Kind == InputVariable || slices.Contains(k.game.Read.Bits, v.Next[0]) {
			read = append(read, v)
		}
	}
	return all, read
}

// hiding is the KMTS of an abstract structure. An atom is a condition on the
// visible variables and the unknowns, which are both part of a state.
type hiding struct {
	*checker[States]
	k       *Kripke
	steered map[claim]bool
	// These are zero until they are needed.
	steps Relation
	live  States
}

func (k *Kripke) hiding() *hiding {
	if k.hidden == nil || k.hidden.k != k {
		k.hidden = &hiding{k: k, steered: map[claim]bool{}}
		k.hidden.checker = newChecker[States](k.hidden)
	}
	return k.hidden
}

func (h *hiding) universe() States { return h.k.States() }
func (h *hiding) conditions() int  { return len(h.k.justice) }

func (h *hiding) labelled(_ Modality, atom string) States { return h.k.labels[atom].And(h.universe()) }

// total reports whether each concrete state is known to have a successor.
func (h *hiding) total() bool {
	g := h.k.game
	return h.k.origin == nil && (g.Total || g.ShowsDeadlocks && h.k.Blocked().IsEmpty())
}

// exact reports whether the must-transitions are the may-transitions.
func (h *hiding) exact() bool { return len(h.k.game.Read.Bits)+len(h.k.game.Unread.Bits) == 0 }

func (h *hiding) alive(modality Modality) States {
	switch {
	case modality == May || h.exact():
		return h.k.Live()
	case h.total() && h.conditions() == 0:
		return h.k.Live() // the other states stand for none that is reachable
	case h.live.IsZero():
		h.live = h.eg(Must, h.universe())
	}
	return h.live
}

func (h *hiding) pre(modality Modality, to States) States {
	if modality == May || h.exact() {
		return h.k.Pre(to)
	}
	return h.mustPre(h.k.sp.Inputs(), to)
}

func (h *hiding) fairPre(modality Modality, condition int, to States) States {
	if modality == May || h.exact() {
		return h.k.PreVia(h.k.justice[condition], h.universe(), to)
	}
	return h.mustPre(h.k.justice[condition], to)
}

// mustPre returns the states that can step into a set, and meet a condition,
// whatever the unknowns.
func (h *hiding) mustPre(condition Relation, to States) States {
	if h.steps.IsZero() {
		h.steps = h.k.Steps(h.universe(), h.universe())
	}
	return States{h.k.sp, h.k.game.Sources(h.k.sp.m, h.steps.And(condition).Into(to).f)}.And(h.universe())
}

func (h *hiding) until(modality Modality, p, q States) States {
	if modality == May || h.exact() {
		return h.k.EU(p, q)
	}
	for {
		more := q.Or(p.And(h.pre(Must, q)))
		if more == q {
			return q
		}
		q = more
	}
}

// Doubts returns states that keep a spec from being sure to hold of the model that
// k stands for. If k is not abstract, those are its Culprits.
func (k *Kripke) Doubts(spec Spec) States {
	switch {
	case !k.Abstract():
		return k.Culprits(spec)
	case spec.Kind == DeadlockFree && k.hiding().total():
		return k.sp.NoStates()
	case spec.Kind == DeadlockFree && k.game.ShowsDeadlocks && k.origin == nil:
		return k.Culprits(spec)
	case spec.Kind == DeadlockFree:
		return k.Reachable().Minus(k.hiding().pre(Must, k.States()))
	case spec.Kind != CTL:
		return k.Culprits(spec) // it speaks of all paths, and the may-paths are no fewer
	}
	// Steering goes by the text, which has no edits.
	h := k.hiding()
	doubts := h.doubts(spec.Formula)
	if doubts.IsEmpty() || k.origin != nil || !k.Holds(spec) {
		return doubts
	}
	return h.steeredDoubts(spec.Formula)
}

func (h *hiding) doubts(f ctl.Formula) States {
	from := h.k.initial
	if f.Op() == ctl.AG {
		from, f = h.k.Reachable(), f.Left()
	}
	return from.And(h.alive(May)).Minus(h.sat(Must, f))
}

// SurelyLive returns the states that start an infinite fair path whatever the
// hidden variables are. If k is not abstract, that is Live.
func (k *Kripke) SurelyLive() States {
	if !k.Abstract() {
		return k.Live()
	}
	return k.hiding().alive(Must)
}
