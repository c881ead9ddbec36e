package main

import (
	"context"
	"slices"

	"github.com/spf13/pflag"

	"github.com/amr-bdd/amr-bdd/amr/fix"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/files"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/page"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/text"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/view"
	"github.com/amr-bdd/amr-bdd/internal/progress"
	"github.com/amr-bdd/amr-bdd/symbolic"
)

// How many fixes are listed unless --alternatives says.
const (
	alternativesInText = 3
	alternativesInJSON = 10
)

func fixCommand() command {
	return command{
		name: "fix", operands: []string{"MODEL"},
		summary: "find the faulty line, and correct it",
		about: "Fix looks for the edit that the author of MODEL would make, so that the targets hold: the specs that\n" +
			"--spec, --ltl or --only give, or else all. The specs that hold already are kept. Each fix is read back\n" +
			"and checked before it is shown. If no edit will do, it gives the patch that repair finds.",
		examples: []example{
			{"fix light.smv", "the likeliest fix, and two others"},
			{"fix light.smv --pick 2 -w", "take the second, and write it into the file"},
			{"fix light.smv --at timer --at 10-15 --diff", "edit only the assignments to timer, or those lines"},
		},
		define: func(flags *pflag.FlagSet) action {
			f := &fixJob{}
			f.defineOptions(flags)
			flags.StringVarP(&f.outputs.model, "output", "o", "", "write the fixed model to `FILE`")
			flags.BoolVarP(&f.inPlace, "write", "w", false, "write the fixed model over MODEL")
			flags.BoolVar(&f.outputs.diff, "diff", false, "print the fix as a unified diff")
			flags.StringVar(&f.outputs.report, "report", "", "write a self-contained HTML page to `FILE`")
			f.defineLines(flags)
			f.defineNoCount(flags)
			act := f.define(flags, f.work)
			return func(ctx context.Context, models []string) (int, error) {
				if err := f.settle(flags, models[0]); err != nil {
					return 0, err
				}
				return act(ctx, models)
			}
		},
	}
}

type fixJob struct {
	job
	options fix.Options
	inPlace bool
}

func (f *fixJob) defineOptions(flags *pflag.FlagSet) {
	o := &f.options
	defineTargets(flags, &o.Specs, &o.LTL, &o.Only)
	constraints{&o.DeadlockFree, &o.NoKeep, &o.Strict, &o.Keep, &o.KeepLTL, &o.Protect, &o.Env}.define(flags, "fix")
	flags.StringArrayVar(&o.At, "at", nil, "edit only this `PLACE`: a line, lines as in 10-14, or a variable's assignments (repeatable)")
	flags.IntVar(&o.MaxEdits, "max-edits", fix.DefaultMaxEdits, "change at most `N` places")
	flags.IntVar(&o.Alternatives, "alternatives", 0, "list up to `N` fixes, the likeliest first (default: 3, and 10 in JSON)")
	flags.IntVar(&o.Pick, "pick", 1, "take the `K`-th fix")
}

// settle checks the flags against one another, and fills in the defaults.
func (f *fixJob) settle(flags *pflag.FlagSet, model string) error {
	switch o := &f.options; {
	case o.MaxEdits < 1, o.Pick < 1, flags.Changed("alternatives") && o.Alternatives < 1:
		return usagef("--max-edits, --alternatives and --pick count from 1")
	case f.inPlace && flags.Changed("output"):
		return usagef("-w writes over the model and -o to another file; give one of them")
	case f.inPlace && model == "-":
		return usagef("-w needs a file to write over; for standard output give -o -")
	case o.Alternatives == 0 && f.json:
		o.Alternatives = alternativesInJSON
	case o.Alternatives == 0:
		o.Alternatives = alternativesInText
	}
	f.options.NoFigures = !f.json && f.outputs.report == ""
	if f.inPlace {
		return flags.Set("output", model)
	}
	return nil
}

func (f *fixJob) work(ctx context.Context, operands []string) (*outcome, error) {
	concrete := func(ctx context.Context, model symbolic.Model) (*outcome, error) {
		result, err := fix.Find(ctx, model, f.options)
		if err != nil {
			return nil, err
		}
		return f.outcome(ctx, result), nil
	}
	hidden := func(ctx context.Context, t smvText) (*outcome, error) {
		result, err := fix.FindHidden(ctx, t.Name, t.Data, t.options, f.options)
		if result == nil {
			return nil, err
		}
		return f.outcome(ctx, result), err
	}
	return f.answer(ctx, operands[0], paths{concrete: concrete, hidden: hidden, counts: f.json, searches: true})
}

func (f *fixJob) outcome(ctx context.Context, result *fix.Result) *outcome {
	defer progress.Phase(ctx, "report")()
	v := view.NewFix(ctx, result, f.options, f.wantsLines() || result.Fix == nil)
	if result.Hiding != nil {
		v.Hide(result.Hiding)
	} else if f.noCount {
		v.SetSizes(view.Sizes{})
	}
	f.addLines(ctx, result.Model, v.Traces())
	if picked := v.Picked(); picked != nil && !f.json && f.outputs.report == "" {
		// The text has these under the fix.
		v.Warnings = slices.DeleteFunc(v.Warnings, func(w string) bool { return slices.Contains(picked.Warnings, w) })
	}
	out := &outcome{status: verdictStatus(result.Fix != nil), object: v, tell: func(p *text.Printer) { p.Fix(v) }}
	if result.Fix != nil {
		out.changed = result.Fix.Text
		v.Written = f.addChange(out, files.Change{Path: result.Model.Name(), Old: result.Model.Source(), New: result.Fix.Text})
	}
	f.addFiles(out, result.Model, fixPage{v})
	return out
}

// fixPage has no pictures: its subject is the text.
type fixPage struct{ view *view.Fix }

func (fixPage) draw(bool) drawing { return drawing{} }

func (p fixPage) page(ctx context.Context, _ drawing) ([]byte, error) { return page.Fix(ctx, p.view) }
