package fix

import (
	"context"
	"errors"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/amr/internal/family"
	"github.com/amr-bdd/amr-bdd/amr/internal/pose"
	"github.com/amr-bdd/amr-bdd/bdd"
	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/internal/progress"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// A run is one call of Find.
type run struct {
	Result
	ctx     context.Context
	options Options
	repair  repairer
	manager *bdd.Manager
	p       *pose.Posed
	// wanted has the indices in Specs of all that must hold, those that fail first.
	wanted  []int
	failing int // how many do

	text     edit.Text
	usage    edit.Usage
	safe     symbolic.States // the reachable states that break no invariant
	allowed  confinement
	space    *family.Space
	budget   budget
	standing standing
	onSlips  bool // the first step is under way

	found   []*found // the fixes, in the order of their finding
	ranking []*found // the best of each behaviour, in the order in which they are shown
	leads   []lead
}

// Find looks for the edit that the model's author would make. A model without
// expressions goes straight to [amr.Repair].
//
// That there is no fix is a Status and not an error. An error is bad input, or the
// cause of ctx's end. If a deadline or a memory limit ends ctx once there is a fix,
// Find returns the best so far.
func Find(ctx context.Context, model symbolic.Model, options Options) (*Result, error) {
	if model.Kripke().Abstract() {
		return nil, symbolic.ErrAbstract
	}
	return find(ctx, model, options, func(_ *run, model symbolic.Model, o amr.Options) (*amr.Result, error) {
		return amr.Repair(ctx, model, o)
	})
}

// A repairer finds the patch, where no edit will do.
type repairer func(*run, symbolic.Model, amr.Options) (*amr.Result, error)

func find(ctx context.Context, model symbolic.Model, options Options, repair repairer) (*Result, error) {
	options, err := options.withDefaults()
	if err != nil {
		return nil, err
	}
	r := &run{ctx: ctx, options: options, repair: repair, manager: model.Kripke().Space().Manager()}
	err = r.manager.Run(ctx, func() error { return r.find(model) })
	if limit := errors.Is(err, context.DeadlineExceeded) || errors.Is(err, bdd.ErrMemory); limit && r.Fix != nil {
		r.Stopped, err = true, nil
	}
	if err != nil {
		return nil, err
	}
	return &r.Result, nil
}

func (r *run) find(model symbolic.Model) (err error) {
	if _, ok := model.(edit.Editable); !ok {
		if len(r.options.At) > 0 {
			return ErrNoText
		}
		return r.patch(model)
	}
	if err := r.pose(model); err != nil {
		return err
	}
	if r.failing == 0 {
		return r.patch(model) // which has no edits
	}
	s, err := r.search()
	if err != nil {
		return err
	}
	if len(r.found) == 0 {
		s.tradeOff()
	}
	r.publish()
	if len(r.options.At) == 0 && !slices.ContainsFunc(r.ranking, func(f *found) bool { return !f.vacuous }) {
		if err := r.patch(model); err != nil {
			return err
		}
	}
	r.finish()
	return nil
}

// pose checks the model, and measures what that takes.
func (r *run) pose(model symbolic.Model) (err error) {
	defer progress.Phase(r.ctx, "check")()
	start := r.manager.Work()
	if r.p, err = pose.Problem(r.ctx, model, r.options.request()); err != nil {
		return err
	}
	r.Model, r.text = r.p.Model, r.p.WithKept.(edit.Editable).Text()
	var held []int
	for i, role := range r.p.Roles {
		r.Specs = append(r.Specs, specResult(role))
		switch {
		case role.Target && !role.Held:
			r.wanted = append(r.wanted, i)
		case role.Target, role.Kept:
			held = append(held, i)
		}
	}
	r.failing, r.wanted = len(r.wanted), append(r.wanted, held...)
	r.p.M.Live()
	r.budget = budget{manager: r.manager, check: r.manager.Work() - start}
	r.allowed, err = confine(r.text, r.options.At)
	return err
}

func specResult(role pose.Role) amr.SpecResult {
	return amr.SpecResult{Spec: role.Spec, Target: role.Target, Kept: role.Kept, Held: role.Held}
}

// search widens until it has a fix that loses nothing.
func (r *run) search() (*search, error) {
	defer progress.Phase(r.ctx, "search")()
	defer r.keepOrder()()
	r.usage, r.space = r.text.Usage(), family.NewSpace(r.p.M.Space())
	r.safe = r.p.M.Reachable()
	for _, i := range r.wanted[:r.failing] {
		r.safe = r.safe.And(r.p.M.Where(family.Invariant(r.p.M, r.Specs[i].Spec)))
	}
	s, err := r.newSearch(r.p.WithKept.(edit.Editable), nil)
	if err != nil {
		return nil, err
	}
	r.budget.check, r.budget.start = r.budget.check+s.editor.Work(), r.budget.work()
	for i, step := range []func(){
		func() { s.try(s.editor.Edits(), slipMargin) },
		func() { s.retry(moreShares) },
		func() { s.synthesize(1) },
		s.combine,
		func() { s.synthesize(maxLiterals) },
		func() { r.manager.AutoReorder(r.standing == wanting); s.retry(lastShares) },
	} {
		r.onSlips = i < 2
		r.budget.begin()
		step()
	}
	return s, nil
}

// keepOrder stops the reordering of variables until the function that it returns is called.
// The order suits the model; to fit it to a wrong edit would take long, and spoil it.
func (r *run) keepOrder() (resume func()) {
	r.manager.AutoReorder(false)
	return func() { r.manager.AutoReorder(true) }
}

// specsOf returns the specs of the problem as a model has them.
func (r *run) specsOf(model symbolic.Model) []symbolic.Spec {
	specs := model.Specs()
	for _, s := range r.Specs[len(specs):] {
		specs = append(specs, s.Spec)
	}
	return slices.Clip(specs)
}
