package fix

import (
	"math"
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// A fix is ranked by the cost of its edits, plus a price for each part of the text
// that it leaves without effect: an author means all that they write. How much
// of the behaviour changes tells nothing about slips that are seeded at random. It has
// a small price all the same, since a fault that outlived its author's trials is subtle.
// The unit is that of edit.Edit.Cost, and `amr-bdd bench slips` measures the result.
const (
	priceLoss       = 1.5 // for any branch or value that is newly dead, whatever comes to life
	priceVacuous    = 4.0
	priceBranch     = 1.3 // that never fires
	priceImpossible = 3.0 // more, if it would in no valuation
	priceValue      = 1.0 // that no state has
	priceCondition  = 1.0 // that decides nothing
	priceOverlap    = 1.0 // for a branch whose condition is true together with an earlier one
	priceName       = 2.5 // that nothing reads
	priceChoice     = 1.0 // that is taken away
	priceLabel      = 0.5 // for a change to what a spec reads
	priceBending    = 2.5 // more, if nothing else changes
	priceStates     = 1.0 // for each factor of e by which the reachable states shrink
	priceChange     = 2.5 // times the share of the states whose steps change
)

// A loss is what a fix takes away.
type loss struct {
	vacuous  bool
	branches []edit.Span // newly dead, in the original text
	values   []string    // newly dead
	bends    bool        // it changes only what a spec says
	other    bool        // a free choice or a fair path
}

func (l loss) none() bool {
	return !l.vacuous && l.branches == nil && l.values == nil && !l.bends && !l.other
}

// appraise compares what a fixed text uses with what the original does.
func (r *run) appraise(edits []edit.Edit, model edit.Editable, cost float64) *found {
	f := &found{edits: edits, model: model, cost: cost}
	k, before, after := model.Kripke(), r.usage, model.Text().Usage()
	// A value that an invariant forbids is no loss, nor one that only a missing assignment gave.
	supplies := f.has(edit.AddAssignment) && !f.restricts()
	after.DeadValues = slices.DeleteFunc(after.DeadValues, func(v edit.Value) bool {
		return !slices.Contains(before.DeadValues, v) && (supplies || !v.States.Meets(r.safe))
	})
	if f.idle = after.IdleConditions; f.idle < before.IdleConditions && f.has(edit.DropConjunct, edit.DropDisjunct) {
		f.idle++ // to delete one is not to put it to use
	}
	f.loss = r.lossOf(f, after)
	f.price = priceVacuous*float64(r.vacuousPremises(model)) +
		priceBranch*growth(len(before.DeadBranches), len(after.DeadBranches)) +
		priceImpossible*growth(before.Impossible, after.Impossible) +
		priceValue*growth(len(before.DeadValues), len(after.DeadValues)) +
		priceCondition*growth(before.IdleConditions, f.idle) +
		priceOverlap*growth(before.Overlaps, after.Overlaps) +
		priceName*growth(before.UnreadNames, after.UnreadNames) +
		priceStates*dampen(logarithm(r.p.M.Reachable().Count())-logarithm(k.Reachable().Count())) +
		priceChange*r.changed(k)
	if f.branches != nil || f.values != nil {
		f.price += priceLoss
	}
	if r.relabels(k) {
		f.price += priceLabel
	}
	if f.bends && !f.onlySpecsRead() { // such an edit has this in its cost
		f.price += priceBending
	}
	if f.restricts() {
		f.price += priceChoice
	}
	return f
}

func (f *found) has(kinds ...edit.Kind) bool {
	return slices.ContainsFunc(f.edits, func(e edit.Edit) bool { return slices.Contains(kinds, e.Kind) })
}

func (f *found) onlySpecsRead() bool {
	return slices.ContainsFunc(f.edits, func(e edit.Edit) bool { return e.Site.In.OnlySpecsRead })
}

func (f *found) restricts() bool {
	return slices.ContainsFunc(f.edits, func(e edit.Edit) bool { return e.Restricts })
}

func (r *run) lossOf(f *found, after edit.Usage) (l loss) {
	k, specs := f.model.Kripke(), r.specsOf(f.model)
	l.vacuous = slices.ContainsFunc(r.wanted, func(i int) bool { return r.makesVacuous(k, specs, i) })
	l.other = f.restricts() || r.addsUnfairStates(k)
	l.bends = f.onlySpecsRead() || r.relabels(k) && sameRuns(k, r.p.M)
	for _, value := range after.DeadValues {
		if !slices.Contains(r.usage.DeadValues, value) {
			l.values = append(l.values, value.Text)
		}
	}
	// A branch that has moved cannot be traced to its old place, so there only the count tells.
	if f.has(edit.MoveBranch) && len(after.DeadBranches) <= len(r.usage.DeadBranches) {
		return l
	}
	for _, span := range after.DeadBranches {
		for _, e := range f.edits {
			span = edit.Span{Start: e.Shift(span.Start), End: e.Shift(span.End)}
		}
		if !slices.ContainsFunc(r.usage.DeadBranches, func(s edit.Span) bool { return s.Start == span.Start }) {
			l.branches = append(l.branches, span)
		}
	}
	return l
}

func (r *run) addsUnfairStates(k *symbolic.Kripke) bool {
	return !k.Reachable().Minus(k.Live()).SubsetOf(r.p.M.Reachable())
}

// vacuousPremises counts those of the specs that must hold, once for all instances.
func (r *run) vacuousPremises(model symbolic.Model) (n int) {
	k, specs, byLine := model.Kripke(), r.specsOf(model), map[int]int{}
	for _, i := range r.wanted {
		if k.Vacuous(specs[i]) {
			byLine[specs[i].Line] = max(1, len(k.VacuousPremises(specs[i])))
		}
	}
	for _, premises := range byLine {
		n += premises
	}
	return n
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
