package symbolic

import (
	"context"
	"slices"

	"github.com/amr-bdd/amr-bdd/ctl"
	"github.com/amr-bdd/amr-bdd/internal/progress"
)

// The budget of Abstract.
const (
	maxFirstBlocks = 128 // atoms that would split further stay unknown
	stepRounds     = 8   // rounds without a leap
	singleRounds   = 24  // rounds of one split each
	maxRounds      = 160
	maxBlocks      = 1024
	maxRefineWork  = 100_000_000 // in units of bdd.Manager.Work
)

// A Refinement is the abstraction of a structure, refined until it decided
// some specs (section 5.1, steps 1 and 2).
type Refinement struct {
	// KMTS is the last of Steps, which has each round's.
	KMTS  *KMTS
	Steps []RefinementStep
	// Refinements is the number of splits in all.
	Refinements int
	// Holds has the verdict on each target.
	Holds []bool
	// Concrete says that the budget ran out with a target unknown, which was
	// then decided on the concrete structure.
	Concrete bool
}

// A RefinementStep is one round of checking and refining.
type RefinementStep struct {
	KMTS *KMTS
	// Verdicts has the verdict of KMTS on each target.
	Verdicts []Truth
	// Splits, in order, make the next step's KMTS. The last step has none.
	Splits []Split
}

// A Split is one refinement (section 3.2). Some states leave Block for New:
// those where Atom is true or, if that is empty, those with a step into Target.
type Split struct {
	Block, New Block
	Atom       string
	Target     Block
	// Fair says that only the steps that meet one justice condition counted.
	Fair bool
	// Path says that a path through Block counted as a step. If every state had one,
	// none moved, and New is Block.
	Path bool
}

// String says in words which states moved.
func (s Split) String() string {
	which := "with a step into " + s.Target.String()
	switch {
	case s.New == s.Block:
		return "every state of " + s.Block.String() + " has a path into " + s.Target.String()
	case s.Atom != "":
		which = "where " + s.Atom
	case s.Fair:
		which = "with a fair step into " + s.Target.String()
	case s.Path:
		which = "with a path into " + s.Target.String()
	}
	return "the states of " + s.Block.String() + " " + which + " become " + s.New.String()
}

// Abstract partitions k by the atoms of the targets and the kept specs, none of
// which may be skipped, and refines the quotient until it decides the targets.
// The first rounds split one failure state each, by one step. Later ones split by
// whole paths, and split many. Past a fixed budget it decides on k itself, so no
// verdict is ever unknown.
func Abstract(ctx context.Context, k *Kripke, targets, kept []Spec) (*Refinement, error) {
	r := &Refinement{}
	err := k.sp.Run(ctx, func() error {
		defer progress.Phase(ctx, "abstract")()
		specs := slices.Concat(targets, kept)
		r.record(quotient(k, firstPartition(k, specs), k.atomsOf(specs)), nil, targets)
		k.sp.m.Try(maxRefineWork, func() {
			for r.refine(targets) {
				progress.From(ctx).Tick()
			}
		})
		for i, verdict := range r.Steps[len(r.Steps)-1].Verdicts {
			r.Concrete = r.Concrete || verdict == Unknown
			r.Holds = append(r.Holds, verdict == True || verdict == Unknown && k.Holds(targets[i]))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return r, nil
}

// record appends the step that some splits led to.
func (r *Refinement) record(m *KMTS, splits []Split, targets []Spec) {
	step := RefinementStep{KMTS: m}
	for _, spec := range targets {
		step.Verdicts = append(step.Verdicts, m.Verdict(spec))
	}
	if len(r.Steps) > 0 {
		r.Steps[len(r.Steps)-1].Splits = splits
	}
	r.KMTS, r.Steps, r.Refinements = m, append(r.Steps, step), r.Refinements+len(splits)
}

// refine makes one round of splits, and reports whether there was one to make.
func (r *Refinement) refine(targets []Spec) bool {
	m, failures, quota := r.KMTS, 1, 1
	if late := len(r.Steps) - singleRounds; late > 0 {
		failures, quota = 1+late/4, r.Refinements/2
	}
	if quota = min(quota, maxBlocks-len(m.gamma)); quota <= 0 || len(r.Steps) > maxRounds {
		return false
	}
	var splits []Split
	for _, f := range m.failures(targets, failures) {
		var more []Split
		switch {
		case !f.anyPath || len(r.Steps) <= stepRounds:
			m, more = m.follow(f, quota-len(splits))
		case len(splits) < quota && m.Modality(f.block, f.target) == May:
			var s Split
			m, s = m.leap(f)
			more = []Split{s}
		}
		splits = append(splits, more...)
	}
	if len(splits) > 0 {
		r.record(m, splits, targets)
	}
	return len(splits) > 0
}

// follow splits a failure state, up to limit times. A long cycle, as in a
// counter, shows only its last step as a failure, so each split is followed by
// that for the step before, until the path gets to an initial state.
func (m *KMTS) follow(f failure, limit int) (*KMTS, []Split) {
	var splits []Split
	for len(splits) < limit && m.overlap(f.block, m.cause(f)) == May {
		var n Block
		m, n = m.split(f.block, m.gamma[f.block].And(m.cause(f)))
		splits = append(splits, Split{Block: f.block, New: n, Atom: f.atom, Target: f.target, Fair: !f.condition.IsZero()})
		switch {
		case f.atom == "" && f.target == f.block: // a loop: which states can go round again?
			f.block, f.target = n, n
		case f.atom == "" && !m.initial.Has(n):
			f = failure{block: f.block, target: n}
		default:
			return m, splits
		}
	}
	return m, splits
}

// cause returns the set of states that cuts through a failure state.
func (m *KMTS) cause(f failure) States {
	if f.atom != "" {
		return m.k.Label(f.atom)
	}
	return m.preImage(f.condition, f.target)
}

// firstPartition groups states by all that some specs can tell of one state.
func firstPartition(k *Kripke, specs []Spec) []States {
	partition := []States{k.Live()}
	if slices.ContainsFunc(specs, func(s Spec) bool { return !s.onFairPaths() }) {
		partition = append(partition, k.States().Minus(k.Live()))
	}
	partition = slices.DeleteFunc(partition, States.IsEmpty)
	for _, spec := range specs {
		if spec.Formula.IsZero() {
			partition = separate(partition, k.Violations(spec))
		}
	}
	for _, atom := range k.atomsOf(specs) {
		finer := separate(partition, k.Label(atom))
		if len(finer) > maxFirstBlocks {
			break
		}
		partition = finer
	}
	return partition
}

// separate cuts each part of a partition by a set.
func separate(partition []States, by States) []States {
	var finer []States
	for _, part := range partition {
		finer = append(finer, part.Minus(by), part.And(by))
	}
	return slices.DeleteFunc(finer, States.IsEmpty)
}

// atomsOf lists the atoms of states in some specs, in order of appearance.
func (k *Kripke) atomsOf(specs []Spec) []string {
	all := ctl.True()
	for _, spec := range specs {
		if !spec.Formula.IsZero() {
			all = ctl.And(all, spec.Formula)
		}
	}
	return slices.DeleteFunc(all.Atoms(), func(atom string) bool { return k.Label(atom).IsZero() })
}
