package smv

import (
	"context"
	"errors"
	"slices"

	"github.com/amr-bdd/amr-bdd/internal/budget"
	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/flat"
	"github.com/amr-bdd/amr-bdd/symbolic/smv/internal/hide"
)

// sharedWords bounds the variables that a group of specs reads, in multiples of the
// least width of data. Each spec of a large model often needs a small part of it, and
// all together most.
const sharedWords = 4

// divide gives the goals to one refiner or several.
func (q *inquiry) divide() []*refiner {
	refiners := []*refiner{q.newRefiner()}
	for _, g := range q.goals {
		r, read := refiners[len(refiners)-1], q.narrow(hide.Reads(g.terms()...))
		more := bits(slices.DeleteFunc(slices.Clone(read), func(v *flat.Variable) bool { return r.shown[v] }))
		shown := bits(slices.DeleteFunc(slices.Clone(q.text.flat.Variables), func(v *flat.Variable) bool { return !r.shown[v] }))
		apart := more > 0 && shown+more > sharedWords*q.wide() || g.source == nil && len(refiners) > 1
		if apart && !q.ask.All && len(r.own) > 0 {
			r = q.newRefiner()
			refiners = append(refiners, r)
		}
		r.own = append(r.own, g)
		r.reveal(read, g.title+" reads it")
	}
	for _, r := range refiners {
		r.revealAsked()
	}
	// Freedom from deadlock goes first, since it spares the others the must-transitions.
	return slices.Concat(refiners[len(refiners)-1:], refiners[:len(refiners)-1])
}

func bits(variables []*flat.Variable) (n int) {
	for _, v := range variables {
		n += v.Domain.Bits()
	}
	return n
}

func (q *inquiry) newRefiner() *refiner {
	return &refiner{inquiry: q, shown: map[*flat.Variable]bool{}}
}

func (r *refiner) revealAsked() {
	variables := r.text.flat.Variables
	r.reveal(slices.DeleteFunc(slices.Clone(variables), func(v *flat.Variable) bool {
		return !slices.ContainsFunc(r.ask.Show, func(name string) bool {
			return source.Within(v.Name, name)
		})
	}), "it was asked for")
	if r.ask.Control {
		r.reveal(r.narrow(variables), "an edit may need it")
	}
}

// firstShare is the work that each of several refiners has before any has more, so
// that a hard spec does not keep a limited run from the easy ones.
const firstShare = 30_000_000

func decideAll(ctx context.Context, refiners []*refiner) (undecided error) {
	var later []*refiner
	decide := func(ctx context.Context, r *refiner) error {
		err := r.decide(ctx, r.own, true)
		if errors.Is(err, ErrUndecided) {
			undecided, err = err, nil
		}
		return err
	}
	for i, r := range refiners {
		if i == len(refiners)-1 && later == nil {
			later = append(later, r)
			break
		}
		limited, cancel := budget.Limit(ctx, firstShare)
		err := decide(limited, r)
		if cancel(); errors.Is(err, budget.ErrSpent) && ctx.Err() == nil {
			later = append(later, r)
		} else if err != nil {
			return err
		}
	}
	for _, r := range later {
		if err := decide(ctx, r); err != nil {
			return err
		}
	}
	return undecided
}
