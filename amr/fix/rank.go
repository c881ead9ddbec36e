package fix

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// A fix is ranked by the cost of its edits, plus a price for each part of the text
// that it leaves without effect: an author means all that they write. How much
// of the behaviour changes tells nothing about slips that are seeded at random. It has
// a small price all the same, since a fault that outlived its author's trials is subtle.
// The unit is that of edit.Edit.Cost, and `amr-bdd bench slips` measures the result.
const (
	priceVacuous    = 4.0
	priceBranch     = 1.3 // that never fires
	priceImpossible = 3.0 // more, if it would in no valuation
	priceValue      = 1.0 // that no state has
	priceCondition  = 1.0 // that decides nothing
	priceOverlap    = 1.0 // for a branch whose condition is true together with an earlier one
	priceName       = 2.5 // that nothing reads
	priceChoice     = 1.0 // that is taken away
	priceLabel      = 0.5 // for a change to what a spec reads
	priceStates     = 1.0 // for each factor of e by which the reachable states shrink
	priceChange     = 2.5 // times the share of the states whose steps change
	// priceSameSite puts an alternative behind others, for each one before it at its site.
	priceSameSite = 0.7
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

// A loss is what a fix takes away.
type loss struct {
	vacuous  bool
	branches []edit.Span // newly dead, in the original text
	values   []string    // newly dead
	other    bool        // a free choice or a fair path; or it bends a spec to the model
}

func (l loss) none() bool { return !l.vacuous && l.branches == nil && l.values == nil && !l.other }

func (f *found) score() float64 { return f.cost + f.price }

// wordiness chooses among fixes that behave alike. There the text is all that differs, so
// a condition that decides nothing counts for more, and so does each character that is added.
func (f *found) wordiness() float64 {
	const perIdle, perCharacter = 2, 0.08
	added := 0
	for _, e := range f.edits {
		added += len(strings.TrimSpace(e.Text)) - (e.End - e.Start)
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
	same := func(f *found) bool { return slices.Equal(edit.Splices(f.edits), edit.Splices(edits)) }
	if r.outranked(cost, slipMargin) || r.standing == good && r.spent() || slices.ContainsFunc(r.found, same) {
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

func behaveAlike(a, b *symbolic.Kripke) bool {
	return a.Initial() == b.Initial() && a.Reachable() == b.Reachable() && slices.Equal(a.Justice(), b.Justice()) &&
		a.Transitions(a.Reachable()) == b.Transitions(b.Reachable())
}

// appraise compares what a fixed text uses with what the original does.
func (r *run) appraise(edits []edit.Edit, model edit.Editable, cost float64) *found {
	f := &found{edits: edits, model: model, cost: cost}
	k, specs, usage := model.Kripke(), r.specsOf(model), model.Text().Usage()
	vacuous := map[int]int{} // by line, so that a spec counts once for all its instances
	for _, i := range r.wanted {
		f.vacuous = f.vacuous || r.makesVacuous(k, specs, i)
		if k.Vacuous(specs[i]) {
			vacuous[specs[i].Line] = max(1, len(k.VacuousPremises(specs[i])))
		}
	}
	for _, n := range vacuous {
		f.price += priceVacuous * float64(n)
	}
	for _, span := range usage.DeadBranches {
		for _, e := range edits {
			span = edit.Span{Start: e.Shift(span.Start), End: e.Shift(span.End)}
		}
		moved := slices.ContainsFunc(edits, func(e edit.Edit) bool { return e.Kind == edit.MoveBranch && e.Start == span.Start })
		if !slices.ContainsFunc(r.usage.DeadBranches, func(s edit.Span) bool { return s.Start == span.Start }) &&
			(!moved || len(usage.DeadBranches) > len(r.usage.DeadBranches)) {
			f.branches = append(f.branches, span)
		}
	}
	// A value that an invariant forbids is no loss.
	usage.DeadValues = slices.DeleteFunc(usage.DeadValues, func(v edit.Value) bool {
		return !slices.Contains(r.usage.DeadValues, v) && !v.States.Meets(r.safe)
	})
	for _, value := range usage.DeadValues {
		if !slices.Contains(r.usage.DeadValues, value) {
			f.values = append(f.values, value.Text)
		}
	}
	deletes := slices.ContainsFunc(edits, func(e edit.Edit) bool { return e.Kind == edit.DropConjunct || e.Kind == edit.DropDisjunct })
	if f.idle = usage.IdleConditions; deletes && f.idle < r.usage.IdleConditions {
		f.idle++ // to delete one is not to put it to use
	}
	f.price += priceBranch*growth(len(r.usage.DeadBranches), len(usage.DeadBranches)) +
		priceImpossible*growth(r.usage.Impossible, usage.Impossible) +
		priceValue*growth(len(r.usage.DeadValues), len(usage.DeadValues)) +
		priceCondition*growth(r.usage.IdleConditions, f.idle) +
		priceOverlap*growth(r.usage.Overlaps, usage.Overlaps) +
		priceName*growth(r.usage.UnreadNames, usage.UnreadNames) +
		priceStates*dampen(logarithm(r.p.M.Reachable().Count())-logarithm(k.Reachable().Count()))
	f.price += priceChange * r.changed(k)
	f.other = !k.Reachable().Minus(k.Live()).SubsetOf(r.p.M.Reachable())
	if r.relabels(k) {
		f.price += priceLabel
	}
	for _, e := range edits {
		if e.Restricts {
			f.price, f.other = f.price+priceChoice, true
		}
		f.other = f.other || e.Site.In.OnlySpecsRead
	}
	return f
}

// changed returns the share of the states, of those that k and the original both reach,
// whose transitions differ.
func (r *run) changed(k *symbolic.Kripke) float64 {
	share, both := 1.0, k.Reachable().And(r.p.M.Reachable())
	r.manager.Try(r.budget.family(1), func() {
		before, after := r.p.M.Transitions(r.p.M.Reachable()).From(both), k.Transitions(k.Reachable()).From(both)
		if !both.IsEmpty() {
			share, _ = new(big.Rat).SetFrac(before.Minus(after).Or(after.Minus(before)).Sources().Count(), both.Count()).Float64()
		}
	})
	return share
}

// relabels reports whether an atom of a spec means something else in k.
func (r *run) relabels(k *symbolic.Kripke) bool {
	return slices.ContainsFunc(r.p.M.Atoms(), func(atom string) bool {
		return k.Label(atom).IsZero() || k.Label(atom).Xor(r.p.M.Label(atom)).Meets(k.Reachable())
	})
}

func growth(before, after int) float64 { return dampen(float64(after - before)) }

// dampen is x near 0, and grows ever more slowly: one cause has many effects.
func dampen(x float64) float64 { return math.Copysign(math.Log1p(math.Abs(x)), x) }

func logarithm(n *big.Int) float64 {
	mantissa := new(big.Float)
	exponent := new(big.Float).SetInt(n).MantExp(mantissa)
	m, _ := mantissa.Float64()
	return math.Log(max(m, 0.5)) + float64(exponent)*math.Ln2
}

// ranked returns the best fix of each behaviour, in the order in which they are shown.
// Many likely edits that behave alike make their behaviour likelier still, but they are far
// from independent, so that counts by half.
func (r *run) ranked() (list []*found) {
	scores := map[*found]float64{}
	var rest []*found
	for _, f := range r.found {
		if f == slices.MinFunc(*f.alike, func(a, b *found) int { return cmp.Compare(a.wordiness(), b.wordiness()) }) {
			odds := 0.0
			for _, g := range *f.alike {
				odds += math.Exp(f.score() - g.score())
			}
			scores[f], rest = f.score()-math.Log(odds)/2, append(rest, f)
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
// more candidates than slips have, so it is tried only if it could come near the first.
const slipMargin, newTextMargin = 6, 2.5

// The search wants as many behaviours as are usually shown, and none behind enough.
const shown, enough = 3, 5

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
	if len(r.ranking) < shown {
		margin = slipMargin
	}
	limit := r.ranking[0].score() + margin
	if len(r.ranking) >= enough {
		limit = min(limit, r.ranking[enough-1].score())
	}
	return cost+price > limit
}
