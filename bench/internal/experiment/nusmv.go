package experiment

import (
	"os/exec"
	"strings"

	"github.com/amr-bdd/amr-bdd/bench/internal/process"
	"github.com/amr-bdd/amr-bdd/bench/internal/result"
)

const nusmv = "NuSMV"

// HasNuSMV reports whether NuSMV is on PATH.
func HasNuSMV() bool {
	_, err := exec.LookPath(nusmv)
	return err == nil
}

func isNuSMV(method string) bool { return method == result.NuSMV || method == result.NuSMVDynamic }

// nusmvCommand does the work of check --no-trace: the verdicts without
// counterexamples, and the count of reachable states. Against the width it does that
// of --no-count, and so may keep to the cone of influence.
func nusmvCommand(c result.Case, file string) []string {
	command := []string{nusmv, "-dcx", "-ic", "-ips", "-r"}
	if c.Experiment == result.Width {
		command[len(command)-1] = "-coi"
	}
	if c.Experiment != result.LTL {
		command = append(command, "-ils")
	}
	if c.Method == result.NuSMVDynamic {
		command = append(command, "-dynamic")
	}
	return append(command, file)
}

func readNuSMV(row result.Row, o process.Outcome) result.Row {
	if o.Exit != 0 {
		row.Status, row.Note = result.Failed, firstLine(string(o.Stderr))
		return row
	}
	// A long formula runs over several lines, and its verdict ends the last.
	text := strings.ReplaceAll(string(o.Stdout), "\r", "")
	row.Status, row.Verdicts = result.Done, verdicts(strings.Count(text, " is true\n"), strings.Count(text, " is false\n"))
	return row
}
