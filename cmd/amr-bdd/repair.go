package main

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/amr-bdd/amr-bdd/amr"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/files"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/text"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/view"
	"github.com/amr-bdd/amr-bdd/internal/progress"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

func repairCommand() command {
	return command{
		name: "repair", operands: []string{"MODEL"},
		summary: "find a small change that makes the failing specs hold",
		about: "Repair changes MODEL so that the targets hold: the specs that --spec, --ltl or --only give, or else all.\n" +
			"The specs that hold already are kept. The repaired text is read back and checked before it is shown.",
		examples: []example{
			{"repair lock.smv -o fixed.smv", "repair every spec, and write the result"},
			{"repair lock.smv --only 1 --diff > fix.patch", "a patch for the first spec"},
			{"repair jam.smv --allow remove --env fault", "only forbid steps, and leave the faults alone"},
			{"repair door.json --strategy exact --alternatives 3 --pick 2", "the second cheapest repair"},
		},
		define: func(flags *pflag.FlagSet) action {
			r := &repairJob{}
			r.defineOptions(flags)
			flags.StringVarP(&r.outputs.model, "output", "o", "", "write the repaired model to `FILE`, which may be MODEL")
			flags.BoolVar(&r.outputs.diff, "diff", false, "print the repair as a unified diff")
			r.defineLines(flags)
			r.defineNoCount(flags)
			r.outputs.definePictures(flags, "the repair")
			return r.define(flags, r.work)
		},
	}
}

type repairJob struct {
	job
	options amr.Options
}

func (r *repairJob) defineOptions(flags *pflag.FlagSet) {
	o := &r.options
	o.Strategy, o.Objective = amr.Best, amr.Reachable
	defineTargets(flags, &o.Specs, &o.LTL, &o.Only)
	constraints{&o.DeadlockFree, &o.NoKeep, &o.Strict, &o.Keep, &o.KeepLTL, &o.Protect, &o.Env}.define(flags, "repair")
	flags.Var(allowFlag{&o.Allow}, "allow", "the edits to use, of add,remove,relabel,states (default: all; for SMV, relabel only with strategy paper)")
	flags.Var(oneOf(&o.Strategy, amr.Best, amr.Paper, amr.Exact), "strategy", "`NAME` is best, paper (the published algorithm) or exact (proved minimal, for small models)")
	flags.Var(oneOf(&o.Objective, amr.Reachable, amr.Edits), "objective", "the `DISTANCE` to minimise: reachable, or edits, where states that are cut off are free")
	flags.IntVar(&o.Alternatives, "alternatives", 0, "list up to `N` different repairs, cheapest first")
	flags.IntVar(&o.Pick, "pick", 1, "take the `K`-th cheapest repair")
	flags.IntVar(&o.MaxNewStates, "max-new-states", amr.DefaultMaxNewStates, "let strategy exact add at most `N` states")
}

// constraints are the options that say what counts as a repair or a fix.
type constraints struct {
	deadlockFree, noKeep, strict *bool
	keep, keepLTL, protect, env  *[]string
}

func (c constraints) define(flags *pflag.FlagSet, noun string) {
	flags.BoolVar(c.deadlockFree, "deadlock-free", false, "make \"no reachable deadlock\" a target too")
	flags.StringArrayVar(c.keep, "keep", nil, "keep this CTL `FORMULA` true as well (repeatable)")
	flags.StringArrayVar(c.keepLTL, "keep-ltl", nil, "likewise, this LTL `FORMULA` (repeatable)")
	flags.BoolVar(c.noKeep, "no-keep", false, "let the file's other specs break")
	flags.StringArrayVar(c.protect, "protect", nil, "never remove the steps that satisfy `EXPR`; in JSON also 's1->s2' (repeatable)")
	flags.StringArrayVar(c.env, "env", nil, "leave the choice of `VAR` to the environment (repeatable)")
	flags.BoolVar(c.strict, "strict", false, "accept no "+noun+" that makes a spec vacuous")
}

// allowFlag reads the list of --allow.
type allowFlag struct{ *amr.Allow }

func (allowFlag) String() string { return "" }
func (allowFlag) Type() string   { return "KINDS" }

func (a allowFlag) Set(list string) error {
	words, fields := view.EditKinds(a.Allow)
	for word := range strings.SplitSeq(list, ",") {
		word = strings.TrimSpace(word)
		i := slices.Index(words, word)
		if i < 0 {
			return errors.New(alternatives(word, words))
		}
		*fields[i] = true
	}
	return nil
}

// settle checks the numbers, and spells them as the library does.
func (r *repairJob) settle() error {
	switch o := &r.options; {
	case o.Alternatives < 0, o.MaxNewStates < 0:
		return usagef("--alternatives and --max-new-states cannot be negative")
	case o.Pick < 1:
		return usagef("--pick counts from 1")
	case o.Alternatives > 0 && o.Pick > o.Alternatives:
		return usagef("--pick %d is more than --alternatives %d", o.Pick, o.Alternatives)
	case o.MaxNewStates == 0:
		o.MaxNewStates = -1
	}
	r.options.Alternatives = max(r.options.Alternatives, r.options.Pick)
	return nil
}

func (r *repairJob) work(ctx context.Context, operands []string) (*outcome, error) {
	if err := r.settle(); err != nil {
		return nil, err
	}
	concrete := func(ctx context.Context, model symbolic.Model) (*outcome, error) {
		result, err := amr.Repair(ctx, model, r.options)
		if err != nil {
			return nil, err
		}
		return r.outcome(ctx, result), nil
	}
	hidden := func(ctx context.Context, t smvText) (*outcome, error) {
		result, err := amr.RepairHidden(ctx, t.Name, t.Data, t.options, r.options)
		if result == nil {
			return nil, err
		}
		return r.outcome(ctx, result), err
	}
	return r.answer(ctx, operands[0], paths{concrete: concrete, hidden: hidden, counts: r.json, searches: true})
}

func (r *repairJob) outcome(ctx context.Context, result *amr.Result) *outcome {
	defer progress.Phase(ctx, "report")()
	v := view.NewRepair(ctx, result, r.options)
	if result.Hiding != nil {
		v.Hide(result.Hiding, result)
	} else if r.noCount {
		v.Uncount()
	}
	r.addLines(ctx, result.Model, v.Traces())
	out := &outcome{status: verdictStatus(result.Fix != nil), object: v, tell: func(p *text.Printer) { p.Repair(v) }}
	if result.Fix != nil {
		out.changed = result.Fix.Text
		v.Written = r.addChange(out, files.Change{Path: result.Model.Name(), Old: result.Model.Source(), New: result.Fix.Text})
	}
	r.addFiles(out, result.Model, repairPictures{result, v})
	return out
}
