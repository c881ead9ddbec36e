//go:build unix

package files

import (
	"io/fs"
	"os"
	"syscall"
)

// giveOwner gives f the owner and group of old, and reports whether it has them.
func giveOwner(f *os.File, old fs.FileInfo) bool {
	want := old.Sys().(*syscall.Stat_t)
	// A file system with one owner for all may refuse even a change to that one.
	if info, err := f.Stat(); err == nil {
		if has := info.Sys().(*syscall.Stat_t); has.Uid == want.Uid && has.Gid == want.Gid {
			return true
		}
	}
	return f.Chown(int(want.Uid), int(want.Gid)) == nil
}
