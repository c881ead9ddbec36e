package fix

import (
	"cmp"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/family"
	"github.com/amr-bdd/amr-bdd/internal/edit"
)

// made is a series of edits, each to the text that those before it left. Nil is none.
type made struct {
	before *made
	last   edit.Edit
}

func (m *made) with(e edit.Edit) *made { return &made{m, e} }

// costOfAnother is what each edit after the first costs: two slips are rarer than one.
const costOfAnother = 3

// cost is that of the series, but for the edit that is to follow it.
func (m *made) cost() float64 {
	if m == nil {
		return 0
	}
	return m.before.cost() + m.last.Cost + costOfAnother
}

// original returns an edit that follows the series as one to the original text. It
// reports false if that touches what another has written.
func (m *made) original(e edit.Edit) (edit.Edit, bool) {
	if m == nil {
		return e, true
	}
	if e.End >= m.last.Start && e.Start <= m.last.Start+len(m.last.Text) {
		return e, false
	}
	e.Start, e.End = m.last.Shift(e.Start), m.last.Shift(e.End)
	e.Site.Start, e.Site.End = m.last.Shift(e.Site.Start), m.last.Shift(e.Site.End)
	return m.before.original(e)
}

// edits returns the series as edits to the original text, in file order.
func (m *made) edits() (edits []edit.Edit) {
	for ; m != nil; m = m.before {
		e, _ := m.before.original(m.last)
		edits = append(edits, e)
	}
	slices.SortFunc(edits, func(a, b edit.Edit) int { return cmp.Compare(a.Start, b.Start) })
	return edits
}

// A lead is an edit that is no fix, with the number of specs that fail after it.
type lead struct {
	edit.Edit
	failed int
}

// promising lists the edits that get past some counterexample, those first that leave
// the fewest specs failing.
func (s *search) promising() (leads []lead) {
	slices.SortStableFunc(s.partial, func(a, b *candidate) int {
		return cmp.Compare(a.Cost-float64(a.broken), b.Cost-float64(b.broken))
	})
	var batch []*candidate
	for _, c := range s.partial {
		if c.variant == nil {
			c.variant, c.broken = s.breaks(c.Edit)
		}
		if c.broken > 0 {
			batch = append(batch, c)
		}
		if len(batch) == 4*s.budget.members() {
			break
		}
	}
	for part := range slices.Chunk(batch, s.budget.members()) {
		if s.spent() {
			break
		}
		s.inFamilies(part, 1, func(variants []edit.Variant) []family.Verdict { return s.checker.Count(variants, s.order) },
			func(c *candidate, v family.Verdict) {
				if v.Stuck {
					v.Failed++
				}
				leads = append(leads, lead{c.Edit, v.Failed})
			})
	}
	// One spec fewer is worth about as much as the likeliest slip costs.
	promise := func(l lead) float64 { return l.Cost + 2*float64(max(-2, min(2, l.failed-s.failing))) }
	slices.SortStableFunc(leads, func(a, b lead) int { return cmp.Compare(promise(a), promise(b)) })
	return leads
}

// combine makes each promising edit in turn, and searches on from there.
func (s *search) combine() {
	if s.standing == good {
		return
	}
	leads := s.promising()
	if s.made == nil {
		s.leads = leads
	}
	depth := len(s.made.edits()) + 1
	if depth > 1 { // the work goes to many first edits, and not to all that may follow one
		leads = slices.DeleteFunc(leads, func(l lead) bool { return l.failed >= s.failing })
		leads = leads[:min(len(leads), 2)]
	}
	for _, l := range leads {
		made := s.made.with(l.Edit)
		if depth >= s.options.MaxEdits || s.done(made.cost(), newTextMargin) {
			return
		}
		model, err := s.text.Read(s.ctx, edit.Splices(made.edits())...)
		if err != nil {
			continue
		}
		var next *search
		s.manager.Try(4*s.budget.family(1), func() { next, err = s.newSearch(model, made) })
		if err != nil || next == nil || next.failing == 0 {
			continue
		}
		next.try(next.editor.Edits(), newTextMargin)
		if (next.failing < s.failing || l.Kind == edit.AddAssignment) && s.standing != good {
			next.synthesize(1)
		}
		if depth+1 < s.options.MaxEdits {
			next.combine()
		}
	}
}
