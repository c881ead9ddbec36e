// Package best is the default repair strategy. Where the paper takes the first
// repair that works, this builds many, since on BDDs it is cheap to count what
// each one changes, and keeps the cheapest.
//
// A move edits a structure toward one spec that fails, be it a target or a kept
// spec that an earlier move broke. The search (search.go) chains moves, first on whole
// sets of states and then on single ones, for as long as its budget of work lasts.
// The moves for each operator (universal.go, existential.go, liveness.go, linear.go)
// are made of remove (remove.go), add (add.go) and relabel. Every repair is pruned of
// the edits that it does not need, and ranked.
package best

import (
	"math/big"
	"slices"

	"github.com/amr-bdd/amr-bdd/amr/internal/control"
	"github.com/amr-bdd/amr-bdd/amr/internal/problem"
	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/ltl"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// Options tunes a search.
type Options struct {
	// Seeds are repairs known already. The first result is no costlier.
	Seeds []problem.Candidate
	// Floor is a cost that no repair can beat.
	Floor *big.Int
	// Wanted is the number of different repairs to look for.
	Wanted int
	// Cheapest says that cost alone counts, and not how a repair reads.
	Cheapest bool
	// CheckWork is the BDD work that checking the model took. The budgets grow with it.
	CheckWork int64
}

// Repair returns the repairs of p that it finds, the preferred one first. None
// has all the edits of another, except that a single repair may come with
// runners-up that cost a little more, and may have shorter patches.
//
// If the context of the Space has a deadline, the search for cheaper repairs stops in
// time for one to be written, and hurried says whether it did.
func Repair(p *problem.Problem, game *control.Game, o Options) (repairs []problem.Candidate, hurried bool) {
	s := newSearch(p, game, o)
	defer func() { s.budget.cancel() }()
	for _, seed := range o.Seeds {
		s.found.admit(seed)
		s.budget.startImproving()
	}
	s.run()
	return s.found.candidates(), s.budget.outOfTime() && !s.found.provedMinimal()
}

// Unrelated drops each repair that has all the edits of an earlier one, or only
// edits that an earlier one has.
func Unrelated(p *problem.Problem, repairs []problem.Candidate) []problem.Candidate {
	s := &search{p: p}
	var kept []edits
	return slices.DeleteFunc(repairs, func(c problem.Candidate) bool {
		e := s.editsOf(c.M)
		related := slices.ContainsFunc(kept, e.nested)
		if !related {
			kept = append(kept, e)
		}
		return related
	})
}

func newSearch(p *problem.Problem, game *control.Game, o Options) *search {
	sp := p.M.Space()
	all := sp.Manager().True()
	normal := *p
	normal.Targets, normal.Kept = normalize(p, p.Targets), normalize(p, p.Kept)
	s := &search{
		p: &normal, specs: p.Specs(), game: game, nearness: newNearness(sp, p.Env),
		budget:    newBudget(sp.Manager(), o.CheckWork, len(p.Targets)),
		invariant: sp.Relation(all), declared: p.Declared(),
		seen: map[fingerprint][]*symbolic.Kripke{},
	}
	s.found = newRanking(s, o)
	if s.premises = p.Premises(p.NonVacuous); !o.Cheapest {
		s.premises = p.Premises(s.specs)
	}
	for _, d := range normal.Demands() {
		s.subformulas = append(s.subformulas, d.Initial.Subformulas()...)
		if f := d.Formula(); f.Op() == ctl.AG {
			s.always = append(s.always, f.Left())
		}
		for _, f := range d.Paths {
			s.subformulas = append(s.subformulas, ltl.Stronger(f, p.OfStep).Subformulas()...)
		}
		if !d.Steps.IsZero() {
			s.invariant = s.invariant.And(d.Steps)
		}
	}
	return s
}

// normalize puts specs in positive normal form, one conjunct to a spec.
func normalize(p *problem.Problem, specs []symbolic.Spec) []symbolic.Spec {
	var normal []symbolic.Spec
	for _, spec := range specs {
		add := func(kind symbolic.SpecKind, formulas ...ctl.Formula) {
			for _, f := range formulas {
				spec.Kind, spec.Formula = kind, f
				normal = append(normal, spec)
			}
		}
		d := p.Demand(spec)
		switch {
		case !d.Initial.IsZero():
			add(symbolic.CTL, control.Conjuncts(d.Initial.PNF())...)
		case !d.Always.IsZero():
			add(symbolic.Invar, d.Always.PNF())
		case d.Paths == nil:
			normal = append(normal, spec)
		}
		add(symbolic.LTL, d.Paths...)
	}
	return normal
}
