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
	total     bool
	evidence  []*evidence
	depth     int // of a shallow search
	checkWork int64
}

const leastDepth = 8

// New returns the checker of the variants that an editor makes. Specs are named by
// their indices in specs from here on. checkWork is what checking the model took.
func New(sp *Space, editor edit.Editor, specs []symbolic.Spec, total bool, checkWork int64) *Checker {
	return &Checker{sp: sp, editor: editor, specs: specs, total: total, depth: leastDepth, checkWork: checkWork}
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
	verdicts := make([]Verdict, len(variants))
	c.shallow(f, specs, verdicts, learn)
	c.deep(f, specs, verdicts, learn)
	return verdicts
}

// deep decides some specs for the members that have passed so far.
func (c *Checker) deep(f *family, specs []int, verdicts []Verdict, learn bool) {
	places := make([]int, len(verdicts)) // of f's members among the verdicts
	for i := range places {
		places[i] = i
	}
	for n, spec := range specs {
		var rest []edit.Variant
		var left []int
		for member, i := range places {
			if verdicts[i].Passed() {
				rest, left = append(rest, f.members[member]), append(left, i)
			}
		}
		if len(left) == 0 {
			return
		}
		// To leave members out means to find the reachable states again.
		if len(left) < len(places) && (n == 0 || 3*len(left) <= len(places)) {
			f, places = newFamily(c.sp, c.editor.Clauses(), c.specs, rest), left
		}
		news := false
		for _, member := range f.having(f.Culprits(f.specs[spec])) {
			if v := &verdicts[places[member]]; v.Passed() {
				v.Failed, news = 1, true
			}
		}
		if learn && news {
			c.learn(f, spec)
		}
	}
	for member, stuck := range c.stuck(f) {
		verdicts[places[member]].Stuck = stuck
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
	for member, stuck := range c.stuck(f) {
		verdicts[member].Stuck = stuck
	}
	return verdicts
}

func (c *Checker) stuck(f *family) []bool {
	stuck := slices.Repeat([]bool{true}, len(f.members))
	for _, member := range f.having(f.Initial().And(f.Live())) {
		stuck[member] = false
	}
	if c.total {
		for _, member := range f.having(f.Reachable().Minus(f.Live())) {
			stuck[member] = true
		}
	}
	return stuck
}
