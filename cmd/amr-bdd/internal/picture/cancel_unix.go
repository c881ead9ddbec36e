//go:build unix

package picture

import (
	"os/exec"
	"syscall"
)

// cancelWithChildren makes the end of a command's context kill what it started
// too: dot is a wrapper script on some systems.
func cancelWithChildren(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
