package main

import (
	"context"

	"github.com/spf13/pflag"

	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/text"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/view"
	"github.com/amr-bdd/amr-bdd/symbolic"
	"github.com/amr-bdd/amr-bdd/symbolic/smv"
)

func checkCommand() command {
	return command{
		name: "check", operands: []string{"MODEL"},
		summary: "say which specs hold, with a counterexample for each that fails",
		about: "Check decides the specs of MODEL, a file in NuSMV's language or in JSON (- is standard input).\n" +
			"It warns of deadlocks, of missing fair paths, of premises that are never reachable, and of\n" +
			"lines that can hardly be meant, such as a branch that never fires.",
		examples: []example{
			{"check lock.smv", "all the specs in the file"},
			{"check lock.smv --only 2 --states", "the second spec, and the states that satisfy it"},
			{"check lock.smv --spec 'EF w0.pc = critical' --witness", "a formula of your own, and a path that shows it"},
		},
		define: func(flags *pflag.FlagSet) action {
			c := &checkJob{}
			defineTargets(flags, &c.options.Specs, &c.options.LTL, &c.options.Only)
			flags.BoolVar(&c.options.DeadlockFree, "deadlock-free", false, "check too that no deadlock is reachable")
			flags.BoolVar(&c.options.NoTrace, "no-trace", false, "do only what the verdicts and the state count need")
			flags.BoolVar(&c.options.Witness, "witness", false, "show a path for each true existential spec")
			flags.BoolVar(&c.options.States, "states", false, "count and describe the states that satisfy each spec")
			flags.BoolVar(&c.strict, "strict", false, "exit 1 also if a spec holds vacuously, or if no spec was checked")
			c.defineNoCount(flags)
			c.defineLines(flags)
			c.outputs.definePictures(flags, "the model and the first counterexample")
			return c.define(flags, c.work)
		},
	}
}

type checkJob struct {
	job
	options symbolic.CheckOptions
	strict  bool
}

func (c *checkJob) work(ctx context.Context, operands []string) (*outcome, error) {
	switch {
	case c.options.NoTrace && c.options.Witness:
		return nil, usagef("--witness asks for a trace, and --no-trace for none")
	case c.options.States && c.noCount:
		return nil, usagef("--states asks for counts, and --no-count for none")
	}
	return c.answer(ctx, operands[0], paths{concrete: c.concrete, hidden: c.hidden, counts: c.json || c.options.States})
}

func (c *checkJob) concrete(ctx context.Context, model symbolic.Model) (*outcome, error) {
	report, err := symbolic.Check(ctx, model, c.options)
	if report == nil {
		return nil, err
	}
	return c.outcome(ctx, report, nil), err
}

func (c *checkJob) hidden(ctx context.Context, t smvText) (*outcome, error) {
	a, err := smv.Hide(ctx, t.Name, t.Data, t.options, smv.HideOptions{CheckOptions: c.options, NeverWhole: true})
	if a == nil {
		return nil, err
	}
	return c.outcome(ctx, a.Report, a.Hidden), err
}

func (c *checkJob) outcome(ctx context.Context, report *symbolic.Report, hidden []string) *outcome {
	v := view.NewCheck(report)
	if v.Strict, v.Hidden = c.strict, hidden; c.noCount {
		v.Uncount()
	}
	c.addLines(ctx, report.Model, v.Traces())
	out := &outcome{
		status: verdictStatus(v.Passes()), object: v,
		tell:  func(p *text.Printer) { p.Check(v) },
		aside: func(p *text.Printer) { p.Deadlock(v.Deadlock) },
	}
	c.addFiles(out, report.Model, checkPictures{report, v})
	return out
}
