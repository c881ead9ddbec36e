// Package files reads a command's inputs and writes its outputs, so that a file
// is never left half written.
package files

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// cause drops the system call and the path, which may be a temporary one.
func cause(err error) error {
	if inner := errors.Unwrap(err); inner != nil {
		return inner
	}
	return err
}

// IsStdout reports whether path names standard output.
func IsStdout(path string) bool {
	if path == "-" || path == "/dev/stdout" {
		return true
	}
	out, err := os.Stdout.Stat()
	if err != nil || path == os.DevNull {
		return false
	}
	info, err := os.Stat(path)
	return err == nil && os.SameFile(info, out)
}

// Same reports whether writing to one path would replace the file at the other.
func Same(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return infoA.Mode().IsRegular() && os.SameFile(infoA, infoB)
	}
	// A file that is not there yet is a name in a folder, which links may lead to.
	a, errA = follow(a)
	b, errB = follow(b)
	dirA, nameA := filepath.Split(a)
	dirB, nameB := filepath.Split(b)
	foldsCase := runtime.GOOS == "windows" || runtime.GOOS == "darwin"
	if errA != nil || errB != nil || nameA != nameB && (!foldsCase || !strings.EqualFold(nameA, nameB)) {
		return false
	}
	infoA, errA = os.Stat(dirA + ".")
	infoB, errB = os.Stat(dirB + ".")
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}
