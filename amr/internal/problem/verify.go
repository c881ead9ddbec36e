package problem

import (
	"errors"
	"fmt"
	"slices"

	"github.com/amr-bdd/amr-bdd/symbolic"
)

// The reasons why a structure is no repair, besides a spec that fails.
var (
	ErrInitial    = errors.New("the initial states change")
	ErrNotAllowed = errors.New("it makes an edit that is not allowed")
	ErrDeadlock   = errors.New("a state loses its last successor")
	ErrUnfair     = errors.New("a state loses its last fair path")
	ErrFrozen     = errors.New("a frozen variable changes")
	ErrProtected  = errors.New("a protected transition is removed")
	ErrEnv        = errors.New("the environment's choices change")
	ErrVacuous    = errors.New("a spec becomes vacuous")
)

// A SpecError says that a target or a kept spec fails.
type SpecError struct{ Spec symbolic.Spec }

func (e *SpecError) Error() string { return fmt.Sprintf("%s fails", e.Spec.Text) }

// Verify returns nil if k is a repair, and otherwise the first reason why not.
func (p *Problem) Verify(k *symbolic.Kripke) error {
	if err := p.viable(k); err != nil {
		return err
	}
	for _, spec := range p.Specs() {
		if !p.Culprits(k, spec).IsEmpty() {
			return &SpecError{spec}
		}
	}
	if p.MakesVacuous(k, p.NonVacuous...) {
		return ErrVacuous
	}
	return p.Permitted(k)
}

// Culprits returns states that keep a search from taking a spec to hold in k.
func (p *Problem) Culprits(k *symbolic.Kripke, spec symbolic.Spec) symbolic.States {
	if p.Hopeful && spec.Kind == symbolic.CTL {
		return k.Culprits(spec)
	}
	return k.Doubts(spec)
}

// viable checks that k does not win by a deadlock or by making paths unfair.
func (p *Problem) viable(k *symbolic.Kripke) error {
	if k.Initial() != p.M.Initial() {
		return ErrInitial
	}
	switch stuck := p.Stuck(k); {
	case stuck.IsEmpty():
		return nil
	case stuck.Meets(k.Blocked()):
		return ErrDeadlock
	default:
		return ErrUnfair
	}
}

// Stuck returns the states of k that have lost their last successor or their
// last fair path, or are new and have none. Only the reachable ones matter,
// except that an explicit structure must be total.
func (p *Problem) Stuck(k *symbolic.Kripke) symbolic.States {
	scope := k.States()
	if !k.Explicit() {
		scope = k.Reachable()
	}
	if k.Abstract() {
		// It is not known which concrete states were stuck before.
		return scope.Minus(k.SurelyLive())
	}
	dead := scope.Minus(p.Fair(k))
	if dead.IsEmpty() {
		return dead
	}
	wasDead := p.M.States().Minus(p.Fair(p.M)).Minus(p.M.Live().Minus(k.Live()))
	return dead.Minus(wasDead).Or(dead.And(k.Blocked()).Minus(p.M.Blocked()))
}

// Permitted checks that k differs from M only as the problem allows.
func (p *Problem) Permitted(k *symbolic.Kripke) error {
	e := symbolic.Diff(p.M, k)
	added, removed := e.Added.Or(e.Gained), e.Removed.Or(e.Lost)
	switch {
	case !p.Allow.Add && !added.IsEmpty(),
		!p.Allow.Remove && !removed.IsEmpty(),
		!p.Allow.States && !e.AddedStates.Or(e.RemovedStates).IsEmpty(),
		!p.Allow.Relabel && p.relabels(k, e),
		slices.ContainsFunc(p.FixedAtoms, func(atom string) bool { return p.relabelsAtom(k, atom) }):
		return ErrNotAllowed
	case p.Legal(added) != added:
		return ErrFrozen
	case !p.Protected.IsEmpty() && p.M.Steps(removed.Sources(), removed.Targets()).And(removed).Meets(p.Protected):
		return ErrProtected
	case len(p.Env) > 0 && !p.KeepsChoices(k, added.Or(removed).Sources()):
		return ErrEnv
	}
	return nil
}

// relabels reports whether k changes a label. A new state of an explicit
// structure may have any; a valuation brings its own.
func (p *Problem) relabels(k *symbolic.Kripke, e symbolic.Edits) bool {
	if !k.Explicit() {
		for _, atom := range p.M.Atoms() {
			if after := k.Label(atom); !after.IsZero() && after.Xor(p.M.Label(atom)).Meets(e.AddedStates) {
				return true
			}
		}
	}
	return !e.Relabelled.IsEmpty()
}

func (p *Problem) relabelsAtom(k *symbolic.Kripke, atom string) bool {
	return k.Label(atom).Xor(p.M.Label(atom)).Meets(k.Reachable())
}

// KeepsChoices reports whether the environment has the same choices in the
// edited states as the file gives it. Where it gives none, any will do.
func (p *Problem) KeepsChoices(k *symbolic.Kripke, edited symbolic.States) bool {
	before := p.M.Written(edited)
	return p.Choices(before) == p.Choices(k.Steps(before.Sources(), k.States()))
}
