// Package nusmv lets tests ask NuSMV for a second opinion.
package nusmv

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const command = "NuSMV"

// Installed reports whether NuSMV is on PATH.
func Installed() bool {
	_, err := exec.LookPath(command)
	return err == nil
}

// Run runs NuSMV on a model, with some flags and with a script on its standard
// input, and returns all that it prints. Without NuSMV it skips the test.
func Run(t testing.TB, model []byte, script string, flags ...string) (string, error) {
	t.Helper()
	if !Installed() {
		t.Skip("NuSMV is not on PATH")
	}
	path := filepath.Join(t.TempDir(), "model.smv")
	if err := os.WriteFile(path, model, 0o600); err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), command, append(slices.Clip(flags), path)...)
	cmd.Stdin = strings.NewReader(script)
	out, err := cmd.CombinedOutput()
	return string(out), err
}

// Check returns what NuSMV says of the CTL and LTL specs, the invariants and the number
// of reachable states of a model, which it must accept.
func Check(t testing.TB, model []byte) string {
	t.Helper()
	out, err := Run(t, model, "", "-dcx", "-ic", "-ips", "-r")
	if err != nil {
		t.Fatalf("NuSMV: %v\n%s\non\n%s", err, out, model)
	}
	return out
}
