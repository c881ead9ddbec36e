package fix

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/amr/internal/family"
	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/internal/english"
	"github.com/amr-bdd/amr-bdd/internal/progress"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// publish puts the best fixes so far into the result, which is then whole but for the
// figures and the contrasts. So a limit may end the search at any time.
func (r *run) publish() {
	ranked := r.ranking
	var list []*Fix
	for _, f := range ranked[:min(len(ranked), r.options.Alternatives)] {
		if f.fix == nil {
			f.fix = r.describe(f)
		}
		list = append(list, f.fix)
	}
	var picked *Fix
	if r.options.Pick <= len(list) {
		if picked = list[r.options.Pick-1]; r.Fix != picked && r.addFormulas(ranked[r.options.Pick-1]) != nil {
			picked = nil
		}
	}
	r.Status, r.Fix, r.Alternatives, r.Suspects = amr.Repaired, picked, list, r.suspects(ranked)
}

// addFormulas writes into a fix the targets that the options give, as amr.Repair does.
func (r *run) addFormulas(f *found) error {
	if len(r.options.Specs)+len(r.options.LTL) == 0 {
		return nil
	}
	model, err := r.Model.(edit.Editable).Text().Read(r.ctx, edit.Splices(f.edits)...)
	if err != nil {
		return err
	}
	patch, err := model.Write(r.ctx, model.Kripke(), func(patch *symbolic.Patch) error {
		if !behaveAlike(patch.Kripke, f.model.Kripke()) {
			return errors.New("the text with the formulas behaves otherwise")
		}
		return nil
	})
	if err == nil {
		f.fix.Text = patch.Text
	}
	return err
}

// patch asks amr.Repair. Its answer stands unless there is a fix that is no worse.
func (r *run) patch(model symbolic.Model) error {
	o := r.options.Repair()
	if len(r.found) == 0 {
		o.Alternatives, o.Pick = r.options.Pick, r.options.Pick
	} else {
		o.Strict = true
	}
	var result *amr.Result
	var err error
	if repair := func() { result, err = r.repair(r, model, o) }; len(r.found) == 0 {
		repair()
	} else if !r.manager.Try(r.budget.patch(), repair) {
		return nil
	}
	if err != nil {
		return err
	}
	// amr.Repair gives up the LTL specs that fail, if it must and nobody named them.
	dropped := func(i int) bool { return result.Fix != nil && !result.Fix.Holds[i] }
	if len(r.found) > 0 && (result.Fix == nil || slices.ContainsFunc(r.wanted, dropped)) {
		return nil
	}
	if result.Status == amr.Holds && r.failing > 0 {
		result = &amr.Result{Status: amr.NotFound, Reason: "none was found for the LTL specs", Model: result.Model, Specs: r.Specs}
	}
	r.Repair, r.Model, r.Specs = result, result.Model, result.Specs
	r.Status, r.Reason, r.States, r.Transitions = result.Status, result.Reason, result.States, result.Transitions
	var patches []*Fix
	for _, repair := range result.Alternatives {
		patch := r.describePatch(repair)
		patch.Warnings, patches = slices.Concat(result.Warnings, patch.Warnings), append(patches, patch)
	}
	r.Alternatives, r.Fix = append(patches, r.Alternatives...), nil
	if r.Alternatives = r.Alternatives[:min(len(r.Alternatives), r.options.Alternatives)]; result.Status == amr.Holds {
		r.Fix, r.Alternatives = patches[0], nil
	} else if result.Fix != nil && r.options.Pick <= len(r.Alternatives) {
		r.Fix = r.Alternatives[r.options.Pick-1]
	}
	return nil
}

// finish settles the status, and adds what only the fixes that are shown need.
func (r *run) finish() {
	defer progress.Phase(r.ctx, "measure")()
	before := r.p.M
	switch {
	case r.Fix != nil:
	case len(r.Alternatives) > 0:
		r.Status = amr.NotFound
		r.Reason = fmt.Sprintf("there is no fix %d to pick: the search found %d", r.options.Pick, len(r.Alternatives))
	case r.Repair == nil && r.Tried == 0:
		r.Status, r.Reason = amr.NotFound, "the places given have no expression that can matter to the specs that fail"
	case r.Repair == nil:
		r.Status = amr.NotFound
		r.Reason = fmt.Sprintf("none of %s in the places given makes the specs hold", english.Few(r.Tried, "edit"))
	default:
		// That no repair exists leaves other initial states and DEFINEs open, so it proves nothing here.
		r.Status = amr.NotFound
		r.Reason = fmt.Sprintf("none of %s makes the specs hold, and there is no patch: %s", english.Few(r.Tried, "edit"), r.Reason)
	}
	if !r.options.NoFigures {
		r.States, r.Transitions = before.Reachable().Count(), before.Transitions(before.Reachable()).Count()
		if r.Fix != nil && r.Fix.Figures == nil {
			r.Fix.Figures = r.measure(r.Fix.Kripke)
		}
	}
	r.addContrasts()
}

// addContrasts tells each listed edit from the first fix, unless that is a patch.
func (r *run) addContrasts() {
	defer r.keepOrder()()
	first := slices.IndexFunc(r.found, func(f *found) bool { return f.fix == r.Alternatives[0] })
	for _, f := range r.found {
		if first >= 0 && slices.Index(r.Alternatives, f.fix) > 0 {
			r.manager.Try(r.budget.aside(), func() { f.fix.Contrast = contrast(r.ctx, r.found[first].model, f.model) })
		}
	}
}

func (r *run) measure(after *symbolic.Kripke) *Figures {
	reachable := symbolic.ReachableDiff(r.p.M, after)
	return &Figures{
		Distance: symbolic.Distance(r.p.M, after), ReachableDistance: reachable.Size(),
		States: after.Reachable().Count(), Transitions: after.Transitions(after.Reachable()).Count(),
		KeptStates:      new(big.Int).Sub(r.States, reachable.RemovedStates.Count()),
		KeptTransitions: new(big.Int).Sub(r.Transitions, reachable.Removed.Count()),
	}
}

// tradeOff looks for an edit that mends the specs that fail, and breaks the fewest others.
// The fault may be what made those true.
func (s *search) tradeOff() {
	const most = 16
	s.budget.begin()
	var batch []*candidate
	for _, c := range s.partial {
		if c.broken == s.explained && s.failing < len(s.order) {
			batch = append(batch, c)
		}
	}
	var passed []*candidate
	for part := range slices.Chunk(batch, s.budget.members()) {
		if len(passed) >= most || s.spent() {
			break
		}
		s.inFamilies(part, 1, func(variants []edit.Variant) []family.Verdict {
			return s.checker.Check(variants, s.order[:s.failing], false)
		}, func(c *candidate, v family.Verdict) {
			if v.Passed() {
				passed = append(passed, c)
			}
		})
	}
	var best *found
	for _, c := range passed[:min(len(passed), most)] {
		edits := []edit.Edit{c.Edit}
		model := s.readBack(edits, s.order[:s.failing])
		if model == nil {
			continue
		}
		f := s.appraise(edits, model, c.Cost)
		f.fix = s.describe(f)
		broken := slices.DeleteFunc(slices.Clone(s.order), func(i int) bool { return f.fix.Holds[i] })
		if f.price += priceVacuous * float64(len(broken)); len(broken) > 0 && (best == nil || f.score() < best.score()) {
			best = f
		}
	}
	if best != nil {
		s.TradeOff, s.leads = best.fix, slices.Insert(s.leads, 0, lead{Edit: best.edits[0]})
	}
}
