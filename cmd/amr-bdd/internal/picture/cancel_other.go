//go:build !unix

package picture

import "os/exec"

func cancelWithChildren(*exec.Cmd) {}
