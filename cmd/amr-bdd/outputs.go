package main

import (
	"slices"

	"github.com/spf13/pflag"

	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/files"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/view"
)

// outputs are the files that a job may write. An empty path asks for none.
type outputs struct {
	model, dot, report, order, profile string
	diff                               bool
	// takeStdout is set if one of them goes there, in place of the text.
	takeStdout bool
}

// A file is the bytes for one path.
type file struct {
	path string
	data []byte
}

func (o *outputs) definePictures(flags *pflag.FlagSet, subject string) {
	flags.StringVar(&o.dot, "dot", "", "draw "+subject+" in `FILE`, for Graphviz")
	flags.StringVar(&o.report, "report", "", "write a self-contained HTML page to `FILE`")
}

// addChange adds to an outcome the changed model and its diff, as -o and --diff ask.
func (j *job) addChange(out *outcome, change files.Change) view.Written {
	written := view.Written{Output: j.outputs.model}
	if j.outputs.model != "" {
		out.files = append(out.files, file{j.outputs.model, change.New})
	}
	if files.IsStdout(j.outputs.model) {
		written.Output = "-"
	}
	if j.outputs.diff || j.outputs.report != "" {
		written.Patch = change.TextDiff()
	}
	if j.outputs.diff {
		if written.Diff = written.Patch; !j.json {
			out.files = append(out.files, file{"-", change.Diff()})
		}
	}
	return written
}

// check refuses, before any work is done, outputs that cannot be written or
// that would overwrite an input or each other. Only -o may replace the model.
func (o *outputs) check(flags *pflag.FlagSet, models []string, order string, json bool) error {
	inputs := append(slices.Clone(models), order)
	if first := slices.Index(inputs, "-"); first >= 0 && slices.Contains(inputs[first+1:], "-") {
		return usagef("standard input can be read only once")
	}
	var onStdout []string
	if json {
		onStdout = append(onStdout, "--json")
	} else if o.diff {
		onStdout = append(onStdout, "--diff")
	}
	var written []string
	for _, out := range []struct {
		flag, path string
		spared     []string
	}{
		{"output", o.model, []string{order}}, {"write-order", o.order, models},
		{"dot", o.dot, inputs}, {"report", o.report, inputs}, {"cpuprofile", o.profile, inputs},
	} {
		same := func(path string) bool { return path != "" && files.Same(path, out.path) }
		switch {
		case !flags.Changed(out.flag):
		case out.path == "":
			return usagef("--%s needs a file name", out.flag)
		case files.IsStdout(out.path):
			onStdout = append(onStdout, "--"+out.flag+" "+out.path)
		case slices.ContainsFunc(out.spared, same):
			return usagef("--%s %s would overwrite an input", out.flag, out.path)
		case slices.ContainsFunc(written, same):
			return usagef("--%s %s would overwrite another output", out.flag, out.path)
		default:
			if err := files.Writable(out.path); err != nil {
				return err
			}
			written = append(written, out.path)
		}
	}
	if len(onStdout) > 1 {
		return usagef("%s and %s cannot share standard output", onStdout[0], onStdout[1])
	}
	o.takeStdout = len(onStdout) > 0
	return nil
}
