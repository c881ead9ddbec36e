package main

import (
	"context"

	"github.com/spf13/pflag"

	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/text"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/view"
	"github.com/amr-bdd/amr-bdd/symbolic"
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

func (c *checkJob) work(ctx context.Context, paths []string) (*outcome, error) {
	if c.options.NoTrace && c.options.Witness {
		return nil, usagef("--witness asks for a trace, and --no-trace for none")
	}
	model, err := c.load(ctx, paths[0])
	if err != nil {
		return nil, err
	}
	report, err := symbolic.Check(ctx, model, c.options)
	if report == nil {
		return nil, err
	}
	v := view.NewCheck(report)
	v.Strict = c.strict
	out := &outcome{
		status: verdictStatus(v.Passes()), object: v,
		tell:  func(p *text.Printer) { p.Check(v) },
		aside: func(p *text.Printer) { p.Deadlock(v.Deadlock) },
	}
	if err != nil {
		return out, err
	}
	c.addFiles(out, report.Model, checkPictures{report, v})
	return out, nil
}
