package files

import (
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

// Write replaces a file in one step. It keeps the file's mode, follows symbolic
// links, and writes a device, a pipe or standard output in place.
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
	if _, err = temp.Write(data); err == nil {
		err = temp.Sync()
	}
	if closing := temp.Close(); err == nil {
		err = closing
	}
	if err == nil {
		err = os.Rename(temp.Name(), target)
	}
	if err != nil {
		_ = os.Remove(temp.Name())
	}
	return err
}

// createBeside creates a temporary file that can be renamed to the target, the
// file that path stands for, and gives it the target's mode.
func createBeside(path string) (temp *os.File, target string, err error) {
	if target, err = follow(path); err != nil {
		return nil, "", err
	}
	mode, err := writableMode(target)
	exists := err == nil
	if !exists && !errors.Is(err, fs.ErrNotExist) {
		return nil, "", err
	}
	dir, _ := filepath.Split(target)
	temp, err = os.OpenFile(fmt.Sprintf("%s.amr-bdd-%x", dir, rand.Uint64()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err == nil && exists {
		_ = temp.Chmod(mode) // undoes the umask; some file systems have no modes
	}
	return temp, target, err
}

// writableMode returns a file's mode, or that of a new file with an error. A
// rename would replace a read-only file, so it asks for leave to write.
func writableMode(path string) (fs.FileMode, error) {
	const newFile = 0o666
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return newFile, err
	}
	defer func() { _ = f.Close() }()
	info, err := f.Stat()
	if err != nil {
		return newFile, err
	}
	return info.Mode().Perm(), nil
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
