package fix

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// A found is a fix that has passed the final check.
type found struct {
	edits []edit.Edit
	model edit.Editable
	cost  float64 // of the edits
	price float64 // of what is left without effect, less that in the original
	idle  int     // conditions that decide nothing
	loss
	// alike has the fixes that behave alike, this one among them.
	alike *[]*found
	fix   *Fix // once it has been described
}

func (f *found) score() float64 { return f.cost + f.price }

// wordiness chooses among fixes that behave alike. There the text is all that differs, so
// a condition that decides nothing counts for more, and so does each character that is added.
func (f *found) wordiness() float64 {
	const perIdle, perCharacter = 2, 0.08
	added := 0
	for _, e := range f.edits {
		// To delete is to shorten the text, but to overwrite with less is not.
		if n := len(strings.TrimSpace(e.Text)) - (e.End - e.Start); n > 0 || e.Text == "" {
			added += n
		}
	}
	return f.score() + perIdle*float64(f.idle) + perCharacter*float64(max(-20, min(20, added)))
}

// standing says how good a fix is, for the search to know when to stop.
func (f *found) standing() standing {
	const likelyScore, passablePrice = 4, 5
	switch {
	case f.none(), !f.vacuous && f.values == nil && f.score() < likelyScore:
		return good
	case !f.vacuous && f.price < passablePrice:
		return passable
	default:
		return wanting
	}
}

// spent reports whether the present step has had its share of the work.
func (r *run) spent() bool { return r.budget.spent(r.standing, r.onSlips) }

// accept adds a series of edits to the fixes, if it passes the final check.
func (r *run) accept(m *made) {
	cost := m.cost() - costOfAnother
	edits := m.edits()
	if r.outranked(cost, slipMargin) || r.standing == good && r.spent() || r.hasPartOf(edits...) {
		return
	}
	model := r.readBack(edits, r.wanted)
	if model == nil {
		return
	}
	f := r.appraise(edits, model, cost)
	f.alike = new([]*found)
	if i := slices.IndexFunc(r.found, func(g *found) bool { return behaveAlike(g.model.Kripke(), model.Kripke()) }); i >= 0 {
		f.alike = r.found[i].alike
	}
	*f.alike, r.found = append(*f.alike, f), append(r.found, f)
	r.standing = max(r.standing, f.standing())
	r.ranking = r.ranked()
	r.publish()
}

// hasPartOf reports whether some of the edits, or all, are a fix that has been found.
func (r *run) hasPartOf(edits ...edit.Edit) bool {
	all := edit.Splices(edits)
	return slices.ContainsFunc(r.found, func(f *found) bool {
		return !slices.ContainsFunc(f.edits, func(e edit.Edit) bool { return !slices.Contains(all, e.Edit) })
	})
}

func behaveAlike(a, b *symbolic.Kripke) bool {
	return sameRuns(a, b) && !slices.ContainsFunc(a.Atoms(), func(atom string) bool {
		return !b.Label(atom).IsZero() && a.Label(atom).Xor(b.Label(atom)).Meets(a.Reachable())
	})
}

func sameRuns(a, b *symbolic.Kripke) bool {
	return a.Initial() == b.Initial() && a.Reachable() == b.Reachable() && slices.Equal(a.Justice(), b.Justice()) &&
		a.Transitions(a.Reachable()) == b.Transitions(b.Reachable())
}

// priceSameSite puts an alternative behind others, for each one before it at its site.
const priceSameSite = 0.7

// together is the score of a behaviour. Many likely edits that have it make it likelier
// still, but they are far from independent, so that counts by half.
func together(alike []*found) float64 {
	least, odds := math.Inf(1), 0.0
	for _, f := range alike {
		least = min(least, f.score())
	}
	for _, f := range alike {
		odds += math.Exp(least - f.score())
	}
	return least - math.Log(odds)/2
}

// ranked returns the best fix of each behaviour, in the order in which they are shown.
func (r *run) ranked() (list []*found) {
	scores := map[*found]float64{}
	var rest []*found
	for _, f := range r.found {
		if f == slices.MinFunc(*f.alike, func(a, b *found) int { return cmp.Compare(a.wordiness(), b.wordiness()) }) {
			scores[f], rest = together(*f.alike), append(rest, f)
		}
	}
	for len(rest) > 0 {
		next := slices.MinFunc(rest, func(a, b *found) int { return cmp.Compare(scores[a], scores[b]) })
		list, rest = append(list, next), slices.DeleteFunc(rest, func(f *found) bool { return f == next })
		for _, f := range rest {
			if f.edits[0].Site.Span == next.edits[0].Site.Span {
				scores[f] += priceSameSite
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(list), func(f *found) bool { return f.score() > list[0].score()+hopeless })
}

// hopeless is how far behind the first a fix is only in the way.
const hopeless = 12

// How far behind the best fix another may be, and still be looked for. New text has far
// more candidates than slips have, so once there are enough fixes it is tried only if it
// could come near the first.
const slipMargin, newTextMargin = 6, 2.5

// enough is the number of behaviours that the search wants, and behind which it looks for none.
const enough = 5

// outranked reports whether an edit of some cost would be too far behind a good fix, even
// if its price were the lowest so far.
func (r *run) outranked(cost, margin float64) bool {
	if r.standing != good {
		return false
	}
	price := math.Inf(1)
	for _, f := range r.found {
		price = min(price, f.price)
	}
	limit := r.ranking[0].score() + slipMargin
	if len(r.ranking) >= enough {
		limit = min(r.ranking[0].score()+margin, r.ranking[enough-1].score())
	}
	return cost+price > limit
}
