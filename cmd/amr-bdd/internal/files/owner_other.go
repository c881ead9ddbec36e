//go:build !unix

package files

import (
	"io/fs"
	"os"
)

// giveOwner does nothing where a new file takes its permissions from its folder.
func giveOwner(*os.File, fs.FileInfo) bool { return true }
