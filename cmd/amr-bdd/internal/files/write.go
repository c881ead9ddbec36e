package files

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// Writable returns the error that Write would meet for want of a folder or of
// permission, so that it can be told before a long run.
func Writable(path string) error {
	if IsStdout(path) || isDevice(path) {
		return nil
	}
	temp, _, err := createBeside(path)
	if err != nil {
		return cannotWrite(path, err)
	}
	return errors.Join(temp.Close(), os.Remove(temp.Name()))
}

// Write replaces a file in one step. It keeps the file's mode, owner and group,
// follows symbolic links, and writes a device, a pipe or standard output in place.
func Write(path string, data []byte) (err error) {
	switch {
	case IsStdout(path):
		_, err = os.Stdout.Write(data)
	case isDevice(path):
		err = os.WriteFile(path, data, 0)
	default:
		err = replace(path, data)
	}
	if err != nil {
		return cannotWrite(path, err)
	}
	return nil
}

func cannotWrite(path string, err error) error {
	return fmt.Errorf("cannot write %s: %w", path, cause(err))
}

func isDevice(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

func replace(path string, data []byte) error {
	temp, target, err := createBeside(path)
	if err != nil {
		return err
	}
	renamable := true
	if old, err := os.Stat(target); err == nil {
		renamable = giveOwner(temp, old)
		_ = temp.Chmod(old.Mode()) // undoes the umask; some file systems have no modes
	}
	if err = fill(temp, data); err == nil && !renamable {
		return overwrite(target, data, temp.Name())
	}
	if err == nil {
		err = os.Rename(temp.Name(), target)
	}
	if err != nil {
		_ = os.Remove(temp.Name())
	}
	return err
}

// overwrite writes into a file that a rename would take from its owner. That is
// not one step, so a full copy stays until it is done.
func overwrite(path string, data []byte, copied string) error {
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err == nil {
		err = fill(f, data)
	}
	if err != nil {
		return fmt.Errorf("%v; the new text is in %s", cause(err), copied)
	}
	return os.Remove(copied)
}

// fill makes data all of a file's content, on the disk, and closes the file.
func fill(f *os.File, data []byte) error {
	_, err := f.Write(data)
	if err == nil {
		err = f.Truncate(int64(len(data)))
	}
	if err == nil {
		err = f.Sync()
	}
	return cmp.Or(err, f.Close())
}

// createBeside creates a temporary file that can be renamed to the target, the
// file that path stands for.
func createBeside(path string) (temp *os.File, target string, err error) {
	if target, err = follow(path); err != nil {
		return nil, "", err
	}
	// A rename would replace a read-only file, so ask for leave to write.
	mode := fs.FileMode(0o666)
	if old, err := os.OpenFile(target, os.O_WRONLY, 0); err == nil {
		mode, _ = 0o600, old.Close() // private, until it has the old file's owner and mode
	} else if !errors.Is(err, fs.ErrNotExist) {
		return nil, "", err
	}
	dir, _ := filepath.Split(target)
	temp, err = os.OpenFile(fmt.Sprintf("%s.amr-bdd-%x", dir, rand.Uint64()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	return temp, target, err
}

// follow resolves symbolic links, even one to a file that does not exist yet.
func follow(path string) (string, error) {
	const mostLinks = 40
	for range mostLinks {
		link, err := os.Readlink(path)
		if err != nil {
			return path, nil
		}
		if dir, _ := filepath.Split(path); !filepath.IsAbs(link) {
			link = dir + link // not Join, which would cancel ".." against a linked folder
		}
		path = link
	}
	return "", errors.New("too many levels of symbolic links")
}
