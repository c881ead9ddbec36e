package best

import (
	"context"
	"time"

	"github.com/amr-bdd/amr-bdd/bdd"
)

// A budget bounds the search by BDD work and not by time, so that the same input
// gives the same repair on any machine. Only a deadline can end it sooner.
type budget struct {
	m *bdd.Manager
	// perStep is the most for one structure: to make its moves, or to check it.
	perStep int64
	// improve is what the search may spend on cheaper repairs, once it has one.
	improve int64
	end     int64 // the work at which it stops

	// early is nil until there is a repair. From then on it ends halfway to any
	// deadline, since to write and check a repair takes about as long as to find it.
	early  context.Context
	cancel context.CancelFunc
}

// Each budget is a constant, which lets a small model be searched widely, plus a
// multiple of the work of checking the model.
const (
	stepWork, stepChecks       = 10_000_000, 20
	findWork, findChecks       = 15_000_000, 20
	improveWork, improveChecks = 3_000_000, 3
)

// mostTargets bounds how far the budget for a first repair grows with the specs to mend.
const mostTargets = 6

func newBudget(m *bdd.Manager, check int64, targets int) *budget {
	return &budget{
		m: m, perStep: stepWork + stepChecks*check, improve: improveWork + improveChecks*check,
		end: m.Work() + findWork + findChecks*check*int64(min(max(targets, 1), mostTargets)), cancel: func() {},
	}
}

// startImproving is called for each repair, and changes the budget at the first.
func (b *budget) startImproving() {
	if b.early != nil {
		return
	}
	b.end, b.early = b.m.Work()+b.improve, b.m.Context()
	if deadline, ok := b.early.Deadline(); ok {
		b.early, b.cancel = context.WithTimeout(b.early, time.Until(deadline)/2)
	}
}

func (b *budget) outOfTime() bool { return b.early != nil && b.early.Err() != nil }

func (b *budget) spent() bool { return b.m.Work() >= b.end || b.outOfTime() }

// step runs f, unless it takes more than one structure's work.
func (b *budget) step(f func()) bool { return b.try(b.perStep, f) }

// optional runs f, which the search can do without, unless it takes long.
func (b *budget) optional(f func()) { b.try(b.improve/2, f) }

// prune runs f for up to half the work that is left, or a little if none is.
func (b *budget) prune(f func()) { b.try(max((b.end-b.m.Work())/2, b.improve/8), f) }

func (b *budget) try(work int64, f func()) (finished bool) {
	if b.early == nil {
		return b.m.Try(work, f)
	}
	err := b.m.Run(b.early, func() error {
		finished = b.m.Try(work, f)
		return nil
	})
	return err == nil && finished
}
