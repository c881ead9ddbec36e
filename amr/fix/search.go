package fix

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/family"
	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/internal/progress"
	"github.com/amr-bdd/amr-bdd/internal/source"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// A search tries single edits on one text: the original, or that with some edits made.
type search struct {
	*run
	made    *made // nil for the original
	editor  edit.Editor
	checker *family.Checker
	// order has the specs that must hold, those that fail in this text first.
	order   []int
	failing int
	// explained counts the first of the checker's evidence, which is of this text's own failures.
	explained int

	seen   map[source.Edit]bool
	probes map[*edit.Edit]int // what breaks returned
	pace   pace
	// partial has the edits that are no fix, but get past some of this text's
	// counterexamples. undecided has those that took too much work to check.
	partial, undecided []*candidate
	holes              []*hole
}

// A candidate is an edit to a search's text.
type candidate struct {
	edit.Edit
	variant edit.Variant // nil until it is needed
	// broken counts the text's own counterexamples that do not run in it, and replayed
	// the evidence that it has got past.
	broken, replayed int
}

// mostExplained is for how many of the specs that fail a counterexample is made.
const mostExplained = 3

func (r *run) newSearch(model edit.Editable, made *made) (_ *search, err error) {
	s := &search{run: r, made: made, seen: map[source.Edit]bool{}, probes: map[*edit.Edit]int{}, pace: newPace(r.budget.members())}
	k, specs := model.Kripke(), r.specsOf(model)
	var held []int
	for n, i := range r.wanted {
		if made == nil && n < r.failing || made != nil && !k.Holds(specs[i]) {
			s.order = append(s.order, i)
		} else {
			held = append(held, i)
		}
	}
	s.failing, s.order = len(s.order), append(s.order, held...)
	if s.editor, err = model.Text().Editor(r.ctx, s.order[:s.failing]); err != nil {
		return nil, err
	}
	s.checker = family.New(r.space, s.editor, specs, r.p.M.Reachable().SubsetOf(r.p.M.Live()), r.budget.check)
	s.explained = min(s.failing, mostExplained)
	for n := range s.explained {
		// Neighbours in the list are often one spec in several instances.
		i := s.order[n*(s.failing-1)/max(s.explained-1, 1)]
		var t *symbolic.Trace
		r.manager.Try(r.budget.aside(), func() { t = k.Counterexample(specs[i]) })
		s.checker.Explain(k, i, t)
	}
	return s, nil
}

// try decides some edits, the cheapest first, until the rest can hardly be better than
// what has been found or the work runs out. It reports whether it came to the end.
func (s *search) try(edits []edit.Edit, margin float64) bool {
	var batch []*candidate
	defer func() { progress.From(s.ctx).SetCandidates(s.Tried, 0) }()
	for i, e := range edits {
		progress.From(s.ctx).SetCandidates(s.Tried, len(edits)-i+len(batch))
		if s.done(s.made.cost()+e.Cost, margin) {
			s.decide(batch)
			return false
		}
		if c := s.screen(e); c != nil {
			batch = append(batch, c)
		}
		if len(batch) >= s.pace.next() {
			s.decide(batch)
			batch = nil
		}
	}
	s.decide(batch)
	return true
}

// done reports whether to give up the candidates from a cost on.
func (s *search) done(cost, margin float64) bool { return s.spent() || s.outranked(cost, margin) }

// screen returns the candidate of an edit, unless it is known to fail.
func (s *search) screen(e edit.Edit) *candidate {
	if original, ok := s.made.original(e); !ok || !s.allowed.allows(original) || s.seen[e.Edit] {
		return nil
	}
	s.seen[e.Edit] = true
	c := &candidate{Edit: e, broken: s.probe(e.Probe), replayed: s.explained}
	if c.broken == s.explained {
		c.variant, c.broken = s.breaks(e)
	}
	if c.broken == s.explained && s.survives(c) {
		return c
	}
	if s.Tried++; c.broken > 0 {
		s.partial = append(s.partial, c)
	}
	return nil
}

func (s *search) probe(probe *edit.Edit) int {
	broken, known := s.probes[probe]
	if !known {
		var v edit.Variant
		if probe != nil {
			v, broken = s.breaks(*probe)
		}
		if v == nil { // it tells nothing
			broken = s.explained
		}
		s.probes[probe] = broken
	}
	return broken
}

// breaks encodes an edit, and counts the text's own counterexamples that it stops. The
// variant is nil if the edit makes an error, or changes nothing.
func (s *search) breaks(e edit.Edit) (v edit.Variant, broken int) {
	v, _ = s.encode(e)
	for i := range s.explained {
		if v != nil && !s.checker.Refutes(i, v) {
			broken++
		}
	}
	return v, broken
}

func (s *search) encode(e edit.Edit) (v edit.Variant, ok bool) {
	before := s.editor.Work()
	s.manager.Try(s.budget.aside(), func() { v, ok = s.editor.Variant(e) })
	s.budget.reading += s.editor.Work() - before
	return v, ok
}

// survives replays on a candidate the evidence that has come since it was last asked.
func (s *search) survives(c *candidate) bool {
	for ; c.replayed < s.checker.Known(); c.replayed++ {
		if s.checker.Refutes(c.replayed, c.variant) {
			return false
		}
	}
	return true
}

// decide checks some candidates as one family, and sends those that pass to the final check.
func (s *search) decide(batch []*candidate) {
	s.inFamilies(batch, 1, s.check, s.settle)
}

func (s *search) check(variants []edit.Variant) []family.Verdict {
	return s.checker.Check(variants, s.order, true)
}

func (s *search) settle(c *candidate, v family.Verdict) {
	if s.Tried++; v.Passed() {
		s.accept(s.made.with(c.Edit))
	} else {
		s.partial = append(s.partial, c)
	}
}

// inFamilies gives each candidate a verdict. It splits a family that takes more than
// some multiple of its share of the work.
func (s *search) inFamilies(batch []*candidate, shares int64, check func([]edit.Variant) []family.Verdict, each func(*candidate, family.Verdict)) {
	var variants []edit.Variant
	members := make([]int, len(batch))
	for i, c := range batch {
		if members[i] = slices.IndexFunc(variants, func(v edit.Variant) bool { return slices.Equal(v, c.variant) }); members[i] < 0 {
			members[i], variants = len(variants), append(variants, c.variant)
		}
	}
	var verdicts []family.Verdict
	attempt := func() bool {
		start := s.manager.Work()
		decided := s.manager.Try(shares*s.budget.family(len(variants)), func() { verdicts = check(variants) })
		s.pace.note(len(variants), s.manager.Work()-start, decided)
		return decided
	}
	switch {
	case len(batch) == 0:
	case attempt():
		for i, c := range batch {
			each(c, verdicts[members[i]])
		}
	case len(variants) == 1:
		s.undecided = append(s.undecided, batch...)
	default:
		for part := range slices.Chunk(batch, (len(batch)+3)/4) {
			if !s.done(s.made.cost()+part[0].Cost, slipMargin) {
				s.inFamilies(part, shares, check, each)
			}
		}
	}
}

// A candidate for which one share of work is too little gets these, in turn.
const moreShares, lastShares = 4, 32

// retry gives some shares of work to each candidate that one share was too little for.
func (s *search) retry(shares int64) {
	waiting := s.undecided
	s.undecided = nil
	for _, c := range waiting {
		if s.done(c.Cost, newTextMargin) {
			s.undecided = append(s.undecided, c)
		} else if s.survives(c) {
			s.inFamilies([]*candidate{c}, shares, s.check, s.settle)
		}
	}
}
