package family

import (
	"slices"

	"github.com/amr-bdd/amr-bdd/internal/edit"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// A Checker checks the variants of one model.
type Checker struct {
	sp     *Space
	editor edit.Editor
	specs  []symbolic.Spec
	// total says that a variant must have a fair path from every reachable state.
	total    bool
	evidence []*evidence
}

// New returns the checker of the variants that an editor makes. Specs are named by
// their indices in specs from here on.
func New(sp *Space, editor edit.Editor, specs []symbolic.Spec, total bool) *Checker {
	return &Checker{sp: sp, editor: editor, specs: specs, total: total}
}

// A Verdict is what a check says of one variant.
type Verdict struct {
	// Stuck says that it has no initial state with a fair path, or is not total and must be.
	Stuck bool
	// Failed counts the specs that were found to fail.
	Failed int
}

// Passed reports whether nothing was found against the variant.
func (v Verdict) Passed() bool { return v == Verdict{} }

// Check decides some specs, in order, for at most MaxMembers variants. It stops at
// a variant's first failure, and keeps some counterexamples if it is to learn.
func (c *Checker) Check(variants []edit.Variant, specs []int, learn bool) []Verdict {
	f := newFamily(c.sp, c.editor.Clauses(), c.specs, variants)
	verdicts, left := make([]Verdict, len(variants)), len(variants)
	for n, i := range specs {
		before := left
		for _, member := range f.having(f.Culprits(f.specs[i])) {
			if verdicts[member].Passed() {
				verdicts[member].Failed, left = 1, left-1
			}
		}
		if learn && left < before {
			c.learn(f, i)
		}
		if left == 0 {
			return verdicts
		}
		// The members that have failed often have far more states than the others.
		if 2*left <= len(variants) && n < len(specs)-1 {
			c.checkRest(variants, verdicts, specs[n+1:], learn)
			return verdicts
		}
	}
	c.findStuck(f, verdicts)
	return verdicts
}

// checkRest checks, in a family of their own, the variants that have passed so far.
func (c *Checker) checkRest(variants []edit.Variant, verdicts []Verdict, specs []int, learn bool) {
	var rest []edit.Variant
	var places []int
	for i, v := range verdicts {
		if v.Passed() {
			rest, places = append(rest, variants[i]), append(places, i)
		}
	}
	for i, v := range c.Check(rest, specs, learn) {
		verdicts[places[i]] = v
	}
}

// Count is Check that decides every spec for every variant.
func (c *Checker) Count(variants []edit.Variant, specs []int) []Verdict {
	f := newFamily(c.sp, c.editor.Clauses(), c.specs, variants)
	verdicts := make([]Verdict, len(variants))
	for _, i := range specs {
		for _, member := range f.having(f.Culprits(f.specs[i])) {
			verdicts[member].Failed++
		}
	}
	c.findStuck(f, verdicts)
	return verdicts
}

func (c *Checker) findStuck(f *family, verdicts []Verdict) {
	started := f.having(f.Initial().And(f.Live()))
	for i := range verdicts {
		_, starts := slices.BinarySearch(started, uint64(i))
		verdicts[i].Stuck = !starts
	}
	if c.total {
		for _, member := range f.having(f.Reachable().Minus(f.Live())) {
			verdicts[member].Stuck = true
		}
	}
}
