package best

import "github.com/amr-bdd/amr-bdd/bdd"

// A budget bounds the search by BDD work and not by time, so that the same input
// gives the same repair on any machine.
type budget struct {
	m *bdd.Manager
	// step is the most for one structure: to make its moves, or to check it.
	step int64
	// find is the work at which the search gives up, if it has no repair.
	find int64
	// polish is the work that it spends on cheaper repairs, once it has one.
	polish int64
	end    int64
}

// Each budget is a constant, which lets a small model be searched widely, plus a
// multiple of the work of checking the model.
const (
	stepWork, stepChecks     = 10_000_000, 20
	findWork, findChecks     = 15_000_000, 20
	polishWork, polishChecks = 3_000_000, 3
)

func newBudget(m *bdd.Manager, check int64) *budget {
	b := &budget{m: m, step: stepWork + stepChecks*check, polish: polishWork + polishChecks*check}
	b.find = m.Work() + findWork + findChecks*check
	b.end = b.find
	return b
}

// found starts the time for polishing, at the first repair.
func (b *budget) found() {
	if b.end == b.find {
		b.end = b.m.Work() + b.polish
	}
}

func (b *budget) spent() bool { return b.m.Work() >= b.end }

// tidy runs f for up to half the work that is left, or a little if none is.
func (b *budget) tidy(f func()) { b.m.Try(max((b.end-b.m.Work())/2, b.polish/8), f) }

// aside runs f, which the search can do without, unless it takes long.
func (b *budget) aside(f func()) { b.m.Try(b.polish/2, f) }

// try runs f unless it takes more than one step's work.
func (b *budget) try(f func()) bool { return b.m.Try(b.step, f) }
