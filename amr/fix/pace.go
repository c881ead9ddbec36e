package fix

import "github.com/amr-bdd/amr-bdd/amr/internal/family"

// A pace decides how many candidates are checked together. A family shares the work of
// most fixpoints. But every event of an interleaved model that an edit touches reads the
// selector, which spoils saturation; there it is quicker to check one by one.
type pace struct {
	size, largest   int // of a family
	alone, together effort
}

// An effort is the work that went into some candidates.
type effort struct{ work, candidates int64 }

func (e effort) each() int64 { return e.work / max(e.candidates, 1) }

func newPace(first int) pace { return pace{size: first, largest: min(8*first, family.MaxMembers)} }

// next returns how many candidates to check together now.
func (p *pace) next() int {
	// Candidates differ widely, so the dearer way keeps a fifth of the work, to be measured by.
	const share = 4
	alone := p.alone.each() < p.together.each()
	switch {
	case p.alone.candidates < 3:
		alone = true
	case alone && p.alone.work > share*p.together.work:
		alone = false
	case !alone && p.together.work > 4*share*p.alone.work:
		alone = true
	}
	if alone {
		return 1
	}
	return p.size
}

// note records what checking some candidates together took, and whether that decided them.
func (p *pace) note(candidates int, work int64, decided bool) {
	e := &p.together
	switch {
	case candidates == 1:
		e = &p.alone
	case !decided:
		p.size, candidates = max(2, candidates/4), 0
	case candidates >= p.size:
		p.size = min(2*p.size, p.largest)
	}
	e.work, e.candidates = e.work+work, e.candidates+int64(candidates)
}
